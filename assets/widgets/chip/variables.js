// What a chain stands for. A variable is [kind, vertices, colour], with kind "x", "s" or "t".

const GOLDEN_ANGLE = 137.508;

/** A hue for each vertex, in two shades for its colours. Slacks are grey, so that their cost shows. */
export function chainColor([kind, [vertex], color]) {
  if (kind !== "x") return kind === "s" ? "#9aa7bc" : "#b9c2d1";
  return `hsl(${Math.round(212 + GOLDEN_ANGLE * (vertex % 34)) % 360} ${color % 2 ? "72% 58%" : "70% 72%"})`;
}

export function variableName([kind, vertices, color], labels) {
  return `${kind}[${[...vertices.map((vertex) => labels[vertex]), ...(color ? [color] : [])]}]`;
}

export function variableMeaning([kind, vertices, color], labels) {
  const [first, second] = vertices.map((vertex) => labels[vertex]);
  if (kind === "x") return `vertex ${first} has colour ${color}`;
  return kind === "s" ? `the slack of edge ${first}–${second} in colour ${color}` : `the slack of vertex ${first}`;
}

/** At most three characters, to go inside a qubit. */
export function shortName([kind, [vertex]], labels) {
  return kind === "x" ? [...labels[vertex]].slice(0, 3).join("") : kind;
}

/** The part of the graph to light up for a variable. */
export const partOfGraph = ([kind, vertices]) => (kind === "s" ? { edges: [vertices] } : { vertices });

export const ofVertex = (vertex) => (variable) => variable[0] !== "s" && variable[1][0] === vertex;

export const sameAs = (wanted) => (variable) => String(variable) === String(wanted);

export const counted = (count, noun, plural = `${noun}s`) => `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;

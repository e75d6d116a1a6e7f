// What a chain stands for. A variable is [kind, vertices, colour], with kind "x", "s" or "t".

// No red, which marks broken chains, and no grey, which marks slacks.
export const HUES = [
  ...["#4a90e2", "#f0a030", "#2fb598", "#a777e3", "#ee7fb4", "#a3b82e"],
  ...["#35bfe0", "#b98552", "#7f86f0", "#e2c51f", "#55b85c", "#d468d0"],
];

const paler = (color) => color.replace(/\w\w/g, (channel) => Math.round(0.58 * parseInt(channel, 16) + 0.42 * 255).toString(16));
const SHADES = [HUES.map(paler), HUES];

/** A hue for each vertex, in two shades for its colours. Slacks are grey, so that their cost shows. */
export function chainColor([kind, [vertex], color]) {
  if (kind !== "x") return kind === "s" ? "#9aa7bc" : "#b9c2d1";
  return SHADES[color % 2][vertex % HUES.length];
}

export function variableName([kind, vertices, color], labels) {
  return `${kind}[${[...vertices.map((vertex) => labels[vertex]), ...(color ? [color] : [])]}]`;
}

export function variableMeaning([kind, vertices, color], labels) {
  const [first, second] = vertices.map((vertex) => labels[vertex]);
  if (kind === "x") return `vertex ${first} has colour ${color}`;
  return kind === "s" ? `the slack of edge ${first}–${second} in colour ${color}` : `the slack of vertex ${first}`;
}

/** At most three characters, to go inside a qubit. Vertex 3 is "v3", since a bare digit is a colour on other pages. */
export function shortName([kind, [vertex]], labels) {
  return kind === "x" ? [...labels[vertex].replace(/^\d\d?$/, "v$&")].slice(0, 3).join("") : kind;
}

/** The part of the graph to light up for a variable. */
export const partOfGraph = ([kind, vertices]) => (kind === "s" ? { edges: [vertices] } : { vertices });

export const ofVertex = (vertex) => (variable) => variable[0] !== "s" && variable[1][0] === vertex;

export const sameAs = (wanted) => (variable) => String(variable) === String(wanted);

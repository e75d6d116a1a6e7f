// Where a cell comes from: the terms that made it, and the vertices or edge behind them.
import { PARTS_DENOMINATOR, coefficient, divided, fraction, show } from "../penalty_controls/rational.js";
import { partsOf } from "./model.js";

const MAX_NAMED_VARIABLES = 4;

function termText(model, constraint, pair) {
  if (!model.hasSlacks) return pair.map(model.name).join("·");
  const names = constraint.map(model.name);
  return `(${(names.length > MAX_NAMED_VARIABLES ? [names[0], "…", ...names.slice(-2)] : names).join(" + ")} − 1)²`;
}

/** Such as "−2·c1". */
function multiple(part, share, penalty) {
  const factor = show(fraction(part, PARTS_DENOMINATOR * share));
  return { 1: penalty, "−1": `−${penalty}` }[factor] ?? `${factor}·${penalty}`;
}

/** For the cell of variables u and v: { title, value, sources: [{ meaning, text, amount }], lit }. */
export function explainCell(model, [u, v], { convention, symmetric, spins, mirrored }, point) {
  const ends = [u, v].map(model.variable);
  const vertices = [...new Set(ends.flatMap((end) => end.vertices))];
  const names = (u === v ? [u] : [u, v]).map(model.name);
  const title = spins
    ? `${u === v ? "h of" : symmetric ? "J/2 of" : "J of"} ${names.join(" and ")}`
    : names.join(" · ");
  const term = model.termAt(u, v);
  if (term === undefined || (mirrored && !symmetric)) {
    const text =
      term === undefined
        ? "No constraint holds both, so they need no coupler."
        : "Their coupler stands above the diagonal.";
    return { title, value: "0", sources: [{ text }], lit: { vertices } };
  }

  const share = symmetric && u !== v ? 2 : 1;
  const parts = partsOf(convention, model.familyOf(term));
  const [vertex, { color }] = [vertices[0], ends[0]];
  const pair = [Math.min(u, v), Math.max(u, v)];
  const edges = parts[1]
    ? model.incident[vertex].filter((edge) => vertices.every((end) => model.edges[edge].includes(end)))
    : [];
  const edgeName = (edge) => model.edges[edge].map(model.label).join("–");
  const sources = [];
  if (parts[0]) {
    const text = `H0, the reward for colour ${color} on vertex ${model.label(vertex)}`;
    sources.push({ meaning: "reward", text, amount: show(fraction(parts[0], PARTS_DENOMINATOR)) });
  }
  if (parts[1]) {
    const text =
      vertices.length === 2
        ? `H1, edge ${edgeName(edges[0])}: ${termText(model, model.edgeConstraint(edges[0], color), pair)}`
        : `H1, from ${edges.length === 1 ? `edge ${edgeName(edges[0])}` : `the ${edges.length} edges at vertex ${model.label(vertex)}`}`;
    sources.push({ meaning: "edge-penalty", text, amount: multiple(parts[1], share, "c1") });
  }
  if (parts[2]) {
    const source =
      u === v && !model.hasSlacks ? "its other colours" : termText(model, model.vertexConstraint(vertex), pair);
    sources.push({
      meaning: "color-penalty",
      text: `H2, vertex ${model.label(vertex)}: ${source}`,
      amount: multiple(parts[2], share, "c2"),
    });
  }
  if (share === 2) sources.push({ text: "The other half stands across the diagonal." });
  const value = show(divided(coefficient(parts, point), share));
  return { title, value, sources, lit: { vertices, edges: edges.map((edge) => model.edges[edge]) } };
}

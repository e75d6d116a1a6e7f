// Where a cell comes from: the terms that made it, and the vertices or edge behind them.
import { coefficient, divided, fraction, show } from "../penalty_controls/rational.js";
import { partsOf } from "./model.js";

const MAX_NAMED_VARIABLES = 2;

const SIGNS = { "*": "·", "-": " − ", "+": " + ", "^2": "²" };

/** A formula as one would write it, with `names` in place of its letters. */
const spelled = (text, names) =>
  text.replace(/\^2(?![\d.])|[-+*a-z]/g, (sign) => SIGNS[sign] ?? names[sign] ?? sign).trim();

function edgeText(model, edge, color) {
  const [x, y, s] = model.edgeConstraint(edge, color).map(model.name);
  return spelled(model.edgeFormula.text, { x, y, s });
}

function vertexText(model, vertex) {
  const names = model.vertexConstraint(vertex).map(model.name);
  const colors = model.k > MAX_NAMED_VARIABLES ? [names[0], "…", names[model.k - 1]] : names.slice(0, model.k);
  return `${spelled(model.vertexFormula.text, { t: names[model.k] })}, m = ${colors.join(" + ")}`;
}

/** Such as "−2·c1". */
function multiple(part, denominator, penalty) {
  const factor = show(fraction(part, denominator));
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
        ? "No formula multiplies the two, so they need no coupler."
        : "Their coupler stands above the diagonal.";
    return { title, value: "0", sources: [{ text }], lit: { vertices } };
  }

  const share = symmetric && u !== v ? 2 : 1;
  const parts = partsOf(convention, model.familyOf(term));
  const [vertex, { color }] = [vertices[0], ends[0]];
  const edges = parts[1]
    ? model.incident[vertex].filter((edge) => vertices.every((end) => model.edges[edge].includes(end)))
    : [];
  const edgeName = (edge) => model.edges[edge].map(model.label).join("–");
  const sources = [];
  if (parts[0]) {
    const text = `H0, the reward for colour ${color} on vertex ${model.label(vertex)}`;
    sources.push({ meaning: "reward", text, amount: show(fraction(parts[0], parts[3])) });
  }
  if (parts[1]) {
    const text =
      vertices.length === 2
        ? `H1, edge ${edgeName(edges[0])}: ${edgeText(model, edges[0], color)}`
        : `H1, from ${edges.length === 1 ? `edge ${edgeName(edges[0])}` : `the ${edges.length} edges at vertex ${model.label(vertex)}`}`;
    sources.push({ meaning: "edge-penalty", text, amount: multiple(parts[1], parts[3] * share, "c1") });
  }
  if (parts[2]) {
    sources.push({
      meaning: "color-penalty",
      text: `H2, vertex ${model.label(vertex)}: ${vertexText(model, vertex)}`,
      amount: multiple(parts[2], parts[3] * share, "c2"),
    });
  }
  if (share === 2) sources.push({ text: "The other half stands across the diagonal." });
  const value = show(divided(coefficient(parts, point), share));
  return { title, value, sources, lit: { vertices, edges: edges.map((edge) => model.edges[edge]) } };
}

// The state being tried: its texts in the address (see mkcs_app/settings/matrix.py), its bits and its score.
import { partsOf } from "./model.js";

const items = (text) =>
  text.split("-").map((item) => item.split(".").map((number) => (/^\d+$/.test(number) ? Number(number) : NaN)));

/** Slacks take their best values, except those in `chosen`. */
export function readState(model, colorText, slackText) {
  const { n, k, size, firstS, edges, hasSlacks } = model;
  const bits = new Uint8Array(size);
  for (const [vertex, ...colors] of items(colorText)) {
    for (const color of colors) if (vertex < n && color >= 1 && color <= k) bits[vertex * k + color - 1] = 1;
  }
  const chosen = new Map(
    items(slackText)
      .filter(([slack, bit]) => firstS + slack < size && bit <= 1)
      .map(([slack, bit]) => [firstS + slack, bit]),
  );

  function violation(variables) {
    const held = variables.reduce((sum, index) => sum + bits[index], 0); // the slack is still 0
    if (!hasSlacks) return (held * (held - 1)) / 2;
    const slack = variables.at(-1);
    bits[slack] = chosen.get(slack) ?? Number(held === 0);
    return (held + bits[slack] - 1) ** 2;
  }

  const colors = Array.from({ length: n }, (_, vertex) =>
    [...bits.subarray(vertex * k, vertex * k + k)].flatMap((bit, r) => (bit ? [r + 1] : [])),
  );
  let [h1, h2] = [0, 0];
  edges.forEach((_, edge) => {
    for (let color = 1; color <= k; color++) h1 += violation(model.edgeConstraint(edge, color));
  });
  colors.forEach((_, vertex) => (h2 += violation(model.vertexConstraint(vertex))));
  const h0 = colors.flat().length;
  return { bits, colors, chosen, plane: [h0, h1, h2], tried: h0 + chosen.size > 0 };
}

/** The settings after one variable is flipped. A slack that is back at its best is free again. */
export function flipped(model, { bits, colors, chosen }, index) {
  if (index < model.firstS) {
    const {
      vertices: [own],
      color,
    } = model.variable(index);
    const toggled = (held) =>
      bits[index] ? held.filter((other) => other !== color) : [...held, color].sort((a, b) => a - b);
    const entries = colors.map((held, vertex) => [vertex, ...(vertex === own ? toggled(held) : held)]);
    return { matrix_state: write(entries.filter((entry) => entry.length > 1)) };
  }
  const { kind, edge, color, vertices } = model.variable(index);
  const others = (kind === "s" ? model.edgeConstraint(edge, color) : model.vertexConstraint(vertices[0])).slice(0, -1);
  const next = new Map(chosen).set(index, 1 - bits[index]);
  if (next.get(index) === Number(others.every((other) => !bits[other]))) next.delete(index);
  return { matrix_slacks: write([...next].map(([slack, bit]) => [slack - model.firstS, bit])) };
}

const write = (entries) => entries.map((entry) => entry.join(".")).join("-") || null;

/** The parts of the sum of the matrix's own cells for this state, without the constant. */
export function cellSum(model, bits, convention, spins) {
  const sum = [0, 0, 0];
  const value = (index) => (spins ? 2 * bits[index] - 1 : bits[index]);
  for (let term = 0; term < model.termCount; term++) {
    const factor = value(model.rowOf(term)) * (term < model.size ? 1 : value(model.columnOf(term)));
    if (factor) partsOf(convention, model.familyOf(term)).forEach((part, index) => (sum[index] += factor * part));
  }
  return sum;
}

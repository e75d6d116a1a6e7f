// The state being tried: its texts in the address (see mkcs_app/settings/matrix.py), its bits and its score.
import { partsOf } from "./model.js";

const items = (text) =>
  text.split("-").map((item) => item.split(".").map((number) => (/^\d+$/.test(number) ? Number(number) : NaN)));
const slackPrice = (formula, held) => formula.slack + formula.slack_pair * held;

/** Slacks take their best values, except those in `chosen`. */
export function readState(model, colorText, slackText) {
  const { n, k, size, firstS, edges } = model;
  const bits = new Uint8Array(size);
  for (const [vertex, ...colors] of items(colorText)) {
    for (const color of colors) if (vertex < n && color >= 1 && color <= k) bits[vertex * k + color - 1] = 1;
  }
  const chosen = new Map(
    items(slackText)
      .filter(([slack, bit]) => firstS + slack < size && bit <= 1)
      .map(([slack, bit]) => [firstS + slack, bit]),
  );

  /** As `Charge` in mkcs_core/qubo/forms.py. */
  function charge(formula, variables) {
    const held = variables.reduce((sum, index) => sum + bits[index], 0); // the slack is still 0
    const paid = formula.constant + formula.bit * held + (formula.pair * held * (held - 1)) / 2;
    if (!formula.has_slack) return paid;
    const slack = variables.at(-1);
    bits[slack] = chosen.get(slack) ?? Number(slackPrice(formula, held) < 0);
    return paid + bits[slack] * slackPrice(formula, held);
  }

  const colors = Array.from({ length: n }, (_, vertex) =>
    [...bits.subarray(vertex * k, vertex * k + k)].flatMap((bit, r) => (bit ? [r + 1] : [])),
  );
  let [h1, h2] = [0, 0];
  edges.forEach((_, edge) => {
    for (let color = 1; color <= k; color++) h1 += charge(model.edgeFormula, model.edgeConstraint(edge, color));
  });
  colors.forEach((_, vertex) => (h2 += charge(model.vertexFormula, model.vertexConstraint(vertex))));
  const h0 = colors.flat().length;
  return { bits, colors, chosen, plane: [h0, h1, h2, model.unit], tried: h0 + chosen.size > 0 };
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
  const price = slackPrice(kind === "s" ? model.edgeFormula : model.vertexFormula, others.filter((other) => bits[other]).length);
  if (next.get(index) === Number(price < 0)) next.delete(index);
  return { matrix_slacks: write([...next].map(([slack, bit]) => [slack - model.firstS, bit])) };
}

const write = (entries) => entries.map((entry) => entry.join(".")).join("-") || null;

/** The parts of the sum of the matrix's own cells for this state, without the constant. */
export function cellSum(model, bits, convention, spins) {
  const sum = [0, 0, 0, convention.constant[3]];
  const value = (index) => (spins ? 2 * bits[index] - 1 : bits[index]);
  for (let term = 0; term < model.termCount; term++) {
    const factor = value(model.rowOf(term)) * (term < model.size ? 1 : value(model.columnOf(term)));
    if (factor) partsOf(convention, model.familyOf(term)).slice(0, 3).forEach((part, index) => (sum[index] += factor * part));
  }
  return sum;
}

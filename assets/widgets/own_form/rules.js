// The four rules for all graphs, ticked or crossed. They follow a drag of the penalties.
import { html, set } from "../../lib/dom.js";
import { coefficient, largest, show } from "../penalty_controls/rational.js";
import { leastMargin } from "../penalty_controls/reading.js";

/**
 * @typedef {{ perEdge: number, perEnd: number, perClash: number, colorCosts: number[], unit: number }} Charges
 * @typedef {Record<string, { n: bigint, d: bigint }>} Point
 */

const TITLES = ["Colouring a vertex pays", "Further colours do not", "An edge charges nothing for one coloured end", "A clash costs more than a colour earns"];
const STATES = [
  ["broken", "fails"],
  ["tied", "is on the boundary"],
  ["exact", "holds"],
];

/**
 * The numbers behind each rule, as in mkcs_core/qubo/penalties/guarantee.py.
 * @param {Charges} charges
 * @param {Point} point
 */
export function evidence({ perEnd, perClash, colorCosts, unit }, point) {
  const earned = colorCosts.map((cost, m) => coefficient([m * unit, 0, colorCosts[0] - cost, unit], point));
  const [first, onEdge] = [show(earned[1]), (/** @type {number} */ charge) => show(coefficient([0, charge, 0, unit], point))];
  return [
    `The first colour earns ${first}.`,
    earned.length > 2 ? `Several earn at most ${show(largest(earned.slice(2)))}, against ${first}.` : "There is only one colour.",
    perEnd ? `Each edge ${perEnd > 0 ? "takes" : "adds"} ${onEdge(Math.abs(perEnd))}, which piles up with the neighbours.` : "So a vertex's neighbours leave its reward alone.",
    `It costs ${onEdge(perClash + perEnd)}, against ${first}.`,
  ];
}

export function createRules() {
  const rows = TITLES.map((title) => {
    const [state, numbers, needs] = [html("span", { class: "unseen" }), html("span", { class: "muted" }), html("span", { class: "needs" })];
    return { state, numbers, needs, element: html("li", {}, html("p", { class: "word" }, html("b", {}, title), state), numbers, needs) };
  });
  return {
    element: html("ol", { class: "rules", "data-testid": "rules" }, rows.map((row) => row.element)),
    /**
     * @param {{ rules: number[][][], needs: string[], charges: Charges }} data
     * @param {Point} point
     */
    show({ rules, needs, charges }, point) {
      const numbers = evidence(charges, point);
      rows.forEach((row, index) => {
        const [tone, state] = STATES[leastMargin(rules[index], point) + 1];
        set(row.element, { "data-tone": tone });
        row.state.textContent = `: ${state}. `;
        row.numbers.textContent = numbers[index];
        row.needs.textContent = needs[index];
      });
    },
  };
}

// Holding a goal's conditions against what is known. mkcs_app/frame/goals.py reads them.
import { compare, parse, show, toNumber } from "../penalty_controls/rational.js";

/**
 * `words` name a value that is no number, `page` is where alone it is known, and `given` is a kept setting's text.
 * @typedef {{ name: string, relation: string, value: string, title: string, unit: string,
 *   words: string | null, page: string | null, given: string | null }} Condition
 * @typedef {"met" | "unmet" | "pending" | "rough"} State
 */

/** @type {Record<string, number[]>} */
const SIDES = { "=": [0], "!=": [-1, 1], "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1] };
/** @type {Record<string, string>} */
export const SIGNS = { "=": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥" };

/** @param {number | string | boolean} value */
const exactly = (value) => parse(typeof value === "number" ? value.toFixed(12) : value);

/**
 * A number is "rough" if its error bar has values on both sides.
 * @param {Condition} condition
 * @param {import("../../lib/facts.js").Fact | undefined} fact
 * @returns {State}
 */
export function judge({ relation, value, words }, fact) {
  if (!fact) return "pending";
  if (words !== null) return (value === fact.value || value === fact.also) === (relation === "=") ? "met" : "unmet";
  const ends = fact.error ? [Number(fact.value) - fact.error, Number(fact.value) + fact.error] : [fact.value];
  const sides = ends.map((end) => compare(exactly(end), parse(value)));
  const reached = [-1, 0, 1].filter((side) => side >= sides[0] && side <= sides[sides.length - 1]);
  const allowed = reached.filter((side) => SIDES[relation].includes(side));
  return allowed.length === reached.length ? "met" : allowed.length ? "rough" : "unmet";
}

/**
 * Whether two texts of a setting mean the same.
 * @param {string} a
 * @param {string} b
 */
export const sameSetting = (a, b) => a === b || Boolean(parse(a) && parse(b) && compare(parse(a), parse(b)) === 0);

/**
 * @param {Condition} condition
 * @param {number | string | boolean} value
 */
export function numberText({ unit }, value) {
  if (unit === "%") return `${Number((100 * toNumber(exactly(value))).toFixed(1))}%`;
  return (typeof value === "number" && !Number.isInteger(value) ? value.toPrecision(3) : show(exactly(value))) + unit;
}

/** Such as "gap < 0.5 GHz". @param {Condition} condition */
export function conditionText(condition) {
  const { title, relation, value, words } = condition;
  return words === null ? `${title} ${SIGNS[relation]} ${numberText(condition, value)}` : `${title}: ${relation === "=" ? "" : "not "}${words}`;
}

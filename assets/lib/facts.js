// What the widgets on a page know at this moment, such as the gap, for an exercise's goal to be checked against.

/** @typedef {{ value: number | string | boolean, error?: number, also?: string } | null} Fact null while it is not known */

/** @type {Record<string, Fact>} */
export const facts = {};
/** @type {Set<() => void>} */
const listeners = new Set();

/** @param {Record<string, Fact>} changes */
export function reportFacts(changes) {
  Object.assign(facts, changes);
  listeners.forEach((listener) => listener());
}

/** @param {() => void} listener */
export const onFacts = (listener) => void listeners.add(listener);

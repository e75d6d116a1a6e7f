// Which of a step's recorded views answers an address, if any does.

/**
 * @typedef {Record<string, string | number | null | undefined>} Query
 * @typedef {{ live: string[], views: { query: Query }[] }} Recorded `live` are the settings that need no server
 */

/**
 * @param {Query[string]} a
 * @param {Query[string]} b
 */
const sameText = (a, b) => String(a) === String(b) || (a !== "" && b !== "" && Number(a) === Number(b));

/**
 * The index of the view, or −1.
 * @param {Recorded} step
 * @param {Query} query
 * @param {Record<string, string>} defaults of all settings
 */
export function findView({ live, views }, query, defaults) {
  const names = Object.keys(defaults).filter((name) => name !== "present" && !live.includes(name));
  return views.findIndex((view) => names.every((name) => sameText(view.query[name] ?? defaults[name], query[name] ?? defaults[name])));
}

/**
 * The values that one setting can take while the others stay, or null if it can take any.
 * @param {Recorded} step
 * @param {Query} query
 * @param {Record<string, string>} defaults
 * @param {string} name
 */
export function recordedValues(step, query, defaults, name) {
  if (step.live.includes(name)) return null;
  const values = new Set(step.views.map((view) => String(view.query[name] ?? defaults[name])));
  return [...values].filter((value) => findView(step, { ...query, [name]: value }, defaults) >= 0);
}

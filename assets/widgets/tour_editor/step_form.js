// The chosen step of "My tour": its words, its goal, and the choices that its web page holds.
import { html, set } from "../../lib/dom.js";
import { SIGNS } from "../goal/checking.js";

/**
 * @typedef {import("./draft.js").Step} Step
 * @typedef {{ title: string, options: Record<string, string>, unit: string }} Quantity
 * @typedef {{ quantities: Record<string, Quantity>, relations: string[], kept: string,
 *   settings: Record<string, Record<string, string[]>>, live: Record<string, string[]> }} Tables from mkcs_app/frame/exercises.py
 * @typedef {{ step: () => Step, type: (changes: Partial<Step>, box: string) => void, edit: (changes: Partial<Step>) => void }} Editing
 *   `type` leaves the form as it is, and so the cursor where it is; `edit` draws it anew
 */

/**
 * `id` lets the focus find the button again after the panel is drawn anew.
 * @param {string} text
 * @param {() => void} onclick
 * @param {object} [attributes]
 */
export const button = (text, onclick, attributes) => html("button", { type: "button", id: text.replace(/\W+/g, "-"), onclick, ...attributes }, text);

/** @param {string} label */
const named = (label) => ({ id: label.replace(/\W+/g, "-"), "aria-label": label });

/**
 * @param {string} label
 * @param {Record<string, string>} options from each value to its title
 * @param {string} value
 * @param {(value: string) => void} choose
 */
function select(label, options, value, choose) {
  const entries = Object.entries({ ...options, [value]: options[value] ?? value });
  const element = html("select", { ...named(label), onchange: () => choose(element.value) }, entries.map(([key, title]) => html("option", { value: key }, title)));
  return Object.assign(element, { value });
}

/**
 * @param {"input" | "textarea"} tag
 * @param {{ label: string, placeholder: string, value?: string }} box
 * @param {(text: string) => void} take
 */
function textBox(tag, { label, placeholder, value = "" }, take) {
  const element = html(tag, { ...named(label), placeholder, oninput: () => take(element.value) });
  return Object.assign(element, { value });
}

/**
 * @param {Editing} editing
 * @param {"title" | "text" | "hint" | "solved"} field
 * @param {string} label
 * @param {string} placeholder
 */
const wordsBox = ({ step, type }, field, label, placeholder) =>
  textBox(field === "title" ? "input" : "textarea", { label, placeholder, value: step()[field] }, (text) => type({ [field]: text }, field));

/** @param {string[]} names */
const titled = (names) => Object.fromEntries(names.map((name) => [name, name.replaceAll("_", " ")]));

/** @param {Editing} editing */
const wordsForm = (editing) =>
  html("div", { class: "boxes" }, wordsBox(editing, "title", "Title of the step", "A question for the audience"), wordsBox(editing, "text", "Words of the step", "What to do, and what to notice"));

/**
 * @param {Editing} editing
 * @param {Tables} tables
 */
function goalForm(editing, { quantities, relations, kept, settings }) {
  const { step, type, edit } = editing;
  const goal = () => step().goal ?? [];
  const optionsOf = (/** @type {string} */ name) => (name === kept ? titled(Object.keys(settings[step().page])) : quantities[name].options);
  const fresh = (/** @type {string} */ name) => {
    const [first] = Object.keys(optionsOf(name));
    return first ? [name, "=", first] : [name, ">=", step().settings[name] ?? "0"];
  };
  const rows = goal().map(([name, relation, value], index) => {
    const changed = (/** @type {number} */ place, /** @type {string} */ text) => ({ goal: goal().with(index, goal()[index].with(place, text)) });
    const [label, options] = [`Condition ${index + 1}`, optionsOf(name)];
    const isNumber = !Object.keys(options).length;
    const allowed = relations.slice(0, name === kept ? 1 : isNumber ? relations.length : 2);
    const titles = Object.entries(quantities).map(([key, { title, unit }]) => [key, title + (unit === "%" ? " (0 to 1)" : unit && ` (${unit.trim()})`)]);
    return html(
      "li",
      {},
      select(`${label}: quantity`, Object.fromEntries(titles), name, (next) => edit({ goal: goal().with(index, fresh(next)) })),
      select(`${label}: relation`, Object.fromEntries(allowed.map((each) => [each, SIGNS[each]])), relation, (next) => edit(changed(1, next))),
      isNumber
        ? textBox("input", { label: `${label}: value`, placeholder: "a number", value }, (text) => type(changed(2, text), label))
        : select(`${label}: value`, options, value, (next) => edit(changed(2, next))),
      button("×", () => edit({ goal: goal().toSpliced(index, 1) }), named(`Remove condition ${index + 1}`)),
    );
  });
  const add = button("Add a condition", () => edit({ goal: [...goal(), fresh(goal().length ? kept : "verdict")] }));
  const remark = !rows.length && html("p", { class: "muted" }, "A goal makes this step an exercise, which is solved once all its conditions hold.");
  const words = [wordsBox(editing, "hint", "Hint", "A hint"), wordsBox(editing, "solved", "Words once solved", "What to say once it is solved")];
  return html("div", { class: "halves" }, html("div", { class: "rows" }, remark, html("ul", {}, rows), add), html("div", { class: "boxes" }, words));
}

/**
 * @param {Editing} editing
 * @param {Tables} tables
 */
function choicesForm({ step, type, edit }, { settings, live }) {
  const [own, entries] = [settings[step().page], () => Object.entries(step().choices ?? {})];
  const unused = Object.keys(own).filter((name) => !live[step().page].includes(name) && !(name in (step().choices ?? {})));
  const fresh = (/** @type {string} */ name) => /** @type {[string, string[]]} */ ([name, own[name].length ? own[name] : [step().settings[name] ?? ""]]);
  const withEntry = (/** @type {number} */ index, /** @type {[string, string[]]} */ entry) => ({ choices: Object.fromEntries(entries().with(index, entry)) });
  const rows = entries().map(([name, values], index) => {
    const label = `Choice ${index + 1}`;
    const take = (/** @type {string} */ text) => type(withEntry(index, [name, text.split(",").map((each) => each.trim()).filter(Boolean)]), label);
    return html(
      "li",
      {},
      select(`${label}: setting`, titled([name, ...unused]), name, (next) => edit(withEntry(index, fresh(next)))),
      textBox("input", { label: `${label}: values`, placeholder: "values, with commas between them", value: values.join(", ") }, take),
      button("×", () => edit({ choices: Object.fromEntries(entries().toSpliced(index, 1)) }), named(`Remove choice ${index + 1}`)),
    );
  });
  const add = button("Add a choice", () => edit({ choices: Object.fromEntries([...entries(), fresh(unused.find((name) => name !== "graph") ?? unused[0])]) }));
  const remark = html("p", { class: "muted" }, "The tour’s web page has no server. It holds a view for every mix of these values.");
  return html("div", { class: "rows" }, remark, html("ul", {}, rows), set(add, { disabled: !unused.length }));
}

/** @type {Record<string, (editing: Editing, tables: Tables) => HTMLElement>} */
export const FORMS = { Words: wordsForm, Goal: goalForm, Choices: choicesForm };

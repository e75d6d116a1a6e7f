// One of the two formulas: its box, its typeset form or its fault, and what it charges.
import { html, set } from "../../lib/dom.js";
import { fixUnless } from "../../lib/view.js";

/** @typedef {{ text: string, part: string, start: number, end: number }} Fault */

const MOST_CONTEXT = 24; // characters on either side of a fault

/**
 * @param {{ part: string, title: string, letters: string, counted: string }} words
 * @param {() => void} onInput
 */
export function createFormulaBox({ part, title, letters, counted }, onInput) {
  const input = html("input", { id: `${part}-formula`, type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: "false", oninput: onInput });
  const typeset = html("div", { class: "typeset", "data-testid": `${part}-typeset` });
  const complaint = html("p", { class: "complaint", role: "alert", id: `${part}-fault` });
  const table = html("table", { class: "charges", "data-testid": `${part}-charges`, "aria-label": `What the ${part} formula charges` });
  set(input, { "aria-describedby": complaint.id });
  const element = html(
    "section",
    { class: `formula card ${part}` },
    html("header", {}, html("label", { class: "card-title", for: input.id }, title), html("span", { class: "muted" }, letters)),
    fixUnless(input),
    complaint,
    html("div", { class: "meaning" }, typeset, html("div", { class: "scroller", tabindex: 0 }, table)),
  );

  /** @param {Fault} fault */
  function pointAt({ text, start, end }) {
    const typed = [...input.value];
    const [before, inside, after] = [typed.slice(0, start).slice(-MOST_CONTEXT), typed.slice(start, end).slice(0, MOST_CONTEXT), typed.slice(end, end + MOST_CONTEXT)];
    const excerpt = inside.length > 0 && html("code", {}, before.join(""), html("mark", {}, inside.join("")), after.join(""));
    complaint.replaceChildren(html("span", {}, excerpt, " ", text));
  }

  return {
    element,
    input,
    /** @param {Fault | null} fault */
    showFault(fault) {
      const own = fault?.part === part;
      set(input, { "aria-invalid": own });
      if (own) pointAt(fault);
      else complaint.replaceChildren();
    },
    /**
     * @param {string} mathml
     * @param {string[]} charges for 0, 1, 2… bits
     */
    showForm(mathml, charges) {
      typeset.innerHTML = mathml;
      const row = (/** @type {string} */ name, /** @type {string[]} */ cells) =>
        html("tr", {}, html("th", { scope: "row" }, name), cells.map((cell) => html("td", {}, cell)));
      table.replaceChildren(row(counted, [...charges.keys()].map(String)), row("charge", charges));
    },
  };
}

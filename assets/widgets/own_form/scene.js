// The editor of one's own form. The server reads the formulas; see mkcs_app/pages/formulations/own_form.py.
import { html, set } from "../../lib/dom.js";
import { canShow, commit, fixUnless } from "../../lib/view.js";
import { penalties } from "../penalty_controls/live.js";
import { compare, fraction, parse, show } from "../penalty_controls/rational.js";
import { createFormulaBox } from "./formula_box.js";
import { createOutcome } from "./outcome.js";
import { createRules } from "./rules.js";

/**
 * @typedef {import("./outcome.js").Outcome & {
 *   form: string, texts: string[], fault: import("./formula_box.js").Fault | null, mathml: string[],
 *   starters: { title: string, form: string, tip: string }[], c1: string, c2: string,
 *   charges: import("./rules.js").Charges, rules: number[][][], needs: string[] }} Data
 */

const PAUSE_MS = 300;
const PARTS = [
  { part: "edge", title: "Edge formula", letters: "x and y are the ends’ bits; s is a slack bit", counted: "coloured ends" },
  { part: "vertex", title: "Vertex formula", letters: "m is its number of colours; t is a slack bit", counted: "colours m" },
];

/**
 * @param {HTMLElement} root
 * @param {{ send: (name: string, value: unknown) => void }} link
 */
export default function create(root, { send }) {
  /** @type {Data | null} */
  let data = null;
  let [timer, typing] = [0, false]; // `typing` until the server has answered what stands in the boxes
  const boxes = PARTS.map((words) => createFormulaBox(words, type));
  const [rules, outcome] = [createRules(), createOutcome()];
  const starters = html("div", { class: "starters", role: "group", "aria-label": "Forms to start from" });
  const remark = html("p", { class: "remark muted" });
  root.append(
    html(
      "div",
      { class: "own-form" },
      html("div", { class: "column" }, boxes.map((box) => box.element), remark, starters),
      html("div", { class: "column" }, html("section", { class: "card" }, html("h2", { class: "card-title" }, "Four rules decide it for all graphs"), rules.element), outcome.element),
    ),
  );
  const texts = () => boxes.map((box) => box.input.value);

  function type() {
    typing = true;
    clearTimeout(timer);
    timer = setTimeout(() => {
      send("typed", texts());
      showTexts(); // the same again brings no new data
    }, PAUSE_MS);
  }

  function stopTyping() {
    clearTimeout(timer);
    typing = false;
  }

  function showTexts() {
    if (!data || (typing && JSON.stringify(texts()) !== JSON.stringify(data.texts))) return;
    const { fault, texts: given } = data;
    typing = false;
    boxes.forEach((box, index) => {
      if (box.input.value !== given[index]) box.input.value = given[index];
      box.showFault(fault);
    });
    remark.textContent = fault ? "The last good form is still in use. Or start again from:" : "Charges are at the best slack, before c1 and c2. Start from:";
  }

  /** A starter may be the form that is already in use, under a text that went wrong. @param {string} form */
  function start(form) {
    stopTyping();
    if (form === data?.form && data.fault) send("typed", form.split("; "));
    else commit({ form, formulation_family: "own" });
  }

  function followPenalties() {
    const { point } = penalties;
    if (!data || !point) return;
    rules.show(data, point);
    const answered = compare(point.c1, parse(data.c1)) === 0 && compare(point.c2, parse(data.c2)) === 0;
    set(outcome.element, { "data-behind": !answered });
  }

  const stopListening = penalties.listen(followPenalties);
  addEventListener("popstate", stopTyping);

  return {
    /** @param {Data} next */
    update(next) {
      data = next;
      const { perEdge, perEnd, perClash, colorCosts, unit } = next.charges;
      [[perEdge, perEdge + perEnd, perEdge + 2 * perEnd + perClash], colorCosts].forEach((charges, index) =>
        boxes[index].showForm(next.mathml[index], charges.map((charge) => show(fraction(charge, unit)))),
      );
      next.starters.forEach(({ title, form, tip }, index) => {
        const button = starters.children[index] ?? starters.appendChild(html("button", { type: "button", "data-tip": tip, onclick: () => start(form) }, title));
        fixUnless(set(button, { "aria-pressed": form === next.form }), canShow({ form }));
      });
      showTexts();
      outcome.show(next);
      followPenalties();
    },
    destroy() {
      stopTyping();
      stopListening();
      removeEventListener("popstate", stopTyping);
      outcome.destroy();
    },
  };
}

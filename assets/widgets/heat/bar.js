// The row of switches above the panel "With heat". By itself, it stands above the chart of penalties.
import { html, set } from "../../lib/dom.js";
import { canShow, commit, fixUnless } from "../../lib/view.js";
import { createPanelSwitch } from "../spectrum/switches.js";

const VIEWS = [
  { words: "Forward", changes: { heat_view: "anneal", reverse: 0 } },
  { words: "Reverse", changes: { heat_view: "anneal", reverse: 1 } },
  { words: "By penalty", changes: { heat_view: "penalty" } },
];

/** @param {...HTMLElement} more */
export function createBar(...more) {
  const panels = createPanelSwitch((/** @type {string} */ name) => commit({ spectrum_panel: name }));
  const buttons = VIEWS.map(({ words, changes }) => html("button", { type: "button", onclick: () => commit(changes) }, words));
  return {
    element: html("div", { class: "switches" }, panels.element, html("div", { class: "segmented views", role: "group", "aria-label": "Kind of anneal" }, buttons), more),
    /** @param {string} chosen */
    show(chosen) {
      panels.show("heat");
      VIEWS.forEach(({ words, changes }, index) => fixUnless(set(buttons[index], { "aria-pressed": words === chosen }), canShow(changes)));
    },
  };
}

/** @param {HTMLElement} root */
export default function create(root) {
  const bar = createBar();
  root.append(bar.element);
  return { update: (/** @type {{ chosen: string }} */ { chosen }) => bar.show(chosen) };
}

// The choice of panel by itself, above the one panel that the server draws.
import { html } from "../../lib/dom.js";
import { commit } from "../../lib/view.js";
import { createPanelSwitch } from "./switches.js";

/** @param {HTMLElement} root */
export default function create(root) {
  const panels = createPanelSwitch((/** @type {string} */ name) => commit({ spectrum_panel: name }));
  root.append(html("div", { class: "switches" }, panels.element));
  return { update: () => panels.show("penalty") };
}

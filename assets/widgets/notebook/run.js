// A run in a notebook: the Sampling page's picture of one run, without the controls that would start another.
import { html } from "../../lib/dom.js";
import { createRunView } from "../sampling/run_view.js";

/** @param {HTMLElement} root */
export default function create(root) {
  const view = createRunView();
  root.append(html("div", { class: "scene", style: "--rows: 0" }, view.element));
  return view;
}

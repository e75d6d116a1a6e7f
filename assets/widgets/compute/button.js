// The Compute button, for a widget to put in the empty picture that the job will fill.
import { html } from "../../lib/dom.js";
import { fixUnless } from "../../lib/view.js";

export const COMPUTE_EVENT = "mkcs-compute";

/**
 * A click starts the job of each offer, which is a `JobState.offer` of mkcs_app/shell/compute.py.
 * @param {...{ token: string }} offers
 */
export function computeButton(...offers) {
  const start = () => dispatchEvent(new CustomEvent(COMPUTE_EVENT, { detail: offers.map(({ token }) => token) }));
  return fixUnless(html("button", { type: "button", class: "primary", onclick: start }, "Compute"));
}

// What stands in the place of a picture, with a way out.
import { html } from "../../lib/dom.js";
import { canShow, commit, fixUnless } from "../../lib/view.js";

const DEFAULT_EFFORT = { dead_share: null, embedding_seconds: null, reads: null, sweeps: null };

export const SMALLER_EXAMPLE = ["Show the Petersen graph", { graph: "petersen", k: "2", ...DEFAULT_EFFORT }];
export const LARGER_CHIP = ["Try Pegasus", { topology: "pegasus" }];

/** Each offer is a button's text and the settings that it changes, or false. */
export function noticeParts([title, text], offers) {
  const buttons = offers.filter(Boolean).map(([label, changes]) => fixUnless(html("button", { type: "button", onclick: () => commit(changes) }, label), canShow(changes)));
  return [html("strong", {}, title), html("p", {}, text), html("div", { class: "offers" }, buttons)];
}

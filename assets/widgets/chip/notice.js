// What stands in the place of a picture, with a way out.
import { html } from "../../lib/dom.js";
import { commit } from "../../lib/view.js";

export const SMALLER_EXAMPLE = ["Show the Petersen graph", { graph: "petersen", k: "2", dead_share: null, embedding_seconds: null }];

/** `offer` is a button's text and the settings that it changes. */
export function noticeParts([title, text], offer) {
  const button = offer && html("button", { type: "button", onclick: () => commit(offer[1]) }, offer[0]);
  return [html("strong", {}, title), html("p", {}, text), ...(button ? [button] : [])];
}

// The buttons that the server offers beside a run, or in its place.
import { computeButton } from "../compute/button.js";
import { html } from "../../lib/dom.js";
import { canShow, commit, fixUnless, hasServer } from "../../lib/view.js";

/**
 * A button starts the jobs in `compute`, changes the settings in `commit`, or places an `order` with the QPU.
 * @typedef {object} Offer
 * @property {{ token: string }[]} [compute]
 * @property {Record<string, string | null>} [commit]
 * @property {string} [order]
 * @property {string} [label]
 * @property {boolean} [primary]
 */

/**
 * @param {Offer[]} offers
 * @param {(name: string, value: unknown) => void} send
 */
export function statusButtons(offers, send) {
  return offers.map((offer) => {
    if (offer.compute) return computeButton(...offer.compute);
    const onclick = () => (offer.order ? send("order", offer.order) : commit(offer.commit));
    const button = html("button", { type: "button", class: offer.primary && "primary", onclick }, offer.label);
    return fixUnless(button, offer.order ? hasServer() : canShow(offer.commit));
  });
}

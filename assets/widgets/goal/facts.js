// An unseen widget: what the server found in a page's run, and the view that this is true of.
import { reportFacts } from "../../lib/facts.js";

/**
 * @typedef {{ facts: Record<string, import("../../lib/facts.js").Fact>, query: Record<string, string>,
 *   live: string[], defaults: Record<string, string> }} Findings
 */

/** @type {Findings | null} */
let latest = null;
export const serverFindings = () => latest;

export default function create() {
  /** @type {Findings | null} */
  let own = null;
  return {
    /** @param {Findings} data */
    update(data) {
      latest = own = data;
      reportFacts({});
    },
    destroy() {
      if (latest === own) latest = null; // the next page's may have come already
      reportFacts({});
    },
  };
}

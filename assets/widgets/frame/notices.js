// Short messages over the page: a bad link, a copied link, a file that did not open.
import { html } from "../../lib/dom.js";

const MOST_REASONS = 3;

export function createNotices() {
  const element = html("div", { class: "notices", "aria-live": "polite" });
  let [timer, linkProblem] = [0, ""];

  const clear = () => element.replaceChildren();

  /** Without `seconds` the message stays until it is closed or the view changes. */
  function show(content, seconds) {
    clearTimeout(timer);
    const close = html("button", { type: "button", "aria-label": "Close this message", onclick: clear }, "×");
    element.replaceChildren(html("div", { class: "notice", "data-testid": "notice" }, html("div", {}, content), close));
    if (seconds) timer = setTimeout(clear, seconds * 1000);
  }

  addEventListener("popstate", clear);
  return {
    element,
    show,
    clear,
    update({ notices }) {
      const problem = notices.slice(0, MOST_REASONS).join(" ");
      if (problem === linkProblem) return;
      linkProblem = problem;
      if (problem) show(`Part of this link could not be used, so defaults stand in. ${problem}`);
      else clear();
    },
  };
}

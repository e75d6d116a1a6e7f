// The paper's claims, each with our result and a verdict.
import { html } from "../../lib/dom.js";

const MARKS = { holds: "✓", partly: "≈", differs: "✕", untested: "–", incomparable: "?" };

/** Keeps “N-QUBO” and “p = 0.25” on one line. */
const unbroken = (text) => text.replaceAll("-QUBO", "-\u2060QUBO").replaceAll(" = ", "\u00a0=\u00a0");

const item = ({ name, source, paper, ours, verdict, word }) =>
  html(
    "li",
    { class: `claim ${verdict}`, "data-claim": name },
    html("p", {}, html("b", {}, `${source.replace("Figures", "Figs").replace("Figure", "Fig.")}: `), unbroken(paper)),
    html(
      "p",
      { class: "ours" },
      html("b", { class: "verdict" }, html("span", { "aria-hidden": true }, MARKS[verdict]), `${word}. `),
      unbroken(ours),
    ),
  );

export default function create(root) {
  const list = html("ul", { class: "claims", tabindex: 0, "aria-label": "The paper’s claims and our results" });
  root.append(list);
  return { update: ({ claims }) => list.replaceChildren(...claims.map(item)), destroy() {} };
}

// Why a form is exact on every graph, or the smallest complete graph on which it is not.
import { html, set } from "../../lib/dom.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { grouped } from "../../lib/text.js";
import { canShow, commit, currentQuery, fixUnless } from "../../lib/view.js";
import { parse, show } from "../penalty_controls/rational.js";

/**
 * @typedef {{ n: number, name: string | null, loaded: boolean, broken: boolean, graph: { labels: string[] },
 *   colors: number[][], story: string, value: string, coloringValue: string }} Witness
 * @typedef {{ witness: Witness | null, mending: { c1: string, c2: string } | null }} Outcome
 */

const PROOF = [
  "Take any state. A vertex with several colours scores more with just one, by rule 2.",
  "Then dropping a clashing colour scores more, by rules 3 and 4. So every optimum is a colouring.",
  "Among colourings the larger scores more, by rules 1 and 3. So every optimum is a maximum one.",
];

/**
 * @param {HTMLElement} button
 * @param {Record<string, string | null>} changes
 */
function offer(button, changes) {
  button.onclick = () => commit(changes);
  fixUnless(button, canShow(changes));
}

export function createOutcome() {
  const stage = html("div", { class: "witness-drawing", "data-testid": "witness-state" });
  const drawing = createGraphDrawing(stage, { name: "witness" });
  const [word, story, scores] = [html("b"), html("p"), html("dl", { class: "scores" })];
  const [load, mend] = [html("button", { type: "button", class: "primary" }), html("button", { type: "button" })];
  const proof = html("ol", { class: "proof" }, PROOF.map((line) => html("li", {}, line)));
  const details = [story, scores, html("div", { class: "offers" }, load, mend)];
  const element = html("section", { class: "outcome card", "data-testid": "all-graphs" }, stage, html("div", { class: "reason" }, html("p", { class: "word" }, word), proof, details));

  /** @param {Witness} witness */
  function showWitness({ n, name, loaded, broken, graph, colors, value, coloringValue, story: text }) {
    const clique = () => html("span", {}, "K", html("sub", {}, grouped(n)));
    const row = (/** @type {string} */ title, /** @type {string} */ score) => [html("dt", {}, title), html("dd", {}, `H = ${show(parse(score))}`)];
    word.replaceChildren(broken ? "Broken on " : "Tied on ", clique());
    story.textContent = text + (graph.labels.length < n ? ` Only ${graph.labels.length} vertices are drawn.` : "");
    scores.replaceChildren(...row("This state", value), ...row("A maximum colouring", coloringValue));
    drawing.setGraph(graph);
    drawing.show({ colors });
    const { graph: own, previous_graph: previous } = currentQuery();
    if (loaded) offer(load, { graph: previous, previous_graph: null });
    else offer(load, { graph: name, previous_graph: previous && own?.startsWith("complete:") ? previous : own });
    load.replaceChildren(...(loaded ? ["Back to my graph"] : ["Load ", clique(), " as the graph"]));
    load.hidden = !name || (loaded && !previous);
  }

  return {
    element,
    destroy: drawing.destroy,
    /** @param {Outcome} outcome */
    show({ witness, mending }) {
      set(element, { "data-tone": witness ? (witness.broken ? "broken" : "tied") : "exact" });
      [stage, ...details].forEach((part) => (part.hidden = !witness));
      proof.hidden = Boolean(witness);
      mend.hidden = !mending;
      if (witness) showWitness(witness);
      else word.textContent = "Exact on every graph";
      if (!mending) return;
      mend.textContent = `Mend: c1 = ${mending.c1}, c2 = ${mending.c2}`;
      offer(mend, mending);
    },
  };
}

// The whole idea, live: a colouring, the bits and score that stand for it, and a search over them.
import { html } from "../../lib/dom.js";
import { formatNumber } from "../../lib/axes.js";
import { reportFacts } from "../../lib/facts.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { commit, currentQuery } from "../../lib/view.js";
import { penalties } from "../penalty_controls/live.js";
import { toNumber } from "../penalty_controls/rational.js";
import { createBitTable } from "./bit_table.js";
import { createScoreTrace } from "./score_trace.js";
import { anneal, score } from "./search.js";

const FRAMES = 120;
const SECONDS = 4;

const card = (number, title, hint, ...body) =>
  html("section", { class: "card idea-card" }, html("h2", {}, html("span", {}, String(number)), title), html("p", { class: "muted" }, hint), body);

export default function create(root) {
  let [problem, shape, colors, animation, seed] = [null, "", [], 0, 0];
  const [graphBox, tableBox, traceBox] = [0, 1, 2].map(() => html("div", { class: "idea-picture" }));
  const ruling = html("p", { class: "idea-foot", "data-testid": "ruling" });
  const sum = html("div", { class: "idea-sum", "data-testid": "score" });
  const again = html("button", { type: "button", class: "primary", onclick: search }, "Anneal");
  root.append(
    html(
      "div",
      { class: "idea" },
      card(1, "Colour the graph", "Click a vertex to change its colour.", graphBox, ruling),
      card(2, "Write it as bits", "One bit for each vertex and colour.", tableBox, sum),
      card(3, "Search for the best score", "A classical simulation, cooling slowly.", traceBox, html("div", { class: "idea-foot" }, again)),
    ),
  );

  const light = (vertex) => drawing.show({ colors, lit: { vertices: vertex === null ? [] : [vertex] } });
  const drawing = createGraphDrawing(graphBox, { onPick: nextColor, onPoint: (vertex) => table.light(vertex) });
  const table = createBitTable(tableBox, { onFlip: flip, onPoint: light });
  const trace = createScoreTrace(traceBox);

  /** What the best colouring scores, once that is proved. */
  const goal = () => problem.best && problem.best[0] - problem.c1 * problem.best[1] - problem.c2 * problem.best[2];

  function edit(vertex, held) {
    cancelAnimationFrame(animation);
    trace.show([], FRAMES, goal());
    show(colors.with(vertex, held));
    if (!problem.byHand) return;
    const items = colors.flatMap((own, place) => (own.length ? [[place, ...own].join(".")] : []));
    commit({ start_state: items.join("-") || null }, { replace: true });
  }

  /** In an exercise the colouring is in the link, so that a solution can be handed in. */
  function followLink() {
    if (!problem?.byHand) return;
    const items = (currentQuery().start_state ?? "").split("-").map((item) => item.split(".").map(Number));
    const palette = Array.from({ length: problem.k }, (_, index) => index + 1);
    show(colors.map((_, vertex) => palette.filter((color) => items.some(([place, ...held]) => place === vertex && held.includes(color)))));
  }

  function nextColor(vertex) {
    const last = colors[vertex].at(-1) ?? 0;
    edit(vertex, last < problem.k ? [last + 1] : []);
  }

  function flip(vertex, color) {
    const held = colors[vertex];
    edit(vertex, held.includes(color) ? held.filter((other) => other !== color) : [...held, color].sort((a, b) => a - b));
  }

  function show(next) {
    colors = next;
    drawing.show({ colors });
    table.show(colors);
    const { h0, h1, h2, value, feasible } = score(problem, colors);
    const term = (kind, text, name) => html("span", { class: `term ${kind}` }, html("b", {}, text), html("small", {}, name));
    sum.replaceChildren(
      term("reward", String(h0), "bits on"),
      "−",
      term("edge", `${formatNumber(problem.c1)}×${formatNumber(h1)}`, problem.custom ? "edges" : "clashes"),
      "−",
      term("color", `${formatNumber(problem.c2)}×${formatNumber(h2)}`, problem.custom ? "vertices" : "doubles"),
      "=",
      term("total", formatNumber(value), "score H"),
    );
    reportFacts({ colored: problem.byHand ? { value: feasible ? h0 : 0 } : null });
    const best = h0 === problem.alpha ? ": the most possible." : ", and no rule broken.";
    const beaten = goal() !== null && value > goal() + 1e-9;
    ruling.dataset.kind = !feasible ? "broken" : h0 === problem.alpha ? "best" : "";
    ruling.textContent = !feasible ? (beaten ? "Breaking a rule pays: the penalty is too weak." : "This breaks a rule.") : `${h0} coloured${best}`;
  }

  function search() {
    cancelAnimationFrame(animation);
    const states = anneal(problem, FRAMES, ++seed);
    const values = states.map((state) => score(problem, state).value);
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const start = performance.now();
    (function frame() {
      const count = still ? FRAMES : Math.min(FRAMES, 1 + Math.floor(((performance.now() - start) / 1000 / SECONDS) * FRAMES));
      show(states[count - 1]);
      trace.show(values, count, goal());
      if (count < FRAMES) animation = requestAnimationFrame(frame);
    })();
  }

  // The score follows a drag in the rail. A search at the old penalties says nothing about the new ones.
  const stopListening = penalties.listen(() => {
    if (!problem || !penalties.held) return;
    problem = { ...problem, c1: toNumber(penalties.point.c1), c2: toNumber(penalties.point.c2) };
    edit(0, colors[0]);
  });
  addEventListener("popstate", followLink);

  return {
    update(data) {
      problem = data;
      root.classList.toggle("touring", data.touring);
      again.disabled = data.byHand;
      const next = JSON.stringify([data.graph, data.k, data.touring, data.byHand]);
      if (next !== shape) {
        shape = next;
        colors = data.graph.labels.map(() => []);
        drawing.setGraph(data.graph);
        table.setShape(data.graph.labels, data.k);
      }
      // On the tour the audience colours first.
      if (!data.touring) return search();
      cancelAnimationFrame(animation);
      show(colors);
      followLink();
      trace.show([], FRAMES, goal());
    },
    destroy() {
      stopListening();
      removeEventListener("popstate", followLink);
      reportFacts({ colored: null });
      cancelAnimationFrame(animation);
      [drawing, table, trace].forEach((part) => part.destroy());
    },
  };
}

// The ground state at one s: on the graph, and as a list of its most probable colourings.
import { html, onResize, rem, set } from "../../lib/dom.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { vertexColor } from "../../lib/graph_vertex.js";
import { counted } from "../../lib/text.js";
import { standalone } from "../../lib/view.js";
import { createTally, KINDS } from "./measurements.js";
import { percent, valueAt } from "./plot.js";

const BURST = 20;
const MARKS = { optimal: "★", feasible: "✓", infeasible: "✕" };
const MOST_ROWS = 6;
const MOST_CHIPS = 24;
const ROW_HEIGHT = 1.6; // rem

function chip(colors) {
  const stops = colors.map((color, index) => `${vertexColor(color)} ${(100 * index) / colors.length}% ${(100 * (index + 1)) / colors.length}%`);
  const style = colors.length ? `background: linear-gradient(90deg, ${stops})` : null;
  const kind = colors.length > 1 ? "several" : colors.length ? "" : "none";
  return html("i", { class: `chip ${kind}`, style, "data-number": colors.length > 1 ? "+" : colors[0] });
}

const copiesText = (copies) => (copies === 1 || copies === null ? "" : `×${copies < 1e5 ? copies.toLocaleString("en") : copies.toExponential(0)}`);

/** The nearest point's most probable colourings, with probabilities interpolated where both sides have them. */
function rankedAt({ s: grid, ranking, probabilities, colorings }, s) {
  const position = valueAt(grid, [...grid.keys()], s);
  const near = Math.round(position);
  const far = position < near ? near - 1 : Math.min(near + 1, grid.length - 1);
  return ranking[near]
    .map((number, place) => {
      const [here, there] = [probabilities[near][place], probabilities[far][ranking[far].indexOf(number)]];
      return { coloring: colorings[number], probability: here + Math.abs(position - near) * ((there ?? here) - here) };
    })
    .filter(({ coloring, probability }) => coloring.copies !== null || probability > 0)
    .sort((first, second) => second.probability - first.probability);
}

/** `onMeasure()` is called before each measurement, so that s can come to rest. */
export function createStatePanel({ onMeasure }) {
  const [graphBox, caption] = [html("div", { class: "graph-box" }), html("p", { class: "graph-caption" })];
  const drawing = createGraphDrawing(graphBox, { name: "ground state" });
  const shares = KINDS.map((kind) => html("i", { class: kind }));
  const summary = html("span", { class: "kind-summary" });
  const rows = Array.from({ length: MOST_ROWS }, (_, place) => createRow(place));
  const emptyList = html("p", { class: "muted remark" }, "No state stands out from the crowd yet.");
  const list = html("div", { class: "state-list" }, rows.map(({ button }) => button), emptyList);
  const tip = "What measuring the ground state would give. ×n counts the states that symmetry makes equally likely; the percentage is for all of them together.";
  const title = html("dfn", { tabindex: 0 });
  const heading = html("h2", { class: "card-title" }, title, summary);
  const measureTip = "Draw one state from the ground state at this s, and keep a tally.";
  const measurers = [
    html("button", { type: "button", class: "primary", "data-tip": measureTip, onclick: () => measure(1) }, "Measure"),
    html("button", { type: "button", "aria-label": `Measure ${BURST} times`, onclick: () => measure(BURST) }, `×${BURST}`),
  ];
  const clear = html("button", { type: "button", onclick: () => forgetTally() }, "Clear");
  const measureBar = html("div", { class: "measure-bar" }, measurers, clear);
  const element = html(
    "div",
    { class: "side" },
    html("div", { class: "card graph-card" }, graphBox, html("div", { class: "graph-foot" }, caption, measureBar)),
    html("div", { class: "card list-card" }, heading, html("div", { class: "kind-bar" }, shares), list),
  );

  let [data, s, fitting, pointedRow, heldRow, level, drawnGraph] = [null, 0, MOST_ROWS, null, null, null, ""];

  let [tally, measured] = [null, null];

  function measure(times) {
    onMeasure();
    tally ??= createTally(data.own.spectrum.measurements, { vertices: data.graph.labels.length, k: data.k, s });
    for (let turn = 0; turn < times && !tally.full; turn++) measured = tally.measure();
    heldRow = null;
    draw();
  }

  function forgetTally() {
    [tally, measured, heldRow] = [null, null, null];
    draw();
  }

  function createRow(place) {
    const parts = Object.fromEntries(["bar", "chips", "copies", "kind", "share"].map((name) => [name, html("span", { class: name })]));
    const point = (row) => () => {
      pointedRow = row;
      draw();
    };
    const button = html(
      "button",
      {
        type: "button",
        class: "state-row",
        onpointerenter: point(place),
        onpointerleave: point(null),
        onclick() {
          heldRow = heldRow === place ? null : place;
          draw();
        },
      },
      Object.values(parts),
    );
    return { button, ...parts, coloring: null };
  }

  function fillRow(row, place, { coloring, probability } = {}) {
    row.button.hidden = !coloring || place >= fitting;
    if (row.button.hidden) return;
    if (row.coloring !== coloring) {
      row.coloring = coloring;
      row.chips.replaceChildren(...coloring.colors.slice(0, MOST_CHIPS).map(chip), coloring.colors.length > MOST_CHIPS ? "…" : "");
      row.copies.textContent = tally ? `${coloring.copies}×` : copiesText(coloring.copies);
      row.kind.textContent = `${MARKS[coloring.kind]} ${coloring.kind}`;
    }
    set(row.button, { "data-kind": coloring.kind, "aria-pressed": heldRow === place });
    row.bar.style.width = `${100 * probability}%`;
    row.share.textContent = shareText(probability);
  }

  /** An estimate's shares are good to a few per cent. */
  function shareText(share) {
    if (tally || !data.own.spectrum.estimated) return percent(share);
    return share < 0.01 ? "<1%" : share > 0.99 ? ">99%" : `≈${Math.round(100 * share)}%`;
  }

  function draw() {
    if (!data) return;
    const { state, finals, measurements, estimated } = data.own.spectrum ?? {};
    const outcomes = tally?.outcomes();
    const ranked = outcomes?.map((coloring) => ({ coloring, probability: coloring.copies / tally.total })) ?? (state ? rankedAt(state, s) : []);
    emptyList.hidden = !state || ranked.length > 0;
    title.textContent = tally ? `${tally.total} measured, ${outcomes.length} different` : "Most probable states";
    const estimateTip = "An estimate of what measuring the ground state would give. A row stands for a state and all that look like it, such as its symmetric copies.";
    set(title, { "data-tip": tally ? `A simulated tally of ${counted(tally.total, "measurement")} at this s.` : estimated ? estimateTip : tip });
    measureBar.hidden = standalone && !measurements;
    measurers.forEach((button) => set(button, { disabled: !measurements || Boolean(tally?.full) }));
    clear.hidden = !tally;
    rows.forEach((row, place) => fillRow(row, place, ranked[place]));
    const kinds = tally?.kindShares() ?? KINDS.map((_, index) => (state ? valueAt(state.s, state.kinds[index], s) : 0));
    shares.forEach((share, index) => (share.style.width = `${100 * kinds[index]}%`));
    summary.textContent = state ? `${shareText(kinds[0])} optimal` : "";

    const [final, coloring] = [finals?.[level], ranked[pointedRow ?? heldRow]?.coloring];
    if (final) show({ colors: final.colors }, `Level ${level} ends as this state${final.wrongSlacks ? ", with a wrong slack bit" : ""}`);
    else if (coloring) show({ colors: coloring.colors }, `This state is ${coloring.kind}`);
    else if (measured) show({ colors: measured.colors }, `Measured: ${measured.kind}`);
    else if (state) show({ shares: colorShares(state) }, `The ${estimated ? "estimated " : ""}chance of each colour`);
    else show({}, "");
  }

  /** No colour is likelier than another. Rounding spares the drawing changes that nobody could see. */
  function colorShares({ s: grid, oneColor }) {
    return oneColor.map((curve) => Array(data.k).fill(Number((valueAt(grid, curve, s) / data.k).toFixed(3))));
  }

  function show(state, words) {
    drawing.show(state);
    caption.textContent = words;
  }

  function fitChips() {
    const room = list.clientWidth / rem() - 11.5;
    list.classList.toggle("crowded", room < 0.85 * Math.min(MOST_CHIPS, data?.graph.labels.length ?? 0));
  }

  const stopWatching = onResize(list, (width, height) => {
    fitting = Math.max(1, Math.floor(height / (ROW_HEIGHT * rem()) + 0.05));
    fitChips();
    draw();
  });

  return {
    element,
    update(next) {
      if (next.own.key !== data?.own.key) [tally, measured] = [null, null];
      data = next;
      const graph = JSON.stringify(data.graph);
      if (graph !== drawnGraph) {
        [drawnGraph, heldRow, level] = [graph, null, null];
        drawing.show({});
        drawing.setGraph(data.graph);
        fitChips();
      }
    },
    move(at) {
      if (at !== s) [tally, measured] = [null, null];
      s = at;
      draw();
    },
    showLevel(number) {
      level = number;
      draw();
    },
    destroy() {
      stopWatching();
      drawing.destroy();
    },
  };
}

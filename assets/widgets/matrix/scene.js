// The Matrix page. Its settings are read from the address, so a click shows before the server has answered.
import { html, set } from "../../lib/dom.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { commit, currentQuery, fixUnless, standalone } from "../../lib/view.js";
import { penalties } from "../penalty_controls/live.js";
import { coefficient, divided, show, toNumber } from "../penalty_controls/rational.js";
import { explainCell } from "./explain.js";
import { createHeatmap } from "./heatmap.js";
import { createModel, partsOf } from "./model.js";
import { cellLines, comparisonRows, legendItems, scoreTiles, totalLines } from "./panels.js";
import { cellSum, flipped, readState } from "./state.js";

// Each setting's title, its default, and its values with their titles.
const SWITCHES = {
  convention: [
    "Convention",
    "energy",
    [
      ["max", "Maximise H"],
      ["energy", "Energy"],
      ["ising", "Ising"],
    ],
  ],
  symmetric: [
    "Shape",
    "0",
    [
      ["0", "Upper"],
      ["1", "Symmetric"],
    ],
  ],
  matrix_order: [
    "Order",
    "vertex",
    [
      ["vertex", "By vertex"],
      ["color", "By colour"],
    ],
  ],
};

const action = (text, onclick, attributes) => html("button", { type: "button", onclick, ...attributes }, text);

export default function create(root, { send }) {
  let [model, state, reading, sum, pointed, shown, brush] = [null, null, null, null, null, "", 1];
  const flip = (variable) => commit(flipped(model, state, variable), { replace: true });

  const plot = html("div", { class: "heatmap" });
  const heatmap = createHeatmap(plot, {
    onFlip: flip,
    onPoint(cell) {
      pointed = cell;
      explain();
    },
  });
  const stage = html("div", { class: "stage", "data-testid": "tried-state" });
  const drawing = createGraphDrawing(stage, {
    name: "state",
    tooltips: false,
    onPick: (vertex) => flip(vertex * model.k + brush - 1),
    onPoint: (vertex) => heatmap.mark(vertex === null ? [] : model.vertexConstraint(vertex)),
  });

  const switches = Object.entries(SWITCHES).map(([name, [title, , options]]) =>
    html(
      "div",
      { class: "segmented", role: "group", "aria-label": title },
      options.map(([value, text]) => action(text, () => commit({ [name]: value }), { name, value })),
    ),
  );
  const brushes = html("div", { class: "brushes", role: "group", "aria-label": "Colour to paint with" });
  const freeSlacks = action("Best slacks", () => commit({ matrix_slacks: null }));
  const clear = action("Clear", () => commit({ matrix_state: null, matrix_slacks: null }));
  const winner = action("Best state", () => send("winner"), {
    "data-tip": "The highest-scoring state known at these penalties",
  });
  const tools = html(
    "div",
    { class: "tools" },
    html("h2", { class: "card-title" }, "Try a state"),
    html("p", {}, "Click vertices with"),
    brushes,
    html("div", { class: "tool-buttons" }, !standalone && fixUnless(winner), clear, freeSlacks),
  );
  const [legend, tiles] = [html("dl", { class: "legend", "data-legend": "matrix" }), html("dl", { class: "numbers score" })];
  const origin = html("div", { class: "origin card", "data-testid": "origin" });
  const spoken = html("div", { class: "unseen", "aria-live": "polite" });
  const comparison = html("table", {
    class: "comparison",
    "data-testid": "comparison",
    "aria-label": "The forms side by side",
  });
  const main = html(
    "div",
    { class: "main" },
    html("div", { class: "switches" }, switches),
    plot,
    html("div", { class: "key" }, legend, heatmap.zoomButtons),
  );
  const side = html(
    "div",
    { class: "side" },
    html("section", { class: "try card" }, stage, tools),
    tiles,
    origin,
    comparison,
  );
  root.append(html("div", { class: "matrix-scene" }, main, side, spoken));

  function follow() {
    if (!model) return;
    const query = currentQuery();
    const chosen = Object.fromEntries(
      Object.entries(SWITCHES).map(([name, [, fallback, options]]) => [
        name,
        options.some(([value]) => value === query[name]) ? query[name] : fallback,
      ]),
    );
    const texts = [query.matrix_state, query.matrix_slacks].map((text = "") =>
      Object.hasOwn(model.longTexts, text) ? model.longTexts[text] : text,
    );
    const signature = JSON.stringify([chosen, texts]);
    if (signature === shown) return paint();
    shown = signature;

    state = readState(model, ...texts);
    const name = chosen.convention;
    reading = {
      name,
      convention: model.conventions[name],
      spins: name === "ising",
      symmetric: chosen.symmetric === "1",
    };
    plot.dataset.caption = `Matrix (${SWITCHES.convention[2].find(([value]) => value === name)[1]})`;
    sum = cellSum(model, state.bits, reading.convention, reading.spins);
    const [order, places] = [model.order(chosen.matrix_order), []];
    order.forEach((variable, place) => (places[variable] = place));
    heatmap.setMatrix(model, { order, places, symmetric: reading.symmetric, bits: state.bits, tried: state.tried });
    root
      .querySelectorAll(".switches button")
      .forEach((button) => set(button, { "aria-pressed": chosen[button.name] === button.value }));
    freeSlacks.hidden = !state.chosen.size;
    paint();
  }

  /** All that depends on c1 and c2, which follows a drag in the rail. */
  function paint() {
    const { point } = penalties;
    if (!reading || !point) return;
    const families = [...reading.convention.diagonal.keys(), ...model.couplerFamilies];
    const share = (family) => (reading.symmetric && typeof family === "string" ? 2 : 1);
    const values = new Map(
      families.map((family) => [
        family,
        divided(coefficient(partsOf(reading.convention, family), point), share(family)),
      ]),
    );
    const sizeOf = (family) => Math.abs(toNumber(values.get(family)));
    const largest = Math.max(...families.map(sizeOf)) || 1;
    heatmap.paint((family) => ({ text: show(values.get(family)), strength: sizeOf(family) / largest }));
    legend.replaceChildren(...legendItems(model, reading, point));
    tiles.replaceChildren(...scoreTiles(state, point));
    comparison.replaceChildren(...comparisonRows(model, reading, point));
    explain();
  }

  function explain() {
    const { point } = penalties;
    if (!reading || !point) return;
    const cell = pointed && explainCell(model, pointed.variables, { ...reading, mirrored: pointed.mirrored }, point);
    origin.replaceChildren(...(cell ? cellLines(cell) : totalLines(model, sum, reading, point)));
    spoken.textContent = cell
      ? [`${cell.title}: ${cell.value}`, ...cell.sources.map(({ text }) => text)].join(". ")
      : "";
    drawing.show({ colors: state.colors, lit: cell?.lit });
  }

  function pickBrush(color) {
    brush = color;
    [...brushes.children].forEach((button, index) => set(button, { "aria-pressed": index + 1 === brush }));
  }

  // The rail speaks up after every run, so this also catches an address that the server changed.
  const stopListening = penalties.listen(follow);
  addEventListener("popstate", follow);

  return {
    update(data) {
      [model, shown, pointed, reading] = [createModel(data), "", null, null];
      const colors = Array.from({ length: model.k }, (_, index) => index + 1);
      brushes.replaceChildren(
        ...colors.map((color) =>
          action(String(color), () => pickBrush(color), {
            "aria-label": `Colour ${color}`,
            style: `--own: var(--vertex-${color})`,
          }),
        ),
      );
      pickBrush(Math.min(brush, model.k));
      drawing.setGraph(model.graph);
      follow();
    },
    destroy() {
      stopListening();
      removeEventListener("popstate", follow);
      [heatmap, drawing].forEach((part) => part.destroy());
    },
  };
}

// One sample: on the graph before and after Algorithm 1, and on the chip.
import { formatNumber } from "../../lib/axes.js";
import { bytesOf } from "../../lib/base64.js";
import { html } from "../../lib/dom.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { counted } from "../../lib/text.js";
import { createChipView } from "../chip/chip_view.js";
import { ofVertex, partOfGraph, sameAs } from "../chip/variables.js";
import { KINDS } from "./kinds.js";

function bitsOf(text) {
  const bytes = bytesOf(text);
  return (index) => (bytes[index >> 3] >> (7 - (index & 7))) & 1;
}

function colorsOf(text, vertices, k) {
  const [bit, palette] = [bitsOf(text), Array.from({ length: k }, (_, index) => index + 1)];
  return Array.from({ length: vertices }, (_, vertex) => palette.filter((color) => bit(vertex * k + color - 1)));
}

function faultsOf({ clashes, overfull, wrongSlacks }) {
  const faults = [
    clashes && counted(clashes, "clash", "clashes"),
    overfull && `${overfull} with several colours`,
    wrongSlacks && counted(wrongSlacks, "wrong slack"),
  ];
  return faults.filter(Boolean).join(", ") || "no violations";
}

/** `onStep(±1)` and `onBroken()` ask for another sample. */
export function createInspector({ onStep, onBroken }) {
  const title = html("h2", { class: "card-title", "aria-live": "polite" });
  const place = html("span", { class: "muted" });
  const stepper = (text, label, direction) => html("button", { type: "button", "aria-label": label, onclick: () => onStep(direction) }, text);
  const steps = html("div", { class: "segmented" }, stepper("‹", "Previous sample", -1), stepper("›", "Next sample", 1));
  const halves = ["As read", "After Algorithm 1"].map((name) => {
    const [box, caption] = [html("div", { class: "drawing" }), html("span", { class: "muted", "data-legend": `sample ${name.toLowerCase()}` })];
    const element = html("figure", {}, box, html("figcaption", {}, html("b", {}, name), caption));
    const onPoint = (vertex) => light(vertex === null ? null : { vertices: [vertex] }, vertex === null ? null : ofVertex(vertex));
    return { name, element, caption, drawing: createGraphDrawing(box, { onPoint, compact: true, name: `sample ${name.toLowerCase()}` }) };
  });
  const chipBox = html("div", { class: "drawing" });
  const chipCaption = html("span", { class: "muted", "data-legend": "sample on the chip" });
  const findBroken = html("button", { type: "button", onclick: onBroken }, "Find a broken chain");
  const chipPart = html("figure", { class: "on-chip" }, chipBox, html("figcaption", {}, chipCaption, findBroken));
  const element = html(
    "section",
    { class: "card inspector", "aria-label": "One sample" },
    html("header", {}, title, place, steps),
    html("div", { class: "halves" }, halves.map((half) => half.element)),
    chipPart,
  );
  const chip = createChipView(chipBox, {
    name: "sample on the chip",
    onPoint: (variable) => light(variable && partOfGraph(variable), variable && sameAs(variable)),
  });
  let [data, states] = [null, [[], []]];

  function light(lit, test) {
    halves.forEach((half, index) => half.drawing.show({ colors: states[index], lit }));
    chip.light(test);
  }

  return {
    element,
    setRun(next) {
      data = next;
      const { embedded, bars } = data.run;
      halves.forEach(({ drawing }) => {
        drawing.show({});
        drawing.setGraph(data.graph);
      });
      chipPart.hidden = !embedded;
      element.classList.toggle("without-chip", !embedded);
      findBroken.hidden = !bars.some((bar) => bar.samples.some((sample) => sample.broken.length));
      if (embedded) chip.setScene(data.lattice, embedded, data.graph.labels);
    },
    show(bar, index) {
      const [sample, { run, graph, k }] = [bar.samples[index], data];
      states = [sample.before, sample.after].map((text) => colorsOf(text, graph.labels.length, k));
      const [before, after] = states.map((colors) => colors.filter((held) => held.length).length);
      title.replaceChildren(html("i", { class: KINDS[bar.kind] }), `Energy ${formatNumber(sample.energy, 6)}, ${KINDS[bar.kind]}`);
      halves.forEach((half) => (half.element.dataset.caption = `${half.name} (${run.origin})`));
      chipPart.dataset.caption = `One read (${run.origin})`;
      const shown = bar.samples.length < bar.different ? `${bar.samples.length} shown` : bar.different;
      place.textContent = `${index + 1} of ${shown} · ${counted(sample.count, "read")}`;
      halves[0].caption.textContent = `${before} coloured, ${faultsOf(sample)}`;
      const best = run.alphaProved ? "maximum" : "best known";
      halves[1].caption.textContent = `${after} coloured, ${after === run.alpha ? `the ${best}` : `${best} ${run.alpha}`}`;
      light(null, null);
      if (!run.embedded) return;
      const bit = bitsOf(sample.qubits);
      chip.showRead({ ones: new Set(run.embedded.chains.flat().filter((_, place) => bit(place))), broken: new Set(sample.broken) });
      const broken = sample.broken.length ? counted(sample.broken.length, "broken chain") : "No broken chain";
      chipCaption.replaceChildren(html("b", {}, broken), " · filled qubits read 1");
    },
    destroy() {
      halves.forEach((half) => half.drawing.destroy());
      chip.destroy();
    },
  };
}

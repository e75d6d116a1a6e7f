// The Embedding page: one chip or two on the same scale, tied to the graph.
import { html } from "../../lib/dom.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { counted, shortened } from "../../lib/text.js";
import { standalone } from "../../lib/view.js";
import { createChoices } from "../chip/choices.js";
import { chainColor, HUES, ofVertex, partOfGraph, sameAs, shortName, variableMeaning, variableName } from "../chip/variables.js";
import { createPanel } from "./panel.js";

const MOST_FOCUSABLE_VERTICES = 130;

/** Paints each vertex of the graph like its chains. */
function vertexHues() {
  const rule = (hue, index) => `.graph-box [data-vertex]:nth-child(${HUES.length}n + ${index + 1}) .disc.plain { fill: ${hue}; }`;
  return html("style", {}, HUES.map(rule).join("\n"));
}

function legend() {
  const sample = chainColor(["x", [0], 1]);
  const item = (style, text) => html("li", {}, html("i", { style }), text);
  return html(
    "ul",
    { class: "key", "data-legend": "embedding" },
    item(`background: ${sample}`, "qubit of a vertex"),
    item(`background: ${chainColor(["s", [0], 1])}`, "s, t: of a slack"),
    item(`height: 0.35rem; width: 1.1rem; background: ${sample}`, "chain coupler"),
    item("height: 1.5px; width: 1.1rem; background: var(--ink)", "problem coupler"),
    item("border-radius: 50%; scale: 0.6; background: var(--border)", "idle"),
    html("li", { class: "dead" }, "× dead"),
  );
}

export default function create(root) {
  const [topology, compare, method] = ["Chip", "Side by side", "Method"].map((label) => createChoices(label));
  const [chips, graphBox] = [html("div", { class: "chips" }), html("div", { class: "graph-box" })];
  const readout = html("p", { class: "readout", "aria-live": "polite" });
  const key = legend();
  const scene = html(
    "div",
    { class: "scene", "data-omit": "form penalties" },
    !standalone && html("div", { class: "scene-bar" }, compare.element, topology.element, html("div", { class: "method" }, "Method", method.element)),
    html("div", { class: "stage" }, chips, html("div", { class: "card side" }, graphBox, readout, key)),
  );
  root.append(scene, vertexHues());

  let [data, drawing, focusable, panels, pinned, graphText] = [null, null, null, [], null, ""];

  // A focus is { vertex } or { variable }. Pointing shows one for a moment, and a click keeps it.
  function show(focus) {
    const { vertex, variable } = focus ?? pinned ?? {};
    const test = variable ? sameAs(variable) : vertex === undefined ? null : ofVertex(vertex);
    const lit = panels.map((panel) => panel.chip.light(test));
    const colors = variable?.[0] === "x" ? data.graph.labels.map((_, index) => (index === variable[1][0] ? [variable[2]] : undefined)) : undefined;
    drawing.show({ colors, lit: variable ? partOfGraph(variable) : { vertices: test ? [vertex] : [] } });
    if (!test) return readout.replaceChildren(html("span", { class: "muted" }, "Point at a vertex or a chain to find its counterpart. Click to keep it lit."));
    const { labels } = data.graph;
    const name = variable ? `${variableName(variable, labels)}: ${variableMeaning(variable, labels)}` : `Vertex ${labels[vertex]}`;
    const costs = lit.map((chains, index) => {
      const cost = chains.length ? counted(chains.flat().length, "qubit") : "not there";
      const { embedded, chip, formTitle } = data.panels[index];
      return embedded && `${data.panels.some((other) => other.chip !== chip) ? chip : formTitle}: ${cost}`;
    });
    readout.replaceChildren(html("b", {}, name), ...costs.filter(Boolean).map((text) => html("span", {}, text)));
  }

  function pin(focus) {
    pinned = JSON.stringify(focus) === JSON.stringify(pinned) ? null : focus;
    show(focus);
  }

  function fitAll() {
    const zoom = Math.min(...panels.map((panel) => panel.chip.fittingZoom()));
    panels.forEach((panel) => panel.chip.fit(zoom));
  }

  function showGraph() {
    if (focusable !== data.graph.labels.length <= MOST_FOCUSABLE_VERTICES) {
      focusable = data.graph.labels.length <= MOST_FOCUSABLE_VERTICES;
      drawing?.destroy();
      graphBox.replaceChildren();
      drawing = createGraphDrawing(graphBox, {
        tooltips: false,
        onPoint: (vertex) => show(vertex === null ? null : { vertex }),
        onPick: focusable ? (vertex) => pin({ vertex }) : undefined,
      });
    }
    pinned = null;
    drawing.show({});
    drawing.setGraph(data.graph);
  }

  return {
    update(next) {
      data = next;
      scene.style.setProperty("--rows", Number(data.busy));
      if (!standalone) {
        compare.update(data.compare);
        topology.update(data.topology);
        method.update(data.method);
        topology.element.hidden = data.compare.value === "chips";
      }
      key.firstChild.lastChild.data = data.graph.labels.length ? `${shortName(["x", [0]], data.graph.labels)}: qubit of vertex ${shortened(data.graph.labels[0], 8)}` : "qubit of a vertex";
      key.querySelector(".dead").hidden = !data.panels.some((panel) => panel.embedded?.deadQubits.length);
      if (graphText !== (graphText = JSON.stringify([data.graph, data.k]))) showGraph();

      while (panels.length > data.panels.length) panels.pop().destroy();
      while (panels.length < data.panels.length) {
        const focusOn = (variable) => variable && { variable };
        panels.push(createPanel({ onFit: fitAll, onPoint: (variable) => show(focusOn(variable)), onPick: (variable) => pin(focusOn(variable)) }));
        chips.append(panels.at(-1).element);
      }
      const bars = data.panels.flatMap((panel) => panel.lengths ?? []);
      const scale = { longest: Math.max(3, ...bars.map(([length]) => length)), most: Math.max(1, ...bars.map(([, count]) => count)) };
      const offers = data.panels.filter((panel) => panel.offer && panel.notice).map((panel) => panel.offer);
      data.panels.forEach((panel, index) => panels[index].update(panel, data.lattices[panel.chip], data.graph.labels, scale, offers));
      show(null);
    },
    destroy() {
      panels.forEach((panel) => panel.destroy());
      drawing?.destroy();
    },
  };
}

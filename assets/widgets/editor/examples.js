// The gallery of presets.
import { html } from "../../lib/dom.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { commit } from "../../lib/view.js";

export function createExamples(examples) {
  const tiles = examples.map(({ name, title, lesson, graph, settings }) => {
    const picture = html("span", { class: "picture", "aria-hidden": true });
    const drawing = createGraphDrawing(picture, { thumbnail: true });
    drawing.setGraph({ ...graph, vertexRadius: graph.labels.length > 12 ? 2.4 : 3.2 });
    const attributes = { type: "button", "data-tip": lesson, onclick: () => commit(settings) };
    return { name, drawing, button: html("button", attributes, picture, html("span", {}, title)) };
  });
  return {
    element: html(
      "div",
      { class: "examples" },
      tiles.map(({ button }) => button),
    ),
    show: (chosen) => tiles.forEach(({ name, button }) => button.setAttribute("aria-pressed", name === chosen)),
    destroy: () => tiles.forEach(({ drawing }) => drawing.destroy()),
  };
}

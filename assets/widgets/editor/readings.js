// Two readings of one file, side by side as small drawings. Each is a button that takes that reading.
import { html } from "../../lib/dom.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { counted } from "../../lib/text.js";

/**
 * @typedef {{ labels: string[], positions: number[][], edges: number[][], edgeCount: number }} Drawn
 * @typedef {{ value: string, graph: Drawn }} Reading
 * @typedef {{ key: string, question: string, options: [string, string][], chosen: string, drawings: Reading[] }} Choice
 */

/**
 * Smaller dots for more vertices, so that the edges still show.
 * @param {number} vertices
 */
const dotRadius = (vertices) => Math.min(4, Math.max(0.8, 14 / Math.sqrt(vertices)));

/**
 * @param {Choice} choice
 * @param {(value: string) => void} answer
 * @returns {{ element: HTMLElement, destroy: () => void }}
 */
export function createReadings({ key, question, options, chosen, drawings }, answer) {
  const descriptions = new Map(options);
  const tiles = drawings.map(({ value, graph }) => {
    const picture = html("span", { class: "picture", "aria-hidden": true });
    const drawing = createGraphDrawing(picture, { thumbnail: true });
    drawing.setGraph({ ...graph, vertexRadius: dotRadius(graph.labels.length) });
    const size = `${counted(graph.labels.length, "vertex", "vertices")}, ${counted(graph.edgeCount, "edge")}`;
    const button = html(
      "button",
      {
        type: "button",
        "data-key": `${key}=${value}`,
        "aria-pressed": value === chosen,
        onclick: () => answer(value), // on the chosen one too, which settles the doubt
      },
      picture,
      html("span", { class: "meaning" }, descriptions.get(value)),
      html("span", { class: "size" }, size),
    );
    return { drawing, button };
  });
  return {
    element: html(
      "div",
      { class: "readings", role: "group", "aria-label": question },
      html("p", {}, question),
      tiles.map(({ button }) => button),
    ),
    destroy: () => tiles.forEach(({ drawing }) => drawing.destroy()),
  };
}

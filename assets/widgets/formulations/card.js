// One formulation: its size, its matrix, and its optimum on the graph.
import { html, set } from "../../lib/dom.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { createMatrix, signed } from "./matrix.js";

/** A figure with a bar on the scale that all the cards share. */
const measure = (name, text, share) =>
  html("div", { class: "measure", style: `--share: ${share || 0}` }, html("dt", {}, name), html("dd", {}, text));

/** What the drawing shows. In a clique or a cut, neighbours of one colour are no clash. */
function drawn({ colors, sides, clique, wrong }, edges) {
  if (sides) {
    const strong = edges.filter(([i, j]) => sides[i] !== sides[j]);
    return { colors: sides.map((far) => [far ? 2 : 1]), clashes: false, strong };
  }
  if (!clique) return { colors };
  return { colors, wrong, clashes: false, strong: edges.filter(([i, j]) => colors[i].length && colors[j].length) };
}

export default function create(root) {
  const measures = html("dl", { class: "measures" });
  const [matrixBox, graphBox] = [html("div", { class: "matrix" }), html("div", { class: "solution" })];
  const outcome = html("p", { class: "outcome" });
  const card = html("div", { class: "formulation" }, measures, html("div", { class: "pictures" }, matrixBox, graphBox), outcome);
  root.append(card);

  let state = {};
  const drawing = createGraphDrawing(graphBox, { name: "solution" });
  const matrix = createMatrix(matrixBox, (vertices) =>
    drawing.show({ ...state, lit: { vertices, edges: vertices.length === 2 ? [vertices] : [] } }),
  );

  return {
    update(data) {
      const [low, high] = data.range;
      set(card, { "data-formulation": data.name });
      measures.replaceChildren(
        measure("Variables", signed(data.variables), data.variables / data.mostVariables),
        measure("Coefficients", `${signed(low)} to ${signed(high)}`, Math.max(-low, high) / data.mostCoefficient),
      );
      outcome.replaceChildren(
        html("b", {}, `${data.proved ? "Optimum" : "Best found"} ${signed(data.value)}`),
        html("span", { class: data.isTrue ? "true" : "false" }, data.caption),
      );
      state = drawn(data.state, data.graph.edges);
      drawing.show({});
      drawing.setGraph(data.graph);
      matrix.show(data.matrix, data.title);
    },
    destroy() {
      drawing.destroy();
      matrix.destroy();
    },
  };
}

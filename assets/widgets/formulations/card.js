// One formulation: its size, its matrix, and its optimum on the graph.
import { html, onResize, set, svg } from "../../lib/dom.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { createMatrix, signed } from "./matrix.js";

/** A figure with a bar on the scale that all the cards share. */
const measure = (name, text, share) =>
  html("div", { class: "measure", style: `--share: ${share || 0}` }, html("dt", {}, name), html("dd", {}, text));

/** What the drawing shows. In a clique or a cut, neighbours of one colour are no clash. */
function drawn({ colors, sides, missing }, edges) {
  if (sides) {
    const strong = edges.filter(([i, j]) => sides[i] !== sides[j]);
    return { colors: sides.map((far) => [far ? 2 : 1]), clashes: false, strong };
  }
  if (!missing) return { colors };
  return { colors, clashes: false, strong: edges.filter(([i, j]) => colors[i].length && colors[j].length) };
}

/** An edge that a clique would need, as a dotted arc: a straight line could hide behind real edges. */
function missingEdge(drawing, ends) {
  const [[x1, y1], [x2, y2]] = ends.map(drawing.toScreen);
  const bend = [(x1 + x2) / 2 + 0.3 * (y1 - y2), (y1 + y2) / 2 + 0.3 * (x2 - x1)];
  const atRim = ([x, y]) => {
    const share = Math.min(1, (drawing.radius() + 3) / (Math.hypot(bend[0] - x, bend[1] - y) || 1));
    return [x + share * (bend[0] - x), y + share * (bend[1] - y)];
  };
  return svg("path", { class: "missing", d: `M${atRim([x1, y1])}Q${bend} ${atRim([x2, y2])}` });
}

export default function create(root) {
  const measures = html("dl", { class: "measures" });
  const [matrixBox, graphBox] = [html("div", { class: "matrix" }), html("div", { class: "solution" })];
  const outcome = html("p", { class: "outcome" });
  const card = html("div", { class: "formulation" }, measures, html("div", { class: "pictures" }, matrixBox, graphBox), outcome);
  root.append(card);

  let [state, drawing, stopWatching, missingEnds] = [{}, null, null, []];
  const drawMissing = () => drawing.overlay.replaceChildren(...missingEnds.map((ends) => missingEdge(drawing, ends)));
  const matrix = createMatrix(matrixBox, (vertices) =>
    drawing?.show({ ...state, lit: { vertices, edges: vertices.length === 2 ? [vertices] : [] } }),
  );

  return {
    update(data) {
      const [low, high] = data.range;
      set(card, { "data-formulation": data.name, "data-caption": data.title, "data-omit": data.usesK ? "form penalties" : "k form penalties" });
      measures.replaceChildren(
        measure("Variables", signed(data.variables), data.variables / data.mostVariables),
        measure("Coefficients", `${signed(low)} to ${signed(high)}`, Math.max(-low, high) / data.mostCoefficient),
      );
      outcome.replaceChildren(
        html("b", {}, `${data.proved ? "Optimum" : "Best found"} ${signed(data.value)}`),
        html("span", { class: data.isTrue ? "true" : "false" }, data.caption),
      );
      state = drawn(data.state, data.graph.edges);
      drawing ??= createGraphDrawing(graphBox, { name: "solution", compact: data.compact });
      drawing.show({});
      drawing.setGraph(data.graph);
      missingEnds = (data.state.missing ?? []).map((pair) => pair.map((vertex) => data.graph.positions[vertex]));
      drawMissing();
      stopWatching ??= onResize(graphBox, drawMissing);
      matrix.show(data.matrix, data.title, data.mostCoefficient);
    },
    destroy() {
      drawing?.destroy();
      matrix.destroy();
      stopWatching?.();
    },
  };
}

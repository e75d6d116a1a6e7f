// The graph drawing on its own.
import { createGraphDrawing } from "../../lib/graph_drawing.js";

export default function create(root) {
  const drawing = createGraphDrawing(root);
  return {
    update({ graph, state, share }) {
      root.style.height = `calc(var(--stage-height) * ${share / 100})`;
      drawing.setGraph(graph);
      drawing.show(state);
    },
    destroy: drawing.destroy,
  };
}

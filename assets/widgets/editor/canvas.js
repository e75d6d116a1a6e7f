// The editor's picture: the shared drawing, with a view that stays put, a selection and previews on top.
import { clamp, onResize, svg } from "../../lib/dom.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { distance } from "./edits.js";

const EDGE_REACH = 6;
const MAX_ANTENNAS = 80;
const GLIDE_MS = 260;

function distanceToSegment(point, a, b) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const along = clamp(((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return distance(point, [a[0] + along * dx, a[1] + along * dy]);
}

function nearest(items, measure, reach) {
  let found = null;
  items.forEach((item, index) => {
    const gap = measure(item);
    if (gap <= reach) [found, reach] = [index, gap];
  });
  return found;
}

export function createCanvas(box) {
  const drawing = createGraphDrawing(box);
  // A layer of its own, so that the browser need not paint the graph again for each move of the pointer.
  const previews = svg("svg", { class: "previews", "aria-hidden": true });
  box.append(previews);
  let [graph, colors, marks, glide] = [{ labels: [], positions: [], edges: [] }, [], {}, 0];
  let held = false;
  const at = (vertex) => drawing.toScreen(graph.positions[vertex]);

  /** Waves above each access point, turned aside where a label is in the way. */
  function antennas(radius) {
    const labels = [...drawing.svg.querySelectorAll(".labels text")].map((text) =>
      ["x", "y"].map((axis) => Number(text.getAttribute(axis))),
    );
    const arcs = [1.3 * radius, 1.62 * radius].map(
      (r) => `M${-r / 2} ${-0.866 * r}A${r} ${r} 0 0 1 ${r / 2} ${-0.866 * r}`,
    );
    return graph.positions.map(drawing.toScreen).map(([x, y]) => {
      const isFree = (turn) =>
        labels.every(
          (label) =>
            distance(label, [x + 1.5 * radius * Math.sin(turn), y - 1.5 * radius * Math.cos(turn)]) > radius + 4,
        );
      const degrees = [0, 50, -50, 90].find((turn) => isFree((turn * Math.PI) / 180)) ?? 0;
      return svg("path", { class: "antenna", d: arcs.join(""), transform: `translate(${x} ${y}) rotate(${degrees})` });
    });
  }

  function paint() {
    const { vertices = [], edge, band } = marks;
    drawing.show({ colors, lit: { vertices, edges: edge ? [edge] : [] } });
    drawing.overlay.replaceChildren(
      ...(graph.radius && graph.labels.length <= MAX_ANTENNAS ? antennas(drawing.radius()) : []),
    );
    preview(band);
  }

  /** The edge that a drag would make, from rim to rim. With `neighbors`, also an outline of the move. */
  function bandShapes({ from, to, joins, neighbors }, radius) {
    const [a, b] = [from, to].map(drawing.toScreen);
    const share = Math.min(0.5, radius / (distance(a, b) || 1));
    const ends = [share, 1 - share].map((t) => a.map((value, axis) => value + t * (b[axis] - value)));
    const line = svg("path", { class: joins ? "band joins" : "band", d: `M${ends[0]}L${ends[1]}` });
    if (joins)
      return [line, ...[a, b].map(([cx, cy]) => svg("circle", { class: "band joins", cx, cy, r: radius + 2 }))];
    if (!neighbors) return [line, svg("circle", { class: "band", cx: a[0], cy: a[1], r: radius })];
    const spokes = neighbors.map((neighbor) => `M${drawing.toScreen(neighbor)}L${b}`).join("");
    return [
      line,
      svg("path", { class: "outline", d: spokes }),
      svg("circle", { class: "outline", cx: b[0], cy: b[1], r: radius }),
    ];
  }

  const preview = (band) => previews.replaceChildren(...(band ? bandShapes(band, drawing.radius()) : []));

  function setView(transform) {
    held = transform !== null;
    drawing.setTransform(transform);
    paint();
  }

  function draw(next) {
    cancelAnimationFrame(glide);
    graph = next;
    drawing.setGraph(graph);
    paint();
  }

  const stopWatching = onResize(box, () => setView(null));
  return {
    draw,
    preview,
    radius: drawing.radius,
    toGraph: drawing.toGraph,
    toScreen: drawing.toScreen,
    fit: () => setView(null),
    /** Stops the view from following the graph, which would move it under the pointer. */
    hold: () => held || setView(drawing.transform()),
    setColors(next) {
      colors = next;
    },
    /** { vertices, edge, band: { from, to, joins, neighbors } } */
    mark(next) {
      marks = next;
      paint();
    },
    /** Fits a new layout of the same vertices, and moves them there so that the eye can follow. */
    glideTo(next) {
      const before = graph.positions.map(drawing.toScreen);
      draw(next);
      setView(null);
      if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
      const [starts, began, vertexRadius] = [before.map(drawing.toGraph), performance.now(), drawing.radius()];
      this.hold();
      const frame = () => {
        const left = Math.max(0, 1 - (performance.now() - began) / GLIDE_MS) ** 3;
        const positions = next.positions.map((end, v) =>
          end.map((value, axis) => value + left * (starts[v][axis] - value)),
        );
        drawing.setGraph((graph = left ? { ...next, positions, vertexRadius } : next));
        paint();
        if (left) glide = requestAnimationFrame(frame);
      };
      frame();
    },
    pan(dx, dy) {
      const { zoom, x, y } = drawing.transform();
      setView({ zoom, x: x + dx, y: y + dy });
    },
    zoom(factor, [cx, cy] = [box.clientWidth / 2, box.clientHeight / 2]) {
      const { zoom, x, y } = drawing.transform();
      const scale = clamp(zoom * factor, 40, 60_000) / zoom;
      setView({ zoom: zoom * scale, x: cx + (x - cx) * scale, y: cy + (y - cy) * scale });
    },
    /** The corners of what is in view, in the graph's units. */
    visibleArea(margin = 45) {
      return [
        [margin, margin],
        [box.clientWidth - margin, box.clientHeight - margin],
      ].map(drawing.toGraph);
    },
    vertexAt(point, { except = null, slack = 5 } = {}) {
      const vertices = [...graph.labels.keys()];
      return nearest(vertices, (v) => (v === except ? Infinity : distance(at(v), point)), drawing.radius() + slack);
    },
    edgeAt(point) {
      return graph.edges[nearest(graph.edges, ([i, j]) => distanceToSegment(point, at(i), at(j)), EDGE_REACH)] ?? null;
    },
    destroy() {
      cancelAnimationFrame(glide);
      stopWatching();
      drawing.destroy();
    },
  };
}

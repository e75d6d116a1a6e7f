// The one drawing of a graph, used by every page.
//
//   const drawing = createGraphDrawing(box, { onPoint, onPick });   // box needs a height
//   drawing.setGraph({ labels, positions, edges, edgeCount, radius, vertexRadius });
//   drawing.show({
//     colors: [[1], [], [1, 2]],   // colours held; clashes and doubly coloured vertices get marked
//     shares: [[0.5, 0.2], …],     // or each colour's probability
//     lit: { vertices: [0], edges: [[0, 1]] },   // what is being pointed at
//     strong: [[0, 1]],            // edges to stress, such as a cut
//     wrong: [[0, 2]],             // pairs to mark as conflicts, edges or not
//     clashes: false,              // neighbours of one colour are no conflict, as in a clique
//   });
import { html, onResize, rem, set, svg } from "./dom.js";
import { addDownloads } from "./download.js";
import { boundsOf, fitting, placeLabels, vertexRadius } from "./graph_geometry.js";
import { vertexFace } from "./graph_vertex.js";
import { percent, shortened } from "./text.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

const MAX_LABELLED_VERTICES = 130;
const MAX_LABEL_LENGTH = 12;
const MAX_CROSSES = 60;
const ARROWS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/**
 * Options: `onPoint(vertex or null)`; `onPick(vertex)`, which also makes vertices keyboard buttons;
 * `thumbnail`, for no labels, tooltips or downloads; `compact`, for no labels; `tooltips`; and `name`, for downloaded files.
 */
export function createGraphDrawing(box, { onPoint, onPick, thumbnail = false, compact = false, tooltips = !thumbnail, name = "graph" } = {}) {
  const layers = Object.fromEntries(
    ["ranges", "lights", "edges", "marks", "vertices", "labels", "overlay"].map((layer) => [layer, svg("g", { class: layer })]),
  );
  const picture = svg("svg", { role: onPick ? "group" : "img" }, Object.values(layers));
  const remark = html("div", { class: "graph-remark" });
  const element = html("div", { class: "graph-drawing" }, picture, remark);
  box.append(element);
  if (!thumbnail) addDownloads(element, name);

  let graph = { labels: [], positions: [], edges: [] };
  let state = {};
  let [points, nodes, faces] = [[], [], []];
  let [radius, unit, fixedTransform, transform] = [0, 16, null, { zoom: 1, x: 0, y: 0 }];

  const toScreen = ([x, y]) => [transform.x + transform.zoom * x, transform.y + transform.zoom * y];
  const known = (pairs = []) => pairs.filter(([i, j]) => points[i] && points[j]);
  const lines = (pairs, attributes) =>
    svg("path", { ...attributes, d: known(pairs).map(([i, j]) => `M${points[i]}L${points[j]}`).join("") });

  function layOut() {
    const [width, height] = [element.clientWidth, element.clientHeight];
    if (!width || !height) return;
    unit = rem();
    const labelled = !thumbnail && !compact && graph.labels.length <= MAX_LABELLED_VERTICES;
    const largest = Math.min((thumbnail ? 0.5 : 1.45) * unit, Math.min(width, height) / (compact ? 11 : 13));
    const margin = Math.min(largest, Math.min(width, height) / (3 * Math.sqrt(graph.labels.length))) + (thumbnail || compact ? 4 : 1.35 * unit);
    const longest = labelled ? Math.max(0, ...graph.labels.map((label) => shortened(label, MAX_LABEL_LENGTH).length - 2)) : 0;
    transform = fixedTransform ?? fitting(boundsOf(graph), width, height, margin + Math.min(0.42 * unit * longest, width / 6), margin);
    points = graph.positions.map((position) => toScreen(position).map((value) => Math.round(value * 10) / 10));
    radius = graph.vertexRadius ?? vertexRadius(points, largest);
    element.style.setProperty("--stroke", `${Math.min(unit / 16, Math.max(0.3, radius / 11))}px`);

    const reach = ((graph.radius ?? 0) * transform.zoom) / 2;
    layers.ranges.replaceChildren(...(reach ? points.map(([cx, cy]) => svg("circle", { cx, cy, r: reach })) : []));
    layers.edges.replaceChildren(lines(graph.edges, { opacity: Math.min(1, Math.max(0.2, 14 / Math.sqrt(graph.edges.length))) }));
    layers.labels.replaceChildren(...(labelled && radius >= 0.3 * unit ? labels() : []));
    if (nodes.length !== points.length) layers.vertices.replaceChildren(...(nodes = points.map((_, index) => vertexNode(index))));
    nodes.forEach((node, index) => set(node, { transform: `translate(${points[index]})` }));
    faces = [];
    paint();
  }

  function labels() {
    const size = Math.min(0.92 * unit, Math.max(0.68 * unit, radius));
    return placeLabels(points, graph.edges, graph.labels.map((label) => shortened(label, MAX_LABEL_LENGTH)), radius, size).map(({ text, x, y, anchor }) =>
      svg("text", { x, y, "text-anchor": anchor, dy: "0.34em", "font-size": size }, text),
    );
  }

  function vertexNode(index) {
    const node = svg("g", {
      "data-vertex": index,
      onpointerenter: (event) => point(index, event),
      onpointerleave: () => point(null),
    });
    if (!onPick) return node;
    return set(node, {
      role: "button",
      tabindex: index ? -1 : 0,
      onclick: () => onPick(index),
      onfocus: () => {
        // One Tab stop for the whole graph; arrow keys move within it.
        nodes.forEach((other) => other.setAttribute("tabindex", other === node ? 0 : -1));
        onPoint?.(index);
      },
      onblur: () => onPoint?.(null),
      onkeydown: (event) => {
        if (event.key in ARROWS) nodes.at((index + ARROWS[event.key]) % nodes.length).focus();
        else if (event.key === "Enter" || event.key === " ") onPick(index);
        else return;
        event.preventDefault();
      },
    });
  }

  function point(index, event) {
    if (index === null) hideTooltip();
    else if (tooltips) showTooltip(describe(index), event.clientX, event.clientY);
    onPoint?.(index);
  }

  function describe(index) {
    const [colors, shares] = [state.colors?.[index], state.shares?.[index]];
    const vertex = `Vertex ${graph.labels[index]}`;
    if (shares) return `${vertex}: ${shares.map((share, r) => `colour ${r + 1} ${percent(share)}`).join(", ")}`;
    if (!colors) return vertex;
    return `${vertex}: ${colors.length ? `colour${colors.length > 1 ? "s" : ""} ${colors.join(" and ")}` : "left out"}`;
  }

  function paint() {
    const { colors, shares, lit = {}, strong, wrong = [], clashes = true } = state;
    nodes.forEach((node, index) => {
      const face = { colors: colors?.[index], shares: shares?.[index] };
      const signature = JSON.stringify(face);
      if (signature === faces[index]) return;
      faces[index] = signature;
      node.replaceChildren(svg("g", {}, vertexFace(face, radius, unit)));
      set(node, { "data-colors": face.colors?.join(" "), "aria-label": onPick && describe(index) });
      const range = layers.ranges.children[index];
      if (range) range.style.fill = face.colors?.length ? `var(--vertex-${face.colors[0]})` : "";
    });
    const clashing = colors && clashes ? graph.edges.filter(([i, j]) => colors[i]?.some((color) => colors[j]?.includes(color))) : [];
    const conflicts = known([...clashing, ...wrong]);
    layers.marks.replaceChildren(
      lines(strong, { class: "strong" }),
      lines(conflicts, { class: "clash", "data-count": conflicts.length }),
      ...(conflicts.length <= MAX_CROSSES && radius > 5 ? conflicts.map(cross) : []),
    );
    layers.lights.replaceChildren(
      lines(lit?.edges, { "stroke-width": Math.max(6, 0.7 * radius) }),
      ...(lit?.vertices ?? [])
        .filter((index) => points[index])
        .map((index) => svg("circle", { cx: points[index][0], cy: points[index][1], r: radius * 1.35 + 4, "data-lit": index })),
    );
  }

  function cross([i, j]) {
    const middle = [0, 1].map((axis) => (points[i][axis] + points[j][axis]) / 2);
    const transform = `translate(${middle}) scale(${Math.min(1, radius / 18) * (unit / 16)})`;
    return svg("g", { class: "cross", transform }, svg("circle", { r: 9 }), svg("path", { d: "M-3.5-3.5l7 7m0-7l-7 7" }));
  }

  const stopWatching = onResize(element, layOut);
  return {
    element,
    svg: picture,
    overlay: layers.overlay,
    toScreen,
    toGraph: ([x, y]) => [(x - transform.x) / transform.zoom, (y - transform.y) / transform.zoom],
    radius: () => radius,
    transform: () => transform,
    /** Fixes the view at { zoom, x, y }, as an editor needs; null fits the graph again. */
    setTransform(next) {
      fixedTransform = next;
      layOut();
    },
    setGraph(next) {
      graph = next;
      const [drawn, count] = [graph.edges.length, graph.edgeCount ?? graph.edges.length];
      set(picture, { "aria-label": `A graph with ${graph.labels.length} vertices and ${count} edges` });
      const sampled = `${drawn.toLocaleString("en")} of ${count.toLocaleString("en")} edges drawn`;
      remark.textContent = drawn < count && !thumbnail ? sampled : "";
      layOut();
    },
    show(next) {
      state = next ?? {};
      paint();
    },
    destroy() {
      stopWatching();
      hideTooltip();
    },
  };
}

// One chart within a figure of several: its axes, heading, clipped area and moving marks.
import { axes, scale } from "../../lib/axes.js";
import { clamp, rem, set, svg } from "../../lib/dom.js";
import { percent as honestPercent } from "../../lib/text.js";

const LEFT_MARGIN = 3.3; // rem; the scrubber lines up with it
const RIGHT_MARGIN = 0.9;

/** The value of a curve between its points. */
export function valueAt(xs, ys, at) {
  const after = clamp(xs.findIndex((x) => x >= at) >>> 0, 1, xs.length - 1);
  const share = clamp((at - xs[after - 1]) / (xs[after] - xs[after - 1] || 1), 0, 1);
  const [first, second] = [ys[after - 1], ys[after]];
  return first === null || second === null ? null : first + share * (second - first);
}

export const sTick = (s) => (s ? String(s) : "s = 0");

export const percent = (share) => honestPercent(share, share >= 0.0995 || !share ? 0 : 1, { mostDigits: 1 });

/** Text in which `_{…}` is a subscript. Only for our own words, never the user's. */
export function subscripted(text) {
  return text.split(/_\{(.*?)\}/).map((piece, index) =>
    svg("tspan", index % 2 ? { dy: "0.3em", class: "subscript" } : { dy: index ? "-0.225em" : null }, piece || "\u200b"),
  );
}

/** Splits a height among charts by weight, after room for each one's heading and for `below` rem under it. */
export function stack(height, rows) {
  const unit = rem();
  const heading = 1.5 * unit;
  const free = height - rows.reduce((sum, { below }) => sum + heading + below * unit, 0);
  const weights = rows.reduce((sum, { weight }) => sum + weight, 0);
  let reached = 0;
  return rows.map(({ weight, below }) => {
    const top = reached + heading;
    const bottom = top + Math.max(10, (free * weight) / weights);
    reached = bottom + below * unit;
    return { top, bottom };
  });
}

export function createPlot(picture, width, { top, bottom }, { title, headingAt = top, xDomain = [0, 1], yDomain, ...axisOptions }) {
  const unit = rem();
  const [left, right] = [LEFT_MARGIN * unit, width - RIGHT_MARGIN * unit];
  const [x, y] = [scale(xDomain, [left, right]), scale(yDomain, [bottom, top])];
  // A nested picture clips, and unlike a clip path needs no name that could collide.
  const frame = { x: left, y: top, width: right - left, height: bottom - top + 4 };
  const area = svg("svg", { ...frame, viewBox: Object.values(frame).join(" ") });
  const [marks, notes] = [svg("g", { class: "marks" }), svg("g")];
  const readout = svg("text", { class: "readout", x: right, y: headingAt - 0.45 * unit, "text-anchor": "end" });
  const heading = svg("text", { class: "plot-title", x: left, y: headingAt - 0.45 * unit }, subscripted(title));
  picture.append(axes(x, y, axisOptions), area, marks, notes, heading, readout);

  const point = (at, value) => `${x(at).toFixed(1)} ${clamp(y(value), -1e4, 1e4).toFixed(1)}`;
  const trace = (xs, ys) =>
    xs.map((at, index) => (ys[index] === null ? "" : `${index && ys[index - 1] !== null ? "L" : "M"}${point(at, ys[index])}`)).join("");
  const add = (parent, node) => parent.appendChild(node);

  return {
    x,
    y,
    top,
    bottom,
    left,
    right,
    heading,
    trace,
    line: (xs, ys, attributes) => add(area, svg("path", { d: trace(xs, ys), ...attributes })),
    fill(xs, lower, upper, attributes) {
      const back = trace(xs.toReversed(), lower.toReversed()).replace("M", "L");
      return add(area, svg("path", { d: `${trace(xs, upper)}${back}Z`, ...attributes }));
    },
    mark: (tag, attributes, ...children) => add(marks, svg(tag, attributes, ...children)),
    /** A label that stays within the chart's width. */
    label(content, at, height, attributes = {}) {
      const node = add(notes, svg("text", { x: at, y: height, ...attributes, class: `note ${attributes.class ?? ""}` }, content));
      const box = node.getBBox();
      return set(node, { x: at + Math.max(0, left + 4 - box.x) - Math.max(0, box.x + box.width - right) });
    },
    /** One row of a legend at the top of the chart, starting at `from` if it fits there. */
    key(content, style, row, from) {
      const height = top + (0.95 + 1.15 * row) * unit;
      const node = this.label(content, from + 1.9 * unit, height, { class: `curve-note ${style}` });
      const start = node.getBBox().x - 1.9 * unit;
      if (start > left) this.mark("path", { class: `curve ${style}`, d: `M${start} ${height - 0.3 * unit}h${1.5 * unit}` });
    },
    /** A dot that can be moved, and hides when it leaves the chart. */
    dot(attributes) {
      const node = add(marks, svg("circle", { r: 0.27 * unit, ...attributes }));
      const outside = (at, value) => value === null || y(value) < top - 1 || x(at) < left - 1 || x(at) > right + 1;
      return (at, value) => set(node, { cx: x(at), cy: y(value ?? 0), display: outside(at, value) ? "none" : null });
    },
    cursor() {
      const node = add(marks, svg("path", { class: "cursor" }));
      return (at) => set(node, { d: `M${x(at)} ${top}V${bottom}` });
    },
    /** Shows the values at the cursor, across from the heading. */
    read(...content) {
      readout.replaceChildren(...content.flat());
    },
  };
}

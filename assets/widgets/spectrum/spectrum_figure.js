// Three charts over one axis of s: the levels, the gap and the schedule.
import { rem, svg } from "../../lib/dom.js";
import { gapAxis, gapText } from "./gap_view.js";
import { kindChart } from "./kind_chart.js";
import { levelChart } from "./level_chart.js";
import { createPlot, sTick, stack, subscripted, valueAt } from "./plot.js";

const GAP_TITLES = {
  ground: (d) => `The gap Δ = E_{${d ?? "d"}} − E_{0}`,
  symmetric: () => "The symmetric gap Δ",
  textbook: () => "The textbook gap Δ = E_{1} − E_{0}",
};

/** Colour tells the forms apart; a dashed line is the curve being compared with. */
export const curveClass = (curves, { own, other }) =>
  curves === own ? own.form : `compared ${other.form === own.form ? "pinned" : other.form}`;

// Below this many rem, two gap curves take the schedule's room.
const ROOM_FOR_ALL = 30;

/** `window` is the stretch of s in view. */
export function spectrumFigure(picture, width, height, data, settings, window) {
  const { spectrum, sharpening } = data.own;
  const comparing = Boolean(data.other);
  const groundOnly = spectrum?.groundOnly;
  const rows = [
    { name: "levels", weight: comparing ? 4.6 : 5, below: 0.3 },
    (!groundOnly || comparing) && { name: "gap", weight: comparing ? 4.2 : settings.log_gap ? 4.2 : 2.6, below: 0.3 },
    (!comparing || height > ROOM_FOR_ALL * rem()) && { name: "schedule", weight: 1.4, below: 0.3 },
  ].filter(Boolean);
  rows.at(-1).below = 1.4;
  const boxes = Object.fromEntries(stack(height, rows).map((box, index) => [rows[index].name, box]));
  const across = (name) => ({ xDomain: window, xFormat: name === rows.at(-1).name ? sTick : () => "" });
  const status = !spectrum ? (sharpening ? "Estimating…" : data.own.offer ? "" : "Not computed yet") : sharpening ? "estimate, sharpening…" : "estimate";
  const options = { kind: settings.gap, absolute: settings.energy_axis === "absolute", window, status };
  const levels = groundOnly ? kindChart(picture, width, boxes.levels, spectrum.state, options) : levelChart(picture, width, boxes.levels, spectrum, options);
  const movers = [
    levels.move,
    boxes.gap && gapChart(picture, width, boxes.gap, data, settings, across("gap")),
    boxes.schedule && scheduleChart(picture, width, boxes.schedule, data.schedule, across("schedule")),
  ].filter(Boolean);
  return {
    move: (s) => movers.forEach((move) => move(s)),
    sAt: (x) => levels.plot.x.invert(x),
    levelAt: (x, y) => levels.levelAt(levels.plot.x.invert(x), y >= boxes.levels.top && y <= boxes.levels.bottom + 6 ? y : -1e9),
    level: (number, s) => levels.levelAt(s, 0, number),
  };
}

/** The minimum lies between the points, and the curve should show it. */
function throughMinimum({ curves, s, gap }) {
  const place = gap.value === null ? 0 : s.findIndex((at) => at >= gap.sStar);
  if (place < 1) return { curves, s, gap };
  const errors = gap.errors?.toSpliced(place, 0, valueAt(s, gap.errors, gap.sStar));
  return { curves, s: s.toSpliced(place, 0, gap.sStar), gap: { ...gap, errors, curve: gap.curve.toSpliced(place, 0, gap.value) } };
}

function gapChart(picture, width, box, data, { gap: kind, log_gap: logarithmic }, across) {
  const unit = rem();
  const both = [data.own, data.other].filter(Boolean);
  const shown = both
    .map((curves) => ({ curves, s: curves.spectrum?.s, gap: curves.spectrum?.gaps[kind] }))
    .filter(({ gap }) => gap)
    .map(throughMinimum);
  const least = ({ gap }) => Math.min(...gap.curve);
  const reach = (each) => {
    const { s, gap } = each;
    if (across.xDomain[1] - across.xDomain[0] < 1) return Math.max(...across.xDomain.map((at) => valueAt(s, gap.curve, at)));
    return Math.min(Math.max(...gap.curve), logarithmic ? Infinity : Math.max(3 * least(each), 1.3 * gap.curve.at(-1), 4));
  };
  const { height, options } = gapAxis(logarithmic && shown.length > 0, Math.min(...shown.map(least)), Math.max(0, ...shown.map(reach)));
  const title = GAP_TITLES[kind](data.other ? null : data.own.spectrum?.d);
  // Two curves are named above the chart, where the cursor never crosses them.
  const inner = data.other ? { ...box, top: box.top + 2.4 * unit } : box;
  const plot = createPlot(picture, width, inner, { title, yTitle: "GHz", headingAt: box.top, ...options, ...across });
  for (const { curves, s, gap } of shown.toReversed()) {
    const bounds = gap.errors && [-1, 1].map((sign) => gap.curve.map((value, index) => height(value + sign * gap.errors[index])));
    if (bounds) plot.fill(s, ...bounds, { class: `error-band ${curveClass(curves, data)}` });
    plot.line(s, gap.curve.map(height), { class: `curve ${curveClass(curves, data)}` });
  }

  both.forEach((curves, row) => {
    const gap = curves.spectrum?.coarse ? null : shown.find((each) => each.curves === curves)?.gap;
    const style = curveClass(curves, data);
    const found = gap?.text && [subscripted(`Δ_{min} = ${gap.text}`), curves.spectrum.estimated ? " (estimate)" : ""].flat();
    const missing = curves.missing[kind];
    if (data.other) plot.key([`${curves.name}: `, found || missing || "being computed"], style, row - 2.15, plot.left + 0.2 * unit);
    else if (missing) plot.label(`${missing[0].toUpperCase()}${missing.slice(1)}.`, (plot.left + plot.right) / 2, plot.top + 1.1 * unit, { "text-anchor": "middle" });
    if (!found) return;
    const [x, y] = [plot.x(gap.sStar), plot.y(height(gap.value))];
    if (x < plot.left || x > plot.right + 1) return;
    plot.mark("path", { class: `drop ${style}`, d: `M${x} ${y}V${plot.bottom}` });
    plot.mark("path", { class: `minimum ${style}`, d: "M0-1L1 0L0 1L-1 0Z", transform: `translate(${x} ${y}) scale(${0.4 * unit})` });
    if (!data.other) minimumLabel(plot, found, style, x, logarithmic ? Math.min(y, plot.bottom - 1.5 * unit) : y);
  });

  const cursor = plot.cursor();
  const dots = shown.map(({ curves }) => plot.dot({ class: `dot ${curveClass(curves, data)}` }));
  return (at) => {
    cursor(at);
    const values = shown.map(({ s, gap }) => valueAt(s, gap.curve, at));
    dots.forEach((dot, index) => dot(at, height(values[index])));
    const texts = shown.map(({ s, gap }, index) => gapText(values[index], gap.errors ? valueAt(s, gap.errors, at) : null));
    if (shown.length) plot.read(`Δ ${shown[0].gap.errors ? "" : "= "}${texts.join(" and ")} GHz`);
  };
}

/** Below the curve if there is room, else at the top. Beside s*, so that the cursor can rest there. */
function minimumLabel(plot, words, style, x, y) {
  const unit = rem();
  const onLeft = x - plot.left > plot.right - x;
  const height = plot.bottom - y > 1.35 * unit ? y + 1.15 * unit : plot.top + 0.95 * unit;
  plot.label(words, x + (onLeft ? -0.7 : 0.7) * unit, height, { class: `curve-note ${style}`, "text-anchor": onLeft ? "end" : "start" });
}

function scheduleChart(picture, width, box, { title, s, a, b }, across) {
  const top = Math.max(...a, ...b);
  const yTicks = [0, Number(top.toPrecision(1)) <= top ? Number(top.toPrecision(1)) : Math.floor(top)];
  const plot = createPlot(picture, width, box, { title: "Schedule", yDomain: [0, 1.05 * top], yTicks, yTitle: "GHz", ...across });
  const room = Math.floor((plot.right - plot.left) / (0.45 * rem())) - 44;
  if (room > 8) plot.heading.append(svg("tspan", { class: "quiet" }, ` ${title.length > room ? `${title.slice(0, room - 1)}…` : title}`));
  plot.line(s, a, { class: "schedule-a" });
  plot.line(s, b, { class: "schedule-b" });
  const side = 0.3 * rem();
  const along = (share) => across.xDomain[0] + share * (across.xDomain[1] - across.xDomain[0]);
  plot.label("A", plot.x(along(0.2)), plot.y(valueAt(s, a, along(0.2))) - side, { class: "schedule-name" });
  plot.label("B", plot.x(along(0.7)), plot.y(valueAt(s, b, along(0.73))) - side, { class: "schedule-name" });
  const cursor = plot.cursor();
  const dots = [plot.dot({ class: "schedule-dot" }), plot.dot({ class: "schedule-dot" })];
  return (at) => {
    const values = [valueAt(s, a, at), valueAt(s, b, at)];
    cursor(at);
    dots.forEach((dot, index) => dot(at, values[index]));
    plot.read(`A = ${values[0].toFixed(2)}, B = ${values[1].toFixed(2)} GHz`);
  };
}

// Three charts over one axis of s: the levels, the gap and the schedule.
import { rem, svg } from "../../lib/dom.js";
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

export function spectrumFigure(picture, width, height, data, settings) {
  const comparing = Boolean(data.other);
  const [levelBox, gapBox, scheduleBox] = stack(height, [
    { weight: comparing ? 3.4 : 5, below: 0.3 },
    { weight: comparing ? 4.2 : 2.6, below: 0.3 },
    { weight: 1.5, below: 1.4 },
  ]);
  const options = { kind: settings.gap, absolute: settings.energy_axis === "absolute" };
  const levels = levelChart(picture, width, levelBox, data.own.spectrum, options);
  const movers = [levels.move, gapChart(picture, width, gapBox, data, settings.gap), scheduleChart(picture, width, scheduleBox, data.schedule)];
  return {
    move: (s) => movers.forEach((move) => move(s)),
    sAt: (x) => levels.plot.x.invert(x),
    levelAt: (x, y) => levels.levelAt(levels.plot.x.invert(x), y >= levelBox.top && y <= levelBox.bottom + 6 ? y : -1e9),
    level: (number, s) => levels.levelAt(s, 0, number),
  };
}

/** The minimum lies between the points, and the curve should show it. */
function throughMinimum({ curves, s, gap }) {
  const place = s.findIndex((at) => at >= gap.sStar);
  if (place < 1) return { curves, s, gap };
  return { curves, s: s.toSpliced(place, 0, gap.sStar), gap: { ...gap, curve: gap.curve.toSpliced(place, 0, gap.value) } };
}

function gapChart(picture, width, box, data, kind) {
  const unit = rem();
  const shown = [data.own, data.other]
    .map((curves) => ({ curves, s: curves?.spectrum?.s, gap: curves?.spectrum?.gaps[kind] }))
    .filter(({ gap }) => gap)
    .map(throughMinimum);
  const reaches = shown.map(({ gap }) => Math.min(Math.max(...gap.curve), Math.max(3 * gap.value, 1.3 * gap.curve.at(-1), 4)));
  const title = GAP_TITLES[kind](data.other ? null : data.own.spectrum?.d);
  const yDomain = [0, 1.08 * Math.max(0, ...reaches) || 5];
  const plot = createPlot(picture, width, box, { title, yDomain, yTitle: "GHz", xFormat: () => "" });
  for (const { curves, s, gap } of shown.toReversed()) plot.line(s, gap.curve, { class: `curve ${curveClass(curves, data)}` });

  shown.filter(({ curves }) => !curves.spectrum.coarse).forEach(({ curves, gap }, row) => {
    const [x, y] = [plot.x(gap.sStar), plot.y(gap.value)];
    const style = curveClass(curves, data);
    plot.mark("path", { class: `drop ${style}`, d: `M${x} ${y}V${plot.bottom}` });
    plot.mark("path", { class: `minimum ${style}`, d: "M0-1L1 0L0 1L-1 0Z", transform: `translate(${x} ${y}) scale(${0.4 * unit})` });
    const words = subscripted(`Δ_{min} = ${gap.value.toFixed(3)} GHz at s* = ${gap.sStar.toFixed(3)}`);
    if (data.other) plot.key([`${curves.name}: `, words], style, row, plot.left + 0.24 * (plot.right - plot.left));
    else if (plot.bottom - y > 1.35 * unit) plot.label(words, x + 0.5 * unit, y + 1.15 * unit, { class: `curve-note ${style}` });
    else plot.label(words, x, plot.top + 0.95 * unit, { class: `curve-note ${style}`, "text-anchor": "middle" });
  });
  if (data.own.spectrum && !data.own.spectrum.coarse && !shown.length) {
    plot.label("No level ends higher, so there is no gap.", (plot.left + plot.right) / 2, (plot.top + plot.bottom) / 2, { "text-anchor": "middle" });
  }

  const cursor = plot.cursor();
  const dots = shown.map(({ curves }) => plot.dot({ class: `dot ${curveClass(curves, data)}` }));
  return (at) => {
    cursor(at);
    const values = shown.map(({ s, gap }) => valueAt(s, gap.curve, at));
    dots.forEach((dot, index) => dot(at, values[index]));
    if (shown.length) plot.read(`Δ = ${values.map((value) => value.toFixed(2)).join(" and ")} GHz`);
  };
}

function scheduleChart(picture, width, box, { title, s, a, b }) {
  const top = Math.max(...a, ...b);
  const yTicks = [0, Number(top.toPrecision(1)) <= top ? Number(top.toPrecision(1)) : Math.floor(top)];
  const plot = createPlot(picture, width, box, { title: "Schedule", yDomain: [0, 1.05 * top], yTicks, yTitle: "GHz", xFormat: sTick });
  const room = Math.floor((plot.right - plot.left) / (0.45 * rem())) - 44;
  if (room > 8) plot.heading.append(svg("tspan", { class: "quiet" }, ` ${title.length > room ? `${title.slice(0, room - 1)}…` : title}`));
  plot.line(s, a, { class: "schedule-a" });
  plot.line(s, b, { class: "schedule-b" });
  const side = 0.3 * rem();
  plot.label("A", plot.x(0.2), plot.y(valueAt(s, a, 0.2)) - side, { class: "schedule-name" });
  plot.label("B", plot.x(0.7), plot.y(valueAt(s, b, 0.73)) - side, { class: "schedule-name" });
  const cursor = plot.cursor();
  const dots = [plot.dot({ class: "schedule-dot" }), plot.dot({ class: "schedule-dot" })];
  return (at) => {
    const values = [valueAt(s, a, at), valueAt(s, b, at)];
    cursor(at);
    dots.forEach((dot, index) => dot(at, values[index]));
    plot.read(`A = ${values[0].toFixed(2)}, B = ${values[1].toFixed(2)} GHz`);
  };
}

// Runs that differ in one thing: what their reads were, and their time to solution.
import { axes, scale } from "../../lib/axes.js";
import { html, onResize, rem, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { canShow } from "../../lib/view.js";
import { hatching, KINDS, kindsKey, paint, pressable } from "./kinds.js";
import { createTable } from "./table.js";

const UNITS = [[1e6, "s"], [1e3, "ms"], [1, "µs"]];

function timeText(microseconds) {
  const [size, unit] = UNITS.find(([least]) => microseconds >= least * 0.999) ?? UNITS.at(-1);
  return `${Number((microseconds / size).toPrecision(3)).toLocaleString("en")} ${unit}`;
}

function frame({ variable, points }, { width, height, unit }, domain, options) {
  const x = scale([-0.6, points.length - 0.4], [4.6 * unit, width - 0.6 * unit]);
  const y = scale(domain, [height - 2.6 * unit, 2.5 * unit]);
  const { yTitle, ...rest } = options;
  const title = svg("text", { class: "y-title", transform: `translate(${1.1 * unit} ${(y.range[0] + y.range[1]) / 2}) rotate(-90)` }, yTitle);
  return { x, y, parts: [axes(x, y, { xTitle: variable, xTicks: [...points.keys()], xFormat: (index) => points[index].value, ...rest }), title] };
}

function shares(series, size, onOpen) {
  const { x, y, parts } = frame(series, size, [0, 1], { yTitle: "share of reads", yTicks: [0, 0.5, 1], yFormat: (share) => `${100 * share}%` });
  const across = Math.min(0.78 * (x(1) - x(0)), 6 * size.unit);
  // Success passes the optimal share where infeasible states are at the optimum too, so it has its own mark.
  const success = ({ p, cause }, index) => {
    const text = `${Math.min(100 * p, p < 1 ? 99 : 100).toFixed(p > 0 && p < 0.1 ? 1 : 0)}%`;
    return [
      svg("path", { class: "success", d: `M${x(index) - across / 2} ${y(p)}h${across}` }),
      across > 1.9 * size.unit && svg("text", { class: cause === "weak_penalties" ? "count wrong" : "count", x: x(index), y: y(1) - 6 }, text),
    ];
  };
  const stacks = series.points.map(({ value, row }, index) => {
    if (!row) return null;
    const total = row.counts.reduce((sum, count) => sum + count);
    let below = 0;
    const bars = row.counts.map((count, kind) => {
      if (!count) return null;
      below += count / total;
      return svg("rect", { fill: paint(kind, "series-hatching"), x: x(index) - across / 2, y: y(below), width: across, height: y(0) - y(count / total) });
    });
    const label = `${value}: ${row.counts.map((count, kind) => `${count} ${KINDS[kind]}`).join(", ")}.`;
    const opener = canShow(row.link) ? { class: "bar", ...pressable(`${label} Click to open this run.`, () => onOpen(row.link)) } : { "data-tip": label };
    return svg("g", opener, bars, success(row, index));
  });
  // In the picture itself, so that a downloaded copy says so too.
  const origin = svg("text", { class: "origin", x: x.range[1], y: 0.8 * size.unit }, series.points.find(({ row }) => row).row.origin);
  return [svg("defs", {}, hatching("series-hatching")), parts, stacks, origin];
}

function times(series, size) {
  const rows = series.points.flatMap(({ row }, index) => (row ? [{ ...row, index }] : []));
  const logs = rows.flatMap((row) => row.ttsRange.filter(Boolean)).map(Math.log10);
  const domain = [Math.min(...logs) - 0.15, Math.max(...logs) + 0.25];
  const steps = domain[1] - domain[0] > 2.4 ? [1] : [1, 2, 5];
  const decades = Array.from({ length: 16 }, (_, power) => 10 ** (power - 2));
  const yTicks = decades.flatMap((decade) => steps.map((step) => Math.log10(step * decade))).filter((log) => log >= domain[0] && log <= domain[1]);
  const { x, y, parts } = frame(series, size, domain, { yTitle: "time to solution", yTicks, yFormat: (log) => timeText(10 ** log) });
  const at = (time) => y(Math.log10(time));
  const timed = rows.filter((row) => row.tts && row.cause !== "weak_penalties");
  const marks = rows.map((row) => {
    const [[low, high], wrong] = [row.ttsRange, row.cause === "weak_penalties"];
    const meaning = wrong ? ", to an optimum that is no solution" : row.tts ? "" : ": no read reached the optimum";
    const reach = high ? `V${at(high)}` : `v${-1.2 * size.unit}m-5 6l5-6l5 6`;
    return svg(
      "g",
      { class: wrong ? "time wrong" : "time", "data-tip": `${row.ttsText}${meaning}` },
      svg("path", { d: `M${x(row.index) - 4} ${at(low)}h8m-4 0${reach}${high ? "m-4 0h8" : ""}` }),
      row.tts && svg("circle", { cx: x(row.index), cy: at(row.tts), r: 0.3 * size.unit }),
      row.tts && series.points.length <= 3 && svg("text", { class: "value", x: x(row.index) + 0.7 * size.unit, y: at(row.tts), dy: "0.35em" }, timeText(row.tts)),
      wrong && svg("text", { x: x(row.index), y: at(high ?? low) - (high ? 0.5 : 1.5) * size.unit }, "broken"),
    );
  });
  const trend = timed.map((row, place) => `${place ? "L" : "M"}${x(row.index)} ${at(row.tts)}`).join("");
  return [parts, series.points.length > 3 && svg("path", { class: "trend", d: trend }), marks, svg("text", { class: "origin", x: x.range[1], y: 0.8 * size.unit }, rows[0].origin)];
}

export function createSeriesView(onOpen) {
  let series = null;
  const chart = (name, key, shapes) => {
    const picture = svg("svg", { role: "group", "aria-label": name });
    const plot = html("div", { class: "plot" }, picture);
    addDownloads(plot, name.toLowerCase());
    const draw = () => {
      const size = { width: plot.clientWidth, height: plot.clientHeight, unit: rem() };
      if (series && size.width) picture.replaceChildren(svg("g", {}, shapes(series, size, onOpen)));
    };
    const header = html("header", {}, html("h2", { class: "card-title" }, name), key);
    return { draw, stop: onResize(plot, draw), element: html("section", { class: "card" }, header, html("div", { class: "drawing" }, plot)) };
  };
  const key = kindsKey("success");
  key.append(html("li", { "data-tip": "The share of reads at the QUBO’s optimum, feasible or not" }, html("i", { class: "success-mark" }), "success"));
  const charts = [chart("Success", key, shares), chart("Time to solution", html("span", { class: "muted", "data-legend": "time to solution" }, "95% intervals; an arrow is a lower bound"), times)];
  const table = createTable(onOpen);
  table.element.classList.add("beside-charts");
  return {
    element: html("div", { class: "series-view" }, charts.map((each) => each.element), table.element),
    update(data) {
      series = data.series;
      table.update(series.points.filter(({ row }) => row).map(({ value, row }) => ({ ...row, value })), { variable: series.variable });
      charts.forEach((each) => each.draw());
    },
    destroy: () => charts.forEach((each) => each.stop()),
  };
}

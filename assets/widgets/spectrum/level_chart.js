// The low levels through the anneal, with the ground band and the gap as a moving bracket.
import { rem, set, svg } from "../../lib/dom.js";
import { createPlot, subscripted, valueAt } from "./plot.js";

const count = (number) => number.toLocaleString("en");

/** Early on, levels lie tens of GHz apart; showing all of that would flatten the part that matters. */
function relativeRange({ s, above, band, bandTop, gaps }) {
  const highest = above.at(-1) ?? bandTop;
  const firstExcited = (band[1] ?? above[0] ?? bandTop)[0];
  const atMinimum = valueAt(s, highest, gaps.ground?.sStar ?? 0.5);
  const top = Math.min(Math.max(...highest), Math.max(firstExcited, 2 * atMinimum, 1.5 * highest.at(-1)));
  return [0, 1.06 * Math.max(top, 1.3 * highest.at(-1)) || 1];
}

/** In a zoom, the levels next to the gap are what matters. */
function zoomedRange({ s, above, bandTop }, window) {
  return [0, 1.5 * Math.max(...window.map((at) => valueAt(s, above[0] ?? bandTop, at))) || 1];
}

function absoluteRange({ s, ground, above, bandTop }, [from, to]) {
  const within = (curve) => [valueAt(s, curve, from), valueAt(s, curve, to), ...curve.filter((_, index) => s[index] >= from && s[index] <= to)];
  const highest = (above.at(-1) ?? bandTop).map((value, index) => value + ground[index]);
  const [low, high] = [Math.min(...within(ground)), Math.max(...within(highest))];
  return [low - 0.03 * (high - low || 1), high + 0.05 * (high - low || 1)];
}

export function levelChart(picture, width, box, spectrum, { kind, absolute, window, status }) {
  const zoomed = window[1] - window[0] < 1;
  const title = absolute ? "Energy levels" : "Energy levels, E − E_{0}";
  const yDomain = !spectrum ? [0, 10] : absolute ? absoluteRange(spectrum, window) : zoomed ? zoomedRange(spectrum, window) : relativeRange(spectrum);
  const plot = createPlot(picture, width, box, { title, xDomain: window, yDomain, yTitle: "GHz", xFormat: () => "" });
  if (!spectrum) {
    plot.label(status, plot.x(0.5), (plot.top + plot.bottom) / 2, { class: "quiet", "text-anchor": "middle" });
    return { plot, move: () => {}, levelAt: () => null };
  }

  const { s, d, ground, band, bandTop, above, reachable, coarse } = spectrum;
  const placed = (curve) => (absolute ? curve.map((value, index) => (value === null ? null : value + ground[index])) : curve);
  const levels = [...band.map((curve, number) => ({ number, curve })), ...above.map((curve, index) => ({ number: d + index, curve }))];
  const floor = placed(band[0]);
  const bandLevels = spectrum.gaps.symmetric?.level ?? Infinity;
  plot.fill(s, floor, placed(bandTop), { class: "band" });
  const gap = spectrum.gaps[kind];
  const gapTop = gap && placed(gap.curve);
  if (gap?.errors) plot.fill(s, ...[-1, 1].map((sign) => gapTop.map((value, index) => value + sign * gap.errors[index])), { class: "error-band own" });
  if (gap) plot.line(s, gapTop, { class: spectrum.estimated ? "level measured thin" : "level measured" });
  for (const { number, curve } of levels) {
    plot.line(s, placed(curve), { class: `level ${number < d ? "in-band" : ""} ${coarse ? "rough" : spectrum.estimated ? "" : "faint"}`, "data-level": number });
  }
  reachable?.forEach((curve, index) => plot.line(s, placed(curve), { class: `level reachable ${index < bandLevels ? "in-band" : ""}` }));
  const pointed = plot.line(s, floor, { class: "level pointed", display: "none" });
  if (!absolute && !zoomed) annotate(plot, spectrum);
  if (spectrum.estimated) plot.read(svg("tspan", { class: "warning" }, status));
  else legend(plot, spectrum);

  const cursor = plot.cursor();
  const bracket = plot.mark("path", { class: "bracket" });
  const [low, high] = [plot.dot({ class: "ground-dot" }), plot.dot({ class: "gap-dot" })];
  return {
    plot,
    move(at) {
      cursor(at);
      const [from, to] = [valueAt(s, floor, at), gap ? valueAt(s, gapTop, at) : null];
      low(at, from);
      high(at, to);
      if (gap) set(bracket, { d: `M${plot.x(at)} ${plot.y(from)}V${Math.max(plot.top, plot.y(to))}` });
    },
    /** Lights the level nearest to a point of the picture, or the one with a number, and describes it. */
    levelAt(at, height, wanted) {
      const distance = ({ number, curve }) =>
        wanted === undefined ? Math.abs(plot.y(valueAt(s, placed(curve), at)) - height) : number === wanted ? 0 : Infinity;
      const nearest = levels.reduce((best, level) => (distance(level) < distance(best) ? level : best));
      const found = distance(nearest) < 0.6 * rem();
      set(pointed, { display: found ? null : "none", d: plot.trace(s, placed(nearest.curve)) });
      return found ? { number: nearest.number, energy: valueAt(s, nearest.curve, at) } : null;
    },
  };
}

/** Names the band and level d where they end, if there is room between them. */
function annotate(plot, { d, bandTop, above, reachable }) {
  const unit = rem();
  const end = { "text-anchor": "end" };
  const bandHeight = plot.y(bandTop.at(-1)) - 0.4 * unit;
  const words = d === 1 ? "1 ground state" : `${count(d)} levels end as ground states`;
  const roomy = !above.length || plot.y(above[0].at(-1)) < bandHeight - 0.9 * unit;
  if (roomy) plot.label(words, plot.right - 4, bandHeight, { ...end, class: "band-note" });
  if (!above.length) return;
  const highest = Math.max(...[...above, ...(reachable ?? [])].map((curve) => curve.at(-1) ?? 0));
  const height = Math.max(plot.top + unit, plot.y(highest) - 0.5 * unit);
  const name = roomy ? `E_{${d}} is the first level above the band` : `${count(d)} end as ground states, then E_{${d}}`;
  plot.label(subscripted(name), plot.right - 4, height, end);
}

function legend(plot, { reachable, coarse, converged }) {
  if (!converged) return plot.read(svg("tspan", { class: "warning" }, coarse ? "rough, still computing" : "not converged"));
  if (!reachable) return;
  const unit = rem();
  const entries = [
    ["faint", "forbidden by symmetry"],
    ["reachable", "reachable"],
  ];
  // Beside the heading if there is room, else one under the other inside the chart.
  const inline = plot.right - plot.left - plot.heading.getBBox().width > 18.5 * unit;
  let end = plot.right;
  entries.forEach(([style, words], row) => {
    const height = inline ? plot.top - 0.45 * unit : plot.top + (1.7 - 0.95 * row) * unit;
    const label = plot.label(words, plot.left, height, { class: "quiet" });
    const x = end - 1.12 * label.getBBox().width; // a downloaded figure may get a wider font
    set(label, { x });
    plot.mark("path", { class: `level ${style}`, d: `M${x - 0.35 * unit} ${height - 0.28 * unit}h${-1.1 * unit}` });
    if (inline) end = x - 2.3 * unit;
  });
}

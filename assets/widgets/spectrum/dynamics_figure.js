// Success against anneal time, and the level populations during the chosen anneal.
import { rem } from "../../lib/dom.js";
import { percent as honestPercent } from "../../lib/text.js";
import { createPlot, percent, sTick, stack, subscripted, valueAt } from "./plot.js";
import { curveClass } from "./spectrum_figure.js";

export const POPULATIONS = ["Ground band", "1st level above", "2nd level above", "3rd level above", "Higher levels"];

const SHARE_AXIS = { yDomain: [0, 1.02], yTicks: [0, 0.5, 1], yFormat: (share) => `${100 * share}%` };

export const successText = (anneal) => anneal.text ?? honestPercent(anneal.success, 1, { mostDigits: 2 });

/** An estimate's populations have not earned the decimals of an exact one's. */
export const populationText = (anneal, share) => (anneal.text ? `≈ ${Math.round(100 * share)}%` : percent(share));

/** The anneal nearest to a time; without one, the most telling: where success is nearest to two thirds. */
export function chosenAnneal(anneals, time) {
  const distance = (anneal) => (time ? Math.abs(Math.log(anneal.time / time)) : Math.abs(anneal.success - 0.67));
  return anneals.reduce((best, anneal) => (!best || distance(anneal) < distance(best) ? anneal : best), null);
}

export function dynamicsFigure(picture, width, height, data, anneal) {
  const [successBox, populationBox] = stack(height, [
    { weight: 5, below: 2.7 },
    { weight: 4, below: 1.4 },
  ]);
  const success = successChart(picture, width, successBox, data, anneal);
  const title = anneal ? `Level populations during ${anneal.time} ns${anneal.text ? " (estimate)" : ""}` : "Level populations during one anneal";
  const plot = createPlot(picture, width, populationBox, { title, xFormat: sTick, ...SHARE_AXIS });
  let lower = anneal?.s.map(() => 0);
  anneal?.populations.forEach((curve, index) => {
    if (!curve) return;
    const upper = curve.map((share, point) => share + lower[point]);
    plot.fill(anneal.s, lower, upper, { class: `population population-${index}` });
    lower = upper;
  });
  const sStar = data.own.spectrum?.gaps.ground?.sStar;
  if (anneal && sStar) {
    plot.mark("path", { class: "rule", d: `M${plot.x(sStar)} ${plot.top}V${plot.bottom}` });
    plot.label("s*, the narrowest gap", plot.x(sStar) - 6, plot.bottom - 0.5 * rem(), { "text-anchor": "end", class: "on-fill" });
  }
  const cursor = plot.cursor();
  return {
    move(s) {
      cursor(s);
      if (anneal && width > 30 * rem()) plot.read(`ground band ${populationText(anneal, valueAt(anneal.s, anneal.populations[0], s))}`);
    },
    sAt: (x) => plot.x.invert(x),
    timeAt: (x, y) => (y < successBox.bottom + 2 * rem() ? 10 ** success.x.invert(x) : null),
  };
}

function successChart(picture, width, box, data, anneal) {
  const unit = rem();
  const shown = [data.own, data.other].filter((curves) => curves?.anneals.length);
  const powers = [data.own, data.other].flatMap((curves) => curves?.times ?? []).map(Math.log10);
  const xDomain = powers.length ? [Math.min(...powers) - 0.05, Math.max(...powers) + 0.05] : [-2, 1];
  const xTicks = [-4, -3, -2, -1, 0, 1, 2, 3].filter((power) => power >= xDomain[0] && power <= xDomain[1]);
  const axis = { xDomain, xTicks, xTitle: "Anneal time T (ns)", xFormat: (power) => String(Number(`1e${power}`)) };
  const sharpening = data.own.sharpening || data.other?.sharpening;
  const estimate = sharpening ? "; estimate, sharpening…" : shown.some(({ anneals }) => anneals[0].text) ? "; bands are estimates" : "";
  const plot = createPlot(picture, width, box, { title: `Chance of success (simulated${estimate})`, ...axis, ...SHARE_AXIS });
  shown.forEach((curves, row) => {
    const style = curveClass(curves, data);
    const [xs, ys] = [curves.anneals.map(({ time }) => Math.log10(time)), curves.anneals.map(({ success }) => success)];
    if (curves.anneals[0].text) {
      const bounds = [-1, 1].map((sign) => curves.anneals.map(({ success, error }) => Math.min(1, success + sign * error)));
      plot.fill(xs, ...bounds, { class: `error-band ${style}` });
    }
    plot.line(xs, ys, { class: `curve ${style}` });
    xs.forEach((power, index) => plot.dot({ class: `dot ${style}`, r: 0.17 * unit })(power, ys[index]));
    const gap = curves.spectrum.gaps.ground?.value;
    const power = gap ? -2 * Math.log10(gap) : Infinity;
    const within = power >= xDomain[0] && power <= xDomain[1];
    if (within) plot.mark("path", { class: `drop ${style}`, d: `M${plot.x(power)} ${plot.top}V${plot.bottom}` });
    const scale = gap ? subscripted(`1/Δ_{min}² = ${Number((10 ** power).toPrecision(2))} ns`) : "no gap";
    if (data.other) plot.key([`${curves.name}: `, scale], style, row, plot.left + 0.5 * unit);
    else plot.label(scale, within ? plot.x(power) - 6 : plot.left, plot.top + 1.2 * unit, { "text-anchor": "end", class: `curve-note ${style}` });
  });
  const withheld = data.own.times.filter((time) => time < (data.own.anneals[0]?.time ?? Infinity));
  if (withheld.length > 2 && !data.other) {
    const middle = plot.x(Math.log10(withheld[0] * withheld.at(-1)) / 2);
    plot.label("too low or too unsure to estimate", middle, plot.bottom - 2.2 * unit, { "text-anchor": "middle" });
  }
  if (!powers.length && sharpening) plot.label("Estimating…", (plot.left + plot.right) / 2, (plot.top + plot.bottom) / 2, { "text-anchor": "middle" });
  if (anneal) {
    plot.dot({ class: "chosen-dot", r: 0.45 * unit })(Math.log10(anneal.time), anneal.success);
    if (width > 26 * unit) plot.read(`${successText(anneal)} at T = ${anneal.time} ns`);
  }
  return plot;
}

// Scales and axes for the charts that must move in the browser.
import { rem, svg } from "./dom.js";

/** A function from `domain` to `range`, with `.invert`, `.domain` and `.range`. */
export function scale(domain, range) {
  const between = ([a, b], [c, d]) => (value) => c + ((value - a) / (b - a || 1)) * (d - c);
  return Object.assign(between(domain, range), { invert: between(range, domain), domain, range });
}

/** About `count` round values within the domain. */
export function ticks([low, high], count) {
  if (!(high > low)) return [low];
  const rough = (high - low) / Math.max(1, count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

/** A number with a true minus sign and at most `digits` decimals. */
export const formatNumber = (value, digits = 3) => String(Number(value.toFixed(digits))).replace("-", "−");

export const linePath = (xs, ys, x, y) =>
  xs.map((value, index) => `${index ? "L" : "M"}${x(value).toFixed(1)} ${y(ys[index]).toFixed(1)}`).join("");

/** Grid, axes, ticks and titles as one group. Leave about 3.4 rem to the left and 2.6 rem below. */
export function axes(x, y, { xTitle, yTitle, xTicks, yTicks, xFormat = formatNumber, yFormat = formatNumber } = {}) {
  const unit = rem();
  const [[left, right], [bottom, top]] = [x.range, y.range];
  const middle = { "text-anchor": "middle" };
  return svg(
    "g",
    { class: "axes" },
    (xTicks ?? ticks(x.domain, (right - left) / (4 * unit))).map((value) => [
      svg("path", { class: "grid", d: `M${x(value)} ${top}V${bottom}` }),
      svg("text", { x: x(value), y: bottom + 1.1 * unit, ...middle }, xFormat(value)),
    ]),
    (yTicks ?? ticks(y.domain, (bottom - top) / (2.4 * unit))).map((value) => [
      svg("path", { class: "grid", d: `M${left} ${y(value)}H${right}` }),
      svg("text", { x: left - 0.4 * unit, y: y(value), dy: "0.35em", "text-anchor": "end" }, yFormat(value)),
    ]),
    svg("path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` }),
    xTitle && svg("text", { x: (left + right) / 2, y: bottom + 2.25 * unit, ...middle }, xTitle),
    yTitle &&
      svg("text", { transform: `translate(${left - 2.5 * unit} ${(top + bottom) / 2}) rotate(-90)`, ...middle }, yTitle),
  );
}

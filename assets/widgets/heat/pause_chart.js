// Success against the place of the pause. A drag anywhere in it moves the pause.
import { axes, linePath, scale } from "../../lib/axes.js";
import { clamp, rem, svg } from "../../lib/dom.js";
import { percent, valueAt } from "../spectrum/plot.js";
import { microseconds } from "./course.js";
import { pausedAt, S_STEP } from "./course_chart.js";
import { createHandle, followDrags } from "./handles.js";

const MARGIN = 0.17;

/**
 * The stretch of s in which the curve moves, with flat margins and room for the pause, in whole tenths.
 * @type {(curve: { s: number[], success: number[] }, pause: number) => number[]}
 */
function stretchOf({ s, success }, pause) {
  const little = Math.max(0.03 * (Math.max(...success) - Math.min(...success)), 0.002);
  const [first, last] = [success.findIndex((p) => Math.abs(p - success[0]) > little), success.findLastIndex((p) => Math.abs(p - success[s.length - 1]) > little)];
  if (first < 0 || last < 0) return [0, 1];
  const [from, to] = [Math.min(s[first] - MARGIN, pause), Math.max(s[last] + MARGIN, pause)];
  return [Math.max(Math.floor(10 * from) / 10, 0), Math.min(Math.ceil(10 * to) / 10, 1)];
}

/** @param {import("./course_chart.js").Controls} controls */
export function createPauseChart({ change, rest, bounds }) {
  const drawing = svg("g");
  const picture = svg("svg", { class: "pause-chart", role: "group", "aria-label": "Success against the place of the pause" }, drawing);
  /** @type {import("./course.js").Course} */
  let course;
  let [x, held] = [scale([0, 1], [0, 1]), false];
  const moveTo = (/** @type {number} */ s) => change(pausedAt(course, s, bounds.pause_s));
  const listeners = {
    onDrag(/** @type {number} */ left) {
      held = true;
      moveTo(clamp(x.invert(left), x.domain[0], x.domain[1]));
    },
    onRest() {
      held = false;
      rest();
    },
  };
  followDrags(picture, picture, listeners);
  const handle = createHandle(
    picture,
    { name: "Pause along the anneal", orientation: "horizontal", range: bounds.pause_s },
    { ...listeners, onStep: (direction) => moveTo(course.pause_s + direction * S_STEP) },
  );

  return {
    picture,
    /**
     * `curve` is for a pause of `pauseUs`, and `slower` for a plain anneal of `slowerUs`.
     * @param {import("./course.js").Course} next
     * @param {[number, number]} size
     * @param {{ curve: { s: number[], success: number[] }, pauseUs: number, slower: number, slowerUs: number, here: number }} found
     */
    draw(next, [width, height], { curve, pauseUs, slower, slowerUs, here }) {
      const [unit, idle] = [rem(), !(course = next).pause_us && !next.reverse];
      const most = Math.max(slower, ...curve.success);
      const ceiling = [0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8].find((top) => 1.1 * most < top) ?? 1;
      x = scale(held ? x.domain : stretchOf(curve, course.pause_s), [2.7 * unit, width - 0.8 * unit]);
      const y = scale([0, ceiling], [height - 1.6 * unit, 2.3 * unit]);
      const [[from, to], [left, right]] = [x.domain, x.range];
      const places = [from, ...curve.s.filter((s) => s > from && s < to), to];
      const tenths = Math.round(10 * (to - from));
      const xTicks = [...Array(tenths + 1).keys()].filter((tenth) => tenths < 7 || tenth % 2 === 0).map((tenth) => from + tenth / 10);
      const what = course.reverse ? "the turn" : `a ${microseconds(pauseUs)} pause`;
      const keyY = y(slower) < y(0) - 2.4 * unit && Math.min(...curve.success) > 0.25 * ceiling ? y(0) - 0.5 * unit : y(ceiling) + 0.9 * unit;
      drawing.replaceChildren(
        svg("text", { class: "plot-title", x: 0.6 * unit, y: 1.15 * unit }, `Success against the place of ${what}`),
        axes(x, y, { xTicks, xFormat: (/** @type {number} */ s) => (s === from ? `s = ${s}` : s.toFixed(1)), yTicks: [0, ceiling / 2, ceiling], yFormat: percent }),
        svg("path", { class: "slower", d: `M${left} ${y(slower)}H${right}M${left + 0.4 * unit} ${keyY - 0.3 * unit}h${1.4 * unit}` }),
        svg("path", { class: "paused", d: linePath(places, places.map((s) => valueAt(curve.s, curve.success, s)), x, y) }),
        svg("text", { class: "note", "data-testid": "slower", x: left + 2.1 * unit, y: keyY }, `a plain anneal of ${microseconds(slowerUs)}: ${percent(slower)}`),
      );
      handle({ x: x(course.pause_s), y: y(Math.min(here, ceiling)), value: course.pause_s, text: idle ? "none" : `s = ${course.pause_s}`, idle });
    },
  };
}

// Success against the place of the pause. A drag anywhere in it moves the pause.
import { axes, linePath, scale } from "../../lib/axes.js";
import { rem, svg } from "../../lib/dom.js";
import { percent, sTick } from "../spectrum/plot.js";
import { microseconds } from "./course.js";
import { pausedAt, S_STEP } from "./course_chart.js";
import { createHandle, followDrags } from "./handles.js";

/** @param {import("./course_chart.js").Controls} controls */
export function createPauseChart({ change, rest, bounds }) {
  const drawing = svg("g");
  const picture = svg("svg", { class: "pause-chart", role: "group", "aria-label": "Success against the place of the pause" }, drawing);
  /** @type {import("./course.js").Course} */
  let course;
  let x = scale([0, 1], [0, 1]);
  const moveTo = (/** @type {number} */ s) => change(pausedAt(course, s, bounds.pause_s));
  const listeners = { onDrag: (/** @type {number} */ left) => moveTo(x.invert(left)), onRest: rest };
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
      x = scale([0, 1], [2.7 * unit, width - 0.8 * unit]);
      const y = scale([0, ceiling], [height - 1.6 * unit, 2.3 * unit]);
      const what = course.reverse ? "the turn" : `a ${microseconds(pauseUs)} pause`;
      const keyY = y(slower) < y(0) - 2.4 * unit && Math.min(...curve.success) > 0.25 * ceiling ? y(0) - 0.5 * unit : y(ceiling) + 0.9 * unit;
      drawing.replaceChildren(
        svg("text", { class: "plot-title", x: 0.6 * unit, y: 1.15 * unit }, `Success against the place of ${what}`),
        axes(x, y, { xTicks: [0, 0.25, 0.5, 0.75, 1], xFormat: sTick, yTicks: [0, ceiling / 2, ceiling], yFormat: percent }),
        svg("path", { class: "slower", d: `M${x(0)} ${y(slower)}H${x(1)}M${x(0) + 0.4 * unit} ${keyY - 0.3 * unit}h${1.4 * unit}` }),
        svg("path", { class: "paused", d: linePath([...curve.s, 1], [...curve.success, curve.success.at(-1)], x, y) }),
        svg("text", { class: "note", "data-testid": "slower", x: x(0) + 2.1 * unit, y: keyY }, `a plain anneal of ${microseconds(slowerUs)}: ${percent(slower)}`),
      );
      handle({ x: x(course.pause_s), y: y(Math.min(here, ceiling)), value: course.pause_s, text: idle ? "none" : `s = ${course.pause_s}`, idle });
    },
  };
}

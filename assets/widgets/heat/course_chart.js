// s against time, with handles for the anneal time, a pause and a quench.
import { axes, linePath, scale } from "../../lib/axes.js";
import { clamp, rem, set, svg } from "../../lib/dom.js";
import { lengthOf, microseconds, pointsOf } from "./course.js";
import { createHandle } from "./handles.js";

/**
 * @typedef {import("./course.js").Course} Course
 * @typedef {{ change: (changes: Partial<Course>) => void, rest: () => void, bounds: Record<string, number[]> }} Controls
 */

export const USUAL_PAUSE_US = 100;
const HEADROOM = 1.3; // the axis stays as it is during a drag, so it needs room to the right
const IDLE_QUENCH_S = 0.8;
export const [S_STEP, KEY_FACTOR] = [0.005, 1.25];

/** @type {(value: number, range: number[], digits?: number) => number} */
export const rounded = (value, [low, high], digits = 2) => clamp(Number(value.toPrecision(digits)), low, high);

/**
 * The pause moved to `s`, and switched on if a forward anneal had none.
 * @type {(course: Course, s: number, range: number[]) => Partial<Course>}
 */
export const pausedAt = ({ pause_us, reverse }, s, [low, high]) => ({
  pause_s: clamp(Number(s.toFixed(3)), low, high),
  pause_us: pause_us || (reverse ? 0 : USUAL_PAUSE_US),
});

/** @param {Controls} controls */
export function createCourseChart({ change, rest, bounds }) {
  const [drawing, now] = [svg("g"), svg("circle", { class: "now" })];
  const picture = svg("svg", { role: "group", "aria-label": "The anneal schedule: s against time" }, drawing, now);
  /** @type {Course} */
  let course;
  let [x, y, span, held] = [scale([0, 1], [0, 1]), scale([0, 1], [0, 1]), 1, false];

  /** @type {(name: string, setting: string, to: (value: number) => Partial<Course>, measure?: (course: Course) => number) => ReturnType<typeof createHandle>} */
  function handle(name, setting, to, measure) {
    const value = () => Number(course[/** @type {keyof Course} */ (setting)]);
    /** A handle's time is linear in its setting, so two trials give the value that puts it under the pointer. */
    function under(/** @type {number} */ us) {
      const [one, two] = [1, 2].map((trial) => measure?.({ ...course, [setting]: trial }) ?? 0);
      return two > one ? 1 + (us - one) / (two - one) : us;
    }
    return createHandle(
      picture,
      { name, orientation: measure ? "horizontal" : "vertical", range: bounds[setting] },
      {
        onDrag(left, top) {
          held = true;
          change(to(measure ? under(x.invert(left)) : y.invert(top)));
        },
        onStep: (direction) => change(to(measure ? value() * KEY_FACTOR ** direction : value() + direction * S_STEP)),
        onRest() {
          held = false;
          rest();
        },
      },
    );
  }

  /** When s last has this value. @type {(course: Course, s: number) => number} */
  function timeAt(own, s) {
    const points = pointsOf(own);
    const index = clamp(points.findLastIndex(([, at]) => at <= s), 0, points.length - 2);
    return scale([points[index][1], points[index + 1][1]], [points[index][0], points[index + 1][0]])(s);
  }

  const handles = {
    quench: handle("Start of the quench", "quench_s", (s) => ({ quench_s: clamp(Number(s.toFixed(3)), ...bounds.quench_s) })),
    time: handle("Anneal time", "anneal_us", (us) => ({ anneal_us: rounded(us, bounds.anneal_us) }), lengthOf),
    length: handle("Length of the pause", "pause_us", (us) => ({ pause_us: rounded(us, [1, bounds.pause_us[1]]) }), (own) => timeAt(own, own.pause_s)),
    place: handle("Place of the pause", "pause_s", (s) => pausedAt(course, s, bounds.pause_s)),
  };

  return {
    picture,
    /** @type {(next: Course, size: [number, number]) => void} */
    draw(next, [width, height]) {
      const [unit, points, length] = [rem(), pointsOf((course = next)), lengthOf(next)];
      const { anneal_us, pause_s, pause_us, quench_s, reverse } = course;
      span = held ? span : HEADROOM * length;
      [x, y] = [scale([0, span], [2.7 * unit, width - 0.8 * unit]), scale([0, 1], [height - 1.6 * unit, 2.7 * unit])];
      const [pauseEnd, quenching] = [timeAt(course, pause_s), quench_s < 1];
      const pausing = Boolean(pause_us || reverse);
      const quenchAt = Math.max(quenching ? quench_s : IDLE_QUENCH_S, reverse ? pause_s : 0);
      const place = (/** @type {number} */ us, /** @type {number} */ s) => ({ x: Math.min(x(us), width - 0.6 * unit), y: y(s) });
      const spots = { time: place(length, 1), quench: place(timeAt(course, quenchAt), quenchAt), place: place(pauseEnd - pause_us / 2, pause_s), length: place(pauseEnd, pause_s) };
      const words = {
        time: pause_us ? `${anneal_us} + ${pause_us}` : microseconds(anneal_us),
        quench: quenching ? `quench at ${quench_s}` : "quench",
        place: pausing ? `${pause_us ? microseconds(pause_us) : "turn"} at ${pause_s}` : "pause",
      };
      const label = (/** @type {keyof typeof words} */ name, /** @type {number} */ dx, /** @type {number} */ dy, /** @type {string} */ anchor, idle = false) =>
        svg("text", { class: `note ${idle ? "quiet" : ""}`, x: spots[name].x + dx * unit, y: spots[name].y + dy * unit, "text-anchor": anchor }, words[name]);
      drawing.replaceChildren(
        svg("text", { class: "plot-title", x: 0.6 * unit, y: 1.15 * unit }, "s against time (µs)"),
        axes(x, y, { yTicks: [0, 0.5, 1] }),
        svg("path", { class: "course", d: linePath(points.map(([us]) => us), points.map(([, s]) => s), x, y) }),
        label("time", 0.8, 0.3, "start"),
        label("quench", -0.8, -0.1, "end", !quenching),
        pausing ? label("place", 0, pause_s > 0.25 ? 1.45 : -0.8, "middle") : label("place", 0.8, 0.7, "start", true),
      );
      handles.time({ ...spots.time, value: anneal_us, text: microseconds(anneal_us) });
      handles.quench({ ...spots.quench, value: quench_s, text: quenching ? words.quench : "none", idle: !quenching });
      handles.place({ ...spots.place, value: pause_s, text: pausing ? words.place : "none", idle: !pausing });
      handles.length({ ...spots.length, value: pause_us, text: microseconds(pause_us), hidden: !pause_us });
    },
    /** @type {(us: number, s: number) => void} */
    show: (us, s) => set(now, { cx: x(us), cy: y(s), r: 0.25 * rem() }),
  };
}

// The panel's settings as Ocean's points (µs, s), as mkcs_app/pages/spectrum/heat.py makes them.

/**
 * @typedef {import("./master_equation.js").Point} Point
 * @typedef {{ anneal_us: number, pause_s: number, pause_us: number, quench_s: number, reverse: boolean }} Course
 */

/** A quench would cross the whole range of s in this time, which is about as fast as a machine goes. */
const QUENCH_US = 1;

/** @type {(course: Course) => Point[]} */
export function pointsOf({ anneal_us, pause_s, pause_us, quench_s, reverse }) {
  /** @type {Point[]} */
  const points = [[0, Number(reverse)]];
  /** @type {(s: number, us: number) => void} */
  const add = (s, us) => void (us > 0 && points.push([points[points.length - 1][0] + us, s]));
  /** @type {(from: number, to: number) => void} */
  function climb(from, to) {
    const bend = Math.min(Math.max(quench_s, from), to);
    add(bend, anneal_us * (bend - from));
    add(to, Math.min(anneal_us, QUENCH_US) * (to - bend));
  }
  const turn = reverse || pause_us ? pause_s : 0;
  if (reverse) add(turn, anneal_us * (1 - turn));
  else climb(0, turn);
  add(turn, pause_us);
  climb(turn, 1);
  return points;
}

/** @type {(course: Course) => number} */
export const lengthOf = (course) => pointsOf(course).reduce((_, [us]) => us, 0);

/** @type {(anneal_us: number) => Course} */
export const plain = (anneal_us) => ({ anneal_us, pause_s: 0, pause_us: 0, quench_s: 1, reverse: false });

/** @type {(us: number) => string} */
export const microseconds = (us) => `${Number(us.toPrecision(us < 1000 ? 3 : 4)).toLocaleString("en")} µs`;

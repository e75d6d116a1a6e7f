// Measuring the ground state. The server sends independent draws for some points of the anneal.
import { bytesOf } from "../../lib/base64.js";

export const KINDS = ["optimal", "feasible", "infeasible"];
const KIND_BITS = 2;

/** @typedef {{ s: number[], count: number, bits: string }} Measurements */
/** @typedef {{ colors: number[][], kind: string, copies: number }} Outcome `copies` is how often it came. */

/**
 * A tally at one s. No draw is used twice, so it is full after `measurements.count` of them.
 * @param {Measurements} measurements
 * @param {{ vertices: number, k: number, s: number }} place
 * @param {() => number} random
 */
export function createTally({ s: points, count, bits }, { vertices, k, s }, random = Math.random) {
  const bytes = bytesOf(bits);
  const bit = (/** @type {number} */ index) => (bytes[index >> 3] >> (7 - (index & 7))) & 1;
  const after = Math.max(1, points.findLastIndex((point, index) => point <= s && index < points.length - 1) + 1);
  const share = (s - points[after - 1]) / (points[after] - points[after - 1]);
  const firstTurn = Math.floor(random() * count);
  /** @type {Map<string, Outcome>} */
  const outcomes = new Map();
  let total = 0;

  return {
    get total() {
      return total;
    },
    get full() {
      return total >= count;
    },
    /** Between two points, a draw comes from either, as the probabilities are interpolated. */
    measure() {
      const point = random() < share ? after : after - 1;
      const start = (point * count + ((firstTurn + total) % count)) * (KIND_BITS + vertices * k);
      const palette = Array.from({ length: k }, (_, color) => color + 1);
      const held = (/** @type {number} */ vertex) => palette.filter((color) => bit(start + KIND_BITS + vertex * k + color - 1));
      const colors = Array.from({ length: vertices }, (_, vertex) => held(vertex));
      const name = JSON.stringify(colors);
      const outcome = { colors, kind: KINDS[2 * bit(start) + bit(start + 1)], copies: (outcomes.get(name)?.copies ?? 0) + 1 };
      outcomes.set(name, outcome);
      total += 1;
      return outcome;
    },
    /** The commonest first. */
    outcomes: () => [...outcomes.values()].sort((first, second) => second.copies - first.copies),
    kindShares: () =>
      KINDS.map((kind) => [...outcomes.values()].reduce((sum, each) => sum + (each.kind === kind ? each.copies : 0), 0) / total),
  };
}

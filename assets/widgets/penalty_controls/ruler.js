// The scale that the sliders and the map share. In the paper's forms all slanted borders lie below 1, so it is
// linear there and gives that part the most room; beyond 2 it is logarithmic.
import { clamp } from "../../lib/dom.js";
import { penalties } from "./live.js";
import { ONE, compare, fraction, parse, toNumber } from "./rational.js";

export const [LOWEST, HIGHEST] = [0.01, 100];
const [AT_ONE, AT_TWO] = [0.52, 0.74];
const SNAP_PIXELS = 5;
const LADDER = [2.5, 3, 4, 5, 7, 10, 15, 20, 30, 50, 70, HIGHEST].map(parse);

/** From a penalty to its share of the ruler's length. */
export function position(value) {
  if (value <= 1) return value * AT_ONE;
  if (value <= 2) return AT_ONE + (value - 1) * (AT_TWO - AT_ONE);
  return Math.min(1, AT_TWO + ((1 - AT_TWO) * Math.log(value / 2)) / Math.log(HIGHEST / 2));
}

export function valueAt(share) {
  if (share <= AT_ONE) return share / AT_ONE;
  if (share <= AT_TWO) return 1 + (share - AT_ONE) / (AT_TWO - AT_ONE);
  return 2 * (HIGHEST / 2) ** ((share - AT_TWO) / (1 - AT_TWO));
}

const usable = (stops) => [ONE, ...stops].filter((stop) => !penalties.objection(stop));

/** A round value for a place on a ruler of `pixels`, or else exactly 1 or one of `stops` if that is near. */
export function pointedValue(share, pixels, stops) {
  const near = usable(stops).find((stop) => Math.abs(position(toNumber(stop)) - share) * pixels <= SNAP_PIXELS);
  const value = clamp(valueAt(share), LOWEST, HIGHEST);
  return near ?? parse(value < 2 ? value.toFixed(2) : value.toPrecision(2));
}

/** The next value up (1) or down (−1), in tenths or `fine` hundredths, never passing 1 or one of `stops`. */
export function steppedValue(value, direction, fine, stops) {
  const parts = fine ? 100 : 10;
  const grid = Array.from({ length: 2 * parts }, (_, index) => fraction(index + 1, parts));
  const ahead = [parse(LOWEST), ...grid, ...LADDER, ...usable(stops)].filter(
    (stop) => compare(stop, value) === direction,
  );
  return ahead.sort((a, b) => direction * compare(a, b))[0] ?? value;
}

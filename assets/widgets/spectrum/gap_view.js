// How a narrow gap is looked at: the zoomed stretch of s, the logarithmic axis, and the speed of playing.

/** @typedef {{ value: number | null, sStar: number | null, curve: number[] }} GapCurve */

const SECONDS_PER_ANNEAL = 9;
// Playing slows in proportion where the gap is below this many GHz, as a real anneal would have to.
const COMFORTABLE_GHZ = 0.6;
const SLOWEST = 0.004;
// The zoom reaches to where the gap has grown this many times, within these distances from s*.
const ZOOM_GROWTH = 20;
const ZOOM_REACH = [0.002, 0.12];
const SMALLEST_GHZ = 1e-3;

/**
 * The stretch of s around the minimum, or the whole anneal if there is none.
 * @param {number[] | undefined} s
 * @param {GapCurve | undefined} gap
 * @returns {[number, number]}
 */
export function zoomWindow(s, gap) {
  if (!s || !gap?.value || gap.sStar === null) return [0, 1];
  const [value, sStar] = [gap.value, gap.sStar];
  const beyond = s.filter((_, index) => gap.curve[index] > ZOOM_GROWTH * value);
  const reach = Math.max(ZOOM_REACH[0], Math.min(ZOOM_REACH[1], ...beyond.map((at) => Math.abs(at - sStar))));
  return [Math.max(0, sStar - reach), Math.min(1, sStar + reach)];
}

/**
 * How far s moves in a second.
 * @param {[number, number]} window
 * @param {number | null} gap in GHz, at the present s
 */
export function playingSpeed([from, to], gap) {
  const slowed = gap === null ? 1 : Math.max(SLOWEST, gap / COMFORTABLE_GHZ);
  return Math.min(to - from, slowed) / SECONDS_PER_ANNEAL;
}

/**
 * The heights and the axis of a gap chart that shows `least` to `most` GHz.
 * @param {boolean} logarithmic
 * @param {number} least
 * @param {number} most
 */
export function gapAxis(logarithmic, least, most) {
  if (!logarithmic) return { height: (/** @type {number} */ gap) => gap, options: { yDomain: [0, 1.08 * most || 5] } };
  const height = (/** @type {number} */ gap) => Math.log10(Math.max(gap, SMALLEST_GHZ));
  const [low, high] = [Math.floor(height(least) - 0.05), height(most) + 0.1];
  const yTicks = Array.from({ length: Math.floor(high) - low + 1 }, (_, index) => low + index);
  return { height, options: { yDomain: [low, high], yTicks, yFormat: (/** @type {number} */ power) => String(Number(`1e${power}`)) } };
}

/**
 * A gap to the decimals that its error allows.
 * @param {number} gap
 * @param {number | null} error null if it is exact
 */
export function gapText(gap, error) {
  const wanted = gap < 0.1 ? 3 : 2;
  if (error === null) return gap.toFixed(wanted);
  return `≈ ${gap.toFixed(Math.min(wanted, Math.max(0, -Math.floor(Math.log10(error || 1e-9)))))}`;
}

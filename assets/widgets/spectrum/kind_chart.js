// Where an estimate cannot reach the excited levels: what the ground state holds, through the anneal.
import { rem, svg } from "../../lib/dom.js";
import { KINDS } from "./measurements.js";
import { createPlot } from "./plot.js";

const SHARE_AXIS = { yDomain: [0, 1], yTicks: [0, 0.5, 1], yFormat: (/** @type {number} */ share) => `${100 * share}%` };
// A band thinner than this share of the chart has no room for its name.
const ROOM_FOR_A_NAME = 0.12;

/**
 * Has the interface of `levelChart`.
 * @param {SVGElement} picture
 * @param {number} width
 * @param {{ top: number, bottom: number }} box
 * @param {{ s: number[], kinds: number[][] }} state
 * @param {{ status: string }} options
 */
export function kindChart(picture, width, box, { s, kinds }, { status }) {
  const plot = createPlot(picture, width, box, { title: "What a measurement would give", xFormat: () => "", ...SHARE_AXIS });
  let lower = s.map(() => 0);
  kinds.forEach((shares, index) => {
    const [floor, upper] = [lower, shares.map((share, point) => share + lower[point])];
    plot.fill(s, floor, upper, { class: `kind-area ${KINDS[index]}` });
    const widest = shares.indexOf(Math.max(...shares));
    const stretch = s.flatMap((_, point) => (shares[point] > 0.9 * shares[widest] ? [point] : []));
    const middle = stretch[stretch.length >> 1];
    if (shares[widest] > ROOM_FOR_A_NAME) {
      const height = plot.y((floor[middle] + upper[middle]) / 2) + 0.3 * rem();
      plot.label(KINDS[index], plot.x(s[middle]), height, { class: "kind-name", "text-anchor": "middle" });
    }
    lower = upper;
  });
  plot.read(svg("tspan", { class: "warning" }, status));
  return { plot, move: plot.cursor(), levelAt: () => null };
}

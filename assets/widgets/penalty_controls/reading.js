// Both verdicts at any point, from the map in mkcs_app/verdict.py. `PenaltyMap.at` takes the same steps.
import { ONE, combine, compare, divided, fraction, largest, parse } from "./rational.js";

export const WORDS = { exact: "Exact", tied: "Tied", broken: "Broken", unknown: "Unknown" };

/** The guarantee for all graphs: its name, the verdict whose colour it takes, and what it says. */
export const GUARANTEES = {
  exact: { title: "Guaranteed", tone: "exact", promise: "Every optimum is a maximum colouring." },
  repair: { title: "Needs repair", tone: "tied", promise: "The value is right, and Algorithm 1 mends any optimum." },
  none: { title: "No guarantee", tone: "broken", promise: "On some graph the optimum is too high." },
};

export const valueOf = ([h0, h1, h2], point) => combine([h0, -h1, -h2], point);

export function guaranteeAt({ k }, { c1, c2 }) {
  const side = Math.min(compare(c1, ONE), k === 1 ? 1 : compare(c2, ONE));
  return ["none", "repair", "exact"][side + 1];
}

/** The pieces that score most, and that score. Among equals the one with the most colours comes first. */
export function leaders(pieces, point) {
  const values = pieces.map((piece) => valueOf(piece.plane, point));
  const value = largest(values);
  const best = pieces.filter((_, index) => compare(values[index], value) === 0);
  return { value, best: best.sort((a, b) => b.plane[0] - a.plane[0]) };
}

/** Unless `proved`, `value` is a lower bound on the QUBO's optimum. */
export function readMap(map, point) {
  const { pinned, alpha, alphaBound } = map;
  if (pinned && ["c1", "c2"].every((name) => compare(parse(pinned[name]), point[name]) === 0)) {
    return { outcome: pinned.outcome, value: valueOf(pinned.plane, point), proved: pinned.proved, winner: pinned };
  }
  const { value, best } = leaders(map.pieces, point);
  const margin = Math.min(1, ...map.safe.map(([a, b, bound]) => Math.sign(Number(combine([-bound, a, b], point).n))));
  const alphaProved = alpha === alphaBound;
  const proved = best.some((piece) => piece.proved) || (margin >= 0 && alphaProved);
  let outcome = "unknown";
  if (margin > 0) outcome = "exact";
  else if (compare(value, fraction(alphaBound)) > 0) outcome = "broken";
  else if (proved && alphaProved && best[0].plane[0] > alpha) outcome = "tied";
  return { outcome, value, proved, winner: best[0] };
}

/** Where the verdict can change as one penalty moves and the other stays: at most two values, rising. */
export function thresholds(map, point, name) {
  const own = name === "c1" ? 1 : 2;
  const rest = { ...point, [name]: fraction(0) };
  const witnesses = map.pieces.map(({ plane: [h0, h1, h2] }) => [h0 - map.alphaBound, h1, h2]);
  const walls = map.safe.map(([a, b, bound]) => [bound, a, b]);
  const ends = [witnesses, walls].map((planes) =>
    largest([
      fraction(0),
      ...planes.filter((plane) => plane[own]).map((plane) => divided(valueOf(plane, rest), plane[own])),
    ]),
  );
  return ends.sort(compare).filter((end, index) => end.n > 0n && (index === 0 || compare(end, ends[0]) !== 0));
}

export function meaningOf(outcome, { searching, mishap }) {
  if (outcome === "unknown" && mishap) return `The search ${mishap} before it could tell.`;
  return {
    exact: "Every optimum is a maximum colouring.",
    tied: "An infeasible state ties with the best colouring.",
    broken: "An infeasible state beats every colouring.",
    unknown: searching ? "Searching for a proof or a witness…" : "The search found neither proof nor witness.",
  }[outcome];
}

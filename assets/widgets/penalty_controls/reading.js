// Both verdicts at any point, from the map in mkcs_app/verdict.py. `PenaltyMap.at` takes the same steps.
import { combine, compare, divided, fraction, largest, parse } from "./rational.js";

export const WORDS = { exact: "Exact", tied: "Tied", broken: "Broken", unknown: "Unknown" };

/** The guarantee for all graphs: its name, the verdict whose colour it takes, and what it says. */
export const GUARANTEES = {
  exact: { title: "Guaranteed", tone: "exact", promise: "Every optimum is a maximum colouring." },
  repair: { title: "Needs repair", tone: "tied", promise: "The value is right, and Algorithm 1 mends any optimum." },
  none: { title: "No guarantee", tone: "broken", promise: "On some graph the optimum is no best colouring." },
};

export const valueOf = ([h0, h1, h2, unit], point) => divided(combine([h0 * unit, -h1, -h2], point), unit);

const marginOf = ([a, b, bound], point) => combine([-BigInt(bound), a, b], point);

/** 1 if all conditions a·c1 + b·c2 > bound hold, −1 if one clearly fails, and else 0. */
export const leastMargin = (conditions, point) => Math.min(1, ...conditions.map((each) => Math.sign(Number(marginOf(each, point).n))));

export function guaranteeAt({ rules }, point) {
  const side = leastMargin(rules[0], point) > 0 ? leastMargin(rules.flat(), point) : -1;
  return ["none", "repair", "exact"][side + 1];
}

/** The conditions under which no known state beats every maximum colouring. */
export const unbroken = ({ pieces, ceiling }) =>
  pieces.map(({ plane: [h0, h1, h2, unit] }) => [h1 - ceiling[1], h2 - ceiling[2], (h0 - ceiling[0]) * unit]);

/** The pieces that score most, and that score. Among equals the one with the most colours comes first. */
export function leaders(pieces, point) {
  const values = pieces.map((piece) => valueOf(piece.plane, point));
  const value = largest(values);
  const best = pieces.filter((_, index) => compare(values[index], value) === 0);
  return { value, best: best.sort((a, b) => b.plane[0] - a.plane[0]) };
}

/** Unless `proved`, `value` is a lower bound on the QUBO's optimum. */
export function readMap(map, point) {
  const { pinned, ceiling, pieces } = map;
  if (pinned && ["c1", "c2"].every((name) => compare(parse(pinned[name]), point[name]) === 0)) {
    return { outcome: pinned.outcome, value: valueOf(pinned.plane, point), proved: pinned.proved, winner: pinned };
  }
  const { value, best } = leaders(pieces, point);
  const [coloring, margin] = [pieces[0], leastMargin(map.safe, point)];
  const winner = best.find((piece) => piece !== coloring) ?? coloring;
  const bestIsKnown = String(coloring.plane) === String(ceiling);
  const proved = best.some((piece) => piece.proved) || (margin >= 0 && bestIsKnown);
  let outcome = "unknown";
  if (margin > 0) outcome = "exact";
  else if (compare(value, valueOf(ceiling, point)) > 0) outcome = "broken";
  else if (proved && bestIsKnown && winner !== coloring) outcome = "tied";
  return { outcome, value, proved, winner };
}

/** The positive t, rising, at which the verdict can change on the line from + t·step: four at most. */
export function crossings(map, from, step) {
  const ends = [unbroken(map), map.safe].flatMap((conditions) => {
    const sloped = conditions.flatMap(([a, b, bound]) => {
      const [margin, slope] = [marginOf([a, b, bound], from), combine([0, a, b], step)];
      return slope.n ? [{ rising: slope.n > 0n, at: fraction(-margin.n * slope.d, margin.d * slope.n) }] : [];
    });
    const [starts, stops] = [true, false].map((rising) => sloped.filter((each) => each.rising === rising).map(({ at }) => at).sort(compare));
    return [...starts.slice(-1), ...stops.slice(0, 1)];
  });
  return ends.sort(compare).filter((end, index) => end.n > 0n && (index === 0 || compare(end, ends[index - 1]) !== 0));
}

/** The same as one penalty moves and the other stays. */
export const thresholds = (map, point, name) =>
  crossings(map, { ...point, [name]: fraction(0) }, { c1: fraction(Number(name === "c1")), c2: fraction(Number(name === "c2")) });

export function meaningOf(outcome, { searching, mishap, custom }) {
  if (outcome === "unknown" && mishap) return `The search ${mishap} before it could tell.`;
  return {
    exact: "Every optimum is a maximum colouring.",
    tied: custom ? "Another state ties with the best maximum colouring." : "An infeasible state ties with the best colouring.",
    broken: custom ? "Another state beats every maximum colouring." : "An infeasible state beats every colouring.",
    unknown: searching ? "Searching for a proof or a witness…" : "The search found neither proof nor witness.",
  }[outcome];
}

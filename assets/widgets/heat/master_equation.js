// Moves populations along a ladder of levels, as mkcs_core/annealing/heat/master_equation.py does and explains.
import { bytesOf } from "../../lib/base64.js";

/**
 * @typedef {{ energies: number[], optimal: number[], couplings: string }} Rungs
 * @typedef {[first: number, second: number, at: number, gap: number, sweep: number, firstStrength: number, lastStrength: number, rest: number, swapped: number]} Crossing
 * @typedef {{ sources: number[], targets: number[], sizes: number[], crossings: Crossing[], cuts: number[] }} Stage
 * @typedef {{ stage: number, start: number, end: number, ns: number }} Move
 * @typedef {{ kt: number, coupling: number }} Bath
 * @typedef {{ stage: number, p: Float64Array }} State a number for each track of a stage
 * @typedef {[us: number, s: number]} Point
 */

export const GHZ_PER_MK = 0.020836619;
const GAMMA = 1 - Math.SQRT1_2;
const STEPS = 4;
const LOG_UNIT = 1e-3; // couplings come as whole multiples of this under e⁴
const MOST_KEPT_FACTORS = 700;

/**
 * The schedule, cut at every point of the grid.
 * @param {number[]} s
 * @param {Point[]} points
 * @returns {Move[]}
 */
export function movesOf(s, points) {
  return points.slice(1).flatMap(([t1, s1], index) => {
    const [t0, s0] = points[index];
    const inner = s.filter((at) => at > Math.min(s0, s1) && at < Math.max(s0, s1));
    const stops = [s0, ...(s1 > s0 ? inner : inner.reverse()), s1];
    return stops.slice(1).map((end, step) => {
      const start = stops[step];
      const stage = Math.min(s.findLastIndex((at) => at <= Math.min(start, end)), s.length - 2);
      const [low, width] = [s[stage], s[stage + 1] - s[stage]];
      return { stage, start: (start - low) / width, end: (end - low) / width, ns: 1000 * (t1 - t0) * (s1 === s0 ? 1 : (end - start) / (s1 - s0)) };
    });
  });
}

/**
 * The logarithms of the couplings under the diagonal, row by row.
 * @param {Rungs} rungs
 */
export function logCouplings({ couplings }) {
  return Float32Array.from(new Uint16Array(bytesOf(couplings).buffer), (code) => 4 - LOG_UNIT * code);
}

/** @type {(logs: Float32Array, i: number, j: number) => number} */
const between = (logs, i, j) => (i === j ? -Infinity : logs[i > j ? (i * (i - 1)) / 2 + j : (j * (j - 1)) / 2 + i]);

/**
 * @param {Rungs[]} rungs
 * @param {Float32Array[]} logs their `logCouplings`
 * @param {Stage[]} stages
 */
export function createLadder(rungs, logs, stages) {
  /** A drag of the pause changes only three moves, so the others' factors are kept. @type {Map<string, Float64Array>} */
  const kept = new Map();

  /** @type {(stage: number, x: number) => number[]} */
  const energies = (stage, x) =>
    stages[stage].sources.map((source, track) => (1 - x) * rungs[stage].energies[source] + x * rungs[stage + 1].energies[stages[stage].targets[track]]);

  /** 1 − γ·dt·W as its LU factors. Its diagonal dominates each column, so it needs no pivots. @type {(move: Move, bath: Bath) => Float64Array} */
  function factors(move, { kt, coupling }) {
    const { sources, targets, sizes, crossings } = stages[move.stage];
    const [n, x] = [sizes.length, (move.start + move.end) / 2];
    const [heights, a] = [energies(move.stage, x), new Float64Array(n * n)];
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) {
        const [first, last] = [between(logs[move.stage], sources[i], sources[j]), between(logs[move.stage + 1], targets[i], targets[j])];
        a[i * n + j] = Math.exp(x === 0 ? first : x === 1 ? last : (1 - x) * first + x * last);
      }
    }
    for (const crossing of crossings) {
      const [j, i, , , , , , rest] = crossing;
      a[i * n + j] = rest * a[i * n + j] + spike(crossing, move);
    }
    const factor = (GAMMA * move.ns * coupling) / STEPS;
    for (let i = 0; i < n; i++) {
      a[i * n + i] += 1;
      for (let j = 0; j < i; j++) {
        const [omega, link] = [heights[i] - heights[j], factor * a[i * n + j]];
        const upward = omega ? Math.abs(omega) / Math.expm1(Math.abs(omega) / kt) : kt;
        const toI = link * sizes[i] * (upward + Math.max(-omega, 0));
        const toJ = link * sizes[j] * (upward + Math.max(omega, 0));
        a[i * n + j] = -toI;
        a[j * n + i] = -toJ;
        a[j * n + j] += toI;
        a[i * n + i] += toJ;
      }
    }
    for (let k = 0; k < n; k++) {
      for (let i = k + 1; i < n; i++) {
        const multiple = (a[i * n + k] /= a[k * n + k]);
        if (multiple < -1e-16) for (let j = k + 1; j < n; j++) a[i * n + j] -= multiple * a[k * n + j];
      }
    }
    return a;
  }

  /** @type {(move: Move, bath: Bath) => Float64Array} */
  function keptFactors(move, bath) {
    const key = `${move.stage} ${move.start} ${move.end} ${move.ns.toPrecision(7)} ${bath.kt} ${bath.coupling}`;
    if (kept.size > MOST_KEPT_FACTORS) kept.clear();
    const found = kept.get(key) ?? factors(move, bath);
    kept.set(key, found);
    return found;
  }

  /** The same populations on the tracks of another stage. @type {(state: State, stage: number) => Float64Array} */
  function handedOver({ stage: at, p }, stage) {
    for (; at !== stage; at += Math.sign(stage - at)) {
      const [old, next] = [stages[at], stages[at + Math.sign(stage - at)]];
      const [leaving, entering] = stage > at ? [old.targets, next.sources] : [old.sources, next.targets];
      p = spread(byRung(leaving, p), entering, next.sizes);
    }
    return p.slice();
  }

  /**
   * With `backward`, the state is each track's chance of success times its size, and is carried back in time.
   * @type {(state: State, move: Move, bath: Bath, backward?: boolean) => State}
   */
  function moved(state, move, bath, backward = false) {
    const { stage, start, end, ns } = move;
    const inner = stages[stage].cuts.filter((cut) => cut > Math.min(start, end) && cut < Math.max(start, end));
    const stops = [start, ...(end > start ? inner : inner.reverse()), end];
    const pieces = inner.length ? stops.slice(1).map((to, index) => ({ stage, start: stops[index], end: to, ns: (ns * (to - stops[index])) / (end - start) })) : [move];
    return (backward ? pieces.reverse() : pieces).reduce((reached, piece) => stepped(reached, piece, bath, backward), state);
  }

  /** @type {(state: State, move: Move, bath: Bath, backward: boolean) => State} */
  function stepped(state, move, bath, backward) {
    const [p, a, stage] = [handedOver(state, move.stage), keptFactors(move, bath), stages[move.stage]];
    const [inner, solve] = [p.slice(), backward ? solveTransposed : solveFactored];
    for (let half = 0; half < 2; half++) {
      if (half) cross(p, stage, move, backward);
      if (backward) stage.sizes.forEach((size, i) => (p[i] /= size));
      for (let step = 0; step < STEPS / 2; step++) {
        inner.set(p);
        solve(a, inner);
        for (let i = 0; i < p.length; i++) p[i] += ((inner[i] - p[i]) * (1 - GAMMA)) / GAMMA;
        solve(a, p);
      }
      if (backward) stage.sizes.forEach((size, i) => (p[i] *= size));
    }
    return { stage: move.stage, p };
  }

  const last = stages.length - 1;
  const optimal = stages[last].targets.map((rung) => rungs[last + 1].optimal[rung]);
  return {
    stages,
    energies,
    handedOver,
    moved,
    /** The Gibbs state at s = 0, or at s = 1 these shares of the rungs. @type {(bath: Bath, start: number[] | null) => State} */
    begin({ kt }, start) {
      const { sources, targets, sizes } = stages[start ? last : 0];
      const p = start ? spread(start, targets, sizes) : Float64Array.from(sizes, (size, i) => size * Math.exp(-rungs[0].energies[sources[i]] / kt));
      const total = p.reduce((sum, value) => sum + value);
      return { stage: start ? last : 0, p: p.map((value) => value / total) };
    },
    /** What `moved` carries backward, at the end. @type {State} */
    goal: { stage: last, p: Float64Array.from(optimal, (share, i) => share * stages[last].sizes[i]) },
    /** The chance of success, from populations and the goal carried back to meet them. @type {(state: State, goal: State) => number} */
    success: (state, goal) => handedOver(state, goal.stage).reduce((sum, value, i) => sum + (value * goal.p[i]) / stages[goal.stage].sizes[i], 0),
  };
}

/** @typedef {ReturnType<typeof createLadder>} Ladder */

/** @type {(rungs: number[], values: ArrayLike<number>) => number[]} */
function byRung(rungs, values) {
  const sums = Array(Math.max(...rungs) + 1).fill(0);
  rungs.forEach((rung, track) => (sums[rung] += values[track]));
  return sums;
}

/** Each rung's share, split among its tracks by their sizes. @type {(shares: number[], rungs: number[], sizes: number[]) => Float64Array} */
function spread(shares, rungs, sizes) {
  const [levels, p] = [byRung(rungs, sizes), new Float64Array(rungs.length)];
  rungs.forEach((rung, track) => (p[track] = (shares[rung] * sizes[track]) / levels[rung]));
  return p;
}

/** @type {(crossing: Crossing, move: Move) => number} */
function spike([, , at, gap, sweep, firstStrength, lastStrength], move) {
  const [low, high] = [Math.min(move.start, move.end), Math.max(move.start, move.end)];
  const x = low < at && at < high ? at : (low + high) / 2;
  const [strength, near, far] = [firstStrength ** (1 - x) * lastStrength ** x, sweep * (low - at), sweep * (high - at)];
  if (far - near < 1e-6 * gap) return strength / (gap ** 2 + near ** 2);
  return (strength * Math.atan2(gap * (far - near), gap ** 2 + near * far)) / (gap * (far - near));
}

/** @type {(p: Float64Array, stage: Stage, move: Move, backward: boolean) => void} */
function cross(p, { sizes, crossings }, move, backward) {
  const [low, high] = [Math.min(move.start, move.end), Math.max(move.start, move.end)];
  for (const [i, j, at, gap, sweep, , , , swapped] of move.end > move.start !== backward ? crossings : crossings.toReversed()) {
    if (at < low || at >= high) continue;
    const keepsState = Math.exp((-((Math.PI * gap) ** 2) * move.ns) / (high - low) / sweep);
    const flow = Math.min(sizes[i], sizes[j]) * (p[i] / sizes[i] - p[j] / sizes[j]) * (swapped ? 1 - keepsState : keepsState);
    p[i] -= flow;
    p[j] += flow;
  }
}

/** @type {(a: Float64Array, v: Float64Array) => void} */
function solveFactored(a, v) {
  const n = v.length;
  for (let i = 1; i < n; i++) {
    let sum = v[i];
    for (let j = 0; j < i; j++) sum -= a[i * n + j] * v[j];
    v[i] = sum;
  }
  for (let i = n - 1; i >= 0; i--) {
    let sum = v[i];
    for (let j = i + 1; j < n; j++) sum -= a[i * n + j] * v[j];
    v[i] = sum / a[i * n + i];
  }
}

/** @type {(a: Float64Array, v: Float64Array) => void} */
function solveTransposed(a, v) {
  const n = v.length;
  for (let i = 0; i < n; i++) {
    const value = (v[i] /= a[i * n + i]);
    for (let j = i + 1; j < n; j++) v[j] -= a[i * n + j] * value;
  }
  for (let i = n - 1; i > 0; i--) for (let j = 0; j < i; j++) v[j] -= a[i * n + j] * v[i];
}

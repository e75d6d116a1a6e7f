// What the panel shows of a whole problem: its success, how that depends on a pause, and the populations.
import { pointsOf } from "./course.js";
import { createLadder, logCouplings, movesOf } from "./master_equation.js";

/**
 * @typedef {import("./master_equation.js").Bath} Bath
 * @typedef {import("./master_equation.js").Ladder} Ladder
 * @typedef {import("./master_equation.js").Move} Move
 * @typedef {import("./master_equation.js").Stage} Stage
 * @typedef {import("./master_equation.js").State} State
 * @typedef {import("./course.js").Course} Course
 * @typedef {{ qubits: number, levels: number, rungs: import("./master_equation.js").Rungs[], stages: Stage[], shorter: Stage[] | null, tail: number[][] }} Part
 * @typedef {{ s: number[], parts: Part[], leastErrorFactor: number, gridError: number }} Model
 * @typedef {{ part: number, start: number[] | null, copies: number }} Run
 * @typedef {{ us: number, s: number, move: Move, p: Float64Array, before: Float64Array }} Frame
 */

const PAUSE_FRAMES = 24;
// The state is frozen once the level that it is in decides this much of its chance of success.
const FROZEN = 0.9;

/** @type {(share: number) => number} */
const asShare = (share) => Math.min(Math.max(share, 0), 1);

/** @type {(ladder: Ladder, state: State, moves: Move[], bath: Bath, backward?: boolean) => State[]} */
const along = (ladder, state, moves, bath, backward) => [state, ...moves.map((move) => (state = ladder.moved(state, move, bath, backward)))];

/** @param {Model} model */
export function createSimulation({ s, parts, leastErrorFactor, gridError }) {
  const ladders = parts.map(({ rungs, stages, shorter }) => {
    const logs = rungs.map(logCouplings);
    return { whole: createLadder(rungs, logs, stages), shorter: shorter && createLadder(rungs, logs, shorter) };
  });
  /** @type {(course: Course) => Move[]} */
  const movesIn = (course) => movesOf(s, pointsOf(course));
  /** @type {(move: Move, share: number) => number} */
  const sAt = ({ stage }, share) => s[stage] + share * (s[stage + 1] - s[stage]);

  /** @type {(ladder: Ladder, moves: Move[], bath: Bath, start: number[] | null) => number} */
  const successOn = (ladder, moves, bath, start) => asShare(ladder.success(along(ladder, ladder.begin(bath, start), moves, bath)[moves.length], ladder.goal));

  return {
    s,
    parts,
    /** The ladder that is drawn: that of the largest component. */
    shown: ladders[0].whole,

    /** @type {(course: Course, bath: Bath, runs: Run[]) => { value: number, error: number }} */
    success(course, bath, runs) {
      const moves = movesIn(course);
      let [value, least, most] = [1, 1, 1];
      for (const { part, start, copies } of runs) {
        const { whole, shorter } = ladders[part];
        const own = successOn(whole, moves, bath, start);
        const [measured, leftOut] = [1, 2].map((column) => parts[part].tail.reduce((sum, row) => sum + row[column] * Math.exp(-row[0] / bath.kt), 0));
        const factor = Math.max(leastErrorFactor, leftOut / Math.max(measured, 1));
        const error = factor * Math.abs(shorter ? own - successOn(shorter, moves, bath, start) : 0) + gridError * own * (1 - own);
        [value, least, most] = [value * own ** copies, least * asShare(own - error) ** copies, most * asShare(own + error) ** copies];
      }
      return { value, error: Math.max(most - value, value - least) };
    },

    /**
     * Success against the place of the pause, or of a reverse anneal's turn. One pass brings the populations
     * to every place, and another carries the goal back to it.
     * @type {(course: Course, bath: Bath, runs: Run[]) => { s: number[], success: number[] }}
     */
    againstPause(course, bath, runs) {
      const rising = movesIn({ ...course, reverse: false, pause_us: 0 });
      const falling = rising.toReversed().map((move) => ({ ...move, start: move.end, end: move.start, ns: 1000 * course.anneal_us * (sAt(move, move.end) - sAt(move, move.start)) }));
      const success = rising.map(() => 1);
      for (const { part, start, copies } of runs) {
        const ladder = ladders[part].whole;
        const states = along(ladder, ladder.begin(bath, start), course.reverse ? falling : rising, bath);
        const goals = along(ladder, ladder.goal, rising.toReversed(), bath, true).reverse();
        if (course.reverse) states.reverse();
        rising.forEach((move, index) => {
          const paused = ladder.moved(states[index], { ...move, end: move.start, ns: 1000 * course.pause_us }, bath);
          success[index] *= asShare(ladder.success(paused, goals[index])) ** copies;
        });
      }
      return { s: rising.map((move) => sAt(move, move.start)), success };
    },

    /**
     * The populations of the ladder that is drawn, and the s from which they are frozen.
     * @type {(course: Course, bath: Bath, runs: Run[]) => { frames: Frame[], frozenAt: number }}
     */
    history(course, bath, [{ start }]) {
      const ladder = ladders[0].whole;
      const moves = movesIn(course).flatMap((move) => (move.start === move.end ? Array(PAUSE_FRAMES).fill({ ...move, ns: move.ns / PAUSE_FRAMES }) : move));
      const states = along(ladder, ladder.begin(bath, start), moves, bath);
      const goals = along(ladder, ladder.goal, moves.toReversed(), bath, true).reverse();
      const fates = along(ladder, ladder.goal, moves.toReversed(), { ...bath, coupling: 0 }, true).reverse();
      let [us, frozenAt] = [0, course.reverse ? course.pause_s : 0];
      const frames = moves.map((move, index) => {
        const [before, { p }] = [ladder.handedOver(states[index], move.stage), states[index + 1]];
        if (memoryOf(before, goals[index].p, fates[index].p, ladder.stages[move.stage].sizes) < FROZEN) frozenAt = sAt(move, move.end);
        return { us: (us += move.ns / 1000), s: sAt(move, move.end), move, p, before };
      });
      return { frames, frozenAt };
    },
  };
}

/** @typedef {ReturnType<typeof createSimulation>} Simulation */

/**
 * How much likelier success is from the levels that would end optimal without a bath, than from the others.
 * @type {(p: Float64Array, goal: Float64Array, fate: Float64Array, sizes: number[]) => number}
 */
function memoryOf(p, goal, fate, sizes) {
  const [bound, astray] = [true, false].map((wanted) => {
    let [weight, sum] = [0, 0];
    sizes.forEach((size, track) => {
      // A level that is all but empty counts by its place in the order.
      const own = fate[track] > size / 2 === wanted ? Math.max(p[track], 1e-9 * 0.5 ** track) : 0;
      [weight, sum] = [weight + own, sum + (own * goal[track]) / size];
    });
    return weight ? sum / weight : Number(wanted);
  });
  return bound - astray;
}

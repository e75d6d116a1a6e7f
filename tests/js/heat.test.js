import assert from "node:assert/strict";
import { test } from "node:test";
import { lengthOf, plain, pointsOf } from "../../assets/widgets/heat/course.js";
import { createSimulation } from "../../assets/widgets/heat/simulation.js";

const RUNS = [{ part: 0, start: null, copies: 1 }];
/** @type {(found: number, expected: number, allowed?: number) => void} */
const near = (found, expected, allowed = 0.003) => assert.ok(Math.abs(found - expected) < allowed, `${found} is not ${expected}`);

/**
 * Two levels 1 GHz apart throughout, the lower one optimal, whose coupling is e^`log`.
 * @param {number} log
 * @param {import("../../assets/widgets/heat/master_equation.js").Crossing[]} crossings
 */
function twoLevels(log, crossings = []) {
  const couplings = Buffer.from(Uint16Array.of(1000 * (4 - log)).buffer).toString("base64");
  const rungs = { energies: [0, 1], optimal: [1, 0], couplings };
  const stages = [{ sources: [0, 1], targets: [0, 1], sizes: [1, 1], crossings, cuts: [0.25] }];
  return createSimulation({ s: [0, 1], parts: [{ qubits: 1, levels: 2, rungs: [rungs, rungs], stages, shorter: null, tail: [] }], leastErrorFactor: 2, gridError: 0 });
}

test("an excited level decays at the golden-rule rate towards the Gibbs state", () => {
  const [kt, coupling, course] = [0.5, 0.1, { ...plain(2), reverse: true, pause_s: 0.5, pause_us: 3 }];
  const rate = (coupling * Math.exp(-6)) / Math.tanh(1 / 2 / kt);
  const expected = (1 - Math.exp(-5000 * rate)) / (1 + Math.exp(-1 / kt));
  near(twoLevels(-6).success(course, { kt, coupling }, [{ ...RUNS[0], start: [0, 1] }]).value, expected);
});

test("a crossing keeps the order of the levels with the Landau–Zener probability", () => {
  const [gap, sweep] = [0.01, 2];
  const found = twoLevels(-6, [[0, 1, 0.5, gap, sweep, 0, 0, 1, 0]]).success(plain(1), { kt: 0.01, coupling: 0 }, RUNS);
  near(found.value, 1 - Math.exp(-(Math.PI ** 2 * gap ** 2) / (sweep / 1000)), 1e-9);
});

test("copies of a component must all succeed", () => {
  near(twoLevels(0).success(plain(1), { kt: 1, coupling: 0.1 }, [{ ...RUNS[0], copies: 3 }]).value, (1 + Math.exp(-1)) ** -3);
});

test("a pause holds s, and a quench never slows an anneal", () => {
  const course = { anneal_us: 20, pause_s: 0.25, pause_us: 100, quench_s: 0.5, reverse: false };
  assert.deepEqual(pointsOf(course), [[0, 0], [5, 0.25], [105, 0.25], [110, 0.5], [110.5, 1]]);
  assert.equal(lengthOf({ ...plain(0.5), quench_s: 0.5 }), 0.5);
});

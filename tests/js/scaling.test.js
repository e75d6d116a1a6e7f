import assert from "node:assert/strict";
import { test } from "node:test";
import { scaledReward } from "../../assets/widgets/penalties/scaling.js";

const CHIP = { h: [-4, 4], j: [-2, 1] };
// The parts are in quarters, so here h = c2 − 1/2 and J = c1 / 4.
const TERMS = { diagonal: [[-2, 0, 4, 4]], couplers: [[0, 1, 0, 4]] };

test("the term that fills its range first sets the scale", () => {
  assert.equal(scaledReward(TERMS, CHIP, 8, 0.5), 0.5 / 2);
  assert.equal(scaledReward(TERMS, CHIP, 8, 16.5), 0.5 / 4);
});

test("a negative term is measured against the lower end of its range", () => {
  assert.equal(scaledReward({ diagonal: [], couplers: [[0, -1, 0, 4]] }, CHIP, 8, 1), 0.5);
});

test("a model without terms is not scaled", () => {
  assert.equal(scaledReward({ diagonal: [], couplers: [] }, CHIP, 2, 2), 0.5);
});

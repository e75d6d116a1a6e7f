import assert from "node:assert/strict";
import { test } from "node:test";
import { gapAxis, gapText, playingSpeed, zoomWindow } from "../../assets/widgets/spectrum/gap_view.js";
import { createTally } from "../../assets/widgets/spectrum/measurements.js";

const S = [0, 0.45, 0.49, 0.5, 0.51, 0.55, 1];

test("the zoom is as narrow as the dip", () => {
  const needle = zoomWindow(S, { value: 0.01, sStar: 0.5, curve: [9, 1.5, 0.3, 0.01, 0.3, 1.5, 6] });
  assert.deepEqual(needle, [0.49, 0.51]);
  assert.deepEqual(zoomWindow(S, { value: 1.5, sStar: 0.5, curve: [9, 1.7, 1.5, 1.5, 1.5, 1.7, 6] }), [0.38, 0.62]);
  assert.deepEqual(zoomWindow(S, { value: null, sStar: null, curve: [] }), [0, 1]);
});

test("playing slows at a narrow gap, but never stops", () => {
  const usual = playingSpeed([0, 1], null);
  assert.equal(playingSpeed([0, 1], 1.9), usual);
  assert.ok(Math.abs(playingSpeed([0, 1], 0.06) - usual / 10) < 1e-12);
  assert.ok(playingSpeed([0, 1], 0) > 0);
});

test("a logarithmic axis has a tick for each power of ten, and a floor", () => {
  const { height, options } = gapAxis(true, 0.017, 10);
  assert.deepEqual(options.yTicks?.map(options.yFormat), ["0.01", "0.1", "1", "10"]);
  assert.equal(height(0), -3);
});

test("an estimate shows only the digits that it has earned", () => {
  assert.deepEqual([gapText(1.1623, null), gapText(1.1623, 0.2), gapText(1.1623, 0.004)], ["1.16", "≈ 1.2", "≈ 1.16"]);
});

test("a tally uses each draw once, from the point that s is at", () => {
  // One vertex and two colours. At s = 0: infeasible 11, feasible 00. At s = 1: optimal 10, optimal 10.
  const measurements = { s: [0, 1], count: 2, bits: btoa(String.fromCharCode(0b1011_0100, 0b0010_0010)) };
  const [start, end] = [0, 1].map((s) => createTally(measurements, { vertices: 1, k: 2, s }, () => 0.2));
  assert.deepEqual(start.measure(), { colors: [[1, 2]], kind: "infeasible", copies: 1 });
  assert.deepEqual(start.measure(), { colors: [[]], kind: "feasible", copies: 1 });
  assert.deepEqual([start.full, start.kindShares()], [true, [0, 0.5, 0.5]]);
  end.measure();
  end.measure();
  assert.deepEqual(end.outcomes(), [{ colors: [[1]], kind: "optimal", copies: 2 }]);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { percent } from "../../assets/lib/text.js";

test("only none and all read as 0% and 100%", () => {
  const shares = [0, 1e-7, 0.0004, 0.254, 0.996, 1 - 1e-7, 1 - 1e-15, -0.001, -1e-7, 1.004];
  const written = ["0%", "<0.001%", "0.04%", "25%", "99.6%", ">99.999%", "100%", "−0.1%", ">−0.001%", "100.4%"];
  assert.deepEqual(shares.map((share) => percent(share)), written);
});

test("a narrow place gets a bound instead of more decimals", () => {
  assert.equal(percent(0.996, 0, { mostDigits: 0 }), ">99%");
  assert.equal(percent(0.254, 1), "25.4%");
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { coefficient, compare, format, fraction, parse, show } from "../../assets/widgets/penalty_controls/rational.js";

test("a fraction is in lowest terms, with its sign on top", () => {
  assert.deepEqual(fraction(6, -4), { n: -3n, d: 2n });
  assert.deepEqual(fraction(0n, 7n), { n: 0n, d: 1n });
});

test("every spelling of a penalty gives the same fraction", () => {
  for (const text of ["1.5", " 1,5 ", "3/2", "6/4", "+1.50", "15e-1", ".15E1"])
    assert.deepEqual(parse(text), { n: 3n, d: 2n }, text);
});

test("text that is no number, or may hold a thousands separator, is refused", () => {
  for (const text of ["", ".", "1/0", "1.5/2", "1e", "Infinity", "0x10", "1,000"]) assert.equal(parse(text), null, text);
});

test("comparison is exact where floats are not", () => {
  assert.equal(compare(parse("1.00000000000000000001"), fraction(1)), 1);
  assert.equal(compare(parse("0.33333333333333333333"), fraction(1, 3)), -1);
  assert.equal(compare(parse("0.1"), fraction(1, 10)), 0);
});

test("the text in a link reads back as the same fraction", () => {
  for (let n = -40; n <= 100; n++)
    for (let d = 1; d <= 40; d++) assert.deepEqual(parse(format(fraction(n, d))), fraction(n, d));
  assert.deepEqual([fraction(100), fraction(1, 8), fraction(2, 3)].map(format), ["100", "0.125", "2/3"]);
});

test("an unwieldy fraction is shown rounded, with a true minus sign", () => {
  assert.deepEqual([fraction(-2, 3), fraction(-100, 301)].map(show), ["−2/3", "−0.332…"]);
});

test("a coefficient is p0 + p1·c1 + p2·c2 over its denominator", () => {
  assert.deepEqual(coefficient([4, -8, 2, 4], { c1: fraction(1, 3), c2: fraction(5, 2) }), { n: 19n, d: 12n });
});

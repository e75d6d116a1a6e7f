import assert from "node:assert/strict";
import { test } from "node:test";
import { conditionText, judge, sameSetting } from "../../assets/widgets/goal/checking.js";
import { createSolutions } from "../../assets/widgets/goal/solutions.js";

/**
 * @param {string} relation
 * @param {string} value
 */
const condition = (relation, value, more = {}) => ({ name: "gap", title: "gap", unit: "", words: null, page: null, given: null, relation, value, ...more });

test("a number meets a condition only with its whole error bar", () => {
  const states = [0.3, 0.45, 0.55, 0.7].map((value) => judge(condition("<", "0.5"), { value, error: 0.1 }));
  assert.deepEqual(states, ["met", "rough", "rough", "unmet"]);
  assert.deepEqual(["=", "!="].map((relation) => judge(condition(relation, "0.5"), { value: 0.5, error: 0.1 })), ["rough", "rough"]);
});

test("penalties are compared exactly", () => {
  const states = ["2/3", "0.666666667", "0.666666666"].map((value) => judge(condition("<=", "2/3"), { value }));
  assert.deepEqual(states, ["met", "unmet", "met"]);
  assert.deepEqual([sameSetting("3/2", "1.5"), sameSetting("", "0"), sameSetting("path:3", "path:4")], [true, false, false]);
});

test("what is not known meets nothing, not even a denial", () => {
  assert.deepEqual([null, undefined].map((fact) => judge(condition("!=", "broken", { words: "Broken" }), fact)), ["pending", "pending"]);
});

test("a form is known by its kind or by its formulas", () => {
  const fact = { value: "custom", also: "x*y; m" };
  assert.deepEqual(["custom", "x*y; m", "linear"].map((value) => judge(condition("=", value, { words: value }), fact)), ["met", "met", "unmet"]);
});

test("a share reads as a percentage", () => {
  assert.equal(conditionText(condition(">=", "0.88", { title: "success", unit: "%" })), "success ≥ 88%");
});

test("solutions of version 1 are read, and are kept in memory where storage is refused", () => {
  const solution = { path: "/penalties", query: { c1: "1/3" }, at: "2026-12-21T09:00:00.000Z" };
  const stored = JSON.stringify({ version: 1, solved: { a: solution, damaged: 3 } });
  const solutions = createSolutions(() => ({ getItem: () => stored, setItem: () => assert.fail("full") }));
  solutions.keep("b", solution);
  assert.deepEqual([solutions.all(), solutions.isStored()], [{ a: solution, b: solution }, false]);
});

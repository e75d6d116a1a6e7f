import assert from "node:assert/strict";
import { test } from "node:test";
import { edgeText, readEdgeText } from "../../assets/widgets/editor/edge_text.js";

/** @param {string} text */
const read = (text) => readEdgeText(text, 20);

test("edges are written in order, then the isolated vertices", () => {
  const graph = { labels: ["a", "b", "New York", "d"], edges: [[1, 2], [0, 1]] };
  assert.equal(edgeText(graph), 'a - b\nb - "New York"\nd\n');
});

test("labels with punctuation read back unchanged", () => {
  for (const label of ["Jean-Luc", 'say "hi"', "a, b", "(0, 1)", "x->y", "Zoë"]) {
    const { names, pairs, remark } = read(edgeText({ labels: ["!", label, "alone"], edges: [[0, 1]] }));
    assert.deepEqual([[...names], pairs, remark], [["!", label, "alone"], [["!", label]], ""]);
  }
});

test("a path reads the same however it is typed", () => {
  for (const text of ["a - b - c", "a-b, b-c", "a b\nb c", "b,a\r\n\r\nc\tb", "a – b; c -- b"])
    assert.deepEqual(read(text).pairs, [["a", "b"], ["b", "c"]], text);
});

test("what is dropped gets a remark", () => {
  assert.equal(read("a -> b").remark, "Directions are dropped.");
  const { pairs, remark } = read("a - b\nb - a");
  assert.deepEqual(pairs, [["a", "b"]]);
  assert.match(remark, /^Line 2 repeats/);
});

test("a fault names its line and its cause", () => {
  const causes = {
    "a -": "lacks one of its ends",
    "a - a": "joined to itself",
    '"a - b': "never closed",
    "a b c": "has two ends",
    ["x".repeat(21)]: "at most 20 characters",
  };
  for (const [line, cause] of Object.entries(causes))
    assert.match(read(`p - q\n${line}`).fault, new RegExp(`^Line 2: .*${cause}`));
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { createDraft, EMPTY_TOUR, moved } from "../../assets/widgets/tour_editor/draft.js";
import { findView, recordedValues } from "../../assets/widgets/recorded/views.js";

/** @param {string} title */
const step = (title) => ({ title, text: "", page: "graph", settings: {} });

/** @param {string | null} text */
function storageWith(text = null) {
  const storage = { getItem: () => text, setItem: (/** @type {string} */ _key, /** @type {string} */ next) => void (text = next) };
  return () => storage;
}

test("a step moves to its place in either direction", () => {
  const steps = [..."abc"].map(step);
  const order = (/** @type {number} */ from, /** @type {number} */ to) => moved(steps, from, to).map(({ title }) => title).join("");
  assert.deepEqual([order(0, 2), order(2, 0), order(1, 2)], ["bca", "cab", "acb"]);
});

test("typing is one step for undo, and a new page finds the draft", () => {
  const storage = storageWith();
  const draft = createDraft(storage);
  draft.edit({ steps: [step("a")] });
  for (const title of ["O", "Od", "Odd"]) draft.edit({ title }, "name");
  draft.undo();
  assert.deepEqual(draft.tour(), { ...EMPTY_TOUR, steps: [step("a")] });
  draft.redo();
  assert.deepEqual(createDraft(storage).tour(), { ...EMPTY_TOUR, title: "Odd", steps: [step("a")] });
});

test("another tab's edit is taken over, and can be undone", () => {
  const storage = storageWith();
  const [here, there] = [createDraft(storage), createDraft(storage)];
  there.edit({ title: "There" });
  assert.deepEqual([here.reload(), here.reload(), here.tour().title], [true, false, "There"]);
  here.undo();
  assert.equal(here.tour().title, EMPTY_TOUR.title);
});

test("damaged storage gives an empty draft, and refused storage is reported", () => {
  for (const text of ["{", "null", '{"steps": [1]}']) assert.deepEqual(createDraft(storageWith(text)).tour(), EMPTY_TOUR);
  const draft = createDraft(() => assert.fail("switched off"));
  draft.edit({ title: "Kept in memory" });
  assert.deepEqual([draft.isStored(), draft.tour().title], [false, "Kept in memory"]);
});

test("only a view with the same settings answers, live ones aside", () => {
  const defaults = { k: "2", c1: "2", noise: "1", file: "", present: "0" };
  const recorded = { live: ["c1"], views: [{ query: {} }, { query: { k: "3" } }, { query: { k: "3", noise: "0" } }] };
  const queries = [{ c1: "0.5", present: "1" }, { k: 3, noise: "1.0" }, { k: "3", noise: "0" }, { noise: "0" }, { file: "0" }];
  assert.deepEqual(queries.map((query) => findView(recorded, query, defaults)), [0, 1, 2, -1, -1]);
  assert.deepEqual(["c1", "k", "noise"].map((name) => recordedValues(recorded, {}, defaults, name)), [null, ["2", "3"], ["1"]]);
});

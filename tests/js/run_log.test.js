import assert from "node:assert/strict";
import { test } from "node:test";
import { createRunLog, linked } from "../../assets/widgets/sampling/run_log.js";

/** @param {string[]} penalties */
const runs = (penalties, early = false) => linked({ graph: "cycle:5", entries: penalties.map((c1) => ({ row: {}, link: { c1 }, csv: `${c1}\n`, early })) });

/** @param {string | null} text */
function storageHolding(text = null) {
  const storage = { getItem: () => text, setItem: (/** @type {string} */ _, /** @type {string} */ value) => void (text = value) };
  return () => storage;
}

test("finished runs are listed once, the oldest go first, and a new page finds them", () => {
  const storage = storageHolding();
  const log = createRunLog(storage);
  log.add(runs(["9"], true), 2);
  log.add(runs(["1", "2"]), 2);
  log.add(runs(["2", "3"]), 2);
  assert.equal(createRunLog(storage).csv("c1\n"), "run,c1\n2,2\n3,3\n");
  assert.deepEqual(log.numbersOf(runs(["3"])), [3]);
  assert.deepEqual(log.rows()[0].link, { c1: "2", graph: "cycle:5" });
});

test("a cleared run stays away until it is opened again", () => {
  const log = createRunLog(storageHolding());
  log.add(runs(["1"]), 9);
  log.clear();
  log.add(runs(["1"]), 9);
  assert.equal(log.rows().length, 0);
  log.add(runs(["2"]), 9);
  log.add(runs(["1"]), 9);
  assert.equal(log.csv(""), "run,1,2\n2,1\n");
});

test("damaged or missing storage costs only the earlier runs", () => {
  for (const storage of [storageHolding("{"), storageHolding("[1]"), storageHolding("{}"), () => assert.fail("switched off")]) {
    const log = createRunLog(storage);
    log.add(runs(["1"]), 9);
    assert.equal(log.rows().length, 1);
  }
});

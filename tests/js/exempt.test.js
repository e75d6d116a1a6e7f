import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import { EXEMPT } from "../../scripts/javascript/exempt.js";

test("each line of the exempt list names one file that exists", () => {
  const root = new URL("../../", import.meta.url);
  const missing = EXEMPT.filter((path) => !statSync(new URL(path, root), { throwIfNoEntry: false })?.isFile());
  assert.deepEqual(missing, []);
  assert.equal(new Set(EXEMPT).size, EXEMPT.length);
});

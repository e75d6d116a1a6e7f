import assert from "node:assert/strict";
import { test } from "node:test";
import { createOutbox } from "../../assets/widgets/frame/outbox.js";

/** Each word of the story is a method of the outbox, or else a message. Gives what went out, and "!" for a loss. */
function play(/** @type {string} */ story) {
  const { post, ...methods } = createOutbox();
  /** @type {string[]} */
  const sent = [];
  for (const word of story.split(" ")) {
    const method = Object.entries(methods).find(([name]) => name === word)?.[1];
    if (!method) post(word, () => sent.push(word));
    else if (method() === false) sent.push("!");
  }
  return sent.join(" ");
}

test("a message waits for the connection, and is repeated only if it may be lost", () => {
  assert.equal(play("close file save acknowledge reopen"), "file save");
  assert.equal(play("save acknowledge close reopen"), "save");
  assert.equal(play("save close reopen close reopen acknowledge close reopen"), "save save save");
});

test("an order to the QPU goes out at its click or never", () => {
  assert.equal(play("order close reopen"), "order !");
  assert.equal(play("close order reopen close reopen"), "!");
});

test("a message is for the view in which it was made", () => {
  assert.equal(play("close save leaveView open reopen"), "open !");
  assert.equal(play("save leaveView close reopen"), "save !");
  assert.equal(play("poll leaveView close poll reopen"), "poll");
});

// What widgets ask of the server, kept until it has arrived.

const ASKED_AGAIN_ANYWAY = "poll";
const SPENDS_QUOTA = "order";

export function createOutbox() {
  /** @type {{ send: () => void, sent: boolean, repeatable: boolean }[]} */
  let waiting = [];
  let open = true;

  return {
    /**
     * @param {string} name
     * @param {() => void} send
     */
    post(name, send) {
      if (open) send();
      if (name !== ASKED_AGAIN_ANYWAY) waiting.push({ send, sent: open, repeatable: name !== SPENDS_QUOTA });
    },
    /** The server spoke, so it has what was sent. */
    acknowledge() {
      waiting = waiting.filter(({ sent }) => !sent);
    },
    /** A late Save, say, would save another view than the one that was meant. */
    leaveView() {
      for (const message of waiting) message.repeatable = false;
    },
    isEmpty: () => !waiting.length,
    close() {
      open = false;
      for (const message of waiting) message.sent = false;
    },
    /** Sends what has waited. False if something had to be given up. */
    reopen() {
      const whole = waiting.every(({ repeatable }) => repeatable);
      open = true;
      waiting = waiting.filter(({ repeatable }) => repeatable).map((message) => ({ ...message, sent: true }));
      for (const { send } of waiting) send();
      return whole;
    },
  };
}

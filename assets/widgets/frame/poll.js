// Asks the server for news of the page's jobs. Streamlit's own timer is not used: a tick of it that arrives
// as a run ends makes the server drop that run's last messages, and the next timer with them.
import { isAnswered } from "./frame.js";

const IDLE = '[data-test-script-state="notRunning"][data-test-connection-state="CONNECTED"]';
const BUSY_MS = 25;
const LOST_MS = 5000;

/**
 * One question at a time, and none while the server owes the page a run. Each names the last run that
 * arrived here, so that the server can tell if a later one went missing.
 * @param {HTMLElement} root
 * @param {{ send: (name: string, value: number) => void }} server
 */
export default function create(root, { send }) {
  let timer = 0;

  /**
   * @param {number} run
   * @param {number} milliseconds
   */
  function askAfter(run, milliseconds) {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (!root.isConnected) return;
      const ready = isAnswered() && document.querySelector(IDLE);
      if (ready) send("poll", run);
      askAfter(run, ready ? LOST_MS : BUSY_MS);
    }, milliseconds);
  }

  return {
    /** @param {{ run: number, pause: number }} data */
    update: ({ run, pause }) => askAfter(run, 1000 * pause),
    destroy: () => clearTimeout(timer),
  };
}

// Listens in on Streamlit's socket. Behind a closed lid or weak Wi-Fi it stays open and merely falls silent,
// which Streamlit does not notice.
const SILENT_MS = 3000;
const DEAD_MS = 30_000;

/**
 * The server answers all that it is sent. `onSilence` hears when it has not, and `onMessage` when it does.
 * @param {{ onSend: () => void, onMessage: () => void, onSilence: () => void }} listeners
 */
export function watchSocket({ onSend, onMessage, onSilence }) {
  /** @type {number[]} */
  const timers = [];
  const stopWaiting = () => timers.splice(0).forEach(clearTimeout);

  function heard() {
    stopWaiting();
    onMessage();
  }

  /** Streamlit then makes a new connection. A real `close()` would wait for the server's reply. */
  function giveUp(/** @type {WebSocket} */ socket) {
    if (!socket.bufferedAmount) socket.dispatchEvent(new CloseEvent("close")); // else a file is still going up
  }

  const { send } = WebSocket.prototype;
  WebSocket.prototype.send = function (data) {
    this.addEventListener("message", heard);
    this.addEventListener("close", stopWaiting);
    if (!timers.length) timers.push(setTimeout(onSilence, SILENT_MS), setInterval(giveUp, DEAD_MS, this));
    onSend();
    send.call(this, data);
  };
}

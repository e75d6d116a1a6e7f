// Says when the server cannot be reached, marks what is out of date, and catches up when it is back.
//
// The banner comes at once if the connection is cut, and after 3 s if a request goes unanswered. After 30 s of
// silence the browser makes a new connection. Meanwhile the rail, the pages and the tour still change the address,
// and Streamlit's own controls are switched off. Other requests wait, and are sent on return unless the view has
// changed since. An order to the QPU is never sent late or twice: a notice asks for it again.
import { html, set } from "../../lib/dom.js";
import { postThrough } from "../../lib/mount.js";
import { currentQuery } from "../../lib/view.js";
import { createOutbox } from "./outbox.js";
import { watchSocket } from "./socket_watch.js";

const TITLES = {
  lost: "No connection to the server.",
  silent: "No answer from the server yet.",
  returning: "Connected again.",
};
const NOT_DONE = "A request of yours did not get through while the connection was down. Please make it again.";
const FORGOTTEN = "You were away for so long that the server dropped your running work and results files. Start or open them again if they are missing.";
const GIVEN_UP = "Reload the page. Your view is kept.";
const CATCHING_UP = "catching up";
const RUN_SHOWS_MS = 100; // from a run's first message until Streamlit has marked the page as running

/**
 * @param {() => boolean} isAnswered Whether the page is that of the address.
 * @param {(text: string) => void} notify
 */
export function createConnection(isAnswered, notify) {
  const app = /** @type {HTMLElement} */ (document.querySelector('[data-testid="stApp"]'));
  const element = html("div", { class: "connection", "aria-live": "polite", "data-testid": "connection" });
  const outbox = createOutbox();
  postThrough(outbox.post);
  /** @type {keyof typeof TITLES | null} */
  let trouble = null;
  let session = "";
  let [awaitsReply, lostClick, hadWork, runBegan, lacksCode] = [false, false, false, false, false];

  /** @param {typeof trouble} next */
  function show(next) {
    // A browser never asks twice for a module that failed to load. Popovers load theirs as they open.
    if (lacksCode && next !== "lost" && next !== "silent") return location.reload();
    for (const popover of app.querySelectorAll('[data-testid="stPopover"]')) set(popover, { inert: next === "lost" });
    trouble = next;
    const outdated = trouble !== null && !isAnswered();
    set(document.documentElement, { "data-connection": trouble, "data-outdated": outdated });
    if (!trouble) return element.replaceChildren();
    const outlook = outdated ? "What is greyed out is from before your change." : "The page will catch up by itself.";
    const advice = app.dataset.testConnectionState === "DISCONNECTED_FOREVER" ? GIVEN_UP : outlook;
    element.replaceChildren(html("b", {}, TITLES[trouble]), " ", trouble === "returning" ? "Catching up…" : advice);
  }

  function onLoss() {
    const polling = document.querySelector(".st-key-mkcs-waiting") !== null;
    hadWork = polling || currentQuery().study_source === "file";
    // What is unanswered and not ours came from one of Streamlit's controls, which we cannot press again.
    lostClick ||= awaitsReply && trouble !== "returning" && !polling && isAnswered() && outbox.isEmpty();
    show("lost");
    outbox.close();
  }

  /** Streamlit drops what happened meanwhile, and a server that has forgotten us has no downloads until a run. */
  function onReturn() {
    runBegan = false;
    show("returning");
    dispatchEvent(new PopStateEvent("popstate", { state: CATCHING_UP }));
  }

  /** Only a run tells a new session what our messages mean, so they wait for its end. */
  function finishReturn() {
    if (trouble !== "returning" || !runBegan || app.dataset.testScriptState !== "notRunning" || !isAnswered()) return;
    show(null);
    if (!outbox.reopen() || lostClick) notify(NOT_DONE);
    lostClick = false;
  }

  new MutationObserver(() => {
    const connected = app.dataset.testConnectionState === "CONNECTED";
    if (trouble === "lost") return connected && onReturn();
    return connected ? finishReturn() : onLoss();
  }).observe(app, { attributeFilter: ["data-test-connection-state", "data-test-script-state"] });

  // Streamlit's own dialog would block the pictures, which still work, and advises `streamlit run`.
  new MutationObserver(() => {
    const close = trouble === "lost" && document.querySelector('[data-testid="stDialog"] [aria-label="Close"]');
    if (close instanceof HTMLElement) close.click();
  }).observe(document.body, { childList: true });

  watchSocket({
    onSend: () => (awaitsReply = true),
    onMessage() {
      awaitsReply = false;
      outbox.acknowledge();
      if (trouble === "silent") show(null);
      if (trouble === "returning") setTimeout(() => ((runBegan = true), finishReturn()), RUN_SHOWS_MS);
    },
    onSilence: () => trouble ?? show("silent"),
  });
  addEventListener("popstate", ({ state }) => {
    if (state !== CATCHING_UP) outbox.leaveView();
    if (trouble) show(trouble);
  });
  addEventListener("vite:preloadError", () => (lacksCode = true));

  return {
    element,
    /** @param {{ session: string }} data */
    update(data) {
      if (hadWork && data.session !== session) notify(FORGOTTEN);
      [session, hadWork] = [data.session, false];
      finishReturn();
    },
  };
}

// A page learns of its jobs through Streamlit's timed reruns. Should those ever stop, as on a very
// busy server, the page would wait for ever. So a waiting page that has gone still is run again.
const WAITING = '.st-key-mkcs-waiting, [class*="st-key-job-"]:has([class*="-cancel"]), [data-stale="true"]';
const IDLE = '[data-test-script-state="notRunning"]';
const PATIENCE_SECONDS = 3;

export function watchPolling(wake) {
  let [last, stillFor] = ["", 0];
  setInterval(() => {
    const waiting = [...document.querySelectorAll(WAITING)];
    const text = waiting.map((element) => element.textContent).join();
    stillFor = waiting.length && text === last ? stillFor + 1 : 0;
    last = text;
    if (stillFor < PATIENCE_SECONDS || !document.querySelector(IDLE)) return;
    stillFor = 0;
    wake();
  }, 1000);
}

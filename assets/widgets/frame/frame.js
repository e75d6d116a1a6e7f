// The top bar, the problem rail and the tour bar. They are built once, outside Streamlit's own
// elements, so that they neither flicker nor lose focus when the page changes.
import { COMPUTE_EVENT } from "../compute/button.js";
import { html } from "../../lib/dom.js";
import { saveFile } from "../../lib/download.js";
import { TOUR_EVENT } from "../../lib/tour.js";
import { address, currentPath, currentQuery, go } from "../../lib/view.js";
import { createConnection } from "./connection.js";
import { createExportProgress } from "./export_progress.js";
import { keep, recall } from "./long_values.js";
import { createNotices } from "./notices.js";
import { createRail } from "./rail.js";
import { createShare } from "./share.js";
import { watchPage } from "./streamlit_page.js";
import { createTopBar } from "./top_bar.js";
import { createTourBar } from "./tour_bar.js";
import { createTourEditor } from "../tour_editor/panel.js";

let frame = null;
let sendToServer = null;
let latest = null;

const sameQuery = (a, b) => JSON.stringify(Object.entries(a).sort()) === JSON.stringify(Object.entries(b).sort());

/** Data for an address that has changed since would set the controls back for a moment. */
function isCurrent({ page, pages, given, query }) {
  const addressed = pages.find(({ path }) => path === currentPath()) ?? pages[0];
  return addressed.name === page && [given, query].some((candidate) => sameQuery(currentQuery(), candidate));
}

/** Whether the server has answered the address as it now stands. */
export const isAnswered = () => latest !== null && isCurrent(latest);

function createFrame(styles) {
  const send = (name, value) => sendToServer(name, value);
  const notices = createNotices();
  const rail = createRail();
  const [share, editor] = [createShare(send, notices), createTourEditor(send)];
  const topBar = createTopBar({ send, notify: notices.show, own: [editor.button, share.button] });
  const parts = [topBar, rail, createTourBar(), editor, share, createExportProgress(send), notices, createConnection(isAnswered, notices.show)];
  const host = html("div", { id: "mkcs-frame" });
  host.attachShadow({ mode: "open" }).append(...styles, html("div", { class: "widget" }, parts.map((part) => part.element)));
  document.body.prepend(host);
  watchPage();
  addEventListener(COMPUTE_EVENT, ({ detail }) => send("compute", detail));
  addEventListener(TOUR_EVENT, ({ detail }) => (detail === "edit" ? editor.open() : send("export", "tour")));

  const done = new Set();
  const once = (id, act) => done.has(id) || (done.add(id), act());
  const errands = {
    download: ({ name, text, type }) => saveFile(name, text, type),
    draft: ({ tour }) => editor.replace(tour),
    go: ({ path, query }) => go(path, query),
    keep: ({ fingerprint, text }) => keep(fingerprint, text),
    notice: ({ text }) => notices.show(text),
    qr: share.showPicture,
    step: editor.takeStep,
    tables: editor.takeTables,
  };

  /** Spells the view out in the address bar. `data-shown` is the address that the server has answered. */
  function completeAddress(data) {
    if (!isCurrent(data)) return;
    if (!data.missing.length) history.replaceState({}, "", address(currentPath(), data.query));
    host.dataset.page = data.page;
    host.dataset.shown = location.search;
  }

  // Returning to the view that the server last answered brings no new data, yet the controls must follow.
  addEventListener("popstate", () => {
    if (!isAnswered()) return;
    rail.update(latest, true);
    const shown = latest;
    setTimeout(() => shown === latest && completeAddress(shown)); // after Streamlit has read the address
  });

  return (data) => {
    latest = data;
    const root = document.documentElement;
    if (root.hasAttribute("data-present") !== data.present) root.toggleAttribute("data-present", data.present);
    const current = isCurrent(data);
    parts.forEach((part) => part.update(data, current));
    const copies = data.missing.map(recall).filter(Boolean);
    if (copies.length) send("restore", copies);
    else completeAddress(data);
    data.errands.forEach((errand) => once(errand.id, () => errands[errand.kind](errand)));
  };
}

export default function create(root, { send }) {
  sendToServer = send;
  frame ??= createFrame([...root.getRootNode().querySelectorAll("style")].map((sheet) => sheet.cloneNode(true)));
  return { update: frame };
}

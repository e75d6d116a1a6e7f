// The pages, and what can be done with the whole view.
import { toBase64 } from "../../lib/base64.js";
import { html, set, svg } from "../../lib/dom.js";
import { address, commit, currentPath, currentQuery, go } from "../../lib/view.js";

const ICONS = {
  link: "M10 14a4 4 0 0 0 5.7 0l3.3-3.3a4 4 0 0 0-5.7-5.7l-1 1M14 10a4 4 0 0 0-5.7 0L5 13.3a4 4 0 0 0 5.7 5.7l1-1",
  save: "M12 4v11m-4.5-4.5L12 15l4.5-4.5M5 19.5h14",
  open: "M3.5 18.5v-13h6l2 2.5h9v10.5z",
  reset: "M5 12a7 7 0 1 0 2.3-5.2L4.5 9.5m0-5v5h5",
  present: "M3.5 5h17v11h-17zM12 16v4m-4 0h8",
  tour: "M9 6.5h11M9 12h11M9 17.5h11M4.5 6.5h.1M4.5 12h.1M4.5 17.5h.1",
  dark: "M19.5 14.5A8 8 0 0 1 9.5 4.5a8 8 0 1 0 10 10z",
};

export const action = (icon, label, tip, onclick, className = "secondary") =>
  html(
    "button",
    { type: "button", class: className, "aria-label": label, "data-tip": tip, onclick },
    svg("svg", { viewBox: "0 0 24 24", "aria-hidden": true }, svg("path", { d: ICONS[icon] })),
    html("span", {}, label),
  );

/** `own` are further actions. A tour's HTML file has only those, and no `send`. */
export function createTopBar({ send, notify, own }) {
  let data = null;
  let centred = null; // on a phone the bar scrolls
  const nav = html("nav", { "aria-label": "Pages" });
  const picker = html("input", { type: "file", accept: ".json", hidden: true, onchange: openFile });

  const present = action("present", "Present", "Large type and thick lines, for a projector", togglePresenting, "present");
  const served = send && [
    action("save", "Save", "Save this view as a file", () => send("save")),
    action("open", "Open", "Open a saved view, or a tour of your own", () => picker.click()),
    action("reset", "Reset", "Return to the default problem and settings. Back undoes it.", reset),
  ];
  const actions = html("div", { class: "actions" }, own, served, present);

  function togglePresenting() {
    commit({ present: data.present ? null : "1" });
  }

  function reset() {
    go(currentPath(), { present: currentQuery().present });
  }

  async function openFile() {
    const [file] = picker.files;
    if (!file) return;
    if (file.size > data.maxFileBytes) notify(`The file was not opened. It is larger than ${data.maxFileBytes / 2 ** 20} MB.`);
    else send("open", await toBase64(file));
    picker.value = "";
  }

  const brand = html("span", { class: "brand" }, "M", html("i", {}, "k"), "CS");
  return {
    element: html("header", { class: "top-bar" }, brand, nav, actions, picker),
    update(next) {
      data = next;
      if (!nav.children.length) nav.append(...data.pages.map(({ title, path }) => html("a", { "data-go": path }, title)));
      data.pages.forEach(({ name, path }, index) => {
        const href = address(path, data.query);
        set(nav.children[index], { href, "aria-current": name === data.page ? "page" : null });
      });
      const current = nav.querySelector("[aria-current]");
      if (current !== centred) nav.scrollLeft = current.offsetLeft - nav.offsetLeft - (nav.clientWidth - current.offsetWidth) / 2;
      centred = current;
      set(present, { "aria-pressed": data.present });
    },
  };
}

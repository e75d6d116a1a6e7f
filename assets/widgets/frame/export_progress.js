// How far the tour's web page is. It stays in view while the viewer goes on to other pages.
import { html } from "../../lib/dom.js";

/** @param {(name: string) => void} send */
export function createExportProgress(send) {
  const [words, bar] = [html("span"), html("progress", { "aria-label": "Steps written" })];
  const cancel = html("button", { type: "button", onclick: () => send("cancel") }, "Cancel");
  const element = html("div", { class: "export-progress", hidden: true }, html("div", {}, words, bar), cancel);
  return {
    element,
    /** @param {{ export: { share: number, message: string } | null }} data */
    update({ export: progress }) {
      element.hidden = !progress;
      words.textContent = progress ? `Writing the web page: ${progress.message}` : "";
      bar.value = progress?.share ?? 0;
    },
  };
}

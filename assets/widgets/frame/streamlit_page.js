// What the frame adds to Streamlit's own part of the page.
import { rem, set } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { go, hasServer } from "../../lib/view.js";

/** A link with `data-go` changes the page without reloading, and takes the view along. */
function followLink(event) {
  const link = event.composedPath().find((node) => node.dataset?.go);
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(link.dataset.go);
}

function equipCharts() {
  for (const stage of document.querySelectorAll('[class*="st-key-stage"]:has(.js-plotly-plot)')) {
    const name = stage.className.match(/st-key-stage\d+-(\S+)/)?.[1].replaceAll("-", " ");
    if (!name || (stage.dataset.figure === name && stage.querySelector(".figure-downloads"))) continue;
    stage.querySelector(".figure-downloads")?.remove();
    // These charts compare forms and penalties. A study has its own graphs too.
    const omitted = `form penalties${name.endsWith(" study") ? " graph k" : ""}`;
    set(stage, { "data-caption": document.querySelector(".mkcs-heading h1")?.textContent, "data-omit": omitted });
    addDownloads(stage, name);
  }
  // React reuses a container for other content.
  for (const stage of document.querySelectorAll("[data-figure]:not(:has(.js-plotly-plot))")) {
    stage.querySelector(".figure-downloads")?.remove();
    delete stage.dataset.figure;
  }
}

/** Plotly sizes its type in pixels, and the server does not know how large the window is. */
function scaleChartType() {
  const presenting = document.documentElement.hasAttribute("data-present");
  const size = Math.round(rem() * (presenting ? 1.05 : 0.875));
  for (const chart of document.querySelectorAll(".js-plotly-plot")) {
    if (chart.layout?.font && chart.layout.font.size !== size) globalThis.Plotly?.relayout(chart, { "font.size": size });
  }
}

export function watchPage() {
  if (hasServer()) addEventListener("click", followLink);
  let waiting = false;
  new MutationObserver(() => {
    if (waiting) return;
    waiting = true;
    setTimeout(() => {
      waiting = false;
      equipCharts();
      scaleChartType();
    }, 150);
  }).observe(document.getElementById("root"), { childList: true, subtree: true });
}

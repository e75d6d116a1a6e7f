// The one tooltip. It lives in the page itself, so no widget's edge cuts it off.
import { clamp, html } from "./dom.js";

const tip = html("div", {
  role: "tooltip",
  hidden: true,
  style: `position: fixed; z-index: 1000100; max-width: 22rem; padding: 0.4rem 0.6rem; border-radius: 6px;
    background: var(--ink); color: var(--page); font: 0.9rem/1.3 var(--font); white-space: pre-line;
    overflow-wrap: anywhere; pointer-events: none`,
});

/** Shows plain text (lines split by \n) or a node near a point of the window. */
export function showTooltip(content, x, y) {
  if (!tip.isConnected) document.body.append(tip);
  tip.replaceChildren(content);
  Object.assign(tip.style, { left: 0, top: 0 });
  tip.hidden = false;
  const below = y + 18 + tip.offsetHeight < innerHeight;
  tip.style.left = `${clamp(x + 12, 4, innerWidth - tip.offsetWidth - 4)}px`;
  tip.style.top = `${below ? y + 16 : y - tip.offsetHeight - 26}px`;
}

export function hideTooltip() {
  tip.hidden = true;
}

// Any element with `data-tip`, in the page or in a widget, explains itself on pointing and on focus.
let explained = null;
let pressed = null; // a button falls silent once it is used, or its tip would cover the result
function explain(event) {
  const target = event.composedPath().find((node) => node.dataset?.fixed ?? node.dataset?.tip);
  if (target !== pressed) pressed = null;
  if (target && !pressed) {
    const box = target.getBoundingClientRect();
    showTooltip(target.dataset.fixed ?? target.dataset.tip, box.left - 12, box.bottom - 10);
  } else if (explained) hideTooltip();
  explained = target;
}
addEventListener("pointermove", explain, true);
addEventListener("keyup", (event) => (event.key === "Tab" ? explain(event) : event.key === "Escape" && hideTooltip()), true);
addEventListener("click", () => explained?.matches("button:not([aria-disabled=true])") && (pressed = explained) && hideTooltip());
addEventListener("popstate", hideTooltip);

// The view lives in the address bar. Streamlit runs the page again on `popstate`, exactly as for Back.

/** True in an exported HTML file, where there is no server. */
export const standalone = "standalone" in document.documentElement.dataset;

// In a tour's HTML file, widgets/player stands in for the address bar and the server.
let player = null;
export const usePlayer = (given) => (player = given);

// Behind a proxy the pages lie under a prefix, which is the folder that this document came from.
const loadedFrom = performance.getEntriesByType("navigation")[0]?.name || location.href;
const prefix = standalone || "tourFile" in document.documentElement.dataset ? "" : new URL(".", loadedFrom).pathname.slice(0, -1);

/** The present page's path, such as "/matrix". Like all paths here, it leaves out the prefix. */
export const currentPath = () => player?.path() ?? (location.pathname.slice(prefix.length).replace(/(.)\/$/, "$1") || "/");

// A stand-alone file keeps its settings here, since a notebook's frame has no address.
let ownQuery = {};

export const currentQuery = () => player?.query() ?? (standalone ? ownQuery : Object.fromEntries(new URLSearchParams(location.search)));

export function address(path, query) {
  if (player) return player.address(path);
  const given = Object.entries(query).filter(([, value]) => value != null);
  const search = String(new URLSearchParams(given)).replaceAll("%3A", ":");
  return prefix + (search ? `${path}?${search}` : path);
}

let retry = 0;

/** Opens a page with these settings, by default the present ones. */
export function go(path, query = currentQuery(), { replace = false } = {}) {
  if (player) return player.go(path, query);
  if (standalone) {
    ownQuery = Object.fromEntries(Object.entries(query).flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]])));
    return dispatchEvent(new PopStateEvent("popstate"));
  }
  const target = address(path, query);
  if (target === address(currentPath(), currentQuery())) return;
  clearTimeout(retry);
  try {
    history[replace ? "replaceState" : "pushState"]({}, "", target);
  } catch {
    retry = setTimeout(() => go(path, query, { replace }), 1000); // Safari refuses changes that come too fast
    return;
  }
  dispatchEvent(new PopStateEvent("popstate"));
}

/** Changes settings, given as their link texts; null resets one. `replace` adds no step for Back. */
export const commit = (changes, options) => go(currentPath(), { ...currentQuery(), ...changes }, options);

export const FIXED = "This is fixed in this file. It needs the dashboard.";

/** False in a tour's HTML file. */
export const hasServer = () => !player;

/** Whether `commit(changes)` would be answered. A tour's HTML file holds only some views. */
export const canShow = (changes) => !player || player.canShow(changes);

/** The link texts that a setting is confined to in a tour's HTML file, or null if it is free. */
export const confinedTo = (name) => player?.values(name) ?? null;

/** Shows a control as fixed, and stops it, unless it is `free`. By default it is free if there is a server. */
export function fixUnless(control, free = hasServer()) {
  if (free && !control.hasAttribute("data-fixed")) return control;
  if (free) control.removeAttribute("data-fixed");
  else control.dataset.fixed = FIXED;
  // What cannot be disabled as a whole is made inert inside, so that it can still say why.
  for (const part of "disabled" in control ? [control] : control.children) part["disabled" in control ? "disabled" : "inert"] = !free;
  return control;
}

// The view lives in the address bar. Streamlit runs the page again on `popstate`, exactly as for Back.

/** True in an exported HTML file, where there is no server. */
export const standalone = "standalone" in document.documentElement.dataset;

// Behind a proxy the pages lie under a prefix, which is the folder that this document came from.
const loadedFrom = performance.getEntriesByType("navigation")[0]?.name || location.href;
const prefix = standalone ? "" : new URL(".", loadedFrom).pathname.slice(0, -1);

/** The present page's path, such as "/matrix". Like all paths here, it leaves out the prefix. */
export const currentPath = () => location.pathname.slice(prefix.length).replace(/(.)\/$/, "$1") || "/";

export const currentQuery = () => Object.fromEntries(new URLSearchParams(location.search));

export function address(path, query) {
  const given = Object.entries(query).filter(([, value]) => value != null);
  const search = String(new URLSearchParams(given)).replaceAll("%3A", ":");
  return prefix + (search ? `${path}?${search}` : path);
}

let retry = 0;

/** Opens a page with these settings, by default the present ones. */
export function go(path, query = currentQuery(), { replace = false } = {}) {
  const target = address(path, query);
  if (standalone || target === address(currentPath(), currentQuery())) return;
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

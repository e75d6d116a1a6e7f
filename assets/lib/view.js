// The view lives in the address bar. Streamlit runs the page again on `popstate`, exactly as for Back.

/** True in an exported HTML file, where there is no server. */
export const standalone = "standalone" in document.documentElement.dataset;

export const currentQuery = () => Object.fromEntries(new URLSearchParams(location.search));

export function address(path, query) {
  const given = Object.entries(query).filter(([, value]) => value != null);
  const search = String(new URLSearchParams(given)).replaceAll("%3A", ":");
  return search ? `${path}?${search}` : path;
}

let retry = 0;

/** Opens a page with these settings, by default the present ones. */
export function go(path, query = currentQuery(), { replace = false } = {}) {
  const target = address(path, query);
  if (standalone || target === address(location.pathname, currentQuery())) return;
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
export const commit = (changes, options) => go(location.pathname, { ...currentQuery(), ...changes }, options);

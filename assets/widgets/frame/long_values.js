// The browser's copies of values too long for a link. They outlive a restart of the server.
const KEY = "mkcs-long-values-1";
const MOST = 6;

function stored() {
  try {
    return JSON.parse(localStorage.getItem(KEY)) ?? [];
  } catch {
    return []; // storage is switched off
  }
}

export const recall = (fingerprint) => stored().find(([name]) => name === fingerprint)?.[1];

export function keep(fingerprint, text) {
  const entries = [[fingerprint, text], ...stored().filter(([name]) => name !== fingerprint)];
  for (let count = MOST; count > 0; count--) {
    try {
      return localStorage.setItem(KEY, JSON.stringify(entries.slice(0, count)));
    } catch {
      // Storage is full: try again with fewer.
    }
  }
}

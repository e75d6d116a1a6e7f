// The table of runs. The tab's own storage holds it, so it outlasts a reload and a restart of the server.
const KEY = "mkcs-runs-1";

/**
 * One run, as mkcs_app/pages/sampling/history.py describes it. Its `link` opens it, and so identifies it.
 * @typedef {{ row: object, link: Record<string, string>, csv: string, early?: boolean }} Entry
 * @typedef {Entry & { number: number }} Listed
 */

/**
 * The entries of a view, each with the graph in its link.
 * @param {{ graph: string, entries: Entry[] }} log
 * @returns {Entry[]}
 */
export const linked = ({ graph, entries }) => entries.map((entry) => ({ ...entry, link: { ...entry.link, graph } }));

/** @param {Entry} entry */
const identity = (entry) => JSON.stringify(entry.link);

/** @param {() => Pick<Storage, "getItem" | "setItem">} storage throws where storage is switched off */
export function createRunLog(storage = () => sessionStorage) {
  let listed = load();
  /** @type {Set<string>} */
  let onShow = new Set();

  /** @returns {Listed[]} */
  function load() {
    try {
      /** @type {Listed[]} */
      const stored = JSON.parse(storage().getItem(KEY) ?? "[]");
      return stored.filter((entry) => entry.row && entry.link && entry.number);
    } catch {
      return [];
    }
  }

  function save() {
    try {
      storage().setItem(KEY, JSON.stringify(listed));
    } catch {
      // Full or switched off: the table then lasts as long as the page.
    }
  }

  return {
    /**
     * Lists each finished run once. One that was cleared away while on show does not come straight back.
     * @param {Entry[]} entries
     * @param {number} most
     */
    add(entries, most) {
      const finished = entries.filter((entry) => !entry.early);
      const known = new Map(listed.map((entry) => [identity(entry), entry]));
      for (const entry of finished) {
        const earlier = known.get(identity(entry));
        if (earlier) Object.assign(earlier, entry);
        else if (!onShow.has(identity(entry))) listed.push({ ...entry, number: (listed.at(-1)?.number ?? 0) + 1 });
      }
      onShow = new Set(finished.map(identity));
      listed = listed.slice(-most);
      if (finished.length) save();
    },
    clear() {
      listed = [];
      save();
    },
    rows: () => listed.map(({ row, link, number }) => ({ ...row, link, number })),
    /** @param {Entry[]} entries */
    numbersOf: (entries) => listed.filter((entry) => entries.map(identity).includes(identity(entry))).map(({ number }) => number),
    /** @param {string} columns the header of the entries' own lines */
    csv: (columns) => `run,${columns}${listed.map(({ number, csv }) => `${number},${csv}`).join("")}`,
  };
}

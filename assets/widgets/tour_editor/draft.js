// The tour being made, and its undo history. The browser stores it as the contents of a tour file.
const KEY = "mkcs-tour-draft";
const MAX_UNDO_STEPS = 200;

/**
 * @typedef {{ title: string, text: string, page: string, settings: Record<string, string>, choices?: Record<string, string[]>,
 *   goal?: string[][], hint?: string, solved?: string }} Step
 * @typedef {{ format: string, version: number, title: string, steps: Step[] }} Tour
 */

/** @type {Tour} */
export const EMPTY_TOUR = { format: "mkcs-tour", version: 3, title: "My tour", steps: [] };

/**
 * The steps with the one at `from` now at `to`.
 * @param {Step[]} steps
 * @param {number} from
 * @param {number} to
 */
export const moved = (steps, from, to) => steps.toSpliced(from, 1).toSpliced(to, 0, steps[from]);

/** @param {() => Pick<Storage, "getItem" | "setItem">} storage throws where storage is switched off */
export function createDraft(storage = () => localStorage) {
  /** @type {Tour[][]} */
  const [past, future] = [[], []];
  let [tour, lastRun, stored] = [load() ?? EMPTY_TOUR, "", true];

  /** @returns {Tour | null} */
  function load() {
    try {
      /** @type {Tour} */
      const found = JSON.parse(storage().getItem(KEY) ?? "");
      return found.steps.every((step) => step.page && step.settings) ? found : null;
    } catch {
      return null;
    }
  }

  /**
   * @param {Tour} next
   * @param {string} run
   */
  function take(next, run = "") {
    [tour, lastRun] = [next, run];
    try {
      storage().setItem(KEY, JSON.stringify(tour));
      stored = true;
    } catch {
      stored = false;
    }
  }

  function remember() {
    past.push(tour);
    past.splice(0, past.length - MAX_UNDO_STEPS);
    future.length = 0;
  }

  /**
   * @param {Tour[]} from
   * @param {Tour[]} to
   */
  function travel(from, to) {
    const next = from.pop();
    if (!next) return;
    to.push(tour);
    take(next);
  }

  return {
    tour: () => tour,
    /** False if the browser refused the last change, which a reload would then lose. */
    isStored: () => stored,
    canUndo: () => past.length > 0,
    canRedo: () => future.length > 0,
    undo: () => travel(past, future),
    redo: () => travel(future, past),
    /**
     * Edits in one `run`, such as the letters typed into one box, are one step for undo.
     * @param {Partial<Tour>} changes
     */
    edit(changes, run = "") {
      if (!run || run !== lastRun) remember();
      take({ ...tour, ...changes }, run);
    },
    /** Takes over what another tab has stored, and says whether that was new. */
    reload() {
      const found = load();
      if (!found || !stored || JSON.stringify(found) === JSON.stringify(tour)) return false;
      remember();
      [tour, lastRun] = [found, ""];
      return true;
    },
  };
}

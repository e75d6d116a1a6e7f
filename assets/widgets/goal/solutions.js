// A student's solutions, which never leave the browser, and the sheet that hands them in.
import { html } from "../../lib/dom.js";

const KEY = "mkcs-solutions";
const VERSION = 1;

/**
 * @typedef {{ path: string, query: Record<string, string>, at: string }} Solution the view that solved it, and when
 * @typedef {{ title: string, id: string | null }} Stop
 */

/** @param {() => Pick<Storage, "getItem" | "setItem">} storage throws where storage is switched off */
export function createSolutions(storage = () => localStorage) {
  /** @type {Record<string, Solution>} */
  const unstored = {};

  /** Read anew each time, since another tab may have solved more. @returns {Record<string, Solution>} */
  function all() {
    try {
      const entries = Object.entries(JSON.parse(storage().getItem(KEY) ?? "").solved);
      return { ...Object.fromEntries(entries.filter(([, each]) => each?.path && each.query && each.at)), ...unstored };
    } catch {
      return { ...unstored };
    }
  }

  return {
    all,
    isStored: () => !Object.keys(unstored).length,
    /**
     * @param {string} id
     * @param {Solution} solution
     */
    keep(id, solution) {
      try {
        storage().setItem(KEY, JSON.stringify({ version: VERSION, solved: { ...all(), [id]: solution } }));
      } catch {
        unstored[id] = solution;
      }
    },
  };
}

const STYLE = `body { max-width: 44rem; margin: 2rem auto; padding: 0 1rem; font: 1.05rem/1.5 system-ui, sans-serif; }
table { width: 100%; border-collapse: collapse; } td { padding: 0.4rem 0.6rem 0.4rem 0; border-top: 1px solid #ccc; }
input { width: 20rem; max-width: 100%; font: inherit; }`;
const FOLLOW_ROOT = `document.querySelector("input").oninput = ({ target }) => {
  document.querySelector("base").href = target.value.trim().replace(/^(?!https?:)/i, "http://").replace(/\\/*$/, "/");
};`;

/**
 * A web page with a link to each solution, in a dashboard at `root`.
 * @param {{ name: string, stops: Stop[] }} tour
 * @param {Record<string, Solution>} solved
 * @param {string} root
 */
export function solutionSheet({ name, stops }, solved, root) {
  const exercises = stops.flatMap(({ title, id }, index) => (id ? [{ title, number: index + 1, solution: solved[id] }] : []));
  const rows = exercises.map(({ title, number, solution }) => {
    const link = solution && html("a", { href: `.${solution.path}?${new URLSearchParams(solution.query)}` }, "Open the solution");
    const when = solution && new Date(solution.at).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
    return html("tr", {}, [String(number), title, link ?? "Not yet", when].map((cell) => html("td", {}, cell)));
  });
  const head = html("head", {}, html("meta", { charset: "utf-8" }), html("base", { href: root }), html("title", {}, `${name}: solutions`), html("style", {}, STYLE));
  const count = `${exercises.filter(({ solution }) => solution).length} of ${exercises.length} solved.`;
  const where = html("label", {}, "The links open in the dashboard at ", html("input", { value: root }));
  const body = html("body", {}, html("h1", {}, name), html("p", {}, count), html("table", {}, rows), html("p", {}, where), html("script", {}, FOLLOW_ROOT));
  return `<!doctype html>\n${html("html", { lang: "en" }, head, body).outerHTML}\n`;
}

// A tour's HTML file. It stands in for the address bar and the server, and answers from recorded views.
// The frame and the widgets are the dashboard's own. mkcs_app/frame/tour_file.py writes the data.
import { html, set } from "../../lib/dom.js";
import { goToStop } from "../../lib/tour.js";
import { FIXED, usePlayer } from "../../lib/view.js";
import { createNotices } from "../frame/notices.js";
import { createRail } from "../frame/rail.js";
import { watchPage } from "../frame/streamlit_page.js";
import { action, createTopBar } from "../frame/top_bar.js";
import { createTourBar } from "../frame/tour_bar.js";
import { findView, recordedValues } from "../recorded/views.js";
import { createStage } from "./stage.js";

/**
 * @typedef {import("../recorded/views.js").Query} Query
 * @typedef {{ query: Query, rail: Record<string, number>, parts: import("./stage.js").Part[] }} View
 * @typedef {{ title: string, html: string, page: string, pageTitle: string, path: string, live: string[], views: View[],
 *   id: string | null, goal: object | null, needsDashboard: boolean }} Step
 * @typedef {{ title: string, steps: Step[], shelf: string[], defaults: Record<string, string> }} Contents
 */

const NOTICE_SECONDS = 5;

function createThemeButton() {
  const [system, { dataset }] = [matchMedia("(prefers-color-scheme: dark)"), document.documentElement];
  const button = action("dark", "Dark", "Switch between light and dark", () => choose(dataset.theme !== "dark"), "");
  /** @param {boolean} dark */
  function choose(dark) {
    dataset.theme = dark ? "dark" : "light";
    set(button, { "aria-pressed": dark });
  }
  system.addEventListener("change", () => choose(system.matches));
  choose(system.matches);
  return button;
}

/**
 * @param {HTMLElement} root
 * @param {Contents} contents
 */
function play(root, { title: name, steps, shelf, defaults }) {
  const stops = steps.map(({ title, path, id, views }) => ({ title, path, id, query: views[0].query }));
  const firstOnPage = steps.filter((step, index) => steps.findIndex(({ page }) => page === step.page) === index);
  const pages = firstOnPage.map(({ page, pageTitle, path }) => ({ name: page, title: pageTitle, path }));
  let [number, query] = [0, /** @type {Query} */ ({})];

  /** @param {Record<string, number>} places */
  const unshelve = (places) => Object.fromEntries(Object.entries(places).map(([name, place]) => [name, JSON.parse(shelf[place])]));
  /** @param {number} wanted */
  const open = (wanted) => goToStop(stops[wanted - 1], wanted, stops[0].query.tour);
  const refuse = () => notices.show(FIXED, NOTICE_SECONDS);
  const followAddress = () => open(stops[Number(location.hash.slice(1)) - 1] ? Number(location.hash.slice(1)) : number || 1);

  /**
   * @param {string} _path the step's number already decides it
   * @param {Query} wanted
   */
  function go(_path, wanted) {
    const next = Number(wanted.tour_step);
    if (!steps[next - 1] || findView(steps[next - 1], wanted, defaults) < 0) {
      stage.clear(); // a control may already show the value that it asked for
      show();
      return refuse();
    }
    if (next !== number) {
      stage.clear();
      location.replace(`#${next}`); // so that a reload, or a link from a course site, opens this step
    }
    number = next;
    query = Object.fromEntries(Object.entries(wanted).flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]])));
    dispatchEvent(new PopStateEvent("popstate"));
    show();
  }

  async function show() {
    const [step, asked] = [steps[number - 1], query];
    const view = step.views[findView(step, query, defaults)];
    const { problem, penalties } = unshelve(view.rail);
    const present = query.present === "1";
    document.documentElement.toggleAttribute("data-present", present);
    const tour = { name, number, title: step.title, html: step.html, goal: step.goal, needsDashboard: step.needsDashboard, stops };
    const data = { page: step.page, pages, query, present, tour, problem, penalties: { ...penalties, c1: query.c1, c2: query.c2 }, notices: [] };
    parts.forEach((part) => part.update(data, true));
    contents.value = number;
    await stage.show(view.parts);
    if (asked === query) document.body.dataset.step = String(number);
  }

  usePlayer({
    go,
    path: () => steps[number - 1]?.path ?? "/",
    query: () => query,
    address: (/** @type {string} */ path) => `#${steps.findIndex((step) => step.path === path) + 1}`,
    canShow: (/** @type {Query} */ changes) => number > 0 && findView(steps[number - 1], { ...query, ...changes }, defaults) >= 0,
    values: (/** @type {string} */ name) => recordedValues(steps[number - 1], query, defaults, name),
  });
  const options = stops.map(({ title }, index) => html("option", { value: index + 1 }, `${index + 1}. ${title}`));
  const contents = html("select", { class: "contents", "aria-label": "Go to a step", onchange: () => open(Number(contents.value)) }, options);
  const notices = createNotices();
  const parts = [createTopBar({ own: [contents, createThemeButton()] }), createRail(), createTourBar(), notices];
  const { render } = /** @type {any} */ (globalThis).mkcsLibrary;
  const stage = createStage(/** @type {HTMLElement} */ (document.getElementById("root")), { render, unshelve, onSend: refuse });
  root.append(...parts.map((part) => part.element));
  watchPage();
  addEventListener("hashchange", () => location.hash === `#${number}` || followAddress());
  followAddress();
}

/** @param {HTMLElement} root */
export default function create(root) {
  return { update: (/** @type {Contents} */ contents) => play(root, contents) };
}

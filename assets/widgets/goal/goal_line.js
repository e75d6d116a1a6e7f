// An exercise's goal in the tour bar: each condition, whether all are met, the hint, and the sheet.
import { html, set } from "../../lib/dom.js";
import { saveFile } from "../../lib/download.js";
import { facts, onFacts } from "../../lib/facts.js";
import { address, currentPath, currentQuery, hasServer } from "../../lib/view.js";
import { write } from "../penalty_controls/controls.js";
import { penalties } from "../penalty_controls/live.js";
import { format } from "../penalty_controls/rational.js";
import { guaranteeAt, readMap } from "../penalty_controls/reading.js";
import { findView } from "../recorded/views.js";
import { conditionText, judge, numberText, sameSetting } from "./checking.js";
import { serverFindings } from "./facts.js";
import { createSolutions, solutionSheet } from "./solutions.js";

/**
 * @typedef {import("./checking.js").Condition} Condition
 * @typedef {import("./checking.js").State} State
 * @typedef {{ conditions: Condition[], hint: string, solved: string }} Goal
 * @typedef {{ name: string, title: string, number: number, goal: Goal | null, stops: import("./solutions.js").Stop[],
 *   needsDashboard?: boolean }} Tour the last is set in a tour's HTML file
 * @typedef {{ tour: Tour | null, query: Record<string, string>, penalties: any, page: string, pages: { name: string, title: string }[] }} Frame
 */

const LOCAL_DASHBOARD = "http://127.0.0.1:8501/";
// A drag may pass through a solution, and only one that is left standing is kept.
const REST_MS = 500;
const STATE_WORDS = { met: "met", unmet: "not met", pending: "not known yet", rough: "too rough to tell" };

/**
 * @param {State} state
 * @param {string} text
 * @param {string} [remark]
 */
const chip = (state, text, remark) =>
  html("li", { "data-state": state }, text, remark && html("span", { class: "muted" }, ` (${remark})`), html("span", { class: "unseen" }, `: ${STATE_WORDS[state]}. `));

/** A tour that is too long for a link lives in this server alone, so the link does without it. */
function solutionInView() {
  const query = currentQuery();
  const dropped = ["present", ...(query.tour?.startsWith("kept.") ? ["tour", "tour_step"] : [])];
  const kept = Object.entries(query).filter(([name]) => !dropped.includes(name));
  return { path: currentPath(), query: Object.fromEntries(kept), at: new Date().toISOString() };
}

export function createGoalLine() {
  /** @type {Frame | null} */
  let frame = null;
  let [hinted, timer, timedStep] = [false, 0, ""];
  const solutions = createSolutions();
  const verdict = html("b", { class: "goal-state", "data-testid": "goal", "aria-live": "polite" });
  const [chips, words] = [html("ul", { class: "conditions", "aria-label": "Conditions" }), html("p", { class: "goal-words", "aria-live": "polite" })];
  const hint = html("button", { type: "button", onclick: () => ((hinted = !hinted), draw()) }, "Hint");
  const sheet = html("button", { type: "button", "data-tip": "Save a page with a link to each of your solutions", onclick: saveSheet });
  const element = html("div", { class: "goal", hidden: true }, html("div", { class: "goal-line" }, verdict, chips, hint, sheet), words);

  function saveSheet() {
    const root = hasServer() ? new URL(address("/", {}), location.origin).href : LOCAL_DASHBOARD;
    if (frame?.tour) saveFile("solutions.html", solutionSheet(frame.tour, solutions.all(), root), "text/html");
  }

  /** All that is known of the view under the student's hand, which may be ahead of the server. @param {Frame} data */
  function known(data) {
    const [findings, { point }] = [serverFindings(), penalties];
    /** @type {Record<string, string>} */
    const query = { ...currentQuery(), c1: format(point.c1), c2: format(point.c2) };
    const answers = (/** @type {Record<string, string>} */ answered) =>
      findings && findView({ live: findings.live, views: [{ query: answered }] }, query, findings.defaults) === 0;
    if (!findings || !answers(findings.query) || !answers(data.query)) return null;
    const { outcome } = readMap(data.penalties, point);
    const live = { c1: query.c1, c2: query.c2, guarantee: guaranteeAt(data.penalties, point), ...(outcome !== "unknown" && { verdict: outcome }) };
    const all = { ...facts, ...findings.facts, ...Object.fromEntries(Object.entries(live).map(([name, value]) => [name, { value }])) };
    return { facts: all, settings: { ...findings.defaults, ...query } };
  }

  /**
   * @param {Frame} data
   * @param {Condition[]} conditions
   */
  function chipsOf(data, conditions) {
    const [now, here] = [known(data), data.pages.find(({ name }) => name === data.page)?.title];
    const kept = conditions.filter(({ given }) => given !== null);
    const own = conditions.filter(({ given }) => given === null).map((condition) => {
      const fact = now?.facts[condition.name];
      const state = judge(condition, fact);
      let remark = fact && condition.words === null ? `now ${numberText(condition, fact.value)}` : "";
      if (state === "rough") remark += ", too rough to tell";
      if (state === "pending" && condition.page && condition.page !== here) remark = `see ${condition.page}`;
      return chip(state, conditionText(condition), remark);
    });
    if (!kept.length) return own;
    const changed = now ? kept.filter(({ value, given }) => !sameSetting(now.settings[value], String(given))) : [];
    const names = (/** @type {Condition[]} */ list) => list.map((each) => each.words).join(", ");
    const text = changed.length ? `put back: ${names(changed)}` : kept.length > 3 ? "the rest as given" : `as given: ${names(kept)}`;
    return [...own, set(chip(changed.length ? "unmet" : now ? "met" : "pending", text), { "data-tip": `These must stay as the exercise gives them: ${names(kept)}` })];
  }

  function draw() {
    if (timedStep === currentQuery().tour_step) clearTimeout(timer); // moving on leaves a solution standing
    const tour = frame?.tour;
    element.hidden = !tour?.goal;
    if (!frame || !tour?.goal || !penalties.point) return write(verdict, "");
    const [goal, id, solved] = [tour.goal, String(tour.stops[tour.number - 1].id), solutions.all()];
    const list = chipsOf(frame, goal.conditions);
    const isSolved = list.every((each) => each.dataset.state === "met");
    chips.replaceChildren(...list);
    write(verdict, isSolved ? "Solved" : solved[id] ? "Not yet (solved before)" : "Not yet");
    set(element, { "data-solved": isSolved });
    set(hint, { "aria-pressed": hinted, hidden: !goal.hint });
    const exercises = tour.stops.filter((stop) => stop.id);
    sheet.textContent = `My solutions: ${exercises.filter((stop) => solved[String(stop.id)]).length} of ${exercises.length}`;
    if (penalties.held) return; // more words would move the page under the finger
    const remarks = [
      isSolved ? goal.solved : hinted && goal.hint,
      tour.needsDashboard && !isSolved && "This exercise cannot be finished in this file. It needs the dashboard.",
      !solutions.isStored() && "This browser cannot keep your progress, so save your solutions before you leave.",
    ];
    write(words, remarks.filter(Boolean).join(" "));
    const solution = isSolved && solutionInView();
    if (!solution || JSON.stringify(solution.query) === JSON.stringify(solved[id]?.query)) return;
    timedStep = currentQuery().tour_step;
    timer = setTimeout(() => (solutions.keep(id, solution), draw()), REST_MS);
  }

  onFacts(draw);
  penalties.listen(draw);
  addEventListener("popstate", draw);

  return {
    element,
    /** @param {Frame} data */
    update(data) {
      if (data.tour?.title !== frame?.tour?.title) hinted = false;
      frame = data;
      draw();
    },
  };
}

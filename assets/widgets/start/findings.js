// What the tour ends on: its findings, and the exercises that follow.
import { html } from "../../lib/dom.js";
import { hasServer } from "../../lib/view.js";

/** @typedef {{ title: string, figure: string, caption: string, text: string }} Finding */

/** @param {Finding} finding */
const card = ({ title, figure, caption, text }) =>
  html("section", { class: "finding card" }, html("h2", {}, title), html("p", { class: "figure" }, figure), html("p", { class: "muted" }, caption), html("p", { class: "text" }, text));

/** @param {HTMLElement} root */
export default function create(root) {
  return {
    /** @param {{ findings: Finding[], exercises: string[] }} data */
    update({ findings, exercises }) {
      const where = !hasServer() && html("span", { class: "muted" }, " They are on the dashboard’s start page, or in a file of their own.");
      const yourTurn = html("section", { class: "your-turn" }, html("h2", {}, `Your turn: ${exercises.length} exercises.`, where), html("ol", {}, exercises.map((title) => html("li", {}, title))));
      root.replaceChildren(html("div", { class: "findings" }, findings.map(card), exercises.length > 0 && yourTurn));
    },
  };
}

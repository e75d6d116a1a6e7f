// The way into the tour, at its start or at any step.
import { html } from "../../lib/dom.js";
import { askFrameTo, goToStop } from "../../lib/tour.js";
import { commit, currentQuery } from "../../lib/view.js";
import { createSolutions } from "../goal/solutions.js";

export default function create(root) {
  return {
    update({ title, stops, exercises }) {
      const solved = createSolutions().all();
      const firstOpen = (list) => Math.max(0, list.findIndex(({ id }) => !solved[id]));
      const button = (text, onclick, kind) => html("button", { type: "button", class: kind, onclick }, text);
      const isBuiltIn = currentQuery().tour === "exercises";
      const toExercises = () => goToStop(exercises[firstOpen(exercises)], firstOpen(exercises) + 1, "exercises");
      const starts = isBuiltIn
        ? [button("Go on", toExercises, "primary"), button("The tour", () => commit({ tour: null }))]
        : [button("Start the tour", () => goToStop(stops[0], 1), "primary"), button("Exercises", toExercises)];
      const link = (text, wish) => button(text, () => askFrameTo(wish));
      const more = html("div", { class: "more secondary" }, link("Make your own", "edit"), link("Save as a web page", "export"));
      const number = (stop, index) => (solved[stop.id] ? html("b", { class: "solved", role: "img", "aria-label": "Solved:" }, "✓") : html("b", {}, String(index + 1)));
      const step = (stop, index) =>
        html("li", {}, html("button", { type: "button", onclick: () => goToStop(stop, index + 1) }, number(stop, index), stop.title));
      const remark = isBuiltIn ? "Each checks itself. This browser keeps your progress." : "Every step is live. A clicker or Page Down moves on.";
      root.replaceChildren(
        html(
          "section",
          { class: "tour-offer", "aria-label": "Guided tour" },
          html("div", {}, html("h2", {}, title), html("p", { class: "muted" }, remark), html("div", { class: "starts" }, starts), more),
          html("ol", {}, stops.map(step)),
        ),
      );
    },
  };
}

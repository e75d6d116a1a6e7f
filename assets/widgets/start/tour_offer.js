// The way into the tour, at its start or at any step.
import { html } from "../../lib/dom.js";
import { askFrameTo, goToStop } from "../../lib/tour.js";

export default function create(root) {
  return {
    update({ title, stops }) {
      const start = html("button", { type: "button", class: "primary", onclick: () => goToStop(stops[0], 1) }, "Start the tour");
      const link = (text, wish) => html("button", { type: "button", onclick: () => askFrameTo(wish) }, text);
      const more = html("div", { class: "more secondary" }, link("Make your own", "edit"), link("Save as a web page", "export"));
      const step = (stop, index) =>
        html("li", {}, html("button", { type: "button", onclick: () => goToStop(stop, index + 1) }, html("b", {}, String(index + 1)), stop.title));
      root.replaceChildren(
        html(
          "section",
          { class: "tour-offer", "aria-label": "Guided tour" },
          html("div", {}, html("h2", {}, title), html("p", { class: "muted" }, "Every step is live. A clicker or Page Down moves on."), start, more),
          html("ol", {}, stops.map(step)),
        ),
      );
    },
  };
}

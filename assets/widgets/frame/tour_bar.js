// The running tour's words, and the keys of a clicker.
import { html } from "../../lib/dom.js";
import { goToStop } from "../../lib/tour.js";
import { commit, currentQuery, go, hasServer } from "../../lib/view.js";
import { createGoalLine } from "../goal/goal_line.js";

const CLICKER_KEYS = { PageDown: 1, PageUp: -1 };
const ARROW_KEYS = { ArrowRight: 1, ArrowLeft: -1 };

export function createTourBar() {
  let tour = null;
  const title = html("h2");
  const text = html("p");
  const position = html("span", { class: "muted", "data-testid": "tour-position" });
  const back = html("button", { type: "button", "aria-label": "Previous step", onclick: () => move(-1) }, "←");
  const next = html("button", { type: "button", class: "primary", onclick: goOn });
  const leave = html("button", { type: "button", "aria-label": "Leave the tour", onclick: () => commit({ tour_step: null }) }, "×");
  const words = html("div", { class: "tour-words", "aria-live": "polite" }, title, text);
  const steps = html("div", { class: "tour-steps" }, position, back, next, hasServer() && leave);
  const goal = createGoalLine();
  const element = html("section", { class: "tour-bar", "aria-label": "Tour", hidden: true }, words, steps, goal.element);

  function move(step) {
    // From the address, so that quick presses add up before the server has answered.
    const number = Math.min(Number(currentQuery().tour_step), tour.stops.length) + step;
    if (tour.stops[number - 1]) goToStop(tour.stops[number - 1], number);
  }

  // Only the button leads past the last step: a clicker is often pressed once too many.
  function goOn() {
    if (Number(currentQuery().tour_step) < tour.stops.length) move(1);
    else if (tour.sequel) goToStop(tour.sequel, 1, "exercises");
    else if (hasServer()) go("/", { ...currentQuery(), tour_step: null, findings: null });
    else goToStop(tour.stops[0], 1);
  }

  function onKey(event, keys) {
    const typing = event.composedPath()[0].matches?.("textarea");
    if (!tour || !(event.key in keys) || typing || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    move(keys[event.key]);
  }
  // A clicker wins even over a slider that was just dragged; arrows count only where no control wants them.
  addEventListener("keydown", (event) => onKey(event, CLICKER_KEYS), true);
  addEventListener("keydown", (event) => {
    const wanted = event.composedPath()[0].matches?.("input, select, [role=slider], [role=radio], [role=tab]");
    if (!event.defaultPrevented && !wanted) onKey(event, ARROW_KEYS);
  });
  new ResizeObserver(() => document.documentElement.style.setProperty("--tour-bar-height", `${element.offsetHeight}px`)).observe(element);

  return {
    element,
    update(data) {
      tour = data.tour;
      element.hidden = !tour;
      goal.update(data);
      if (!tour) return;
      title.textContent = tour.title;
      text.innerHTML = tour.html; // escaped by the server, which adds only the explained terms
      position.textContent = `${tour.number} of ${tour.stops.length}`;
      back.disabled = tour.number <= 1;
      const ending = tour.sequel ? "Exercises →" : hasServer() ? "Finish" : "Start again";
      next.textContent = tour.number < tour.stops.length ? "Next →" : ending;
      next.ariaLabel = tour.number < tour.stops.length ? "Next step" : null;
    },
  };
}

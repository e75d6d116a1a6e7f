// Beside the dynamics: the choice of anneal time, and where the state is at one s.
import { html, set } from "../../lib/dom.js";
import { POPULATIONS, populationText, successText } from "./dynamics_figure.js";
import { valueAt } from "./plot.js";

/** `onChoose(time)` is called while the slider moves, and `onRest()` when it is let go. */
export function createPopulationPanel({ onChoose, onRest }) {
  let [anneals, anneal] = [[], null];
  const slider = html("input", {
    type: "range",
    min: 0,
    step: 1,
    "aria-label": "Anneal time",
    oninput: () => onChoose(anneals[slider.valueAsNumber].time),
    onchange: onRest,
  });
  const [time, success] = [html("dd"), html("dd", { "data-testid": "success" })];
  const tile = (name, value) => html("div", { class: "number" }, html("dt", {}, name), value);
  const heading = html("h2", { class: "card-title" });
  const scope = html("span");
  const rows = POPULATIONS.map((name, index) => {
    const [bar, share] = [html("span", { class: `bar population-${index}` }), html("span", { class: "share" })];
    const swatch = html("i", { class: `swatch population-${index}` });
    return { bar, share, element: html("li", { class: "population-row" }, bar, swatch, html("span", { class: "name" }, name), share) };
  });
  const element = html(
    "div",
    { class: "side dynamics-side" },
    html("div", { class: "card time-card" }, html("dl", { class: "numbers" }, tile("Anneal time T", time), tile("Success", success)), slider),
    html(
      "div",
      { class: "card list-card" },
      heading,
      html("ul", { class: "population-list", "data-legend": "spectrum" }, rows.map((row) => row.element).reverse()),
      html("p", { class: "muted remark secondary" }, scope, " A hasty anneal leaves the ground band where the gap is narrow, and the loss then freezes in."),
    ),
  );

  return {
    element,
    update(all, chosen) {
      [anneals, anneal] = [all, chosen];
      set(slider, { max: Math.max(1, all.length - 1), disabled: !chosen, "aria-valuetext": chosen && `${chosen.time} nanoseconds` });
      slider.value = all.indexOf(chosen);
      scope.textContent = chosen?.text ? "An estimate does not tell the higher levels apart." : "Only levels that the anneal can reach are counted.";
      time.textContent = chosen ? `${chosen.time} ns` : "–";
      success.textContent = chosen ? successText(chosen) : "–";
    },
    move(s) {
      heading.textContent = `Where the state is at s = ${s.toFixed(2)}`;
      rows.forEach(({ bar, share, element: row }, index) => {
        row.hidden = anneal?.populations[index] === null;
        if (row.hidden) return;
        const value = anneal ? valueAt(anneal.s, anneal.populations[index], s) : 0;
        bar.style.width = `${100 * value}%`;
        share.textContent = anneal ? populationText(anneal, value) : "–";
      });
    },
  };
}

// The two sliders and their verdict, for the rail and for the exported map.
import { html, set } from "../../lib/dom.js";
import { penalties } from "./live.js";
import { GUARANTEES, WORDS, guaranteeAt, meaningOf, readMap } from "./reading.js";
import { createSlider } from "./slider.js";

/** Writing an unchanged text would make a screen reader say it again. */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function createPenaltyControls(container) {
  let map = null;
  const complaint = html("p", { class: "complaint", role: "alert", hidden: true });
  const complain = (text) => Object.assign(complaint, { hidden: !text, textContent: text ?? "" });
  addEventListener("popstate", () => complain(null)); // it was about the view that is left
  const sliders = [createSlider("c1", "edge penalty", complain), createSlider("c2", "colour penalty", complain)];
  const [word, meaning] = [html("b"), html("p", { class: "meaning" })];
  const promise = html("b");
  const status = html("div", { role: "status" }, html("p", { class: "word" }, word, " on this graph"), " ", meaning);
  const everywhere = html("p", { class: "everywhere", "data-testid": "guarantee" }, "All graphs: ", promise);
  const verdict = html("div", { class: "verdict" }, status, everywhere);
  container.append(
    html(
      "div",
      { class: "penalty-controls" },
      sliders.map((slider) => slider.element),
      complaint,
      verdict,
    ),
  );

  penalties.listen(() => {
    if (!map) return;
    const { point, held } = penalties;
    if (held) complain(null);
    const [{ outcome }, guarantee] = [readMap(map, point), guaranteeAt(map, point)];
    sliders.forEach((slider) => slider.show(map, point));
    set(verdict, { "data-tone": outcome });
    set(everywhere, {
      "data-tone": GUARANTEES[guarantee].tone,
      "data-guarantee": guarantee,
      "data-tip": map.results[guarantee],
    });
    write(word, WORDS[outcome]);
    write(meaning, meaningOf(outcome, map));
    write(promise, GUARANTEES[guarantee].title.toLowerCase());
    document.documentElement.style.setProperty("--verdict", `var(--${outcome})`);
    document.documentElement.style.setProperty("--verdict-word", `"${WORDS[outcome]}"`);
  });

  return {
    update(data) {
      map = data;
      penalties.accept(data);
    },
  };
}

// Both verdicts in words, and the race between the best colouring and its rival.
import { clamp, html, set } from "../../lib/dom.js";
import { write } from "../penalty_controls/controls.js";
import { compare, fraction, show, toNumber } from "../penalty_controls/rational.js";
import { GUARANTEES, WORDS, guaranteeAt, leaders, meaningOf, valueOf } from "../penalty_controls/reading.js";

/** Such as "9 − c1 − 2·c2". */
export function planeFormula([h0, h1, h2, unit]) {
  const terms = [h1, h2].map((charge, index) => {
    const factor = show(fraction(Math.abs(charge), unit));
    return charge ? ` ${charge > 0 ? "−" : "+"} ${factor === "1" ? "" : `${factor}·`}c${index + 1}` : "";
  });
  return h0 + terms.join("");
}

function verdictCard(title, testId) {
  const [source, word, meaning] = [html("span"), html("b"), html("p", { class: "meaning" })];
  const element = html(
    "section",
    { class: "verdict-card", "data-testid": testId },
    html("h2", {}, title, source),
    html("p", { class: "word" }, word),
    meaning,
  );
  return {
    element,
    show(tone, words) {
      set(element, { "data-tone": tone });
      [source, word, meaning].forEach((part, index) => write(part, words[index]));
    },
  };
}

function lane(kind) {
  const [name, bar, score] = [html("span"), html("div", { class: "bar" }), html("b")];
  const element = html("div", { class: `lane ${kind}` }, name, html("div", { class: "course" }, bar), score);
  return {
    element,
    show(title, value, share) {
      write(name, title);
      write(score, value ? show(value) : "");
      bar.style.width = `${value ? 100 * clamp(share(value), 0, 1) : 0}%`;
    },
  };
}

export function createScoreboard() {
  const everywhere = verdictCard("On every graph", "every-graph");
  const here = verdictCard("On this graph", "this-graph");
  const [optimum, relation, alpha] = [
    html("b", { "data-testid": "qubo-value" }),
    html("b", { class: "relation" }),
    html("b", { "data-testid": "alpha" }),
  ];
  const [optimumSign, alphaSign, alphaName, colors] = [
    html("span", { "data-tip": "The best state found; a better one is not ruled out." }),
    html("span"),
    html("span"),
    html("sub"),
  ];
  const [honest, rival] = [lane("honest"), lane("rival")];
  const race = html(
    "section",
    { class: "race card" },
    html(
      "p",
      { class: "comparison" },
      html("span", {}, "QUBO optimum ", optimumSign, optimum),
      " ",
      relation,
      " ",
      html("span", {}, alphaName, colors, alphaSign, alpha),
    ),
    honest.element,
    rival.element,
  );
  const element = html("div", { class: "scoreboard" }, everywhere.element, here.element, race);

  function showRace(map, point, { outcome, value, proved, winner }) {
    const alphaProved = map.alpha === map.alphaBound;
    const started = map.alpha > 0 || alphaProved;
    write(optimumSign, started && !proved ? "≥ " : "");
    write(optimum, started ? show(value) : "…");
    write(relation, { exact: "=", tied: "=", broken: ">", unknown: "?" }[outcome]);
    // In a custom form a colouring may pay too, so the optimum is held against its score and not its size.
    const [coloring, ...rivals] = map.pieces;
    const finish = valueOf(coloring.plane, point);
    write(alphaName, map.custom ? "best colouring" : "α");
    write(colors, map.custom ? "" : String(map.k));
    if (map.custom) write(alphaSign, String(coloring.plane) === String(map.ceiling) ? " " : " ≥ ");
    else write(alphaSign, alphaProved ? " = " : " in ");
    write(alpha, map.custom ? show(finish) : alphaProved ? String(map.alpha) : `${map.alpha}–${map.alphaBound}`);

    const challenger = String(winner.plane) !== String(coloring.plane) ? winner : rivals.length ? leaders(rivals, point).best[0] : null;
    const score = challenger && valueOf(challenger.plane, point);
    const [length, lead] = [Math.max(1, map.alpha), toNumber(value) - toNumber(finish)];
    const share = (own) => (length + toNumber(own) - toNumber(finish)) / (length + Math.max(length / 2, lead));
    honest.show(map.custom ? `Colouring: ${planeFormula(coloring.plane)}` : "Best colouring", started ? finish : null, share);
    rival.show(
      challenger ? `Rival: ${planeFormula(challenger.plane)}` : map.complete ? "No rival" : "No rival yet",
      score,
      share,
    );
    set(race, { "data-tone": outcome, style: `--finish: ${100 * share(finish)}%` });
    set(rival.element, { "data-behind": !score || compare(score, finish) < 0 });
  }

  return {
    element,
    show(map, point, reading) {
      const guarantee = guaranteeAt(map, point);
      const { tone, title, promise } = GUARANTEES[guarantee];
      everywhere.show(tone, [map.custom ? "" : map.results[guarantee], title, promise]);
      here.show(reading.outcome, ["", WORDS[reading.outcome], meaningOf(reading.outcome, map)]);
      showRace(map, point, reading);
    },
  };
}

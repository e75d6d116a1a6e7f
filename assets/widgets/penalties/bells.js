// One qubit's field with and without the reward, each blurred by the control noise, for both forms.
import { linePath, scale } from "../../lib/axes.js";
import { html, onResize, rem, svg } from "../../lib/dom.js";
import { toNumber } from "../penalty_controls/rational.js";
import { scaledReward } from "./scaling.js";

const REACH = 3.5; // standard deviations drawn on either side
const STEPS = Array.from({ length: 41 }, (_, index) => (REACH * (index - 20)) / 20);

export function createBells() {
  let [rows, level] = [[], 0];
  const picture = svg("svg", {
    role: "img",
    "aria-label": "The field on one qubit with and without the reward, as two bell curves for each form",
  });
  const box = html("div", { class: "plot" }, picture);
  const element = html(
    "section",
    { class: "bells card" },
    html("h2", { class: "card-title" }, "Can the chip still feel one vertex?"),
    html(
      "p",
      {},
      "A qubit's field without the reward (dashed) and with it (green). A model of the control noise, before embedding.",
    ),
    box,
  );

  function draw() {
    const [width, height, unit] = [box.clientWidth, box.clientHeight, rem()];
    if (!width || !height || !rows.length) return;
    const farthest = Math.max(8 * level, ...rows.map((row) => row.reward));
    const x = scale([-REACH * level, farthest + REACH * level], [2, width - 2]);
    picture.replaceChildren(
      ...rows.map(({ title, reward }, index) => {
        const [top, floor] = [index, index + 1].map((line) => (line * height) / rows.length);
        const y = scale([0, 1], [floor - 2, top + 1.7 * unit]);
        const bell = (kind, middle) =>
          svg("path", {
            class: kind,
            d: linePath(
              STEPS.map((step) => middle + step * level),
              STEPS.map((step) => Math.exp(-(step ** 2) / 2)),
              x,
              y,
            ),
          });
        return svg(
          "g",
          {},
          svg("g", { class: "axes" }, svg("path", { class: "axis", d: `M0 ${y(0)}H${width}` })),
          bell("without", 0),
          bell("with", reward),
          svg(
            "text",
            { y: top + 1.3 * unit },
            svg("tspan", { "font-weight": 700 }, title),
            `: reward ${Number(reward.toPrecision(2))}, noise ±${level}`,
          ),
        );
      }),
    );
  }

  return {
    element,
    destroy: onResize(box, draw),
    show(noise, chip, { c1, c2 }) {
      rows = noise.forms.map((form) => ({
        title: form.title,
        reward: scaledReward(form, noise.chips[chip], toNumber(c1), toNumber(c2)),
      }));
      level = noise.level;
      draw();
    },
  };
}

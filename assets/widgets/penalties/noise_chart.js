// The other side of the trade: scaled into a chip's range, the reward for one vertex shrinks toward the noise.
import { axes, linePath, scale } from "../../lib/axes.js";
import { clamp, html, onResize, rem, set, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { dragPenalties, penalties } from "../penalty_controls/live.js";
import { parse, toNumber } from "../penalty_controls/rational.js";
import { crossings, readMap } from "../penalty_controls/reading.js";
import { scaledReward } from "./scaling.js";

const SAMPLES = 80;

const rounded = (value, digits) => Number(value.toPrecision(digits));
const decades = ([low, high]) =>
  Array.from({ length: Math.floor(high) - Math.ceil(low) + 1 }, (_, index) => Math.ceil(low) + index);
const decade = (power) => (10 ** power).toLocaleString("en", { maximumSignificantDigits: 1 });

export function createNoiseChart(box) {
  let [map, chip, x, grabbed] = [null, null, null, null];
  const picture = svg("svg", { role: "img" });
  const surface = html("div", { class: "surface sideways", "data-testid": "noise-chart" });
  box.append(picture, surface);
  box.dataset.omit = "form"; // both are drawn
  addDownloads(box, "reward and noise");

  dragPenalties(
    surface,
    (event) => {
      const power = grabbed.x.invert(event.clientX - box.getBoundingClientRect().left);
      const c1 = rounded(10 ** clamp(power, ...grabbed.x.domain), 2);
      const next = { c1: parse(c1), c2: parse(rounded(c1 * grabbed.ratio, 3)) };
      if (!penalties.objection(next.c1) && !penalties.objection(next.c2)) penalties.preview(next);
    },
    () => (grabbed = { x, ratio: toNumber(penalties.point.c2) / toNumber(penalties.point.c1) }),
  );

  function draw() {
    const [width, height, unit] = [box.clientWidth, box.clientHeight, rem()];
    if (!chip || !width || !height) return;
    const [c1, c2] = [penalties.point.c1, penalties.point.c2].map(toNumber);
    const { forms, level, form: chosen } = map.noise;
    const [here, ratio] = [Math.log10(c1), c2 / c1];
    const logReward = (form, power) => Math.log10(scaledReward(form, chip, 10 ** power, ratio * 10 ** power));
    const [left, right, top, bottom] = [3.9 * unit, width - 1.1 * unit, 0.7 * unit, height - 2.7 * unit];
    const heights = forms.map((form) => logReward(form, here));
    x = scale([Math.min(-1, here), Math.max(3, here)], [left, right]);
    const y = scale([Math.min(-3, ...heights.map((value) => value - 0.2)), Math.max(1.3, ...heights)], [bottom, top]);
    const powers = Array.from({ length: SAMPLES + 1 }, (_, index) =>
      x.invert(left + (index * (right - left)) / SAMPLES),
    );
    const curve = (form) => {
      const visible = powers.filter((power) => logReward(form, power) >= y.domain[0]);
      return linePath(
        visible,
        visible.map((power) => Math.min(y.domain[1], logReward(form, power))),
        x,
        y,
      );
    };
    const along = (value) => ({ c1: parse(value.toPrecision(6)), c2: parse((ratio * value).toPrecision(6)) });
    const changes = crossings(map, along(0), along(1)).map((value) => clamp(x(Math.log10(toNumber(value))), left, right));
    const brokenSpans = [...changes, right]
      .map((end, index) => [changes[index - 1] ?? left, end])
      .filter(([start, end]) => start < end && readMap(map, along(10 ** x.invert((start + end) / 2))).outcome === "broken");
    const [labelled] = brokenSpans.find(([start, end]) => end - start > 4.6 * unit) ?? [];
    const noiseTop = y(Math.log10(level));
    const times = (form) => 10 ** logReward(form, here) / level;
    const sentence = (form) =>
      `${form.title}: ${rounded(times(form), 2).toLocaleString("en", { maximumSignificantDigits: 2 })} × the noise`;

    surface.style.cssText = `left: ${left}px; top: ${top}px; width: ${right - left}px; height: ${bottom - top}px`;
    set(picture, { "aria-label": `The scaled reward against the penalties. ${forms.map(sentence).join(". ")}` });
    picture.replaceChildren(
      ...brokenSpans.map(([start, end]) =>
        svg("rect", { class: "broken-piece", x: start, y: top, width: end - start, height: bottom - top, "fill-opacity": 0.13 }),
      ),
      svg("rect", { class: "unknown-region", x: left, y: noiseTop, width: right - left, height: bottom - noiseTop }),
      axes(x, y, {
        xTitle: "c1, with c2 in proportion",
        xTicks: decades(x.domain),
        yTicks: decades(y.domain),
        xFormat: decade,
        yFormat: decade,
      }),
      svg(
        "g",
        { class: "axes" },
        svg(
          "text",
          { transform: `translate(${0.9 * unit} ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" },
          "reward for one vertex, in the chip's units of h",
        ),
      ),
      svg("path", { class: "quadrant-edge", d: `M${left} ${noiseTop}H${right}` }),
      svg(
        "g",
        { "text-anchor": "start" },
        labelled &&
          svg(
            "text",
            { class: "region", "data-tone": "broken", x: labelled + 0.6 * unit, y: noiseTop - 0.7 * unit },
            "Broken",
          ),
        svg(
          "text",
          { class: "region", "data-tone": "unknown", x: left + 0.6 * unit, y: noiseTop + 1.5 * unit },
          "Lost in the noise",
        ),
        svg(
          "text",
          { class: "remark", "data-tone": "unknown", x: left + 0.6 * unit, y: noiseTop + 2.55 * unit },
          `control error about ${level}`,
        ),
      ),
      svg("path", { class: "guides", d: `M${x(here)} ${top}V${bottom}` }),
      ...forms.map((form, index) => {
        const row = top + (1.1 + 1.4 * index) * unit;
        return svg(
          "g",
          { class: `curve ${form.name}`, "data-chosen": form.name === chosen },
          svg("path", { d: `${curve(form)}M${right - 15 * unit} ${row}h${1.6 * unit}` }),
          svg("circle", { cx: x(here), cy: y(heights[index]), r: 0.42 * unit }),
          svg(
            "text",
            { class: "point-label", x: right - 13 * unit, y: row, dy: "0.35em", "data-times-noise": times(form) },
            sentence(form),
          ),
        );
      }),
    );
  }

  return {
    destroy: onResize(box, draw),
    show(nextMap, chipName) {
      [map, chip] = [nextMap, nextMap.noise.chips[chipName]];
      draw();
    },
  };
}

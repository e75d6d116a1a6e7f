// One penalty: a box to type in, and a slider whose track shows the verdict all along it.
import { html, set } from "../../lib/dom.js";
import { dragPenalties, penalties } from "./live.js";
import { format, fraction, parse, toNumber } from "./rational.js";
import { readMap, thresholds } from "./reading.js";
import { HIGHEST, LOWEST, pointedValue, position, steppedValue } from "./ruler.js";

const TICKS = [0, 0.5, 1, 2, 10, HIGHEST];
const DIRECTIONS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

const percent = (value) => `${100 * position(value)}%`;
const between = (a, b) => fraction(a.n * b.d + b.n * a.d, 2n * a.d * b.d);

/** `complain(text or null)` reports a typed value that cannot be used. */
export function createSlider(name, meaning, complain) {
  let stops = [];
  let typing = false;
  const hint = html("span", { class: "hint" });
  const box = html("input", {
    type: "text",
    autocomplete: "off",
    spellcheck: "false",
    "aria-label": `Type the value of ${name}`,
    oninput: () => (typing = true),
    onfocus: () => box.select(),
    onblur: () => typing && (takeTyped() || restore()),
    onkeydown: pressInBox,
    onkeyup: penalties.release,
  });
  const bands = html("div", { class: "bands" });
  const thumb = html("div", { class: "thumb" });
  const ticks = TICKS.map((tick) =>
    html("span", { class: tick === 1 ? "tick one" : "tick", style: `left: ${percent(tick)}` }, String(tick)),
  );
  const track = html("div", { class: "track" }, bands, ticks, thumb);
  const slider = html(
    "div",
    { class: "slider", role: "slider", tabindex: 0, "aria-label": `${name}, the ${meaning}`, onkeydown: pressOnSlider },
    track,
  );
  const element = html(
    "div",
    { class: `penalty ${name}` },
    html("div", { class: "penalty-head" }, html("b", {}, name), hint, box),
    slider,
  );

  dragPenalties(
    slider,
    (event) => {
      const { left, width } = track.getBoundingClientRect();
      penalties.preview({ [name]: pointedValue((event.clientX - left) / width, width, stops) });
    },
    () => slider.focus({ preventScroll: true }),
  );

  function step(event) {
    event.preventDefault();
    penalties.preview({ [name]: steppedValue(penalties.point[name], DIRECTIONS[event.key], event.shiftKey, stops) });
  }

  function pressOnSlider(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const end = { Home: LOWEST, End: HIGHEST }[event.key];
    if (event.key in DIRECTIONS) step(event);
    else if (end) {
      event.preventDefault();
      penalties.preview({ [name]: parse(end) });
    }
  }

  function pressInBox(event) {
    if (event.key === "Enter") takeTyped();
    else if (event.key === "Escape") {
      restore();
      complain(null);
    } else if ((event.key === "ArrowUp" || event.key === "ArrowDown") && takeTyped()) step(event);
  }

  function takeTyped() {
    const value = parse(box.value);
    const objection = penalties.objection(value);
    set(box, { "aria-invalid": Boolean(objection) });
    complain(objection && `${name} ${objection}.`);
    if (objection) return false;
    typing = false;
    penalties.preview({ [name]: value });
    penalties.release();
    return true;
  }

  function restore() {
    typing = false;
    box.value = format(penalties.point[name]);
    set(box, { "aria-invalid": false });
  }

  function paintBands(map, point) {
    const ends = [fraction(0), ...stops, fraction(HIGHEST)];
    const parts = ends.slice(1).map((end, index) => {
      const { outcome } = readMap(map, { ...point, [name]: between(ends[index], end) });
      return html("div", {
        class: outcome,
        style: `left: ${percent(toNumber(ends[index]))}; right: calc(100% - ${percent(toNumber(end))})`,
      });
    });
    bands.replaceChildren(...parts);
  }

  return {
    element,
    show(map, point) {
      const [text, value] = [format(point[name]), toNumber(point[name])];
      stops = thresholds(map, point, name);
      hint.textContent = name === "c2" && map.k === 1 ? "no part at k = 1" : meaning;
      if (!typing) box.value = text;
      thumb.style.left = percent(value);
      set(slider, {
        "aria-valuenow": value,
        "aria-valuetext": text,
        "aria-valuemin": Math.min(LOWEST, value),
        "aria-valuemax": Math.max(HIGHEST, value),
      });
      paintBands(map, point);
    },
  };
}

// One penalty: a box to type in, and a slider whose track shows the verdict all along it.
import { html, set } from "../../lib/dom.js";
import { confinedTo, fixUnless } from "../../lib/view.js";
import { dragPenalties, penalties } from "./live.js";
import { compare, format, fraction, parse, toNumber } from "./rational.js";
import { readMap, thresholds } from "./reading.js";
import { HIGHEST, LOWEST, pointedValue, position, steppedValue } from "./ruler.js";

const TICKS = [0, 0.5, 1, 2, 10, HIGHEST];
const DIRECTIONS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

const percent = (value) => `${100 * position(value)}%`;
const between = (a, b) => fraction(a.n * b.d + b.n * a.d, 2n * a.d * b.d);
const nearest = (values, share) =>
  values.toSorted((a, b) => Math.abs(position(toNumber(a)) - share) - Math.abs(position(toNumber(b)) - share))[0];

/** `complain(text or null)` reports a typed value that cannot be used. */
export function createSlider(name, meaning, complain) {
  let stops = [];
  let only = null; // in a tour's HTML file, the values that were computed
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
  const marks = html("div", { class: "marks" });
  const thumb = html("div", { class: "thumb" });
  const ticks = TICKS.map((tick) =>
    html("span", { class: tick === 1 ? "tick one" : "tick", style: `left: ${percent(tick)}` }, String(tick)),
  );
  const track = html("div", { class: "track" }, bands, ticks, marks, thumb);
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
      const share = (event.clientX - left) / width;
      penalties.preview({ [name]: only ? nearest(only, share) : pointedValue(share, width, stops) });
    },
    () => slider.focus({ preventScroll: true }),
  );

  function step(event) {
    event.preventDefault();
    const [value, direction] = [penalties.point[name], DIRECTIONS[event.key]];
    const ahead = only?.filter((each) => compare(each, value) === direction);
    penalties.preview({ [name]: only ? (nearest(ahead, position(toNumber(value))) ?? value) : steppedValue(value, direction, event.shiftKey, stops) });
  }

  function pressOnSlider(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const end = { Home: LOWEST, End: HIGHEST }[event.key];
    if (event.key in DIRECTIONS) step(event);
    else if (end) {
      event.preventDefault();
      penalties.preview({ [name]: only ? nearest(only, position(end)) : parse(end) });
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
    const ends = [fraction(0), ...stops.filter((stop) => toNumber(stop) < HIGHEST), fraction(HIGHEST)];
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
      only = confinedTo(name)?.map(parse);
      fixUnless(element, only?.length !== 1);
      fixUnless(box, !(only?.length > 1));
      marks.replaceChildren(...(only ?? []).map((each) => html("i", { style: `left: ${percent(toNumber(each))}` })));
      hint.textContent = name === "c2" && map.k === 1 && !map.rules[0][0][1] ? "no part at k = 1" : meaning;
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

// The main picture: the levels with kT among them, and the population on them.
import { axes, formatNumber, scale } from "../../lib/axes.js";
import { rem, svg } from "../../lib/dom.js";
import { percent, sTick } from "../spectrum/plot.js";

/** @typedef {import("./simulation.js").Frame} Frame */

// The axis is linear under this many GHz and logarithmic above, so that kT and the final gap both show.
const BEND_GHZ = 0.5;
const TICKS = [0, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, 128];
const [FAINT, NAMED, FLOWING] = [0.004, 0.02, 0.002];
const SHADES = 4;

/** @type {(ghz: number) => number} */
const bent = (ghz) => Math.asinh(ghz / BEND_GHZ);

/**
 * Draws what does not move, and returns the function that shows a frame.
 * @param {SVGElement} picture
 * @param {[number, number]} size
 * @param {import("./simulation.js").Simulation} simulation
 * @param {{ frames: Frame[], frozenAt: number, kt: number, title: string }} run
 */
export function drawLevels(picture, [width, height], { s, shown, parts: [{ rungs }] }, { frames, frozenAt, kt, title }) {
  const unit = rem();
  const [left, right, top, bottom] = [3.6 * unit, width - 4.4 * unit, 1.7 * unit, height - 2.7 * unit];
  const ends = rungs[rungs.length - 1];
  const firstWrong = ends.energies[ends.optimal.findIndex((share) => share < 0.5)] ?? 0;
  const highest = Math.min(Math.max(1.7 * firstWrong, 2.5), 128);
  const [x, axis] = [scale([0, 1], [left, right]), scale([0, bent(highest)], [bottom - 0.9 * unit, top])];
  const y = (/** @type {number} */ ghz) => axis(bent(ghz));
  const at = (/** @type {number} */ stage, /** @type {number} */ share) => x(s[stage] + share * (s[stage + 1] - s[stage]));
  const shade = (/** @type {number} */ stage, /** @type {number} */ track) => Math.round(SHADES * rungs[stage + 1].optimal[shown.stages[stage].targets[track]]);
  const painted = (/** @type {number} */ own) => `--optimum: ${(100 * own) / SHADES}%`;
  const thickness = (/** @type {number} */ share) => 1.5 * unit * Math.sqrt(share);

  const lines = Array(SHADES + 1).fill("");
  shown.stages.forEach((_, stage) => {
    const [from, to] = [shown.energies(stage, 0), shown.energies(stage, 1)];
    from.forEach((ghz, track) => {
      if (Math.min(ghz, to[track]) < highest) lines[shade(stage, track)] += `M${at(stage, 0).toFixed(1)} ${y(ghz).toFixed(1)}L${at(stage, 1).toFixed(1)} ${y(to[track]).toFixed(1)}`;
    });
  });
  const ribbons = frames.map(({ move: { stage, start, end }, p, before }) => {
    const [from, to] = [start, end].map((share) => shown.energies(stage, share).map(y));
    const pieces = (start === end ? [] : gathered(p, to, 0.2 * unit)).map(({ share, tracks }) => {
      const [half0, half1] = [tracks.reduce((sum, track) => sum + before[track], 0), share].map((own) => thickness(Math.max(own, 0)) / 2);
      const [x0, x1, y0, y1] = [at(stage, start), at(stage, end), from[tracks[0]], to[tracks[0]]];
      return svg("path", { style: painted(shade(stage, tracks[0])), d: `M${x0} ${y0 - half0}L${x1} ${y1 - half1}V${y1 + half1}L${x0} ${y0 + half0}Z` });
    });
    return svg("g", {}, pieces);
  });

  const frame = { x: left, y: top, width: right - left, height: bottom - top };
  const [warmth, marks] = [Math.max(y(kt), top), svg("g")];
  const [faint, strong] = ["ribbons faint", "ribbons"].map((names) => svg("g", { class: names }));
  const yTicks = TICKS.filter((ghz) => ghz <= highest && (!ghz || y(0) - y(ghz) > 1.1 * unit)).map(bent);
  const titles = { xTitle: "Anneal fraction s", yTitle: "Above the lowest level (GHz)", xFormat: sTick };
  const frozen = x(frozenAt);
  picture.replaceChildren(
    svg("rect", { class: "frozen", ...frame, x: frozen, width: right - frozen }),
    svg("rect", { class: "warmth", ...frame, y: warmth, height: y(0) - warmth }),
    axes(x, Object.assign((/** @type {number} */ value) => axis(value), { range: [bottom, top] }), { ...titles, yTicks, yFormat: (/** @type {number} */ value) => formatNumber(BEND_GHZ * Math.sinh(value)) }),
    svg(
      "svg",
      { ...frame, viewBox: Object.values(frame).join(" ") },
      faint,
      lines.map((d, own) => svg("path", { class: "rung", style: painted(own), d })),
      strong,
    ),
    svg("path", { class: "warmth-edge", d: `M${left} ${warmth}H${right}` }),
    svg("text", { class: "note warmth-note", x: left + 0.4 * unit, y: Math.max(warmth - 0.35 * unit, top + unit) }, `kT = ${kt.toPrecision(2)} GHz`),
    svg("path", { class: "rule", d: `M${frozen} ${top}V${bottom}` }),
    svg(
      "text",
      { class: "note frozen-note", "data-testid": "freeze-out", x: Math.min(frozen + 0.5 * unit, right - 9.5 * unit), y: y(0) - 1.3 * unit },
      frozenAt < 0.995 ? `Frozen from s = ${frozenAt.toFixed(2)}` : "It never freezes",
    ),
    svg("text", { class: "plot-title", x: left, y: top - 0.6 * unit }, title),
    svg("text", { class: "legend", x: width - 0.3 * unit, y: top - 0.6 * unit, "text-anchor": "end" }, "Thickness: population. ", svg("tspan", { class: "band-note" }, "Green: optimal")),
    marks,
  );

  return {
    sAt: x.invert,
    /** @param {number} index */
    show(index) {
      const { move, p, before } = frames[index];
      const rising = move.end > move.start;
      ribbons.forEach((group, own) => {
        // What is still to come is faint, and so is a reverse anneal's way down once it has turned.
        const layer = own > index || (rising && frames[own].move.end < frames[own].move.start) ? faint : strong;
        if (group.parentNode !== layer) layer.append(group);
      });
      const [cx, heights] = [at(move.stage, move.end), shown.energies(move.stage, move.end).map((ghz) => Math.max(y(ghz), top))];
      const groups = gathered(p, heights, 1.1 * unit).map(({ share, tracks: [track] }) => ({ share, cy: heights[track], own: shade(move.stage, track) }));
      marks.replaceChildren(
        svg("path", { class: "cursor", d: `M${cx} ${top}V${bottom}` }),
        ...flows(before, p)
          .filter(({ from, to }) => Math.abs(heights[from] - heights[to]) > 0.8 * unit)
          .map(({ from, to, share }, place) => arrow(cx - (1.3 + 0.9 * place) * unit, heights[from], heights[to], Math.min(0.1 + 1.5 * Math.sqrt(share), 0.4) * unit)),
        ...groups.flatMap(({ share, cy, own }) => [
          svg("circle", { class: "share-dot", style: painted(own), cx, cy, r: thickness(share) / 2 + 1 }),
          ...(share >= NAMED ? [svg("text", { class: "note share-note", x: cx + thickness(share) / 2 + 0.3 * unit, y: cy, dy: "0.35em" }, percent(share))] : []),
        ]),
      );
    },
  };
}

/**
 * Levels too close to tell apart are drawn as one, at the place of the fullest, which comes first.
 * @type {(p: Float64Array, heights: number[], reach: number) => { share: number, tracks: number[] }[]}
 */
function gathered(p, heights, reach) {
  /** @type {ReturnType<typeof gathered>} */
  const groups = [];
  for (const track of [...p.keys()].filter((own) => p[own] > 1e-5).sort((a, b) => p[b] - p[a])) {
    const near = groups.find(({ tracks }) => Math.abs(heights[tracks[0]] - heights[track]) < reach);
    if (near) Object.assign(near, { share: Math.min(near.share + p[track], 1), tracks: [...near.tracks, track] });
    else groups.push({ share: Math.min(p[track], 1), tracks: [track] });
  }
  return groups.filter(({ share }) => share >= FAINT);
}

/**
 * The largest net flows of a step, from the levels that lose most to those that gain most.
 * @type {(before: Float64Array, after: Float64Array) => { from: number, to: number, share: number }[]}
 */
function flows(before, after) {
  const changes = after.map((share, track) => share - before[track]);
  return [0, 1, 2].flatMap(() => {
    const [from, to] = [changes.indexOf(Math.min(...changes)), changes.indexOf(Math.max(...changes))];
    const share = Math.min(-changes[from], changes[to]);
    [changes[from], changes[to]] = [changes[from] + share, changes[to] - share];
    return share > FLOWING ? { from, to, share } : [];
  });
}

/** @type {(x: number, from: number, to: number, width: number) => SVGElement} */
function arrow(x, from, to, width) {
  const head = Math.sign(to - from) * Math.min(2.4 * width, Math.abs(to - from));
  return svg("path", { class: "flow", d: `M${x - width / 2} ${from}V${to - head}h${-width}L${x} ${to}l${1.5 * width} ${-head}h${-width}V${from}Z` });
}

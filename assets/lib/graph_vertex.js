// How one vertex looks: neutral, left out, coloured, in conflict, or filled by probabilities.
import { svg } from "./dom.js";
import { slicePath } from "./graph_geometry.js";

export const vertexColor = (color) => `var(--vertex-${color})`;

function slices(parts, radius, unit) {
  let start = 0.5; // from the bottom, so that two halves read from left to right
  return parts.map(({ color, share }) => {
    const [from, to] = [start, (start += share)];
    const whole = share > 0.8;
    const [angle, reach] = [Math.PI * (from + to), whole ? 0 : 0.55 * radius];
    const size = radius * (whole ? 1.15 : 0.8);
    const place = { x: reach * Math.sin(angle), y: -reach * Math.cos(angle), dy: "0.34em", "font-size": size };
    return [
      svg("path", { d: slicePath(radius, from, to), style: `fill: ${vertexColor(color)}` }),
      share >= 0.19 && size >= 0.45 * unit && svg("text", { class: "color-number", ...place }, String(color)),
    ];
  });
}

/** `colors` lists the colours held; `shares` instead gives each colour's probability. */
export function vertexFace({ colors, shares }, radius, unit) {
  const total = shares ? Math.max(1, shares.reduce((sum, share) => sum + share, 0)) : 1;
  const parts = shares
    ? shares.map((share, index) => ({ color: index + 1, share: share / total })).filter(({ share }) => share > 0.004)
    : (colors ?? []).map((color) => ({ color, share: 1 / colors.length }));
  const kind = shares || parts.length ? "colored" : colors ? "left-out" : "plain";
  return [
    colors?.length > 1 && svg("circle", { class: "overfull", r: radius + Math.min(4.5, radius / 2) }),
    svg("circle", { class: `disc ${kind}`, r: radius }),
    slices(parts, radius, unit),
    svg("circle", { class: `rim ${kind}`, r: radius }),
  ];
}

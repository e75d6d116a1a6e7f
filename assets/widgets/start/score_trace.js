// The score of the search as it cools, against the best that a proper colouring can reach.
import { axes, formatNumber, linePath, scale } from "../../lib/axes.js";
import { onResize, rem, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";

export function createScoreTrace(box) {
  const picture = svg("svg", { class: "score-trace", role: "img", "aria-label": "The score during a simulated anneal" });
  box.append(picture);
  addDownloads(box, "simulated search");
  let [values, count, alpha] = [[], 0, null];

  function draw() {
    const [width, height, unit] = [box.clientWidth, box.clientHeight, rem()];
    const top = Math.max(alpha ?? 1, ...values);
    // Early states can score very badly, and would flatten the rest.
    const bottom = Math.min(top - 1, alpha ?? 0, Math.max(Math.min(0, ...values), top - 2 * Math.max(Math.abs(top), 1)));
    const x = scale([0, Math.max(1, values.length - 1)], [3.2 * unit, width - 0.9 * unit]);
    const y = scale([bottom, top + 0.16 * (top - bottom)], [height - 2.6 * unit, 0.4 * unit]);
    const shown = values.slice(0, count).map((value) => Math.max(value, bottom));
    const ends = { xTicks: x.domain, xFormat: (value) => (value ? "cold" : "hot") };
    const goal = alpha !== null && [
      svg("path", { class: "goal", d: `M${x.range[0]} ${y(alpha)}H${x.range[1]}` }),
      svg("text", { x: x.range[0] + 0.4 * unit, y: y(top) - 0.6 * unit }, `best colouring: ${formatNumber(alpha)}`),
    ];
    const path = shown.length > 0 && [
      svg("path", { class: "trace", d: linePath([...shown.keys()], shown, x, y) }),
      svg("circle", { cx: x(shown.length - 1), cy: y(shown.at(-1)), r: 0.35 * unit }),
    ];
    picture.replaceChildren(svg("g", {}, axes(x, y, { ...ends, xTitle: "time", yTitle: "score H" }), goal, path));
  }

  return {
    show(...next) {
      [values, count, alpha] = next;
      draw();
    },
    destroy: onResize(box, draw),
  };
}

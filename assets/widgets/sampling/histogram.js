// A run's energies, stacked by kind. Each bar is a button that shows its samples.
import { axes, formatNumber, scale, ticks } from "../../lib/axes.js";
import { html, onResize, rem, set, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { counted } from "../../lib/text.js";
import { hatching, KINDS, paint, pressable } from "./kinds.js";

// A single read among thousands must still be seen, and clicked.
const LEAST_HEIGHT = 5;

const tickText = (energy) => (Math.abs(energy) >= 10_000 ? `${formatNumber(energy / 1000, 1)}k` : formatNumber(energy));

function energyOf(run, column) {
  const top = formatNumber(run.tops[column], 6);
  return run.binned && column ? `${formatNumber(run.tops[column - 1], 6)} to ${top}` : top;
}

export function createHistogram(box, onPick) {
  const picture = svg("svg", { role: "group", "aria-label": "Histogram of energies" });
  const element = html("div", { class: "plot" }, picture);
  box.append(element);
  addDownloads(element, "energy histogram");
  let [run, chosen, shapes] = [null, null, new Map()];

  function draw() {
    const [width, height, unit] = [element.clientWidth, element.clientHeight, rem()];
    if (!run || !width || !height) return;
    const totals = run.tops.map((_, column) => run.bars.reduce((sum, bar) => sum + (bar.column === column) * bar.count, 0));
    const x = scale([-0.6, run.tops.length - 0.4], [3.9 * unit, width - 0.8 * unit]);
    const y = scale([0, Math.max(...totals)], [height - 2.7 * unit, 2.7 * unit]);
    const slot = x(1) - x(0);
    const labelWidth = (0.5 * Math.max(...run.tops.map((top) => tickText(top).length)) + 0.8) * unit;
    const every = [1, 2, 4, 5, 10, 20].find((step) => step * slot >= labelWidth) ?? 20;
    const shape = run.binned ? ", in bins" : run.toScale ? "" : ", levels not to scale";
    const frame = axes(x, y, {
      xTitle: `energy −H (lower is better${shape})`,
      yTitle: "reads",
      xTicks: [...run.tops.keys()].filter((column) => column % every === 0),
      yTicks: ticks(y.domain, height / (3 * unit)).filter(Number.isInteger),
      xFormat: (column) => tickText(run.tops[column]),
      yFormat: (count) => (count >= 10_000 ? `${count / 1000}k` : count),
    });
    const tops = run.tops.map(() => y(0));
    const across = Math.min(0.84 * slot, 6 * unit);
    shapes = new Map(
      run.bars.map((bar) => {
        const tall = Math.max(LEAST_HEIGHT, y(0) - y(bar.count));
        tops[bar.column] -= tall;
        const label = `${counted(bar.count, `${KINDS[bar.kind]} read`)} at energy ${energyOf(run, bar.column)}`;
        const place = { x: x(bar.column) - across / 2, y: tops[bar.column], width: across, height: tall };
        return [bar, svg("rect", { ...place, class: "bar", fill: paint(bar.kind, "run-hatching"), ...pressable(label, () => onPick(bar)) })];
      }),
    );
    // The whole column takes a click, for its largest bar, since small bars are hard to hit.
    const targets = [...Map.groupBy(run.bars, (bar) => bar.column)].map(([column, bars]) => {
      const onclick = () => onPick(bars.reduce((most, bar) => (bar.count > most.count ? bar : most)));
      return svg("rect", { class: "target", x: x(column) - slot / 2, y: y.range[1], width: slot, height: y(0) - y.range[1], onclick });
    });
    const counts = totals.map(
      (total, column) => total > 0 && slot > 0.47 * unit * String(total).length && svg("text", { class: "count", x: x(column), y: tops[column] - 5 }, total),
    );
    const optimum = `${run.proved ? "true optimum" : "best known, not proved"} ${formatNumber(run.tops[0], 6)}`;
    picture.replaceChildren(
      svg(
        "g",
        {},
        svg("defs", {}, hatching("run-hatching")),
        frame,
        targets,
        svg("path", { class: "optimum", d: `M${x(0)} ${0.3 * unit}V${totals[0] ? tops[0] - 1.35 * unit : y(0)}` }),
        svg("text", { class: "optimum-name", x: x(0) + 0.4 * unit, y: 1.05 * unit }, optimum),
        svg("text", { class: "origin", x: x.range[1], y: width > 34 * unit ? 1.05 * unit : y.range[1] + 0.2 * unit }, width > 34 * unit ? run.origin : run.origin.match(/simulated$/)?.[0]),
        [...shapes.values()],
        counts,
      ),
    );
    mark();
  }

  const mark = () => shapes.forEach((shape, bar) => set(shape, { "aria-pressed": bar === chosen }));
  const stopWatching = onResize(element, draw);
  return {
    setRun(next) {
      run = next;
      draw();
    },
    choose(bar) {
      chosen = bar;
      mark();
    },
    destroy: stopWatching,
  };
}

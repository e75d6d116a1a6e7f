// One embedding: its chip, its cost, and the histogram of its chain lengths.
import { computeButton } from "../compute/button.js";
import { html, onResize, rem, set, svg } from "../../lib/dom.js";
import { counted, grouped } from "../../lib/text.js";
import { createChipView } from "../chip/chip_view.js";
import { LARGER_CHIP, noticeParts, SMALLER_EXAMPLE } from "../chip/notice.js";

export function createPanel(handlers) {
  const title = html("h2", { class: "card-title" });
  const remark = html("span", { class: "muted" });
  const notice = html("div", { class: "notice" });
  const picture = html("div", { class: "picture" });
  const figures = html("dl", { class: "cost" });
  const lengths = svg("svg", { role: "img" });
  const chart = html("div", { class: "lengths" }, lengths);
  const race = html("p", { class: "race muted secondary" });
  const footer = html("footer", {}, figures, chart, race);
  const element = html("section", { class: "card panel" }, html("header", {}, title, remark), picture, footer);
  const chip = createChipView(picture, handlers);
  picture.append(notice);
  let [data, scale] = [null, null];

  function drawLengths() {
    const [width, height, unit] = [chart.clientWidth, chart.clientHeight, rem()];
    if (!data?.lengths || !width) return lengths.replaceChildren();
    const slot = Math.min(2.2 * unit, width / scale.longest);
    const [left, floor] = [(width - slot * scale.longest) / 2, height - 1.75 * unit];
    const every = Math.ceil((1.3 * unit) / slot);
    const bars = data.lengths.map(([length, count]) => {
      const tall = Math.max(1.5, ((floor - 0.85 * unit) * count) / scale.most);
      const x = left + (length - 1) * slot;
      return svg(
        "g",
        { "data-tip": `${counted(count, "chain")} of ${counted(length, "qubit")}` },
        svg("rect", { x: x + 0.1 * slot, y: floor - tall, width: 0.8 * slot, height: tall, fill: `var(--${data.form})` }),
        slot > 0.45 * unit * String(scale.most).length && svg("text", { x: x + slot / 2, y: floor - tall - 3 }, count),
      );
    });
    const ticks = Array.from({ length: scale.longest }, (_, index) => index + 1).filter((length) => length % every === 0);
    lengths.replaceChildren(
      ...bars,
      svg("path", { d: `M${left} ${floor}h${slot * scale.longest}` }),
      ...ticks.map((length) => svg("text", { x: left + (length - 0.5) * slot, y: floor + 0.8 * unit }, length)),
      svg("text", { x: width / 2, y: height - 3 }, width > 9.5 * unit ? "chains, by length in qubits" : "chains, by length"),
    );
    set(lengths, { "aria-label": data.lengths.map(([length, count]) => `${counted(count, "chain")} of length ${length}`).join(", ") || "No chains" });
  }

  const stopWatching = onResize(chart, drawLengths);
  return {
    element,
    chip,
    /** `sharedScale` is the longest chain and the tallest bar of all panels, and one button takes up all their `offers`. */
    update(next, lattice, labels, sharedScale, offers) {
      [data, scale] = [next, sharedScale];
      title.textContent = data.title;
      element.style.setProperty("--form", `var(--${data.form})`);
      set(element, { "aria-label": data.title, "data-qubits": data.qubits, "data-caption": data.qubits ? `${data.title}, ${counted(data.qubits, "qubit")}` : data.title });
      remark.textContent = data.standing ?? "";
      notice.hidden = !data.notice;
      notice.replaceChildren(...(data.notice ? noticeParts(data.notice, data.failed ? [data.offerPegasus && LARGER_CHIP, SMALLER_EXAMPLE] : []) : []));
      if (data.offer && data.notice) notice.lastChild.append(computeButton(...offers));
      else if (data.offer) remark.append(set(computeButton(data.offer), { "data-tip": data.offer.reason }));
      const figure = (name, value, tip) => html("div", { "data-tip": tip }, html("dt", {}, name), html("dd", {}, value?.toLocaleString("en") ?? "–"));
      figures.replaceChildren(
        figure("Variables", data.variables),
        figure("Qubits", data.qubits, data.working && `Of the ${grouped(data.working)} that work on this stand-in for the ${data.machine}`),
        figure("Longest chain", data.longest),
      );
      race.replaceChildren(data.race ? html("dfn", { tabindex: 0, "data-tip": data.raceDetails }, data.race) : "");
      picture.firstChild.inert = !data.embedded;
      picture.classList.toggle("empty", !data.embedded);
      chip.setScene(lattice, data.embedded ?? null, labels);
      drawLengths();
    },
    destroy() {
      stopWatching();
      chip.destroy();
      element.remove();
    },
  };
}

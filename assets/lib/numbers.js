// One figure in a <dl class="numbers">, as numbers.css lays it out.
import { html } from "./dom.js";

export const numberTile = (name, value, remark) =>
  html("div", { class: "number" }, html("dt", {}, name), html("dd", {}, value), html("dd", { class: "remark" }, remark));

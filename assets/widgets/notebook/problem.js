// A problem in a notebook: the Matrix page's picture, under the sliders that the rail would hold.
import { html } from "../../lib/dom.js";
import createMatrixScene from "../matrix/scene.js";
import { createPenaltyControls } from "../penalty_controls/controls.js";

/**
 * @param {HTMLElement} root
 * @param {{ send: (name: string) => void }} tools
 */
export default function create(root, tools) {
  const [sliders, stage] = [html("div", { class: "sliders" }), html("div", { class: "under-sliders" })];
  root.append(sliders, stage);
  const [controls, scene] = [createPenaltyControls(sliders), createMatrixScene(stage, tools)];
  return {
    /** @param {{ matrix: object, penalties: object }} data */
    update({ matrix, penalties }) {
      controls.update(penalties);
      scene.update(matrix);
    },
    destroy: scene.destroy,
  };
}

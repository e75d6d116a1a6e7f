// A row of buttons for one setting of the view. They outlive updates, so the focus stays where it is.
import { html, set } from "../../lib/dom.js";
import { canShow, commit, fixUnless } from "../../lib/view.js";

/** `also` holds other settings to change with this one. */
export function createChoices(label, also = {}) {
  const element = html("div", { class: "segmented choices", role: "group", "aria-label": label });
  return {
    element,
    /** `titles` replaces the text of some options. */
    update({ name, value, options }, titles = {}) {
      if (!element.children.length) {
        element.append(...options.map(([option]) => html("button", { type: "button", onclick: () => commit({ ...also, [name]: option }) })));
      }
      options.forEach(([option, title], index) => {
        fixUnless(element.children[index], canShow({ ...also, [name]: option }));
        set(element.children[index], { "aria-pressed": option === value, title: option in titles && title }).textContent = titles[option] ?? title;
      });
    },
  };
}

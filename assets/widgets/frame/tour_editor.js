// "My tour": a panel beside the page, in which views become the steps of a tour.
import { html, set } from "../../lib/dom.js";
import { currentQuery } from "../../lib/view.js";
import { createDraft, EMPTY_TOUR, moved } from "./draft.js";
import { action } from "./top_bar.js";

/**
 * @typedef {import("./draft.js").Step} Step
 * @typedef {import("./draft.js").Tour} Tour
 * @typedef {{ pages: { name: string, title: string, path: string }[], maxTourSteps: number }} EditorData
 */

const OPEN_KEY = "mkcs-tour-editor-open";

/**
 * `id` lets the focus find the button again after the list is drawn anew.
 * @param {string} text
 * @param {() => void} onclick
 * @param {object} [attributes]
 */
const button = (text, onclick, attributes) => html("button", { type: "button", id: text.replace(/\W+/g, "-"), onclick, ...attributes }, text);

/** @param {boolean} [open] stores this if given. Says whether the panel was left open in this tab. */
function leftOpen(open) {
  try {
    if (open !== undefined) sessionStorage.setItem(OPEN_KEY, open ? "1" : "");
    return Boolean(sessionStorage.getItem(OPEN_KEY));
  } catch {
    return false;
  }
}

/** @param {(name: string, value?: unknown) => void} send */
export function createTourEditor(send) {
  const draft = createDraft();
  /** @type {EditorData} */
  let data = { pages: [], maxTourSteps: 0 };
  let [chosen, dragged] = [-1, -1];
  const steps = () => draft.tour().steps;

  const name = html("input", { class: "tour-name", "aria-label": "Title of the tour", oninput: () => type({ title: name.value }, "name") });
  const list = html("ol", { "aria-label": "Steps" });
  const warning = html("p", { class: "unstored", role: "alert" }, "This browser cannot keep the draft. Save it before you reload.");
  const [undo, redo] = [button("Undo", () => redraw(draft.undo)), button("Redo", () => redraw(draft.redo))];
  const add = button("Add this view to my tour", () => send("view", { replace: null }), { class: "primary" });
  const opened = button("the opened tour", () => send("tour", "opened"));
  const needSteps = [
    button("Try", () => rehearse(0), { "data-tip": "Run the tour from its first step" }),
    button("Save tour", () => send("draft", draft.tour()), { "data-tip": "A file for Open, and for mkcs tour" }),
    button("Save as a web page", () => send("export", draft.tour()), { "data-tip": "One HTML file that needs no Python, server or network" }),
  ];
  const element = html(
    "section",
    { class: "tour-editor", "aria-label": "My tour", hidden: !leftOpen(), onkeydown: press },
    html("header", {}, name, undo, redo, button("×", () => toggle(false), { "aria-label": "Close my tour" })),
    html("p", { class: "starts muted" }, "Start from", button("nothing", () => replace(EMPTY_TOUR)), button("the built-in tour", () => send("tour", "built-in")), opened),
    list,
    html("footer", {}, warning, add, html("div", { class: "buttons" }, needSteps)),
  );
  const opener = action("tour", "My tour", "Make a tour from your own views", () => toggle(element.hidden));

  /** @param {boolean} open */
  function toggle(open) {
    element.hidden = !open;
    leftOpen(open);
    redraw();
    (open ? add : opener).focus();
  }

  /** @param {KeyboardEvent} event */
  function press(event) {
    event.stopPropagation(); // Streamlit would take letters for its shortcuts, and the graph editor Ctrl+Z
    const key = event.key.toLowerCase();
    if (key === "escape") toggle(false);
    else if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
      event.preventDefault();
      redraw(key === "y" || event.shiftKey ? draft.redo : draft.undo);
    }
  }

  /** @param {number} index */
  const rehearse = (index) => send("rehearse", { tour: draft.tour(), number: index + 1 });

  /**
   * @param {Partial<Tour>} changes
   * @param {number} nextChosen
   */
  function edit(changes, nextChosen) {
    chosen = nextChosen;
    redraw(() => draft.edit(changes));
  }

  /** @param {Tour} tour */
  const replace = (tour) => edit(tour, -1);

  /**
   * Typing leaves the boxes as they are, and so the cursor where it is.
   * @param {Partial<Tour>} changes
   * @param {string} box
   */
  function type(changes, box) {
    draft.edit(changes, box);
    showButtons();
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  function move(from, to) {
    if (steps()[from] && steps()[to] && from !== to) edit({ steps: moved(steps(), from, to) }, to);
  }

  /**
   * @param {Step} step
   * @param {number} index
   * @param {HTMLElement} label
   */
  function stepForm(step, index, label) {
    /** @type {(tag: string, field: "title" | "text", attributes: object) => HTMLInputElement} */
    const box = (tag, field, attributes) => {
      const input = html(tag, { id: `step-${field}`, ...attributes });
      input.value = step[field];
      return set(input, {
        oninput() {
          type({ steps: steps().with(index, { ...steps()[index], [field]: input.value }) }, `${field} ${index}`);
          label.textContent = steps()[index].title;
        },
      });
    };
    return html(
      "div",
      { class: "step-form" },
      box("input", "title", { "aria-label": "Title of the step", placeholder: "A question for the audience" }),
      box("textarea", "text", { "aria-label": "Words of the step", placeholder: "What to do, and what to notice", rows: 4 }),
      html(
        "div",
        { class: "buttons" },
        button("↑", () => move(index, index - 1), { id: "earlier", "aria-label": "Move earlier", "aria-disabled": index === 0 }),
        button("↓", () => move(index, index + 1), { id: "later", "aria-label": "Move later", "aria-disabled": index === steps().length - 1 }),
        button("Try from here", () => rehearse(index)),
        button("Use this view", () => send("view", { replace: index }), { "data-tip": "Give this step the view that is on the page now" }),
        button("Delete", () => edit({ steps: steps().toSpliced(index, 1) }, -1)),
      ),
    );
  }

  /**
   * @param {Step} step
   * @param {number} index
   */
  function stepItem(step, index) {
    const label = html("span", {}, step.title);
    const page = data.pages.find((each) => each.name === step.page);
    const head = html(
      "button",
      { type: "button", class: "step-head", id: `step-${index}`, "aria-expanded": index === chosen, onclick: () => redraw(() => (chosen = index === chosen ? -1 : index)) },
      html("b", {}, String(index + 1)),
      label,
      html("small", { class: "muted" }, page?.title),
    );
    const ondragstart = (/** @type {DragEvent} */ event) => event.dataTransfer?.setData("application/x-mkcs-step", String((dragged = index)));
    return html(
      "li",
      { ondragover: (/** @type {DragEvent} */ event) => dragged >= 0 && event.preventDefault(), ondrop: () => move(dragged, index) },
      html("div", { draggable: "true", ondragstart, ondragend: () => (dragged = -1) }, head),
      index === chosen && stepForm(step, index, label),
    );
  }

  function showButtons() {
    [undo.disabled, redo.disabled, warning.hidden] = [!draft.canUndo(), !draft.canRedo(), draft.isStored()];
    needSteps.forEach((each) => (each.disabled = !steps().length));
    add.disabled = steps().length >= data.maxTourSteps;
    add.textContent = add.disabled ? `A tour has up to ${data.maxTourSteps} steps` : "Add this view to my tour";
    opened.hidden = !currentQuery().tour;
    set(opener, { "aria-pressed": !element.hidden });
  }

  /** @param {() => unknown} [change] */
  function redraw(change) {
    const focused = element.querySelector(":focus");
    change?.();
    dragged = -1;
    name.value = draft.tour().title;
    const hint = html("li", { class: "hint muted" }, "Set up a page as the audience should see it, and add it. Then give it a title and a few words.");
    list.replaceChildren(...(steps().length ? steps().map(stepItem) : [hint]));
    showButtons();
    list.children[chosen]?.scrollIntoView({ block: "nearest" });
    if (focused && (!focused.isConnected || focused.disabled)) (list.querySelector(`[id="${focused.id}"]`) ?? add).focus();
  }

  addEventListener("storage", () => draft.reload() && redraw());

  return {
    element,
    button: opener,
    open: () => toggle(true),
    replace,
    /** @param {{ request: { replace: number | null }, step: Step }} answer the server's, with the view in full */
    takeStep({ request: { replace: index }, step }) {
      if (index !== null) {
        const old = steps()[index];
        const choices = old?.page === step.page ? old.choices : undefined;
        return old && edit({ steps: steps().with(index, { ...step, title: old.title, text: old.text, choices }) }, index);
      }
      const title = document.querySelector(".mkcs-heading h1")?.textContent ?? step.title;
      const place = steps()[chosen] ? chosen + 1 : steps().length;
      edit({ steps: steps().toSpliced(place, 0, { ...step, title }) }, place);
      list.querySelector("input").select();
    },
    /** @param {EditorData} next */
    update(next) {
      const first = !data.pages.length;
      data = next;
      if (first) redraw();
      else showButtons();
    },
  };
}

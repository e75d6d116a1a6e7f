// "My tour": a panel under the page, in which views become the steps of a tour.
import { html, set } from "../../lib/dom.js";
import { currentQuery } from "../../lib/view.js";
import { action } from "../frame/top_bar.js";
import { createDraft, EMPTY_TOUR, moved } from "./draft.js";
import { button, FORMS } from "./step_form.js";

/**
 * @typedef {import("./draft.js").Step} Step
 * @typedef {import("./draft.js").Tour} Tour
 * @typedef {{ pages: { name: string, title: string, path: string }[], maxTourSteps: number }} EditorData
 */

const OPEN_KEY = "mkcs-tour-editor-open";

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
  /** @type {import("./step_form.js").Tables | null} */
  let tables = null;
  let [chosen, dragged, tab] = [-1, -1, "Words"];
  const steps = () => draft.tour().steps;

  const name = html("input", { class: "tour-name", "aria-label": "Title of the tour", oninput: () => type({ title: name.value }, "name") });
  const list = html("ol", { "aria-label": "Steps" });
  const form = html("div", { class: "step-form" });
  const warning = html("p", { class: "unstored", role: "alert" }, "This browser cannot keep the draft. Save it before you reload.");
  const [undo, redo] = [button("Undo", () => redraw(draft.undo)), button("Redo", () => redraw(draft.redo))];
  const add = button("Add this view to my tour", () => send("view", { replace: null }), { class: "primary" });
  const opened = button("the opened tour", () => send("tour", "opened"));
  const starts = [button("nothing", () => replace(EMPTY_TOUR)), button("the built-in tour", () => send("tour", "built-in")), button("the exercises", () => send("tour", "exercises"))];
  const needSteps = [
    button("Try", () => rehearse(0), { "data-tip": "Run the tour from its first step" }),
    button("Save tour", () => send("draft", draft.tour()), { "data-tip": "A file for Open, and for mkcs tour" }),
    button("Save as a web page", () => send("export", draft.tour()), { "data-tip": "One HTML file that needs no Python, server or network" }),
  ];
  const element = html(
    "section",
    { class: "tour-editor", "aria-label": "My tour", hidden: !leftOpen(), onkeydown: press },
    html("div", {}, html("div", { class: "buttons" }, name, undo, redo), list),
    form,
    html(
      "div",
      { class: "tour-actions" },
      html("div", { class: "buttons" }, add, button("×", () => toggle(false), { id: "close", "aria-label": "Close my tour" })),
      html("div", { class: "buttons" }, needSteps.slice(0, 2)),
      needSteps[2],
      warning,
      html("p", { class: "starts muted" }, "Start from ", starts, opened),
    ),
  );
  new ResizeObserver(() => document.documentElement.style.setProperty("--editor-height", `${element.offsetHeight}px`)).observe(element);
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

  /** @param {number} index */
  function stepForm(index) {
    const changed = (/** @type {Partial<Step>} */ changes) => ({ steps: steps().with(index, { ...steps()[index], ...changes }) });
    /** @type {import("./step_form.js").Editing} */
    const editing = {
      step: () => steps()[index],
      edit: (changes) => edit(changed(changes), index),
      type(changes, box) {
        type(changed(changes), `${box} ${index}`);
        list.children[index].querySelector("span").textContent = steps()[index].title;
      },
    };
    const tabs = Object.keys(FORMS).map((title) => button(title, () => redraw(() => (tab = title)), { "aria-pressed": tab === title, disabled: !tables }));
    const tools = html(
      "div",
      { class: "buttons" },
      html("div", { class: "segmented", role: "group", "aria-label": "Part of the step" }, tabs),
      button("↑", () => move(index, index - 1), { id: "earlier", "aria-label": "Move earlier", "aria-disabled": index === 0 }),
      button("↓", () => move(index, index + 1), { id: "later", "aria-label": "Move later", "aria-disabled": index === steps().length - 1 }),
      button("Try from here", () => rehearse(index)),
      button("Use this view", () => send("view", { replace: index }), { "data-tip": "Give this step the view that is on the page now" }),
      button("Delete", () => edit({ steps: steps().toSpliced(index, 1) }, -1)),
    );
    return [tools, FORMS[tab](editing, /** @type {import("./step_form.js").Tables} */ (tables))];
  }

  /**
   * @param {Step} step
   * @param {number} index
   */
  function stepItem(step, index) {
    const page = data.pages.find((each) => each.name === step.page);
    const head = html(
      "button",
      { type: "button", class: "step-head", id: `step-${index}`, "aria-pressed": index === chosen, onclick: () => redraw(() => (chosen = index === chosen ? -1 : index)) },
      html("b", {}, String(index + 1)),
      html("span", {}, step.title),
      html("small", { class: "muted" }, page?.title),
    );
    const ondragstart = (/** @type {DragEvent} */ event) => event.dataTransfer?.setData("application/x-mkcs-step", String((dragged = index)));
    return html(
      "li",
      { ondragover: (/** @type {DragEvent} */ event) => dragged >= 0 && event.preventDefault(), ondrop: () => move(dragged, index) },
      html("div", { draggable: "true", ondragstart, ondragend: () => (dragged = -1) }, head),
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
    const advice = steps().length ? "Choose a step to edit it." : "Set up a page as the audience should see it, and add it. Then give it a title, a few words, and perhaps a goal.";
    const scrolled = form.querySelector(".rows")?.scrollTop ?? 0;
    list.replaceChildren(...steps().map(stepItem));
    form.replaceChildren(...(steps()[chosen] ? stepForm(chosen) : [html("p", { class: "advice muted" }, advice)]));
    form.querySelector(".rows")?.scrollTo(0, scrolled);
    if (!tables && !element.hidden) send("tables");
    showButtons();
    list.children[chosen]?.scrollIntoView({ block: "nearest" });
    if (focused && (!focused.isConnected || focused.disabled)) (element.querySelector(`[id="${focused.id}"]`) ?? add).focus();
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
        return old && edit({ steps: steps().with(index, { ...old, page: step.page, settings: step.settings, choices }) }, index);
      }
      const title = document.querySelector(".mkcs-heading h1")?.textContent ?? step.title;
      const place = steps()[chosen] ? chosen + 1 : steps().length;
      tab = "Words";
      edit({ steps: steps().toSpliced(place, 0, { ...step, title }) }, place);
      form.querySelector("input").select();
    },
    /** @param {{ tables: import("./step_form.js").Tables }} answer */
    takeTables(answer) {
      if (!tables) redraw(() => (tables = answer.tables));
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

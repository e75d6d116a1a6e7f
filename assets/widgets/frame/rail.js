// The problem, on every page: its graph, k, the form, the penalties and their verdict.
import { html, set } from "../../lib/dom.js";
import { nameProblem } from "../../lib/figure_notes.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { address, canShow, commit, currentQuery, fixUnless, go, hasServer } from "../../lib/view.js";
import { createPenaltyControls } from "../penalty_controls/controls.js";
import { penalties as live } from "../penalty_controls/live.js";
import { format } from "../penalty_controls/rational.js";

export function createRail() {
  let problem = null;
  let drawn = "";
  const thumbnail = hasServer()
    ? html("a", { class: "thumbnail", href: address("/graph", {}), "data-go": "/graph", "aria-label": "Change the graph" })
    : html("div", { class: "thumbnail" });
  const drawing = createGraphDrawing(thumbnail, { thumbnail: true });
  const title = html("div", { class: "graph-title", "data-testid": "graph-title" });
  const size = html("div", { class: "muted graph-size", "data-testid": "graph-size" });
  const count = html("span", { class: "count", "data-testid": "k" });
  const stepper = (label, sign, step) => html("button", { type: "button", "aria-label": label, onclick: () => choose({ k: problem.k + step }) }, sign);
  const [fewer, more] = [stepper("Fewer colours", "−", -1), stepper("More colours", "+", 1)];
  const forms = html("div", { class: "segmented forms", role: "group", "aria-label": "Form of the QUBO" });
  const ownForm = html("button", { type: "button", class: "own-form", "data-tip": "Edit the formulas", onclick: editOwnForm });
  const penaltyBox = html("div", { class: "rail-penalties" });
  const penalties = createPenaltyControls(penaltyBox);

  const drawer = html("button", { type: "button", class: "drawer", "aria-expanded": false, onclick: toggleDrawer }, "Problem");
  const colors = html("div", { class: "colors" }, html("span", {}, "Colours ", html("i", {}, "k")), fewer, count, more);
  const body = html("div", { class: "rail-body" }, thumbnail, html("div", {}, title, size), colors, html("div", {}, forms, ownForm), penaltyBox);
  const element = html("aside", { class: "rail", "aria-label": "The problem" }, drawer, body);

  function toggleDrawer() {
    set(drawer, { "aria-expanded": element.classList.toggle("open") });
  }

  // Shown at once, so that quick clicks add up before the server has answered.
  function choose(changes) {
    Object.assign(problem, changes);
    showChoices();
    commit(changes);
  }

  function editOwnForm() {
    go("/formulations", { ...currentQuery(), form: problem.forms[2].name, own_form: null, formulation_family: "own" });
  }

  // The third is the viewer's own. It waits in the link while another is chosen.
  function formChanges(index) {
    const own = problem.forms[2].name;
    return { form: problem.forms[index].name, own_form: hasServer() && problem.hasOwnForm && index < 2 ? own : null };
  }

  function chooseForm(index) {
    const changes = formChanges(index);
    if (index === 2 && hasServer() && (!problem.hasOwnForm || problem.form === changes.form)) editOwnForm();
    else choose(changes);
  }

  function showChoices() {
    count.textContent = problem.k;
    for (const [button, k] of [[fewer, problem.k - 1], [more, problem.k + 1]]) {
      const possible = k >= 1 && k <= problem.maxK;
      fixUnless(button, !possible || canShow({ k })).disabled = !possible || !canShow({ k });
    }
    problem.forms.forEach((form, index) => {
      const button = forms.children[index] ?? forms.appendChild(html("button", { type: "button", onclick: () => chooseForm(index) }));
      const size = index < 2 || problem.hasOwnForm ? form.size : "formulas";
      fixUnless(button, canShow(formChanges(index)));
      set(button, { "aria-pressed": form.name === problem.form }).replaceChildren(index < 2 ? form.title : "Your own", html("small", {}, size));
    });
    fixUnless(ownForm).hidden = problem.form !== problem.forms[2].name;
    ownForm.textContent = problem.form;
  }

  live.listen(() => {
    const [c1, c2] = [format(live.point.c1), format(live.point.c2)];
    const form = problem.forms.find(({ name }) => name === problem.form).title;
    nameProblem({ graph: problem.title, k: `k = ${problem.k}`, form, penalties: problem.k > 1 ? `c1 = ${c1}, c2 = ${c2}` : `c1 = ${c1}` });
  });

  return {
    element,
    update(data, current) {
      if (problem && !current) return;
      problem = { ...data.problem };
      title.textContent = problem.title;
      size.textContent = problem.size;
      showChoices();
      const graph = JSON.stringify(problem.graph);
      if (graph !== drawn) drawing.setGraph(problem.graph);
      drawn = graph;
      penalties.update(data.penalties);
    },
  };
}

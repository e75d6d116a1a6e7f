"""The start page: the whole idea in one live picture."""

from markupsafe import Markup

from mkcs_app.frame.tour import running_step
from mkcs_app.parts.graph import graph_data
from mkcs_app.parts.layout import heading, too_large
from mkcs_app.parts.verdict import analyze_penalties
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.reports.penalty_map import charge_data
from mkcs_app.shell.compute import background
from mkcs_app.shell.settings.shared import TOUR_STEP
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.exact.solve import Solution, solve
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.wording import counted

_QUESTION = "How does a colouring puzzle become a job for a quantum annealer?"


def show_idea(view: View) -> None:
    problem = view.problem
    graph, k, form = problem.graph, problem.k, form_named(problem.form)
    if not 0 < graph.n * k <= limits.MAX_START_BITS or len(graph.edges) > limits.MAX_DRAWN_EDGES:
        heading(_QUESTION, "Each vertex and colour becomes a bit, and the rules become penalties in a QUBO.")
        too_large(
            f"This picture shows from 1 to {limits.MAX_START_BITS} bits and up to {limits.MAX_DRAWN_EDGES:,} "
            f"edges. This problem has {counted(graph.n * k, 'bit')} and {counted(len(graph.edges), 'edge')}.",
            "Use the Petersen graph with 2 colours",
            graph="petersen",
            k=2,
        )
        return
    best = background(solve, graph, k, label="The best colouring").latest
    heading(_QUESTION, _answer(problem, best))
    found, step = analyze_penalties(problem).found, running_step(view)
    data = {
        "graph": graph_data(graph),
        "k": k,
        "c1": float(problem.c1),
        "c2": float(problem.c2),
        "charges": charge_data(form, k),
        "custom": form.is_custom,
        "alpha": best.alpha if best and best.proved else None,
        "best": list(map(float, found.ceiling)) if found.pieces[0].plane == found.ceiling else None,
        "touring": bool(view[TOUR_STEP]),
        # An exercise in colouring by hand would be no exercise with the Anneal button.
        "byHand": bool(step and any(each.name == "colored" for each in step.goal)),
    }
    widget("start/idea", data, key="idea")


def _answer(problem: Problem, best: Solution | None) -> Markup:
    reach = "some" if best is None else best.alpha if best.proved else f"at least {best.alpha}"
    return Markup(
        "With {}, <b>{} of the {}</b> can be coloured so that no two neighbours match. A QUBO writes each "
        "choice as a bit and charges a penalty for each broken rule; an annealer hunts for the best score."
    ).format(counted(problem.k, "colour"), reach, counted(problem.graph.n, "vertex", "vertices"))

"""Whether an exercise can be solved in a tour's HTML file, which holds only some views of its step."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

from mkcs_app.frame.exercises import FACTS_WIDGET
from mkcs_app.frame.goals import KEPT, QUANTITIES, holds
from mkcs_app.frame.tour import LIVE_SETTINGS, Step
from mkcs_app.frame.tour_recording import RecordedStep, RecordedView
from mkcs_app.shell.view.table import SETTINGS
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.problem import Problem
from mkcs_core.qubo.penalties.envelope import Weights
from mkcs_core.qubo.penalties.guarantee import guarantee_at, guaranteed_polygon, guaranteed_region
from mkcs_core.qubo.penalties.map_search import penalty_map

_OF_THE_PENALTIES = ("c1", "c2", "verdict", "guarantee")
# A page's widget works these out by itself, from what the student does.
_OF_A_WIDGET = ("colored", "heat_success")


def needs_dashboard(recorded: RecordedStep) -> bool:
    step = recorded.step
    return bool(step.goal) and (
        bool(recorded.omission) or not any(_can_be_solved(step, view) for view in recorded.views)
    )


def _can_be_solved(step: Step, recorded: RecordedView) -> bool:
    view, given = View.read(step.page, recorded.query), step.view
    facts = next(part["data"]["facts"] for part in recorded.parts if part.get("entry") == FACTS_WIDGET)
    for each in step.goal:
        if each.name == KEPT:
            met = view[SETTINGS[each.value]] == given[SETTINGS[each.value]]
        elif each.name in _OF_A_WIDGET:
            met = QUANTITIES[each.name].page == step.page
        else:
            met = each.name in _OF_THE_PENALTIES or holds(each, facts.get(each.name))
        if not met:
            return False
    rest = [each for each in step.goal if each.name in _OF_THE_PENALTIES]
    return not rest or any(
        all(holds(each, {"value": found[each.name]}) for each in rest)
        for found in _penalty_facts(step, view.problem)
    )


def _penalty_facts(step: Step, problem: Problem) -> Iterator[Mapping[str, Any]]:
    """At points on, and between, all lines at which something that the goal asks can change."""
    graph, k, form = problem.graph, problem.k, problem.form
    found = penalty_map(graph, k, form, time_limit=limits.QUICK_SECONDS, progress=False)
    borders = [*found.safe, *guaranteed_region(form, k)]
    corners = [
        each.penalties[0] for each in (*found.pieces[0].corners, *guaranteed_polygon(form, k)) if each.reward
    ]
    across, up = (_stops(step, name, getattr(problem, name)) for name in ("c1", "c2"))
    for c1 in _refined(
        across, [*corners, *((bound - b * c2) / a for a, b, bound in borders if a for c2 in up)]
    ):
        for c2 in _refined(up, [(bound - a * c1) / b for a, b, bound in borders if b]):
            promise = guarantee_at(form, k, Weights.of(c1, c2))
            yield {"c1": c1, "c2": c2, "verdict": found.at(c1, c2).outcome, "guarantee": promise}


def _stops(step: Step, name: str, own: Fraction) -> set[Fraction]:
    """The ends of what a penalty can be in the file, and the values that the goal names."""
    if name not in LIVE_SETTINGS[step.page] or (KEPT, "=", name) in step.goal:
        return {own}
    named = (Fraction(each.value) for each in step.goal if each.name == name)
    low, high = limits.MIN_PENALTY, limits.MAX_PENALTY
    return {low, high, *(value for value in named if low < value < high)}


def _refined(stops: set[Fraction], crossings: list[Fraction]) -> list[Fraction]:
    values = sorted(stops | {each for each in crossings if min(stops) < each < max(stops)})
    return [*values, *((a + b) / 2 for a, b in pairwise(values))]

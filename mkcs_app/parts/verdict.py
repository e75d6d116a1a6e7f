"""The verdict on every page: asking the workers for the graph's penalty map."""

import logging
from typing import Any

from mkcs_app.parts.verdict_data import PenaltyAnalysis, failed_verdict_data, point_data, verdict_data
from mkcs_app.shell.compute import JobState, background
from mkcs_core import limits
from mkcs_core.graphs.graph import Graph
from mkcs_core.memory import remembered
from mkcs_core.problem import Problem
from mkcs_core.qubo.penalties.map_search import is_enumerable, penalty_map, unsearched_map
from mkcs_core.qubo.penalties.penalty_map import Outcome, PenaltyMap
from mkcs_core.qubo.penalties.verdict import judge

_LABEL = "The verdict"


def analyze_penalties(problem: Problem, *, prove_value: bool = False) -> PenaltyAnalysis:
    """Never waits for long. With `prove_value`, a known verdict is not enough: the optimum is wanted too."""
    arguments = problem.graph, problem.k, problem.form
    if is_enumerable(problem.graph, problem.k):
        return PenaltyAnalysis(_small_map(*arguments))
    search = background(penalty_map, *arguments, label=_LABEL, patience=0.05)
    found = search.latest or _unsearched_map(*arguments)
    point = found.at(problem.c1, problem.c2)
    open_question = point.outcome == "unknown" or (prove_value and not point.value_proved)
    if search.value is None or not found.alpha_proved or not open_question:
        return PenaltyAnalysis(found, searching=search.running, mishap=_mishap(search))
    # A bound on the optimum is no great loss, so a known verdict gets less time.
    seconds = limits.PENALTY_SEARCH_SECONDS if point.outcome == "unknown" else limits.QUICK_SECONDS
    closer = background(judge, problem, time_limit=seconds, label=_LABEL, patience=0.05)
    verdict = closer.value
    useful = verdict and (verdict.value_proved or point.outcome == "unknown" != verdict.on_this_graph)
    return PenaltyAnalysis(found, verdict if useful else None, closer.running, _mishap(closer))


def outcome_of(problem: Problem) -> Outcome:
    """The verdict on this graph, as far as it is known."""
    known = analyze_penalties(problem)
    return known.pinned.on_this_graph if known.pinned else known.found.at(problem.c1, problem.c2).outcome


def rail_data(problem: Problem) -> dict[str, Any]:
    try:
        verdict = verdict_data(problem, analyze_penalties(problem))
    except Exception:  # the sliders must outlive a fault here, and the previous verdict must not
        logging.getLogger(__name__).exception("The verdict failed")
        verdict = failed_verdict_data(problem)
    return verdict | point_data(problem)


def _mishap(search: JobState[Any]) -> str:
    if search.running or search.value:
        return ""
    return "failed" if search.error else "was cancelled"


@remembered
def _small_map(graph: Graph, k: int, form: str) -> PenaltyMap:
    return penalty_map(graph, k, form)


_unsearched_map = remembered(unsearched_map)

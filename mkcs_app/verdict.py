"""The verdict on every page: the graph's penalty map, sent once so that the browser can judge any point."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from mkcs_app.compute import background
from mkcs_core import limits
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.guarantee import RESULTS
from mkcs_core.qubo.map_search import is_enumerable, penalty_map, unsearched_map
from mkcs_core.qubo.penalty_map import PenaltyMap
from mkcs_core.qubo.verdict import Verdict, judge


@dataclass(frozen=True)
class Knowledge:
    """The map so far. `pinned` is a verdict at the problem's own penalties that says more than the map."""

    found: PenaltyMap
    pinned: Verdict | None = None
    searching: bool = False


def knowledge_of(problem: Problem, *, prove_value: bool = False) -> Knowledge:
    """Never waits for long. With `prove_value`, a known verdict is not enough: the optimum is wanted too."""
    arguments = problem.graph, problem.k, problem.form
    if is_enumerable(problem.graph, problem.k):
        return Knowledge(_small_map(*arguments))
    search = background(penalty_map, *arguments, patience=0.05)
    found = search.latest or unsearched_map(*arguments)
    reading = found.at(problem.c1, problem.c2)
    open_question = reading.outcome == "unknown" or (prove_value and not reading.value_proved)
    if search.value is None or not found.alpha_proved or not open_question:
        return Knowledge(found, searching=search.running)
    # A bound on the optimum is no great loss, so a known verdict gets less time.
    seconds = limits.PENALTY_SEARCH_SECONDS if reading.outcome == "unknown" else limits.QUICK_SECONDS
    closer = background(judge, problem, time_limit=seconds, patience=0.05)
    verdict = closer.value
    useful = verdict and (verdict.value_proved or reading.outcome == "unknown" != verdict.on_this_graph)
    return Knowledge(found, verdict if useful else None, closer.running)


def rail_data(problem: Problem) -> dict[str, Any]:
    return verdict_data(problem, knowledge_of(problem)) | point_data(problem)


def point_data(problem: Problem) -> dict[str, Any]:
    """The penalties and their limits. Exact numbers travel as text."""
    low, high = str(limits.MIN_PENALTY), str(limits.MAX_PENALTY)
    allowed = {"low": low, "high": high, "denominator": limits.MAX_PENALTY_DENOMINATOR}
    return {"c1": str(problem.c1), "c2": str(problem.c2), "limits": allowed}


def verdict_data(problem: Problem, known: Knowledge) -> dict[str, Any]:
    """What assets/widgets/penalties/controls reads. A new point alone does not change it."""
    found, pinned = known.found, known.pinned
    return {
        "k": problem.k,
        "results": RESULTS[problem.form],
        "alpha": found.alpha,
        "alphaBound": found.alpha_bound,
        "safe": found.safe,
        "pieces": [{"plane": piece.plane, "proved": piece.proved} for piece in found.pieces],
        "pinned": pinned
        and {
            **point_data(problem),
            "outcome": pinned.on_this_graph,
            "plane": pinned.terms,
            "proved": pinned.value_proved,
        },
        "searching": known.searching,
    }


@lru_cache(maxsize=128)
def _small_map(graph: Graph, k: int, form: str) -> PenaltyMap:
    return penalty_map(graph, k, form)

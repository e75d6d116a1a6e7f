"""A graph's penalty map as the browser takes it: sent once, so that it can judge any point."""

from dataclasses import dataclass
from typing import Any

from mkcs_core import limits
from mkcs_core.problem import Problem
from mkcs_core.qubo.penalties.envelope import Condition, Plane
from mkcs_core.qubo.penalties.guarantee import RESULTS
from mkcs_core.qubo.penalties.penalty_map import PenaltyMap, Piece
from mkcs_core.qubo.penalties.verdict import Verdict


@dataclass(frozen=True)
class PenaltyAnalysis:
    """The map so far. `pinned` is a verdict at the problem's own penalties that says more than the map.

    `mishap` is "failed" or "was cancelled" if the search did not run its course. What the map holds is
    then still true, but what it lacks was never looked for.
    """

    found: PenaltyMap
    pinned: Verdict | None = None
    searching: bool = False
    mishap: str = ""


def point_data(problem: Problem) -> dict[str, Any]:
    """The penalties and their limits. Exact numbers travel as text."""
    low, high = str(limits.MIN_PENALTY), str(limits.MAX_PENALTY)
    allowed = {"low": low, "high": high, "denominator": limits.MAX_PENALTY_DENOMINATOR}
    return {"c1": str(problem.c1), "c2": str(problem.c2), "limits": allowed}


def verdict_data(problem: Problem, known: PenaltyAnalysis) -> dict[str, Any]:
    """What assets/widgets/penalty_controls reads. A new point alone does not change it."""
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
        "mishap": known.mishap,
    }


def failed_verdict_data(problem: Problem) -> dict[str, Any]:
    """A map that knows nothing: its one state is the empty one, and it is safe nowhere (0 > 1)."""
    nothing = PenaltyMap(
        problem.graph,
        problem.k,
        problem.form,
        pieces=(Piece(Plane(0, 0, 0), colors=(), corners=(), proved=False),),
        alpha_bound=max(problem.graph.n, 1),
        safe=(Condition(0, 0, 1),),
    )
    return verdict_data(problem, PenaltyAnalysis(nothing, mishap="failed"))

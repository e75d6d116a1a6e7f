"""A graph's penalty map as the browser takes it: sent once, so that it can judge any point."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from mkcs_core import limits
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import Form, form_named
from mkcs_core.qubo.penalties.envelope import NOWHERE, Condition, Plane
from mkcs_core.qubo.penalties.guarantee import RESULTS, rules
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
    found, pinned, form = known.found, known.pinned, form_named(problem.form)
    return {
        "k": problem.k,
        "results": RESULTS[form.kind],
        "custom": form.is_custom,
        "rules": [_conditions(rule) for rule in rules(problem.form, problem.k)],
        "alpha": found.alpha,
        "alphaBound": found.alpha_bound,
        "ceiling": _plane(found.ceiling, form),
        "safe": _conditions(found.safe),
        "pieces": [{"plane": _plane(piece.plane, form), "proved": piece.proved} for piece in found.pieces],
        "pinned": pinned
        and {
            **point_data(problem),
            "outcome": pinned.on_this_graph,
            "plane": _plane(pinned.terms, form),
            "proved": pinned.value_proved,
        },
        "searching": known.searching,
        "mishap": known.mishap,
    }


def failed_verdict_data(problem: Problem) -> dict[str, Any]:
    """A map that knows nothing: it has one state, which is below its ceiling, and is safe nowhere."""
    nothing = PenaltyMap(
        problem.graph,
        problem.k,
        problem.form,
        pieces=(Piece(Plane(0, 0, 0), colors=(), corners=(), proved=False),),
        ceiling=Plane(max(problem.graph.n, 1), 0, 0),
        safe=(NOWHERE,),
        complete=False,
    )
    return verdict_data(problem, PenaltyAnalysis(nothing, mishap="failed"))


def _plane(plane: Plane, form: Form) -> list[int]:
    """H0, then H1 and H2 in whole units, then how many of those make 1."""
    return [plane.h0, int(plane.h1 * form.unit), int(plane.h2 * form.unit), form.unit]


def _conditions(conditions: Iterable[Condition]) -> list[list[int | str]]:
    """A number that a double cannot hold travels as text."""
    return [[n if abs(n) < 2**53 else str(n) for n in condition] for condition in conditions]

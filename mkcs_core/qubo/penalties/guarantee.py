"""What holds for a form and a pair of penalties on all graphs. The paper's theorems are two cases of it.

Let g(m) = m − c2·(what a vertex with m colours is charged), r = g(1) − g(0), and e0, e1 and e2 what an
edge is charged for no, one and two coloured ends. If the four `Rules` hold, then taking a vertex down to
one colour or dropping a clashing colour always raises H, and on colourings H grows with their size.
If one fails, so does the form on a complete graph: see cliques.py.
"""

import math
from fractions import Fraction
from functools import lru_cache
from itertools import chain, product
from typing import Literal, NamedTuple

from mkcs_core import limits
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.penalties.envelope import (
    NOWHERE,
    QUADRANT,
    Condition,
    Polygon,
    Weights,
    clipped,
    conditions_around,
    inner_point,
)

Guarantee = Literal["exact", "repair", "none"]

# For each kind of form. The numbering is that of arXiv:2101.09462.
RESULTS: dict[str, dict[Guarantee, str]] = {
    "nonlinear": {"exact": "Theorem 2", "repair": "Corollary 1", "none": "Proposition 1"},
    "linear": {"exact": "Theorem 1", "repair": "Corollary 2", "none": "Proposition 2"},
    "custom": {"exact": "the four rules", "repair": "the four rules", "none": "the four rules"},
}
PROMISES: dict[Guarantee, str] = {
    "exact": "on every graph, every optimum is a maximum colouring",
    "repair": "on every graph a maximum colouring is an optimum, and Algorithm 1 repairs any other",
    "none": "on some graph an optimum is no maximum colouring, even after repair",
}
_ROUND_PENALTIES = [
    Fraction(digits) * Fraction(10) ** power
    for power in range(-3, 5)
    for digits in ("1", "1.5", "2", "3", "4", "5", "7")
]


class Rules(NamedTuple):
    """Each is what it asks of the penalties."""

    first_color_pays: tuple[Condition, ...]  # r > 0
    further_colors_do_not: tuple[Condition, ...]  # g(m) < g(1) for m from 2 to k
    one_end_is_free: tuple[Condition, ...]  # e1 = e0
    clash_does_not_pay: tuple[Condition, ...]  # c1·(e2 − e1) > r


@lru_cache(maxsize=256)
def rules(form_name: str, k: int) -> Rules:
    form = form_named(form_name)
    none, one, *several = (int(form.vertex.at_best(m)) for m in range(k + 1))
    return Rules(
        (Condition(0, none - one, -form.unit),),
        tuple(Condition(0, charge - one, extra * form.unit) for extra, charge in enumerate(several, 1)),
        (NOWHERE,) * bool(form.per_end),
        (Condition(form.per_clash + form.per_end, one - none, form.unit),),
    )


def guarantee(problem: Problem) -> Guarantee:
    return guarantee_at(problem.form, problem.k, Weights.of(problem.c1, problem.c2))


def guarantee_at(form: str, k: int, point: Weights) -> Guarantee:
    """The promise for all graphs. Repair adds no colour, so it is of no use unless a first colour pays."""
    needed = rules(form, k)
    least = min(condition.margin(point) for condition in chain(*needed))
    if least < 0 or needed.first_color_pays[0].margin(point) == 0:
        return "none"
    return "exact" if least else "repair"


def guaranteed_polygon(form: str, k: int) -> Polygon:
    """Inside it the form is exact on every graph. It is empty if no penalties make it so."""
    return clipped(QUADRANT, *chain(*rules(form, k)))


def guaranteed_region(form: str, k: int) -> tuple[Condition, ...]:
    return conditions_around(guaranteed_polygon(form, k))


def mending_penalties(problem: Problem) -> tuple[Fraction, Fraction] | None:
    """Allowed penalties that make the form exact on every graph: round and near its own, if possible."""
    low, high = limits.MIN_PENALTY, limits.MAX_PENALTY
    box = [Weights.of(*corner) for corner in product((low, high), repeat=2)]
    if not (allowed := clipped(guaranteed_polygon(problem.form, problem.k), *conditions_around(box))):
        return None
    sides, own = conditions_around(allowed), (problem.c1, problem.c2)
    nearest = sorted(
        product(*([penalty, *_ROUND_PENALTIES] for penalty in own)),
        key=lambda pair: sum(
            abs(math.log(new / old)) + (new != old) for new, old in zip(pair, own, strict=True)
        ),
    )
    middle = (c.limit_denominator(limits.MAX_PENALTY_DENOMINATOR) for c in inner_point(allowed).penalties)
    for c1, c2 in (*nearest, tuple(middle)):
        if min(side.margin(Weights.of(c1, c2)) for side in sides) > 0:
            return c1, c2
    return None

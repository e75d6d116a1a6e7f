"""The smallest complete graph on which a form fails. Any form that fails anywhere fails on one.

On K_n only two things count: how many colours each vertex holds, and how many vertices each colour has.
Up to K_{k+1} the few states that can win are tried. Past that, each further neighbour only moves the reward
for a colour by the same step, until it is negative or outbids a clash.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from math import comb

from mkcs_core import limits
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import Form, form_named
from mkcs_core.qubo.penalties.envelope import Plane
from mkcs_core.qubo.penalties.guarantee import guarantee


@dataclass(frozen=True)
class Witness:
    """On K_n the state `colors`, in which further vertices have none, is no maximum colouring.

    It scores `value`, and a maximum colouring `coloring_value`.
    """

    n: int
    colors: tuple[tuple[int, ...], ...]
    value: Fraction
    coloring_value: Fraction

    @property
    def name(self) -> str:
        return f"complete:{self.n}"

    @property
    def broken(self) -> bool:
        """Otherwise it is tied."""
        return self.value > self.coloring_value

    @property
    def can_be_built(self) -> bool:
        return comb(self.n, 2) <= limits.MAX_EDGES


def smallest_witness(problem: Problem) -> Witness | None:
    """The smallest complete graph that is broken, or else tied. The problem's own graph plays no part."""
    if guarantee(problem) == "exact":
        return None
    form, k, tie = form_named(problem.form), problem.k, None
    for n in range(1, k + 2):
        rival = _best_rival(problem, form, n)
        if rival.broken:
            return rival
        if rival.value == rival.coloring_value:
            tie = tie or rival
    if not form.per_end:
        return tie
    reward = form.unit - problem.c2 * int(form.vertex.at_best(1) - form.vertex.at_best(0))
    room = reward if form.per_end > 0 else problem.c1 * form.per_clash - reward
    return _best_rival(problem, form, room // (problem.c1 * abs(form.per_end)) + 2)


def breaking_graph(problem: Problem) -> str | None:
    """The name of a graph that shows why there is no guarantee: the paper's own, for its two forms."""
    if guarantee(problem) != "none":
        return None
    if not form_named(problem.form).is_custom:
        return papers_witnesses(problem.k)["c1" if problem.c1 < 1 else "c2"]
    witness = smallest_witness(problem)
    return witness.name if witness else None


def papers_witnesses(k: int) -> dict[str, str]:
    """For each penalty, the paper's graph that breaks when it is below 1.

    On K_{k+1} it pays to colour the last vertex despite one clash. With a pendant vertex added, it
    pays to give that vertex two colours.
    """
    return {"c1": f"complete:{k + 1}", "c2": f"pendant:{k + 1}"}


def _best_rival(problem: Problem, form: Form, n: int) -> Witness:
    k, alpha = problem.k, min(n, problem.k)
    charges = [int(form.vertex.at_best(m)) for m in range(k + 1)]

    def value(counts: tuple[int, ...], clashes: int) -> Fraction:
        h1 = form.edge_total(k * comb(n, 2), (n - 1) * sum(counts), clashes)
        h2 = sum(charges[m] for m in counts) + (n - len(counts)) * charges[0]
        return Plane(sum(counts), form.exact(h1), form.exact(h2)).value(problem.c1, problem.c2)

    # Where a large clique first fails, no colour is worth giving to more than two vertices.
    candidates = [
        (value(counts, clashes), counts, spread)
        for counts, clashes, spread in _candidates(charges, min(n, 2 * k))
        if clashes or max(counts) > 1 or sum(counts) < alpha
    ]
    best, counts, spread = max(candidates, key=lambda candidate: candidate[0])
    firsts = accumulate(counts, initial=0) if spread else [0] * len(counts)
    colors = tuple(
        tuple(sorted((first + step) % k + 1 for step in range(m)))
        for first, m in zip(firsts, counts, strict=False)
    )
    return Witness(n, colors, best, value((1,) * alpha, 0))


def _candidates(charges: list[int], vertices: int) -> Iterator[tuple[tuple[int, ...], int, bool]]:
    """Each vertex's number of colours, the clashes, and whether the colours are dealt out in turn.

    Dealing them in turn gives the fewest clashes, so only the cheapest split of each total is needed.
    If clashes are rewarded instead, all vertices do best to hold the same colours.
    """
    k = len(charges) - 1
    cheapest: dict[int, tuple[int, tuple[int, ...]]] = {0: (0, ())}
    for _ in range(vertices):
        fewer, cheapest = cheapest, {}
        for total, (paid, counts) in fewer.items():
            for m, charge in enumerate(charges):
                if total + m not in cheapest or paid + charge < cheapest[total + m][0]:
                    cheapest[total + m] = paid + charge, (*counts, m)
    for total, (_, counts) in sorted(cheapest.items()):
        each, more = divmod(total, k)
        yield tuple(sorted(counts, reverse=True)), k * comb(each, 2) + more * each, True
    for m in range(1, k + 1):
        yield (m,) * vertices, m * comb(vertices, 2), False

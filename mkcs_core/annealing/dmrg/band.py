"""The ground band of a problem that is too large to list, and whether an estimate can reach past it.

The gap lies above the d levels that end as ground states, so about 1.1·d + 5 levels are followed. Counting d
stops after about a second. There is no gap then, and "optimal" means as good as the best colouring that a
short search finds.
"""

from dataclasses import dataclass
from math import prod

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.components import ClassicalLevels, Component
from mkcs_core.annealing.dmrg.classical import ClassicalSearch
from mkcs_core.annealing.dmrg.curves import SEEDS_PER_LEVEL
from mkcs_core.errors import TooLargeError
from mkcs_core.exact.solve import solve
from mkcs_core.qubo.states import state_of, with_best_slacks

# Levels past those that are wanted, so that one coming down is seen before it matters.
_GUARDS = 5
_SOLVE_SECONDS = 0.5


@dataclass(frozen=True)
class Band:
    """d and the number of optima, if they could be counted, and how many `levels` to follow.

    For each component: its `lowest` states, and how many of them `end_in_band`. If only the ground level
    can be followed, `obstacle` says why.
    """

    d: int | None
    optima: int | None
    levels: int
    lowest: list[ClassicalLevels]
    end_in_band: list[int]
    obstacle: str | None = None


def count_band(anneal: Anneal, levels: int | None) -> Band:
    """`levels` may ask for more than the gap needs."""
    searches: list[ClassicalSearch] = []
    try:
        searches = [ClassicalSearch(component.problem) for component in anneal.components]
        bands = [search.lowest(limits.MAX_GROUND_LEVELS + 1, anneal.ground_window) for search in searches]
        d = anneal.count_ground([band.energies for band in bands])
    except TooLargeError:
        lowest = [_best_coloring(component) for component in anneal.components]
        uncounted = "the levels that end as ground states could not be counted"
        return Band(None, None, 1, lowest, [1] * len(lowest), uncounted)
    copies = [len(component.copies) for component in anneal.components]
    optima = prod(int((band.energies == 0).sum()) ** n for band, n in zip(bands, copies, strict=True))
    in_band, obstacle = [len(band.energies) for band in bands], _obstacle(anneal, d)
    if obstacle is None:
        count = max(d + _GUARDS + d // 10, min(levels or 0, limits.MAX_ESTIMATED_GROUND_LEVELS))
        try:
            return Band(
                d, optima, count, [search.lowest(SEEDS_PER_LEVEL * count) for search in searches], in_band
            )
        except TooLargeError:
            obstacle = "the levels above the ground band could not be counted"
    return Band(d, optima, 1, bands, in_band, obstacle)


def most_colored(component: Component) -> int:
    """α_k, or the best that a short search finds."""
    return solve(component.problem.graph, component.problem.k, time_limit=_SOLVE_SECONDS).alpha


def _obstacle(anneal: Anneal, d: int) -> str | None:
    if d > limits.MAX_ESTIMATED_GROUND_LEVELS:
        return (
            f"it lies above d = {d:,} levels that all end as ground states, and an estimate can follow "
            f"{limits.MAX_ESTIMATED_GROUND_LEVELS}"
        )
    if anneal.most_qubits > limits.MAX_ESTIMATED_GAP_QUBITS:
        return (
            f"an estimate finds excited levels for up to {limits.MAX_ESTIMATED_GAP_QUBITS} connected qubits, "
            f"and there are {anneal.most_qubits}"
        )
    return None


def _best_coloring(component: Component) -> ClassicalLevels:
    problem = component.problem
    coloring = solve(problem.graph, problem.k, time_limit=_SOLVE_SECONDS).coloring
    return ClassicalLevels(
        np.zeros(1), with_best_slacks(problem, state_of(problem.graph, problem.k, coloring))[None]
    )

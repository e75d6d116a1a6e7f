"""The minimum gap alone, for when the levels themselves are not wanted."""

import numpy as np

from mkcs_core.annealing.anneal import DEFAULT_EPSILON, Anneal
from mkcs_core.annealing.cost import check_cost
from mkcs_core.annealing.gap_search import LEVEL_TOLERANCE, Gap, search_gap
from mkcs_core.annealing.plan import Plan, training_points
from mkcs_core.annealing.schedules import DEFAULT_SCHEDULE, Schedule
from mkcs_core.annealing.threads import single_threaded_blas
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent


def minimum_gap(
    problem: Problem,
    schedule: Schedule | str = DEFAULT_SCHEDULE,
    *,
    epsilon: float = DEFAULT_EPSILON,
    chip: str | None = None,
    progress: Progress = silent,
) -> Gap:
    """Δ_min = min over s of E_d − E_0, to 0.001 GHz, where d levels end within `epsilon` GHz of the lowest.

    It is the `gap` of `spectrum`, at a fraction of the cost.
    """
    anneal = Anneal.of(problem, schedule, epsilon, chip)
    d = anneal.ground_count
    if d >= 2**problem.variable_count:
        return Gap(d)
    check_cost(anneal, d + 1)
    with single_threaded_blas():
        ladder = Plan(anneal, d + 1).full
        s = np.linspace(0, 1, 101)
        for share, grid in ((0.0, training_points(anneal)), (0.7, s)):
            progress(share, "Following the gap through the anneal")
            rungs = ladder.solve(*anneal.coefficients(grid), d + 1, LEVEL_TOLERANCE, ends_only=True)
        progress(0.9, "Refining the minimum")
        return search_gap(anneal, ladder, d, s, rungs.levels)

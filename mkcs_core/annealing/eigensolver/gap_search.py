"""The search for the minimum of E_level − E_0 over s: a grid, then Brent's method in each dip."""

import numpy as np
from numpy.polynomial import Polynomial
from scipy.optimize import minimize_scalar

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.eigensolver.level_solver import LevelSolver
from mkcs_core.annealing.results import GAP_TOLERANCE, LEVEL_TOLERANCE, Gap
from mkcs_core.arrays import Floats

# A bottom is found when the gap there is what was expected, to a fifth of the gap's tolerance.
_SETTLED_GHZ = 2e-4
# A tolerance that takes the subspace as it is.
_ANY_ERROR = 1e9
# Each dip costs a solve, and only a flat curve has more that could hold the minimum.
_MOST_DIPS = 4


def search_gap(anneal: Anneal, solver: LevelSolver, level: int, s: Floats, levels: Floats) -> Gap:
    """Follow each promising dip of the gap on the grid `s` to its bottom, and give the lowest."""
    if level >= levels.shape[1]:
        return Gap(level)
    gaps = levels[:, level] - levels[:, 0]
    if gaps[-1] <= 1e-9:
        return Gap(level, 0.0, 1.0)
    around = np.pad(gaps, 1, mode="reflect")
    dips = np.flatnonzero((gaps <= around[:-2]) & (gaps <= around[2:]))
    # A V between grid points can reach below them by as much as its steeper side rises.
    floors = 2 * gaps[dips] - np.maximum(around[dips], around[dips + 2]) - LEVEL_TOLERANCE
    found: list[Gap] = []
    for floor, dip in sorted(zip(floors.tolist(), dips.tolist(), strict=True))[:_MOST_DIPS]:
        if all(floor < gap.value for gap in found):
            bounds = s[max(dip - 1, 0)], s[min(dip + 1, len(s) - 1)]
            found.append(_descend(anneal, solver, level, bounds, *_bottom(s, gaps, dip)))
    return min(found, key=lambda gap: gap.value or 0.0)


def _descend(
    anneal: Anneal,
    solver: LevelSolver,
    level: int,
    bounds: tuple[float, float],
    at: float,
    expected: float | None,
) -> Gap:
    def measure(at: float, tolerance: float) -> tuple[float, float]:
        found = solver.solve(*anneal.coefficients([at]), level + 1, tolerance, ends_only=True)
        return float(found.levels[0, level] - found.levels[0, 0]), float(found.errors[0])

    # Both levels err upwards, so their difference errs by no more than either.
    value, error = measure(at, GAP_TOLERANCE / 2)
    for _ in range(4):
        if expected is not None and abs(value - expected) <= _SETTLED_GHZ:
            break
        bottom = minimize_scalar(lambda x: measure(x, _ANY_ERROR)[0], bounds=bounds, options={"xatol": 1e-5})
        if bottom.fun >= value:
            break
        at, expected = float(bottom.x), float(bottom.fun)
        value, error = measure(at, GAP_TOLERANCE / 2)
    return Gap(level, value, at, error)


def _bottom(s: Floats, gaps: Floats, dip: int) -> tuple[float, float | None]:
    """Where a smooth dip has its bottom, and how deep that should be. Otherwise the grid point and None."""
    if 2 <= dip < len(s) - 2:
        curve = Polynomial.fit(s[dip - 2 : dip + 3], gaps[dip - 2 : dip + 3], 4)
        # Where two levels cross there is a kink, which shows as a large fourth-order term.
        if abs(curve.coef[4]) < 0.005:
            fine = np.linspace(s[dip - 1], s[dip + 1], 1001)
            at = fine[curve(fine).argmin()]
            return float(at), float(curve(at))
    return float(s[dip]), None

"""The search for the minimum of E_level − E_0 over s."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.ladder import Ladder
from mkcs_core.annealing.sectors import Floats

GAP_TOLERANCE = 0.001
LEVEL_TOLERANCE = 0.01
_SETTLED_GHZ = 1e-4
_ANY_ERROR = 1e9
_MOST_DIPS = 4


@dataclass(frozen=True)
class Gap:
    """The minimum over s of E_level − E_0 in GHz, and where it lies. Both are None without such a level.

    `error` is the estimate that the residuals give.
    """

    level: int
    value: float | None = None
    s_star: float | None = None
    error: float = 0.0

    @property
    def converged(self) -> bool:
        return self.error <= GAP_TOLERANCE


def search_gap(anneal: Anneal, ladder: Ladder, level: int, s: Floats, levels: Floats) -> Gap:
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
    for floor, dip in sorted(zip(floors, dips, strict=True))[:_MOST_DIPS]:
        if all(floor < gap.value for gap in found):
            near = slice(max(dip - 1, 0), dip + 2)
            found.append(_descend(anneal, ladder, level, s[near], gaps[near]))
    return min(found, key=lambda gap: gap.value or 0.0)


def _descend(anneal: Anneal, ladder: Ladder, level: int, s: Floats, gaps: Floats) -> Gap:
    def measure(at: float, tolerance: float) -> tuple[float, float]:
        rungs = ladder.solve(*anneal.coefficients([at]), level + 1, tolerance, ends_only=True)
        return float(rungs.levels[0, level] - rungs.levels[0, 0]), float(rungs.errors[0])

    # Both levels err upwards, so their difference errs by no more than either.
    at, expected = _vertex(s, gaps)
    value, error = measure(at, GAP_TOLERANCE / 2)
    for _ in range(4):
        if expected is not None and abs(value - expected) <= _SETTLED_GHZ:
            break
        bottom = minimize_scalar(
            lambda x: measure(x, _ANY_ERROR)[0], bounds=(s[0], s[-1]), options={"xatol": 1e-5}
        )
        if bottom.fun >= value:
            break
        at, expected = float(bottom.x), float(bottom.fun)
        value, error = measure(at, GAP_TOLERANCE / 2)
    return Gap(level, value, at, error)


def _vertex(s: Floats, gaps: Floats) -> tuple[float, float | None]:
    """The bottom of the parabola through three points, or else the lowest point."""
    if len(s) == 3:
        curve, slope, height = np.polyfit(s - s[1], gaps, 2)
        # At the kink where two levels cross, a parabola can be right about a point that is not the bottom.
        if curve > 1e-6 and curve * (s[2] - s[1]) ** 2 < 0.02:
            return float(s[1] - slope / (2 * curve)), float(height - slope**2 / (4 * curve))
    return float(s[np.argmin(gaps)]), None

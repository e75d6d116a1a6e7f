"""Where in the anneal a spectrum is reported."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mkcs_core import limits
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.results import Gap
from mkcs_core.arrays import Floats

# Drawn above the gap, to show whether the level that bounds it stands alone.
LEVELS_ABOVE_BAND = 4
MOST_DEFAULT_LEVELS = 128
# A dip is sharp if the gap has grown by a third this far from its bottom.
_SHARP_WITHIN = 0.01
_POINTS_IN_DIP, _MEASURED_POINTS = 25, 24
_DRAWS = (8, 250)


@dataclass(frozen=True)
class Resolution:
    """How much of a spectrum is wanted. If `animated`, it gains points in a sharp dip, and draws."""

    points: int = 101
    levels: int | None = None
    animated: bool = False

    def shown(self, d: int) -> int:
        return self.levels or min(d + LEVELS_ABOVE_BAND, MOST_DEFAULT_LEVELS)

    def even_grid(self) -> Floats:
        return np.arange(self.points) / (self.points - 1)

    def dip_points(self, gap: Gap, s: Floats, gaps: Floats) -> Floats:
        """Points that crowd towards the bottom of a sharp dip, given the gap on the grid `s`."""
        if not (self.animated and gap.value and gap.s_star):
            return np.empty(0)
        beside = np.interp([gap.s_star - _SHARP_WITHIN, gap.s_star + _SHARP_WITHIN], s, gaps).mean()
        if beside < 4 / 3 * gap.value:
            return np.empty(0)
        reach = np.arcsinh(3 * min(beside / gap.value, 1e3))
        offsets = 3 * _SHARP_WITHIN * np.sinh(np.linspace(-reach, reach, _POINTS_IN_DIP)) / np.sinh(reach)
        return (gap.s_star + offsets).clip(0, 1)

    def measurements(self, anneal: Anneal, s: Floats) -> tuple[NDArray[np.intp], int]:
        """The rows of `s` at which the ground state is measured, and how often at each."""
        if not self.animated:
            return np.empty(0, np.intp), 0
        # Evenly in the mixture of X and H_f, and at every other point of a dip.
        travelled = np.append(0, np.abs(np.diff(anneal.mixture(s))).cumsum()) + 0.2 * s
        rows = np.searchsorted(travelled, np.linspace(0, travelled[-1], _MEASURED_POINTS)).clip(0, len(s) - 1)
        rows = np.union1d(rows, np.flatnonzero(~np.isin(s, self.even_grid()))[::2])
        bits = len(rows) * max(1, anneal.problem.graph.n * anneal.problem.k)
        return rows, int(np.clip(limits.MAX_MEASURED_BITS // bits, *_DRAWS))

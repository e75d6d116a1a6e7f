"""One sector's levels at a set of points, and the decision whether they are good enough.

The error bounds are the residual bound and the gap theorem (Parlett, "The Symmetric Eigenvalue Problem").
"""

from math import ceil

import numpy as np

from mkcs_core.annealing.eigensolver import enrichment
from mkcs_core.annealing.eigensolver.subspace import Ritz, Subspace
from mkcs_core.arrays import Floats
from mkcs_core.simd.panels import PANEL_WIDTH

# Levels above the cut-off that must be seen to lie above it.
_GUARDS = 2
# A subspace ends up with about this many vectors for each level; a sector no larger is taken whole.
_VECTORS_PER_LEVEL = 18
# Among this many points or more, only every fourth needs the whole subspace.
_MANY_POINTS, _STRIDE = 33, 4


class SectorSolver:
    """Keeps the subspace from one set of points to the next. `expected` is how many levels it supplies."""

    def __init__(self, space: Subspace, expected: int) -> None:
        self.space, self.expected = space, expected
        self._seeded = self._followed = 0

    def begin(self, a: Floats, b: Floats) -> None:
        self._a, self._b = a, b
        self.levels = np.empty((len(a), 0))
        self._evaluate()

    def judge(self, ground: Floats, cutoff: Floats, tolerance: Floats, ends_only: bool) -> Floats:
        """Mark the points that need more work, and give the largest error that counts at each.

        A level with residual r is within r of an eigenvalue, and within r²/δ if the levels that are not
        being followed lie δ above it. A level above the cut-off need only be known to lie there, and
        with `ends_only`, so does one between the ground and the cut-off.
        """
        levels, residuals, tolerance = self.levels, self._residuals, tolerance[:, None]
        over = levels - cutoff[:, None]
        last = np.minimum((over < -1e-7).sum(axis=1, keepdims=True) + _GUARDS, levels.shape[1] - 1)
        followed = np.arange(levels.shape[1]) <= last
        distance = np.maximum(np.take_along_axis(levels - residuals, last, axis=1) - levels, 0)
        enough_to_place = over / 2
        if ends_only:
            enough_to_place = np.where((over < 0) & (levels > ground[:, None]), -over / 10, enough_to_place)
        enough_to_measure = np.maximum(tolerance, np.sqrt(tolerance * distance))
        self._allowed = np.where(followed, np.maximum(enough_to_measure, enough_to_place), np.inf)
        self._unsettled = (residuals > self._allowed).sum(axis=1) > 0
        self._wanted = int((over < -tolerance).sum(axis=1).max())
        self.shortfall = float((residuals / self._allowed).max())
        errors = residuals**2 / np.maximum(np.maximum(residuals, distance), 1e-300)
        return np.where(followed & (residuals > enough_to_place), errors, 0).max(axis=1)

    @property
    def busy(self) -> bool:
        return self.shortfall > 1 or self._wanted > self.expected

    def improve(self) -> None:
        space, points = self.space, self._points
        # Early on, a sector that is ahead of the others seems to hold more low levels than it does.
        if self.shortfall < 10:
            self.expected = max(self.expected, self._wanted)
        if self._unsettled[points[:: self._stride]].any():
            most = PANEL_WIDTH * max(1, round(1.5 * (self.expected + _GUARDS) / PANEL_WIDTH))
            if space.size + most > 0.7 * space.sector.rows:
                space.fill()
            else:
                a, b, allowed = self._a[points], self._b[points], self._allowed[points]
                enrichment.improve(space, a, b, self._ritz, allowed, most)
        self._evaluate()

    def ritz(self, a: Floats, b: Floats) -> Ritz:
        """The vectors of the levels being followed, at points that have been solved."""
        return self.space.ritz(a, b, self.levels.shape[1], _STRIDE)

    def _evaluate(self) -> None:
        """Bring the unsettled points up to date. The others stay valid as the subspace grows."""
        space, sector, a, b = self.space, self.space.sector, self._a, self._b
        count, self._stride = self._make_room(), 1
        if count != self.levels.shape[1]:
            self.levels, self._residuals = np.empty((len(a), count)), np.zeros((len(a), count))
            self._unsettled = np.ones(len(a), dtype=bool)
            self._stride = _STRIDE if len(a) >= _MANY_POINTS and space.size > 3 * count else 1
        initial, final = b == 0, sector.is_classical(a)
        self.levels[initial] = np.outer(a[initial], sector.initial_levels[:count])
        self.levels[final] = np.outer(b[final], sector.final_levels[:count])
        self._points = points = np.flatnonzero(self._unsettled & ~initial & ~final)
        self._ritz = space.ritz(a[points], b[points], count, self._stride)
        self.levels[points] = self._ritz.levels
        self._residuals[points] = np.linalg.norm(self._ritz.residuals, axis=1)

    def _make_room(self) -> int:
        """Seed the subspace for the levels now expected, and give how many to compute."""
        space, needed = self.space, self.expected + _GUARDS
        if not space.complete and space.sector.rows <= _VECTORS_PER_LEVEL * needed:
            space.fill()
        if not space.complete and self._seeded < needed:
            self._seeded = ceil(1.2 * self.expected) + _GUARDS
            enrichment.seed(space, self._seeded)
        if self._followed <= needed:
            self._followed = ceil(1.15 * self.expected) + _GUARDS + 2
        return min(space.size, self._followed)

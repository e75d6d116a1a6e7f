"""One sector's levels at a set of points, and the decision whether they are good enough."""

from math import ceil

import numpy as np

from mkcs_core.annealing import enrichment
from mkcs_core.annealing.enrichment import P
from mkcs_core.annealing.panels import PANEL_WIDTH
from mkcs_core.annealing.sectors import Floats
from mkcs_core.annealing.subspace import Ritz, Subspace

# Levels above the cut-off that must be seen to lie above it.
_GUARDS = int(P("GUARDS", 2))
# A transverse field that shifts no level by more than this many GHz is left out.
_NEGLIGIBLE_GHZ = 1e-5
_STRIDE = int(P("STRIDE", 4))


class SectorSolver:
    """Holds the subspace from one set of points to the next. `expected` is how many levels it will supply."""

    def __init__(self, space: Subspace, expected: int) -> None:
        self.space, self.expected, self._seeded = space, expected, 0

    def begin(self, a: Floats, b: Floats) -> None:
        self._a, self._b = a, b
        self.levels = np.empty((len(a), 0))
        self._evaluate(_STRIDE if len(a) > 32 else 1)

    def judge(self, ground: Floats, cutoff: Floats, tolerance: Floats, ends_only: bool) -> Floats:
        """Mark the points that need more work. Gives the largest error estimate that counts at each.

        A level with residual r is within r of an eigenvalue, and within r²/δ if the levels that are not
        being followed lie δ above it. With `ends_only`, levels between the ground and the cut-off need
        only be known to lie between them.
        """
        levels, residuals, tolerance = self.levels, self._residuals, tolerance[:, None]
        over = levels - cutoff[:, None]
        last = np.minimum((over < -1e-7).sum(axis=1) + _GUARDS, levels.shape[1] - 1)[:, None]
        distance = np.take_along_axis(levels - residuals, last, axis=1) - levels
        distance = np.maximum(distance, 0) / P("SAFE", 1)
        slack = np.maximum(
            over, np.minimum(-over, 1e9 * (levels - ground[:, None])) * ends_only * P("UNDER", 0.2)
        )
        self._allowed = np.maximum(
            np.maximum(tolerance, np.sqrt(tolerance * distance)), P("GTOL", 0.5) * slack
        )
        followed = np.arange(levels.shape[1]) <= last
        self._allowed[~followed] = np.inf
        self.shortfall = float((residuals / self._allowed).max())
        self._unsettled = (residuals > self._allowed).any(axis=1)
        self._wanted = int((over < -tolerance).sum(axis=1).max())
        errors = residuals**2 / np.maximum(np.maximum(residuals, distance), 1e-300)
        return np.where(
            followed & (residuals > P("GTOL", 0.5) * slack) | followed & (slack <= tolerance), errors, 0
        ).max(axis=1)

    def ritz(self, a: Floats, b: Floats) -> Ritz:
        """The vectors of the levels being followed, at points that have been solved."""
        return self.space.ritz(a, b, self.levels.shape[1], _STRIDE)

    @property
    def busy(self) -> bool:
        return self.shortfall > 1 or self._wanted > self.expected

    def improve(self) -> None:
        space, points = self.space, self._points
        # Early on, a sector that is ahead of the others seems to hold more low levels than it does.
        if self.shortfall < P("OUTG", 10):
            self.expected = max(self.expected, self._wanted)
        if self._unsettled[points].any() and not self._strided:
            most = PANEL_WIDTH * max(1, round(P("BATCH", 1.5) * (self.expected + _GUARDS) / PANEL_WIDTH))
            if space.size + most > 0.7 * space.sector.rows:
                space.fill()
            else:
                enrichment.improve(
                    space, self._a[points], self._b[points], self._ritz, self._allowed[points], most
                )
        self._evaluate(stride=1)

    def _evaluate(self, stride: int) -> None:
        """Bring the levels at the unsettled points up to date. The others stay valid as the subspace grows."""
        space, sector, a, b = self.space, self.space.sector, self._a, self._b
        if not space.complete and self._seeded < self.expected + _GUARDS:
            self._seeded = ceil(P("SEED", 1.2) * self.expected) + _GUARDS
            enrichment.seed(space, self._seeded)
        count = min(space.size, self.expected + _GUARDS + int(P("EXTRA", 3)))
        if count != self.levels.shape[1]:
            self.levels, self._residuals = np.empty((len(a), count)), np.zeros((len(a), count))
            self._unsettled = np.ones(len(a), dtype=bool)
            stride = _STRIDE if len(a) > 32 else 1
        initial, final = b == 0, a * sector.qubits <= _NEGLIGIBLE_GHZ
        self.levels[initial] = np.outer(a[initial], sector.initial_levels[:count])
        self.levels[final] = np.outer(b[final], sector.final_levels[:count])
        self._points = points = np.flatnonzero(self._unsettled & ~initial & ~final)
        self._strided = stride > 1 and space.size > 3 * count
        self._ritz = space.ritz(a[points], b[points], count, stride if self._strided else 1)
        self.levels[points] = self._ritz.levels
        self._residuals[points] = np.linalg.norm(self._ritz.residuals, axis=1)

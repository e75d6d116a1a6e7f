"""The lowest levels of a whole problem, gathered from the sectors of its components.

All sectors are solved in step. The lowest levels found so far give a cut-off at each point, and a
sector is improved until every level of its own below the cut-off has a short residual.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.eigensolver.sector_solver import SectorSolver
from mkcs_core.annealing.eigensolver.small_sectors import SmallSectors
from mkcs_core.annealing.sums import lowest_sums, of_copies, of_symmetric_copies
from mkcs_core.arrays import Floats
from mkcs_core.threads import ROWS_PER_TASK, parallel_map

# A safeguard: a solver that gets this far reports that it has not converged.
MOST_ROUNDS = 80
# Of the memory limit. The rest is for the sectors' tables and the panels.
_SHARE_FOR_VECTORS = 0.8
# A component with no more states is diagonalised whole.
_ALWAYS_EXACT = 48


@dataclass(frozen=True)
class Eigenvalues:
    """At each point, the lowest levels of −a·X + b·D, and the largest error that their residuals allow."""

    levels: Floats
    errors: Floats


@dataclass(frozen=True)
class ComponentSectors:
    """The sectors of one component, and how many copies of it there are. `small` replaces the solvers."""

    solvers: list[SectorSolver]
    copies: int
    small: SmallSectors | None = None

    @property
    def states(self) -> int:
        return sum(solver.space.sector.rows for solver in self.solvers)


# Hears by what factor residuals are still too long, and the levels so far.
Listener = Callable[[float, Eigenvalues], None]


class LevelSolver:
    """All levels, or with `symmetric` those that exchanging equal components leaves unchanged."""

    def __init__(self, parts: list[ComponentSectors], symmetric: bool = False) -> None:
        self.parts = parts
        self._of_copies = of_symmetric_copies if symmetric else of_copies
        self._solvers = [solver for part in parts for solver in part.solvers]

    def solve(
        self,
        a: Floats,
        b: Floats,
        count: int,
        tolerance: float,
        *,
        ends_only: bool = False,
        reach: tuple[int, Floats] | None = None,
        listener: Listener | None = None,
    ) -> Eigenvalues:
        """The lowest `count` levels at each point, to `tolerance` GHz; if that fails, the errors say so.

        With `ends_only`, only the first and the last of them need be so accurate, and only near the
        point where they are closest. With `reach` = (n, heights), those after the first n are wanted
        only up to those heights, and are NaN above them.
        """
        # The components' errors add up, and a level of the whole can be made from any of theirs.
        share = tolerance / max(1, sum(part.copies for part in self.parts if part.states > _ALWAYS_EXACT))
        ends_only &= sum(part.copies for part in self.parts) == 1
        _for_each(lambda solver: solver.begin(a, b), self._solvers)
        exact = [part.small.levels(a, b) if part.small else None for part in self.parts]
        for rounds_left in reversed(range(MOST_ROUNDS)):
            own = [
                np.sort(np.hstack([solver.levels for solver in part.solvers]) if levels is None else levels)
                for part, levels in zip(self.parts, exact, strict=True)
            ]
            found = self._gather(own, len(a), count, share, ends_only, reach)
            busy = [solver for solver in self._solvers if solver.busy]
            held = sum(solver.space.bytes for solver in self._solvers)
            if not busy or not rounds_left or held > _SHARE_FOR_VECTORS * limits.MAX_SPECTRUM_BYTES:
                break
            if listener:
                listener(max(solver.shortfall for solver in busy), found)
            _for_each(SectorSolver.improve, busy)
        return found

    def _gather(
        self,
        own: list[Floats],
        points: int,
        count: int,
        tolerance: float,
        ends_only: bool,
        reach: tuple[int, Floats] | None,
    ) -> Eigenvalues:
        ground, errors = np.zeros((2, points))
        excitations = [np.zeros((points, 1))]
        for part, levels in zip(self.parts, own, strict=True):
            ground += part.copies * levels[:, 0]
            excitations.append(self._of_copies(levels - levels[:, :1], part.copies, count))
        total = lowest_sums(excitations, count)
        top = total[:, -1] if total.shape[1] == count else np.full_like(ground, 1e30)
        if reach and total.shape[1] >= reach[0]:
            top = np.clip(reach[1] - ground, total[:, reach[0] - 1], top)
            total = np.where(total <= top[:, None] + 1e-7, total, np.nan)
        tolerances = np.maximum(tolerance, 0.05 * ends_only * (top - top.min()))
        for part, levels in zip(self.parts, own, strict=True):
            lowest = levels[:, 0]
            judged = [solver.judge(lowest, lowest + top, tolerances, ends_only) for solver in part.solvers]
            errors += part.copies * np.max(judged, axis=0, initial=0)
        return Eigenvalues(ground[:, None] + total, errors)


def _for_each(work: Callable[[SectorSolver], None], solvers: list[SectorSolver]) -> None:
    """Small sectors share out the cores. A large one takes them all, which also saves memory."""
    large = [solver for solver in solvers if solver.space.sector.rows >= 4 * ROWS_PER_TASK]
    parallel_map(work, [solver for solver in solvers if solver not in large])
    for solver in large:
        work(solver)

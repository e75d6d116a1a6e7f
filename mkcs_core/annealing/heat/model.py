"""A whole problem with heat. The bath acts on single qubits, so its components anneal independently.

Each has a ladder of its low levels, and a shorter one. The difference between them estimates the error.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.anneal import Hamiltonian, QubitGroup
from mkcs_core.annealing.heat.blocks import Singles
from mkcs_core.annealing.heat.grid import HeatGrid, heat_grid
from mkcs_core.annealing.heat.ladder import Ladder, build_ladder
from mkcs_core.annealing.heat.master_equation import Bath, moves_of, populations, success_of
from mkcs_core.annealing.heat.rungs import Reading, RungReader, Rungs
from mkcs_core.annealing.schedules.points import AnnealSchedule
from mkcs_core.arrays import Floats
from mkcs_core.errors import TooLargeError
from mkcs_core.progress import Progress, silent
from mkcs_core.threads import parallel_map, single_threaded_blas

# A component with no more states has all its levels followed.
_ALWAYS_WHOLE = 256
# Few choices, so that another temperature or start seldom needs new levels.
_LEVEL_COUNTS = (128, 192, 256, 384, 512)
SHORTER_SHARE = 2 / 3
# The levels left out are taken to change success by at least this many times as much as the last third does.
LEAST_ERROR_FACTOR = 2.0
# Allowed for the grid and the time steps, as a share of p·(1 − p). benchmarks/heat.py checks it.
GRID_ERROR = 0.05
_THERMAL_TAIL = 0.01
_HIGHEST_TAIL_GHZ = 100
_POINTS_AT_ONCE = 4

# For each component, the state of each of its copies.
Starts = list[list[int]]


@dataclass(frozen=True, eq=False)
class HeatPart:
    """One component. `endings` tells how each low classical state is spread over the last rungs.

    `tail` has a row for each classical energy above the shorter ladder: about its height in GHz at the
    freeze-out, how many such states the longer ladder has, and how many neither has.
    """

    qubits: int
    copies: int
    optima: int
    ladder: Ladder
    shorter: Ladder | None
    endings: dict[int, Floats]
    tail: Floats

    def success(self, schedule: AnnealSchedule, bath: Bath, state: int | None) -> tuple[float, float]:
        start = None if state is None else self.endings[state]
        success = success_of(self.ladder, schedule, bath, start)
        change = success - success_of(self.shorter, schedule, bath, start) if self.shorter else 0.0
        return success, min(
            self._error_factor(bath) * abs(change) + GRID_ERROR * success * (1 - success), 1.0
        )

    def _error_factor(self, bath: Bath) -> float:
        """The Gibbs weight of the levels left out, over that of those whose effect was measured."""
        measured, left_out = np.exp(-self.tail[:, 0] / bath.kt) @ self.tail[:, 1:]
        return max(LEAST_ERROR_FACTOR, float(left_out / max(measured, 1)))

    def band_shares(self, schedule: AnnealSchedule, bath: Bath, state: int | None) -> Iterator[float]:
        """After each move, the population of as many of the lowest levels as there are optima."""
        for move, p in populations(
            self.ladder, schedule, bath, None if state is None else self.endings[state]
        ):
            order = np.argsort(self.ladder.energies(move.stage, move.end))
            sizes = self.ladder.stages[move.stage].sizes[order]
            yield float(np.interp(self.optima, [0, *sizes.cumsum()], [0, *p[order].cumsum()]).clip(0, 1))


@dataclass(frozen=True, eq=False)
class HeatModel:
    s: Floats
    parts: list[HeatPart]

    @property
    def is_whole(self) -> bool:
        """Whether no level is left out."""
        return not any(part.shorter for part in self.parts)

    def success(
        self, schedule: AnnealSchedule, bath: Bath, starts: Starts | None = None
    ) -> tuple[float, float]:
        """The final probability of the optima, and an estimate of its error."""
        success = least = most = 1.0
        with single_threaded_blas():
            for part, state, copies in self.runs(starts):
                own, error = part.success(schedule, bath, state)
                success *= own**copies
                least *= max(own - error, 0) ** copies
                most *= min(own + error, 1) ** copies
        return success, max(most - success, success - least)

    def history(self, schedule: AnnealSchedule, bath: Bath, starts: Starts | None = None) -> Floats:
        """Three rows: the time in µs, s, and the chance that every component is in its lowest band."""
        stages, _, ends, ns = np.array(list(moves_of(self.s, schedule))).T
        band = np.ones(len(ns))
        with single_threaded_blas():
            for part, state, copies in self.runs(starts):
                band *= np.array(list(part.band_shares(schedule, bath, state))) ** copies
        return np.array([ns.cumsum() / 1000, np.interp(stages + ends, range(len(self.s)), self.s), band])

    def runs(self, starts: Starts | None) -> Iterator[tuple[HeatPart, int | None, int]]:
        """Each component with each of its starts, and how many copies start so."""
        for index, part in enumerate(self.parts):
            if starts is None:
                yield part, None, part.copies
            else:
                yield from ((part, *counted) for counted in Counter(starts[index]).items())


def check_heat_size(anneal: Hamiltonian) -> None:
    advice = "The pentagon, cycle:5, has 10 with two colours."
    anneal.check_qubits(max(limits.MAX_HEAT_LEVELS), "an anneal with heat", advice)


def start_ranks(anneal: Hamiltonian, starts: Starts | None) -> tuple[int, ...]:
    """For each component, how many states lie no higher than its optima and its starts."""
    check_heat_size(anneal)
    return tuple(
        int((part.energies <= (part.energies[starts[index]].max() if starts else 0)).sum())
        for index, part in enumerate(anneal.components)
    )


def level_counts(
    anneal: Hamiltonian, bath: Bath, ranks: tuple[int, ...] | None = None, all_levels: bool = False
) -> tuple[int, ...]:
    """How many levels to follow in each component: up to its `start_ranks`, and all that heat fills."""
    freezing = _freezing(*anneal.coefficients(np.linspace(0, 1, 201)), bath.kt)
    counts = []
    for component, rank in zip(anneal.components, ranks or start_ranks(anneal, None), strict=True):
        energies = np.sort(component.energies)
        most = next(count for size, count in limits.MAX_HEAT_LEVELS.items() if component.qubits <= size)
        if len(energies) > most and (all_levels or rank > SHORTER_SHARE * most):
            raise TooLargeError(_too_many_levels(component, rank, int(SHORTER_SHARE * most), all_levels))
        weights = np.exp(-freezing * energies / bath.kt).cumsum()
        filled = int(np.searchsorted(weights, (1 - _THERMAL_TAIL) * weights[-1]))
        wanted = len(energies) if all_levels else max(filled, rank) / SHORTER_SHARE
        count = min(next((count for count in _LEVEL_COUNTS if count >= wanted), most), most)
        counts.append(len(energies) if len(energies) <= max(count, _ALWAYS_WHOLE) else count)
    return tuple(counts)


def _freezing(a: Floats, b: Floats, kt: float) -> float:
    """b where freezing begins: little does until the field is well under the problem's scale, or the heat."""
    return float(b[np.argmax((a <= np.maximum(b, kt) / 4) | (b == b[-1]))])


def _too_many_levels(component: QubitGroup, rank: int, most: int, all_levels: bool) -> str:
    if all_levels:
        return (
            f"With heat, all levels can be followed for up to {min(limits.MAX_HEAT_LEVELS)} connected "
            f"qubits, not {component.qubits}. The method auto leaves out the high ones."
        )
    optima = int((component.energies == 0).sum())
    cause = (
        f"{rank:,} states lie as low as the initial state"
        if optima <= most
        else f"{optima:,} states are optimal"
    )
    return f"{cause}; with heat, the limit at {component.qubits} connected qubits is {most}."


def build_model(
    anneal: Hamiltonian, counts: tuple[int, ...], fineness: float = 1.0, progress: Progress = silent
) -> HeatModel:
    grid = heat_grid(anneal, fineness)
    with single_threaded_blas():
        return HeatModel(grid.s, [own.part(own.levels) for own in surveys(anneal, grid, counts, progress)])


def surveys(
    anneal: Hamiltonian, grid: HeatGrid, counts: tuple[int, ...], progress: Progress
) -> Iterator["Survey"]:
    work = np.cumsum([0, *(len(part.energies) for part in anneal.components)])
    for component, count, shares in zip(
        anneal.components, counts, pairwise(work / max(work[-1], 1)), strict=True
    ):
        yield Survey(component, grid, count, progress, shares)


class Survey:
    """All that is read off a component's eigenvectors. Ladders of up to `levels` levels are made from it."""

    def __init__(
        self,
        component: QubitGroup,
        grid: HeatGrid,
        levels: int,
        progress: Progress,
        shares: tuple[float, float],
    ) -> None:
        progress(shares[0], "Finding the low levels")
        self.component, self.levels, self._s = component, levels, grid.s
        self._freezing = _freezing(grid.a, grid.b, 0)
        self._rungs: list[Rungs] = []
        self._overlaps: list[Singles] = []
        reader, points = RungReader(component, grid, levels), range(len(grid.s))
        read: list[Reading] = []
        for first in points[::_POINTS_AT_ONCE]:
            progress(float(np.interp(first, [-len(points), len(points)], shares)), "Linking them by the bath")
            last, read = read[-1:], parallel_map(reader.read, points[first : first + _POINTS_AT_ONCE])
            self._rungs += [reading.rungs for reading in read]
            self._overlaps += parallel_map(lambda pair: pair[0].overlaps(pair[1]), pairwise(last + read))
        self._last = read[-1]

    def levels_within(self, rungs: int) -> int:
        """How many levels never take more than so many rungs."""
        return min(self.levels, *(int(own.sizes[:rungs].sum()) for own in self._rungs))

    def part(self, levels: int) -> HeatPart:
        component, energies = self.component, self.component.energies
        fewer = int(SHORTER_SHARE * levels) if levels < len(energies) else None
        ladder = partial(build_ladder, self._s, self._rungs, self._overlaps, component.qubits)
        low = np.flatnonzero(energies < (np.sort(energies)[fewer] if fewer else np.inf))
        return HeatPart(
            *(component.qubits, len(component.copies), int((energies == 0).sum())),
            ladder(levels),
            ladder(fewer) if fewer else None,
            dict(zip(low.tolist(), self._last.spread(low), strict=True)),
            self._tail(fewer or levels, levels),
        )

    def _tail(self, fewer: int, levels: int) -> Floats:
        above = self._freezing * np.sort(self.component.energies)[fewer:]
        heights, kinds = np.unique(
            (above - above[:1]).round(1).clip(max=_HIGHEST_TAIL_GHZ), return_inverse=True
        )
        counts = (np.bincount(own, minlength=len(heights)) for own in np.split(kinds, [levels - fewer]))
        return np.column_stack([heights, *counts])

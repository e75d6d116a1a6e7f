"""A whole problem with heat. The bath acts on single qubits, so its components anneal independently.

Each has a ladder of its low levels, and a shorter one. The difference between them estimates the error.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import sqrt

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.anneal import Hamiltonian, QubitGroup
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
_LEVEL_COUNTS = (96, 192, 256, 384, 512)
_SHORTER_SHARE = 2 / 3
# If heat fills all levels evenly, success is in inverse proportion to their number, and this is just enough.
ERROR_FACTOR = 2.0
# Allowed for the grid and the time steps, as a share of √(p·(1 − p)). benchmarks/heat.py measures it.
GRID_ERROR = 0.02
_THERMAL_TAIL = 0.005
_POINTS_AT_ONCE = 4

# For each component, the state of each of its copies.
Starts = list[list[int]]


@dataclass(frozen=True, eq=False)
class HeatPart:
    """One component. `endings` tells how each low classical state is spread over the last rungs."""

    qubits: int
    copies: int
    optima: int
    ladder: Ladder
    shorter: Ladder | None
    endings: dict[int, Floats]

    def success(self, schedule: AnnealSchedule, bath: Bath, state: int | None) -> tuple[float, float]:
        start = None if state is None else self.endings[state]
        success = success_of(self.ladder, schedule, bath, start)
        change = success - success_of(self.shorter, schedule, bath, start) if self.shorter else 0.0
        return success, min(ERROR_FACTOR * abs(change) + GRID_ERROR * sqrt(success * (1 - success)), 1.0)

    def band_shares(self, schedule: AnnealSchedule, bath: Bath, state: int | None) -> Iterator[float]:
        """After each move, the population of as many of the lowest levels as there are optima."""
        for move, p in populations(self.ladder, schedule, bath, None if state is None else self.endings[state]):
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

    def success(self, schedule: AnnealSchedule, bath: Bath, starts: Starts | None = None) -> tuple[float, float]:
        """The final probability of the optima, and an estimate of its error."""
        success = least = most = 1.0
        with single_threaded_blas():
            for part, state, copies in self._runs(starts):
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
            for part, state, copies in self._runs(starts):
                band *= np.array(list(part.band_shares(schedule, bath, state))) ** copies
        return np.array([ns.cumsum() / 1000, np.interp(stages + ends, range(len(self.s)), self.s), band])

    def _runs(self, starts: Starts | None) -> Iterator[tuple[HeatPart, int | None, int]]:
        """Each component with each of its starts, and how many copies start so."""
        for index, part in enumerate(self.parts):
            if starts is None:
                yield part, None, part.copies
            else:
                yield from ((part, *counted) for counted in Counter(starts[index]).items())


def check_heat_size(anneal: Hamiltonian) -> None:
    if (qubits := anneal.most_qubits) > (most := max(limits.MAX_HEAT_LEVELS)):
        whose = "This" if qubits == anneal.qubits else "One connected component of this"
        raise TooLargeError(
            f"{whose} QUBO has {qubits:,} qubits; an anneal with heat is limited to {most} in each "
            "component. The pentagon, cycle:5, has 10 with two colours."
        )


def level_counts(anneal: Hamiltonian, bath: Bath, starts: Starts | None = None, all_levels: bool = False) -> tuple[int, ...]:
    """How many levels to follow in each component: the optima, the start, and those that heat fills."""
    check_heat_size(anneal)
    a, b = anneal.coefficients(np.linspace(0, 1, 201))
    # Nothing freezes while the field is stronger than both the problem and the heat.
    freezing = b[np.argmax((a <= np.maximum(b, bath.kt) / 2) | (b == b[-1]))]
    counts = []
    for index, component in enumerate(anneal.components):
        energies = np.sort(component.energies)
        most = next(count for size, count in limits.MAX_HEAT_LEVELS.items() if component.qubits <= size)
        if all_levels and len(energies) > most:
            raise TooLargeError(
                f"With heat, all levels can be followed for up to {min(limits.MAX_HEAT_LEVELS)} connected "
                f"qubits, not {component.qubits}. The method auto leaves out the high ones."
            )
        needed = int((energies <= component.energies[starts[index]].max()).sum()) if starts else 0
        optima = int((energies == 0).sum())
        if len(energies) > most and max(needed, optima) > _SHORTER_SHARE * most:
            cause = f"This QUBO has {optima:,} optima" if optima >= needed else _high_start(needed)
            raise TooLargeError(
                f"{cause}; with heat, the limit at {component.qubits} qubits is {int(_SHORTER_SHARE * most)}."
            )
        weights = np.exp(-freezing * energies / bath.kt).cumsum()
        filled = int(np.searchsorted(weights, (1 - _THERMAL_TAIL) * weights[-1]))
        wanted = len(energies) if all_levels else max(filled, needed, optima) / _SHORTER_SHARE
        count = min(next((count for count in _LEVEL_COUNTS if count >= wanted), most), most)
        counts.append(len(energies) if len(energies) <= max(count, _ALWAYS_WHOLE) else count)
    return tuple(counts)


def _high_start(needed: int) -> str:
    return f"The initial state is far from the optimum: {needed:,} states lie as low or lower"


def build_model(
    anneal: Hamiltonian,
    counts: tuple[int, ...],
    *,
    most_rungs: int | None = None,
    fineness: float = 1.0,
    progress: Progress = silent,
) -> HeatModel:
    """With `most_rungs`, ladders are cut to that many rungs at any point."""
    grid, parts = heat_grid(anneal, fineness), []
    work = np.cumsum([0, *(len(part.energies) for part in anneal.components)])
    with single_threaded_blas():
        for component, count, shares in zip(anneal.components, counts, pairwise(work / max(work[-1], 1)), strict=True):
            parts.append(_build_part(component, grid, count, most_rungs, progress, shares))
    return HeatModel(grid.s, parts)


def _build_part(
    component: QubitGroup,
    grid: HeatGrid,
    levels: int,
    most_rungs: int | None,
    progress: Progress,
    shares: tuple[float, float],
) -> HeatPart:
    progress(shares[0], "Finding the low levels")
    reader, points = RungReader(component, grid, levels), range(len(grid.s))
    rungs: list[Rungs] = []
    overlaps: list[Floats] = []
    read: list[Reading] = []
    for first in points[::_POINTS_AT_ONCE]:
        progress(float(np.interp(first, [-len(points), len(points)], shares)), "Linking the levels by the bath")
        last, read = read[-1:], parallel_map(reader.read, points[first : first + _POINTS_AT_ONCE])
        rungs += [reading.rungs for reading in read]
        overlaps += parallel_map(lambda pair: pair[0].overlaps(pair[1]), pairwise(last + read))
    levels = min(levels, *(int(own.sizes[:most_rungs].sum()) for own in rungs))
    ladder = build_ladder(grid.s, rungs, overlaps, levels, component.qubits)
    fewer, shorter = int(_SHORTER_SHARE * levels), None
    if levels < len(component.energies):
        shorter = build_ladder(grid.s, rungs, overlaps, fewer, component.qubits)
    ceiling = np.sort(component.energies)[fewer] if shorter else np.inf
    low = np.flatnonzero(component.energies < ceiling)
    endings = dict(zip(low.tolist(), read[-1].spread(low), strict=True))
    return HeatPart(component.qubits, len(component.copies), int((component.energies == 0).sum()), ladder, shorter, endings)

"""A whole problem with heat. The bath acts on single qubits, so its components anneal independently.

Each has a ladder of its low levels, and a shorter one. The difference between them estimates the error.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.anneal import Hamiltonian, QubitGroup
from mkcs_core.annealing.heat.grid import HeatGrid, heat_grid
from mkcs_core.annealing.heat.ladder import Ladder, build_ladder
from mkcs_core.annealing.heat.master_equation import Bath, success_of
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
    ladder: Ladder
    shorter: Ladder | None
    endings: dict[int, Floats]


@dataclass(frozen=True, eq=False)
class HeatModel:
    parts: list[HeatPart]

    def success(self, schedule: AnnealSchedule, bath: Bath, starts: Starts | None = None) -> tuple[float, float]:
        """The final probability of the optima, and an estimate of its error."""
        found, errors = [], []
        with single_threaded_blas():
            for index, part in enumerate(self.parts):
                states: list[int] | list[None] = starts[index] if starts else [None] * part.copies
                own = {state: _success(part, schedule, bath, state) for state in set(states)}
                found += [own[state][0] for state in states]
                errors += [own[state][1] for state in states]
        success = float(np.prod(found))
        return success, float(np.minimum(np.add(found, errors), 1).prod() - success if len(found) > 1 else sum(errors))


def _success(part: HeatPart, schedule: AnnealSchedule, bath: Bath, state: int | None) -> tuple[float, float]:
    start = None if state is None else part.endings[state]
    success = success_of(part.ladder, schedule, bath, start)
    change = success - success_of(part.shorter, schedule, bath, start) if part.shorter else 0.0
    return success, min(ERROR_FACTOR * abs(change) + GRID_ERROR * (success * (1 - success)) ** 0.5, 1.0)


def check_heat_size(anneal: Hamiltonian) -> None:
    if (qubits := anneal.most_qubits) > (most := max(limits.MAX_HEAT_LEVELS)):
        whose = "This" if qubits == anneal.qubits else "One connected component of this"
        raise TooLargeError(
            f"{whose} QUBO has {qubits:,} qubits; an anneal with heat is limited to {most} in each "
            "component. The pentagon, cycle:5, has 10 with two colours."
        )


def level_counts(anneal: Hamiltonian, bath: Bath, starts: Starts | None = None) -> tuple[int, ...]:
    """How many levels to follow in each component: the optima, the start, and those that heat fills."""
    check_heat_size(anneal)
    a, b = anneal.coefficients(np.linspace(0, 1, 201))
    # Nothing freezes while the field is stronger than both the problem and the heat.
    freezing = b[np.argmax((a <= np.maximum(b, bath.kt) / 2) | (b == b[-1]))]
    counts = []
    for index, component in enumerate(anneal.components):
        energies = np.sort(component.energies)
        most = next(count for size, count in limits.MAX_HEAT_LEVELS.items() if component.qubits <= size)
        needed = int((energies <= component.energies[starts[index]].max()).sum()) if starts else 0
        optima = int((energies == 0).sum())
        if len(energies) > most and max(needed, optima) > _SHORTER_SHARE * most:
            cause = f"This QUBO has {optima:,} optima" if optima >= needed else _high_start(needed)
            raise TooLargeError(
                f"{cause}; with heat, the limit at {component.qubits} qubits is {int(_SHORTER_SHARE * most)}."
            )
        weights = np.exp(-freezing * energies / bath.kt).cumsum()
        filled = int(np.searchsorted(weights, (1 - _THERMAL_TAIL) * weights[-1]))
        wanted = max(filled, needed, optima) / _SHORTER_SHARE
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
    return HeatModel(parts)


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
    return HeatPart(component.qubits, len(component.copies), ladder, shorter, endings)

"""A component's low levels at each point, and how strongly the bath links them.

Degenerate levels come in an arbitrary basis, so they are taken together as one *rung*, and only sums over
whole rungs are used. That loses nothing: the bath treats all qubits alike, so a start that is not symmetric
succeeds as often as its average over the symmetries, which fills each rung evenly.
"""

from dataclasses import dataclass
from math import ceil

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from mkcs_core.annealing.anneal import QubitGroup
from mkcs_core.annealing.eigensolver.decomposition import MOST_UNCOMPILED_QUBITS, swaps_for
from mkcs_core.annealing.eigensolver.level_solver import ComponentSectors, LevelSolver
from mkcs_core.annealing.eigensolver.sector_solver import SectorSolver
from mkcs_core.annealing.eigensolver.subspace import Subspace
from mkcs_core.annealing.heat.grid import HeatGrid
from mkcs_core.annealing.lapack import lowest_eigenpairs
from mkcs_core.annealing.symmetry.group import permute_states
from mkcs_core.annealing.symmetry.sectors import SIGNS, coded_sectors
from mkcs_core.arrays import Floats, Integers

Singles = NDArray[np.float32]

# Levels at the top of a subspace mix distant states, and the last rung may be cut. So more are computed.
_SPARE_SHARE = 0.2
_TOLERANCE_GHZ = 3e-4
_TRAINING_POINTS = 16
# Levels are equal if they differ by less than this share of the width of the spectrum.
_ROUNDING = 1e-14
# An entry of a symmetry between two levels of a rung is well above this, and any other far below.
_LINKED = 0.1


@dataclass(frozen=True, eq=False)
class Rungs:
    """At one point, for each rung: its height above the lowest in GHz, how many levels it has, and how much
    of each is optimal. `couplings` is Σ_q |⟨n|σz_q|m⟩|², as a mean over the levels of two rungs.
    """

    energies: Floats
    sizes: Integers
    optimal: Floats
    couplings: Singles

    def lowest(self, levels: int) -> "Rungs":
        """The rungs of the lowest `levels` levels. The last may keep only some of its own."""
        sizes = np.diff(np.minimum(self.sizes.cumsum(), levels), prepend=0)
        kept = slice(np.count_nonzero(sizes))
        return Rungs(self.energies[kept], sizes[kept], self.optimal[kept], self.couplings[kept, kept])


@dataclass(frozen=True, eq=False)
class Eigenvectors:
    """For each sector, its levels' coordinates in its subspace, and the rung of each."""

    coordinates: list[Floats]
    rungs: list[Integers]

    def overlaps(self, other: "Eigenvectors") -> Floats:
        """Σ |⟨n|m⟩|² over each rung of these and each of the other's."""
        total = np.zeros([np.concatenate(some.rungs).max() + 1 for some in (self, other)])
        for index, (ours, theirs) in enumerate(zip(self.coordinates, other.coordinates, strict=True)):
            np.add.at(total, np.ix_(self.rungs[index], other.rungs[index]), (ours.T @ theirs) ** 2)
        return total


class RungReader:
    """Grows the exact engine's subspaces until they hold `levels` levels, and reads rungs off them."""

    def __init__(self, component: QubitGroup, grid: HeatGrid, levels: int) -> None:
        self._component, self._grid, states = component, grid, len(component.energies)
        self._count = min(ceil((1 + _SPARE_SHARE) * levels), states)
        self._solvers, self._spreads = [], []
        for sector, codes in coded_sectors(component.energies, swaps_for(component, self._count)):
            space = Subspace(sector, np.float64, component.qubits > MOST_UNCOMPILED_QUBITS)
            self._solvers.append(SectorSolver(space, ceil(self._count * sector.rows / states)))
            factors = SIGNS[codes & 3] / sector.weights[codes >> 2]
            self._spreads.append((codes >> 2, factors.astype(np.float32)[:, None]))
        self._optima = np.flatnonzero(component.energies == 0)
        self._symmetry = _mixed_symmetries(component)
        # Summed over rungs, qubits that a symmetry exchanges count alike.
        self._orbits = [
            (np.flatnonzero(np.arange(states) >> qubit & 1), size) for qubit, size in _qubit_orbits(component)
        ]
        self._grow()

    def read(self, point: int) -> tuple[Rungs, Eigenvectors, Singles]:
        """The rungs at one point of the grid, and their levels' amplitudes: a column each, rung by rung."""
        a, b = self._grid.a[point], self._grid.b[point]
        solved = [
            lowest_eigenpairs(solver.space.hamiltonian(a, b)[None], solver.levels.shape[1])
            for solver in self._solvers
        ]
        top = np.sort(np.concatenate([values[0] for values, _ in solved]))[: self._count][-1]
        coordinates = [vectors[0][:, values[0] <= top] for values, vectors in solved]
        levels = np.concatenate([values[values <= top] for values, _ in solved])
        amplitudes = np.hstack([self._amplitudes(*own) for own in enumerate(coordinates)])

        width = a * self._component.qubits + b * self._component.energies.max()
        rung = self._rung_of_each(levels, amplitudes, _ROUNDING * width)
        sizes, order = np.bincount(rung), np.argsort(rung, kind="stable")
        amplitudes, starts = amplitudes.take(order, axis=1), sizes.cumsum() - sizes
        energies = np.bincount(rung, levels) / sizes
        optimal = np.add.reduceat((amplitudes[self._optima] ** 2).sum(axis=0, dtype=float), starts) / sizes
        couplings = np.add.reduceat(np.add.reduceat(self._couplings(amplitudes), starts), starts, axis=1)
        couplings *= self._grid.fading[point] / np.outer(sizes, sizes)
        by_sector = np.split(rung, np.cumsum([own.shape[1] for own in coordinates])[:-1])
        rungs = Rungs(energies - energies[0], sizes, optimal, couplings)
        return rungs, Eigenvectors(coordinates, by_sector), amplitudes

    def _grow(self) -> None:
        grid, solver = self._grid, LevelSolver([ComponentSectors(self._solvers, copies=1)])
        few = np.linspace(0, len(grid.s) - 1, _TRAINING_POINTS).round().astype(int)
        solver.solve(grid.a[few], grid.b[few], self._count, _TOLERANCE_GHZ)
        if not all(own.space.complete for own in self._solvers):
            between = np.union1d(few, (few[1:] + few[:-1]) // 2)
            solver.solve(grid.a[between], grid.b[between], self._count, _TOLERANCE_GHZ)

    def _amplitudes(self, sector: int, coordinates: Floats) -> Singles:
        rows, factors = self._spreads[sector]
        return factors * self._solvers[sector].space.expand(coordinates).astype(np.float32).take(rows, axis=0)

    def _rung_of_each(self, levels: Floats, amplitudes: Singles, rounding: float) -> Integers:
        """Numbered from the lowest. Levels that a symmetry links are equal, even if not yet converged."""
        linked = np.abs(levels[:, None] - levels) <= rounding
        if self._symmetry is not None:
            linked |= np.abs(amplitudes.T @ (self._symmetry @ amplitudes)) > _LINKED
        _, group = connected_components(sparse.csr_array(linked), directed=False)
        return np.argsort(np.argsort(np.bincount(group, levels) / np.bincount(group)))[group]

    def _couplings(self, amplitudes: Singles) -> Singles:
        total = np.zeros((amplitudes.shape[1],) * 2, np.float32)
        for states_with_bit, qubits in self._orbits:
            half = amplitudes.take(states_with_bit, axis=0)
            total += 4 * qubits * (half.T @ half) ** 2  # σz = 1 − 2·bit, and the levels are orthogonal
        np.fill_diagonal(total, 0)
        return total


def _mixed_symmetries(component: QubitGroup) -> sparse.csr_array | None:
    """A sum of the generators, with weights so unlike that their entries do not cancel."""
    if not component.generators:
        return None
    images = np.column_stack([permute_states(generator) for generator in component.generators])
    weights = np.tile(np.geomspace(1, 2.3, images.shape[1], dtype=np.float32), len(images))
    return sparse.csr_array((weights, images.ravel(), np.arange(len(images) + 1) * images.shape[1]))


def _qubit_orbits(component: QubitGroup) -> list[tuple[int, int]]:
    """One qubit of each set that the symmetries exchange, and the size of the set."""
    links = np.eye(component.qubits)
    for generator in component.generators:
        links[range(component.qubits), generator] = 1
    _, first, sizes = np.unique(connected_components(links)[1], return_index=True, return_counts=True)
    return list(zip(first.tolist(), sizes.tolist(), strict=True))

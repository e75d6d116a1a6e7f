"""How to split a problem into sectors, and in what arithmetic to solve them."""

from functools import cached_property
from math import ceil, log2

import numpy as np

from mkcs_core.annealing.anneal import Hamiltonian, QubitGroup
from mkcs_core.annealing.eigensolver.level_solver import ComponentSectors, LevelSolver
from mkcs_core.annealing.eigensolver.sector_solver import SectorSolver
from mkcs_core.annealing.eigensolver.small_sectors import SmallSectors
from mkcs_core.annealing.eigensolver.subspace import Subspace
from mkcs_core.annealing.symmetry.group import Permutation, commuting_swaps
from mkcs_core.annealing.symmetry.sectors import Sector, signed_sectors
from mkcs_core.arrays import Floats

# Up to here SciPy is quick enough, so nobody waits for the compiler.
MOST_UNCOMPILED_QUBITS = 12
# Single precision resolves 0.001 GHz only while the classical energies span less than this.
_MOST_SINGLE_PRECISION_GHZ = 3_000
# A subspace grown at this many points needs little more at the points between them.
_TRAINING_POINTS = 14
# Following one level through the anneal takes as long as diagonalising matrices with this many entries.
_ENTRIES_PER_LEVEL = 4_500


class Decomposition:
    """Solvers for about `count` levels: one for all, one for the symmetric ones. They may share a sector."""

    def __init__(self, anneal: Hamiltonian, count: int) -> None:
        self._anneal, self._count = anneal, count

    @cached_property
    def full(self) -> LevelSolver:
        parts = []
        for component in self._anneal.components:
            levels = expected_levels(self._anneal, component, self._count)
            if small := _small_sectors(component, levels):
                parts.append(ComponentSectors([], len(component.copies), small))
                continue
            solvers = [
                self._solver(component, sector, ceil(levels * sector.rows / 2**component.qubits))
                for sector in signed_sectors(component.energies, swaps_for(component, levels))
            ]
            parts.append(ComponentSectors(solvers, len(component.copies)))
        return LevelSolver(parts)

    def symmetric(self, count: int) -> LevelSolver:
        parts = []
        for component, part in zip(self._anneal.components, self.full.parts, strict=True):
            sector = component.symmetric_sector
            if part.solvers and part.solvers[0].space.sector.rows == sector.rows:
                solver = part.solvers[0]
            else:
                levels = min(count, sector.rows, expected_levels(self._anneal, component, count))
                solver = self._solver(component, sector, levels)
            parts.append(ComponentSectors([solver], part.copies))
        return LevelSolver(parts, symmetric=True)

    def _solver(self, component: QubitGroup, sector: Sector, expected: int) -> SectorSolver:
        compiled = component.qubits > MOST_UNCOMPILED_QUBITS
        return SectorSolver(Subspace(sector, precision(self._anneal, component), compiled), expected)


def _small_sectors(component: QubitGroup, levels: int) -> SmallSectors | None:
    """Whole diagonalisation, where symmetry or size makes that quicker than following `levels` levels."""
    if component.qubits > MOST_UNCOMPILED_QUBITS:
        return None
    sectors = signed_sectors(
        component.energies, commuting_swaps(component.generators, min(component.qubits - 5, 6))
    )
    rows, affordable = np.array([sector.rows for sector in sectors]), _ENTRIES_PER_LEVEL * levels
    splits_further = component.symmetric_sector.rows < 0.7 * rows[0]
    if (rows**2).sum() > affordable and not (splits_further and (rows**3).sum() < 10_000 * affordable):
        return None
    small = SmallSectors(sectors)
    return small if small.entries <= affordable else None


def expected_levels(anneal: Hamiltonian, component: QubitGroup, count: int) -> int:
    """How many of the lowest `count` levels of the whole problem this component has to supply."""
    if component.qubits < anneal.qubits:
        ground = int((component.energies <= anneal.ground_window).sum())
        count = min(count, max(ground + component.qubits, count // 8), 4 * ground + component.qubits**2)
    return min(count, 2**component.qubits)


def swaps_for(component: QubitGroup, levels: int) -> list[Permutation]:
    """Halving always pays while sectors are large. After that, only while each keeps a few levels."""
    for_levels = min(round(log2(levels / 3)), component.qubits - 6)
    return commuting_swaps(component.generators, min(max(for_levels, component.qubits - 13), 6))


def precision(anneal: Hamiltonian, component: QubitGroup) -> np.dtype:
    span = anneal.coefficients(1.0)[1] * component.energies.max()
    return np.dtype(np.float32 if span < _MOST_SINGLE_PRECISION_GHZ else np.float64)


def training_points(anneal: Hamiltonian) -> Floats:
    """The few points at which subspaces are grown first: evenly spread over the mixture of X and D."""
    s = np.linspace(0, 1, 1001)
    a, b = anneal.coefficients(s)
    mixture = np.maximum.accumulate(np.arctan2(np.sqrt(b), np.sqrt(a)))
    shares = np.linspace(0, 0.98, _TRAINING_POINTS)
    return np.union1d(s[np.searchsorted(mixture, mixture[0] + shares * (mixture[-1] - mixture[0]))], 1.0)

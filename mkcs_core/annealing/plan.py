"""How to split a problem into sectors, and in what arithmetic to solve them."""

from functools import cached_property
from math import ceil, log2

import numpy as np

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.components import Component
from mkcs_core.annealing.enrichment import P
from mkcs_core.annealing.ladder import Ladder, Part
from mkcs_core.annealing.sector_solver import SectorSolver
from mkcs_core.annealing.sectors import Floats, Sector, signed_sectors
from mkcs_core.annealing.subspace import Subspace
from mkcs_core.annealing.symmetry import commuting_swaps

LEVELS_ABOVE_BAND = 4
# Up to here SciPy is quick enough, so nobody waits for the compiler.
MOST_UNCOMPILED_QUBITS = 12
# Single precision resolves 0.001 GHz only while the classical energies span less than this.
_MOST_SINGLE_PRECISION_GHZ = 3_000


class Plan:
    """The two ladders of an anneal, for about `count` levels. They share a sector where they can."""

    def __init__(self, anneal: Anneal, count: int) -> None:
        self._anneal, self._count = anneal, count

    @cached_property
    def full(self) -> Ladder:
        parts = []
        for component in self._anneal.components:
            expected = expected_levels(self._anneal, component, self._count)
            sectors = signed_sectors(
                component.energies, commuting_swaps(component.generators, most_swaps(component, expected))
            )
            solvers = [
                self._solver(sector, ceil(expected * sector.rows / 2**component.qubits)) for sector in sectors
            ]
            parts.append(Part(solvers, len(component.copies)))
        return Ladder(parts)

    def symmetric(self, count: int) -> Ladder:
        parts = []
        for component, part in zip(self._anneal.components, self.full.parts, strict=True):
            sector, even = component.symmetric_sector, part.solvers[0]
            solver = (
                even
                if even.space.sector.rows == sector.rows
                else self._solver(sector, min(count, sector.rows))
            )
            parts.append(Part([solver], part.copies))
        return Ladder(parts, symmetric=True)

    def _solver(self, sector: Sector, expected: int) -> SectorSolver:
        span = self._anneal.coefficients(1.0)[1] * sector.final_levels[-1]
        dtype = np.float32 if span < _MOST_SINGLE_PRECISION_GHZ else np.float64
        return SectorSolver(Subspace(sector, dtype, sector.qubits > MOST_UNCOMPILED_QUBITS), expected)


def expected_levels(anneal: Anneal, component: Component, count: int) -> int:
    """How many of the lowest `count` levels of the whole problem this component has to supply."""
    if component.qubits == anneal.problem.variable_count:
        return count
    ground = int((component.energies <= anneal.ground_window).sum())
    return min(count, ground + component.qubits, 2**component.qubits)


def most_swaps(component: Component, levels: int) -> int:
    """Halving pays until a sector has too few levels to fill a panel, or too few rows to repay its calls."""
    return min(round(log2(levels / P("PER", 4))), component.qubits - int(P("MINQ", 6)), 6)


def training_points(anneal: Anneal) -> Floats:
    """The few points at which subspaces are grown first: evenly spread over the mixture of X and D."""
    s = np.linspace(0, 1, 1001)
    a, b = anneal.coefficients(s)
    mixture = np.maximum.accumulate(np.arctan2(b, a))
    shares = np.linspace(0, 1, int(P("NP", 10))) * 0.99
    return s[np.unique(np.searchsorted(mixture, mixture[0] + shares * (mixture[-1] - mixture[0])))]

"""A component's low levels at each point, and how strongly the bath links them.

Degenerate levels come in an arbitrary basis, so they are taken together as one *rung*, and only sums over
whole rungs are used. That loses nothing: the bath treats all qubits alike, so a start that is not symmetric
succeeds as often as its average over the symmetries, which fills each rung evenly.
"""

from dataclasses import dataclass
from math import ceil

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from mkcs_core.annealing.anneal import QubitGroup
from mkcs_core.annealing.heat.blocks import Singles, low_blocks
from mkcs_core.annealing.heat.grid import HeatGrid
from mkcs_core.annealing.symmetry.group import permute_states
from mkcs_core.arrays import Floats
from mkcs_core.qubo.forms import Integers

# Levels at the top of a subspace mix distant states, and the last rung may be cut. So more are computed.
_SPARE_SHARE = 0.2
# Levels are equal if they differ by less than this share of the width of the spectrum.
_ROUNDING = 1e-14
# Under this ratio a : b, unlike states come that close too, and only a symmetry makes levels equal.
_LATE_RATIO = 0.02
# An entry of a symmetry between two levels of a rung is well above this, and any other far below.
_LINKED = 0.1
# Products of smaller amplitudes would be subnormal numbers, which are slow.
_NEGLIGIBLE = 1e-12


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
class Reading:
    """The rungs at one point, and a row of amplitudes for each level, rung by rung."""

    rungs: Rungs
    amplitudes: Singles

    def overlaps(self, other: "Reading") -> Singles:
        """Σ |⟨n|m⟩|² over each rung of this and each of the other."""
        squares = (self.amplitudes @ other.amplitudes.T).astype(float) ** 2
        return _summed(_summed(squares, self.rungs.sizes).T, other.rungs.sizes).T.astype(np.float32)

    def spread(self, states: Integers) -> Floats:
        """For each of these classical states, its share in each rung."""
        return _summed(self.amplitudes[:, states].astype(float) ** 2, self.rungs.sizes).T


class RungReader:
    """Reads the rungs of at least `levels` levels at each point of the grid."""

    def __init__(self, component: QubitGroup, grid: HeatGrid, levels: int) -> None:
        self._component, self._grid, states = component, grid, len(component.energies)
        self._count = min(ceil((1 + _SPARE_SHARE) * levels), states)
        self._blocks = low_blocks(component, grid, self._count)
        self._optima = np.flatnonzero(component.energies == 0)
        self._symmetry = _mixed_symmetries(component)
        # Summed over rungs, qubits that a symmetry exchanges count alike.
        self._orbits = [
            (np.flatnonzero(np.arange(states) >> qubit & 1), size) for qubit, size in _qubit_orbits(component)
        ]

    def read(self, point: int) -> Reading:
        every = np.concatenate([block.levels[point] for block in self._blocks])
        top = np.sort(every)[: self._count][-1]
        levels = every[every <= top]
        amplitudes = np.vstack(
            [
                block.amplitudes(block.coordinates[point][:, low])
                for block in self._blocks
                if (low := block.levels[point] <= top).any()
            ]
        )
        amplitudes[np.abs(amplitudes) < _NEGLIGIBLE] = 0
        rung = self._rung_of_each(point, levels, amplitudes)
        sizes, amplitudes = np.bincount(rung), amplitudes[np.argsort(rung, kind="stable")]
        energies = np.bincount(rung, levels) / sizes
        optimal = _summed((amplitudes[:, self._optima] ** 2).sum(axis=1, dtype=float), sizes) / sizes
        couplings = _summed(_summed(self._couplings(amplitudes), sizes).T, sizes) / np.outer(sizes, sizes)
        couplings = (self._grid.fading[point] * couplings).astype(np.float32)
        return Reading(Rungs(energies - energies[0], sizes, optimal, couplings), amplitudes)

    def _rung_of_each(self, point: int, levels: Floats, amplitudes: Singles) -> Integers:
        """Numbered from the lowest. Levels that a symmetry links are equal, even if not quite converged."""
        a, b, component = self._grid.a[point], self._grid.b[point], self._component
        width = a * component.qubits + b * component.energies.max()
        linked = (np.abs(levels[:, None] - levels) <= _ROUNDING * width) & (a > _LATE_RATIO * b)
        if self._symmetry is not None:
            linked |= np.abs(amplitudes @ (self._symmetry @ amplitudes.T)) > _LINKED
        _, group = connected_components(sparse.csr_array(linked), directed=False)
        return np.argsort(np.argsort(np.bincount(group, levels) / np.bincount(group)))[group]

    def _couplings(self, amplitudes: Singles) -> Floats:
        total = np.zeros((len(amplitudes),) * 2)
        for states_with_bit, qubits in self._orbits:
            half = amplitudes.take(states_with_bit, axis=1)
            total += 4 * qubits * (half @ half.T) ** 2  # σz = 1 − 2·bit, and the levels are orthogonal
        np.fill_diagonal(total, 0)
        return total


def _summed(by_level: Floats, sizes: Integers) -> Floats:
    return np.add.reduceat(by_level, sizes.cumsum() - sizes)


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

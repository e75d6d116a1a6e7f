"""Sectors: the blocks into which symmetries split H.

A row of a sector is an orbit of states, summed with signs. H is never stored: a sector only knows
which row each bit flip leads to.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from mkcs_core.annealing.symmetry.group import Permutation, permute_states
from mkcs_core.arrays import Floats
from mkcs_core.qubo.forms import Integers

# A state's code is 4·row + its place in this table. The sign is 0 where an orbit cancels itself.
SIGNS = np.array([0.0, 1.0, -1.0, 0.0])


@dataclass(frozen=True, eq=False)
class Sector:
    """For each row: its first state, the size of its orbit, its energy, and the code of each flip."""

    states: NDArray[np.int32]
    sizes: NDArray[np.intp]
    energies: Floats
    flips: NDArray[np.int32]

    @property
    def rows(self) -> int:
        return len(self.states)

    @property
    def qubits(self) -> int:
        return self.flips.shape[1]

    @cached_property
    def weights(self) -> Floats:
        """A row's amplitude is its weight times the amplitude of its first state."""
        return np.sqrt(self.sizes)

    @cached_property
    def final_levels(self) -> Floats:
        """The eigenvalues of D, in order."""
        return np.sort(self.energies)

    @cached_property
    def initial_levels(self) -> Floats:
        """The eigenvalues of −X, in order. Its eigenvectors are permuted just as the states are."""
        return 2.0 * np.sort(np.bitwise_count(self.states)) - self.qubits

    def is_classical(self, a: Floats) -> NDArray[np.bool_]:
        """Where the transverse field shifts no level by more than 0.00001 GHz, and can be left out."""
        return a * self.qubits <= 1e-5

    def flip_matrix(self) -> sparse.csr_array:
        """X on the amplitudes of first states."""
        codes, starts = self.flips.ravel(), np.arange(self.rows + 1) * self.qubits
        matrix = sparse.csr_array((SIGNS[codes & 3], codes >> 2, starts), shape=(self.rows, self.rows))
        matrix.sum_duplicates()
        return matrix

    def dense_flips(self) -> Floats:
        """X on the amplitudes of rows, where it is symmetric."""
        return self.weights[:, None] * self.flip_matrix().toarray() / self.weights


def signed_sectors(energies: Floats, swaps: list[Permutation]) -> list[Sector]:
    """One sector for each choice of even or odd under each swap. Together they hold every level."""
    return [sector for sector, _ in coded_sectors(energies, swaps)]


def coded_sectors(energies: Floats, swaps: list[Permutation]) -> Iterator[tuple[Sector, Integers]]:
    """The same, each with the code of every state."""
    first = np.arange(len(energies), dtype=np.int32)
    route = np.zeros(len(energies), dtype=np.uint8)  # the swaps that take a state to its orbit's first
    images = [permute_states(swap) for swap in swaps]
    for bit, image in enumerate(images):
        lower = first[image] < first
        first, route = np.where(lower, first[image], first), np.where(lower, route[image] | 1 << bit, route)
    sizes = np.bincount(first, minlength=len(first))
    for odd_under in range(1 << len(swaps)):
        odd = np.bitwise_count(route & odd_under) & 1
        cancels = np.zeros(len(first), dtype=bool)
        for bit, image in enumerate(images):
            cancels[first[odd[image] ^ odd != odd_under >> bit & 1]] = True
        states = np.flatnonzero((sizes > 0) & ~cancels).astype(np.int32)
        if len(states):
            codes = np.where(cancels[first], 0, 4 * _row_numbers(states, len(first))[first] + 1 + odd)
            yield _sector(energies, states, sizes[states], codes), codes


def symmetric_sector(energies: Floats, generators: list[Permutation]) -> Sector:
    """The sector that every symmetry leaves unchanged: the anneal starts in it and stays there."""
    first = first_of_orbits(len(energies), generators)
    sizes = np.bincount(first)
    states = np.flatnonzero(sizes).astype(np.int32)
    return _sector(energies, states, sizes[states], 4 * _row_numbers(states, len(first))[first] + 1)


def first_of_orbits(size: int, generators: list[Permutation]) -> NDArray[np.int32]:
    """For each of `size` states, the lowest state that symmetries turn it into."""
    states = np.arange(size, dtype=np.int32)
    if not generators:
        return states
    images = np.column_stack([permute_states(generator) for generator in generators]).ravel()
    starts = np.arange(size + 1, dtype=np.int32) * len(generators)
    moves = sparse.csr_array((np.ones(len(images)), images, starts), shape=(size, size))
    count, orbit = connected_components(moves, directed=False)
    first = np.full(count, size, dtype=np.int32)
    np.minimum.at(first, orbit, states)
    return first[orbit]


def _row_numbers(states: NDArray[np.int32], size: int) -> NDArray[np.int32]:
    numbers = np.zeros(size, dtype=np.int32)
    numbers[states] = np.arange(len(states))
    return numbers


def _sector(
    energies: Floats, states: NDArray[np.int32], sizes: NDArray[np.intp], codes: NDArray[np.int32]
) -> Sector:
    bits = 1 << np.arange(len(energies).bit_length() - 1, dtype=np.int32)
    return Sector(states, sizes, energies[states], codes.astype(np.int32)[states[:, None] ^ bits])

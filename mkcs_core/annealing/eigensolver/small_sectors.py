"""Sectors small enough to diagonalise whole, when only their levels are wanted.

The commuting swaps use only part of a large symmetry group. The rest shows as further blocks in the
eigenvectors of H at any ordinary point, and as blocks that repeat. Both are found numerically, as in
Murota, Kanno, Kojima and Kojima, "A numerical algorithm for block-diagonal decomposition of matrix
*-algebras" (2010).
"""

import numpy as np
from scipy.sparse.csgraph import connected_components

from mkcs_core.annealing.symmetry.sectors import Sector
from mkcs_core.arrays import Floats
from mkcs_core.qubo.forms import Integers
from mkcs_core.threads import parallel_map

# An ordinary ratio a : b, at which levels meet only if a symmetry makes them.
_RATIO = 0.7390851332
# Levels this close are equal. Eigenvectors are less accurate than levels, hence the looser second limit.
_ROUNDING = 1e-10
_NO_COUPLING = 1e-6


class SmallSectors:
    """The distinct blocks of some sectors, and how often each occurs."""

    def __init__(self, sectors: list[Sector]) -> None:
        self._blocks: list[tuple[Floats, Floats]] = []
        self._repeats: list[int] = []
        self._first, self._energies = sectors[0], np.concatenate([sector.energies for sector in sectors])
        for blocks in parallel_map(_blocks_of, sectors):
            for levels, energies in blocks:
                self._add(levels, energies)

    @property
    def entries(self) -> int:
        """At these sizes, the time for one point is in proportion to this."""
        return sum(energies.size for _, energies in self._blocks)

    def levels(self, a: Floats, b: Floats) -> Floats:
        """Every level of −a·X + b·D at each point, in no order."""
        quantum = ~self._first.is_classical(a)
        share, rest = a[quantum, None, None] / _RATIO, b[quantum, None, None]

        def solve(block: tuple[Floats, Floats]) -> Floats:
            levels, energies = block
            matrices: Floats = share * np.diag(levels) + (rest - share) * energies
            return np.asarray(np.linalg.eigvalsh(matrices), dtype=np.float64)

        solved = parallel_map(solve, self._blocks)
        levels = b[:, None] * self._energies
        levels[quantum] = np.hstack([np.tile(some, n) for some, n in zip(solved, self._repeats, strict=True)])
        return levels

    def _add(self, levels: Floats, energies: Floats) -> None:
        # At an ordinary ratio, equal levels mean equal levels at every ratio.
        for index, (known_levels, known_energies) in enumerate(self._blocks):
            if (
                len(levels) == len(known_levels)
                and np.abs(levels - known_levels).max() < _ROUNDING
                and np.abs(np.abs(energies) - np.abs(known_energies)).max() < _NO_COUPLING
            ):
                self._repeats[index] += 1
                return
        self._blocks.append((levels, energies))
        self._repeats.append(1)


def block_bases(sector: Sector) -> list[Floats]:
    """For each block, orthonormal columns that span it."""
    _, vectors, _, members = _split(sector)
    return [vectors[:, rows] for rows in members]


def _blocks_of(sector: Sector) -> list[tuple[Floats, Floats]]:
    """For each block, the levels of D − ratio·X, and D in the basis of their eigenvectors."""
    levels, _, energies, members = _split(sector)
    return [(levels[rows], energies[np.ix_(rows, rows)]) for rows in members]


def _split(sector: Sector) -> tuple[Floats, Floats, Floats, list[Integers]]:
    levels, vectors = np.linalg.eigh(np.diag(sector.energies) - _RATIO * sector.dense_flips())
    energies = vectors.T * sector.energies @ vectors
    _align_copies(levels, vectors, energies)
    count, block = connected_components(np.abs(energies) > _NO_COUPLING, directed=False)
    return levels, vectors, energies, [np.flatnonzero(block == number) for number in range(count)]


def _align_copies(levels: Floats, vectors: Floats, energies: Floats) -> None:
    """Turn the vectors of each degenerate level, so that each belongs to one copy of its block.

    Between two levels of a repeated block, D is a multiple of a rotation. Undoing that rotation along
    the strongest links leaves the copies unconnected. Any rotation is harmless, so this cannot go wrong.
    """
    starts = np.flatnonzero(np.diff(levels, prepend=-np.inf) > _ROUNDING)
    sizes = np.diff(starts, append=len(levels))
    strengths = np.add.reduceat(np.add.reduceat(energies**2, starts, axis=0), starts, axis=1)
    for size in np.unique(sizes[sizes > 1]):
        groups = np.flatnonzero(sizes == size)
        links, waiting = strengths[np.ix_(groups, groups)], np.ones(len(groups), dtype=bool)
        waiting[0] = False
        while waiting.any():
            candidates = np.where(~waiting[:, None] & waiting, links, -1)
            done, new = np.unravel_index(candidates.argmax(), candidates.shape)
            source, target = (slice(starts[groups[i]], starts[groups[i]] + size) for i in (done, new))
            left, _, right = np.linalg.svd(energies[target, source])
            turn = left @ right
            energies[target] = turn.T @ energies[target]
            energies[:, target] = energies[:, target] @ turn
            vectors[:, target] = vectors[:, target] @ turn
            waiting[new] = False

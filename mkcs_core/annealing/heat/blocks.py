"""A component's low eigenvectors at every point of the grid, from the exact engine.

Small sectors are split into their blocks, which are exact. Larger ones get a subspace each.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mkcs_core.annealing.anneal import QubitGroup
from mkcs_core.annealing.eigensolver.decomposition import MOST_UNCOMPILED_QUBITS
from mkcs_core.annealing.eigensolver.level_solver import ComponentSectors, LevelSolver
from mkcs_core.annealing.eigensolver.sector_solver import SectorSolver
from mkcs_core.annealing.eigensolver.small_sectors import block_bases
from mkcs_core.annealing.eigensolver.subspace import Subspace, eigenpairs_along
from mkcs_core.annealing.heat.grid import HeatGrid
from mkcs_core.annealing.symmetry.group import commuting_swaps
from mkcs_core.annealing.symmetry.sectors import SIGNS, Sector, coded_sectors
from mkcs_core.arrays import Floats
from mkcs_core.qubo.forms import Integers
from mkcs_core.threads import parallel_map

Singles = NDArray[np.float32]

_MOST_WHOLE_ROWS = 1_400
_TOLERANCE_GHZ = 1e-3
_TRAINING_POINTS = 20
# In a larger block, only every so many points need all of it.
_LARGE_BLOCK, _STRIDE = 300, 3
# Between closer levels, the errors of a subspace could decide the eigenvectors.
_UNRESOLVED_GHZ = 1e-5


@dataclass(frozen=True, eq=False)
class Block:
    """For each point, the lowest levels and their coordinates. `basis` has a row of a sector's amplitudes for
    each coordinate, and each state's amplitude is its `factor` times that of its `row`.
    """

    levels: Floats
    coordinates: Floats
    basis: Singles
    row: Integers
    factor: Singles

    def amplitudes(self, coordinates: Floats) -> Singles:
        """A row for each column of `coordinates`."""
        return self.factor * (coordinates.T.astype(np.float32) @ self.basis).take(self.row, axis=1)


def low_blocks(component: QubitGroup, grid: HeatGrid, count: int) -> list[Block]:
    """Blocks that together hold the lowest `count` levels at every point."""
    swaps = commuting_swaps(component.generators, min(component.qubits - 5, 6))
    sectors, codes = zip(*coded_sectors(component.energies, swaps), strict=True)
    few = np.unique(np.linspace(0, len(grid.s) - 1, _TRAINING_POINTS).round().astype(int))
    find = _whole if max(sector.rows for sector in sectors) <= _MOST_WHOLE_ROWS else _grown
    spreads = [
        (own >> 2, (SIGNS[own & 3] / sector.weights[own >> 2]).astype(np.float32))
        for sector, own in zip(sectors, codes, strict=True)
    ]

    def solve(piece: _Piece) -> Block:
        stride = _STRIDE if len(piece.flips) > max(_LARGE_BLOCK, 3 * piece.count) else 1
        solved = eigenpairs_along(piece.flips, piece.energies, grid.a, grid.b, piece.count, stride)
        _keep_apart(*solved)
        return Block(*solved, piece.basis, *spreads[piece.sector])

    return parallel_map(solve, find(sectors, grid.a[few], grid.b[few], count))


def _keep_apart(levels: Floats, vectors: Floats) -> None:
    """Turn the vectors of unresolved levels to be like those at the point before.

    Late in the anneal, distant states come to have all but equal energies. Any mixture of them would pass
    for an eigenvector, and open a path between them that does not exist.
    """
    for point in np.flatnonzero((np.diff(levels[1:]) < _UNRESOLVED_GHZ).any(axis=1)) + 1:
        breaks = np.flatnonzero(np.diff(levels[point]) >= _UNRESOLVED_GHZ) + 1
        for start, end in pairwise([0, *breaks, levels.shape[1]]):
            if end - start > 1:
                overlaps = vectors[point, :, start:end].T @ vectors[point - 1]
                left, _, right = np.linalg.svd(
                    overlaps[:, np.argsort((overlaps**2).sum(axis=0))[start - end :]]
                )
                vectors[point, :, start:end] = vectors[point, :, start:end] @ left @ right
                levels[point, start:end] = levels[point, start:end] @ (left @ right) ** 2


@dataclass(frozen=True, eq=False)
class _Piece:
    """X and D in part of a sector, and how many of its levels are wanted."""

    sector: int
    flips: Floats
    energies: Floats
    basis: Singles
    count: int


def _as_rows(columns: NDArray[np.floating]) -> Singles:
    return np.ascontiguousarray(columns.T, dtype=np.float32)


def _whole(sectors: tuple[Sector, ...], a: Floats, b: Floats, count: int) -> list[_Piece]:
    def split(index: int) -> list[tuple[int, Floats, Floats, Floats, Floats]]:
        sector = sectors[index]
        blocks: list[tuple[int, Floats, Floats, Floats, Any]] = []
        dense = sector.dense_flips()
        for basis in block_bases(sector):
            flips, energies = basis.T @ dense @ basis, basis.T * sector.energies @ basis
            levels = np.linalg.eigvalsh(b[:, None, None] * energies - a[:, None, None] * flips)
            blocks.append((index, flips, energies, basis, levels))
        return blocks

    blocks = [block for some in parallel_map(split, range(len(sectors))) for block in some]
    top = np.sort(np.hstack([block[-1] for block in blocks]))[:, count - 1, None]
    return [
        _Piece(index, flips, energies, _as_rows(basis), min(low + 1, len(flips)))
        for index, flips, energies, basis, levels in blocks
        if (low := int((levels <= top + 1e-9).sum(axis=1).max()))
    ]


def _grown(sectors: tuple[Sector, ...], a: Floats, b: Floats, count: int) -> list[_Piece]:
    states, compiled = sum(sector.rows for sector in sectors), sectors[0].qubits > MOST_UNCOMPILED_QUBITS
    solvers = [
        SectorSolver(Subspace(sector, np.float64, compiled), ceil(count * sector.rows / states))
        for sector in sectors
    ]
    LevelSolver([ComponentSectors(solvers, copies=1)]).solve(a, b, count, _TOLERANCE_GHZ)
    return [
        _Piece(
            index,
            *solver.space.operators,
            _as_rows(solver.space.expand(np.eye(solver.space.size))),
            solver.levels.shape[1],
        )
        for index, solver in enumerate(solvers)
    ]

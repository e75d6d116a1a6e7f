"""A small subspace of a sector that holds its low levels at every point of the anneal.

H = −a·X + b·D for all a and b, so X and D are projected once, and each point is then a small dense
eigenproblem. This is Rayleigh–Ritz in a reduced basis, also known as eigenvector continuation (Frame et
al., Phys. Rev. Lett. 121, 032501, 2018).

Residuals come from a CountSketch: the rows, summed with random signs into a few buckets (Clarkson and
Woodruff, "Low rank approximation and regression in input sparsity time", 2013).
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray
from scipy import sparse

from mkcs_core.annealing.eigensolver.kernels.stepper import Recurrence, Stepper
from mkcs_core.annealing.lapack import lowest_eigenpairs
from mkcs_core.annealing.symmetry.sectors import Sector
from mkcs_core.arrays import Floats
from mkcs_core.simd.panels import PANEL_WIDTH, Panel, new_panel
from mkcs_core.threads import map_rows

# A sketch of m rows keeps lengths to about 1/√(2m), here 5%.
_SKETCH_ROWS = 192
_MOST_STACKED_ENTRIES = 2**22


@dataclass(frozen=True)
class Ritz:
    """At each point: approximate levels, their vectors in the subspace's coordinates, sketched residuals."""

    levels: Floats
    vectors: Floats
    residuals: Floats


class Subspace:
    """Stored vectors, nearly orthonormal, and the combinations of them that are exactly so."""

    def __init__(self, sector: Sector, dtype: DTypeLike, compiled: bool) -> None:
        self.sector, self.rng = sector, np.random.default_rng(sector.rows)
        self.dtype: np.dtype[Any] = np.dtype(dtype)
        self.stepper = Stepper(sector, dtype, compiled)
        self._weights = sector.weights.astype(dtype)[:, None]
        self._energies = sector.energies.astype(dtype)[:, None]
        self._sketch = self._new_sketch()
        self._store = np.empty((0, sector.rows), dtype)
        self._mix = np.empty((0, 0))
        # For the identity, X and D in turn.
        self._projected = np.empty((3, 0, 0))
        self._sketched = np.empty((3, self._sketch.shape[0], 0))

    @property
    def size(self) -> int:
        return self._mix.shape[1]

    @property
    def complete(self) -> bool:
        return self.size == self.sector.rows

    @property
    def bytes(self) -> int:
        return self._store.nbytes

    @property
    def operators(self) -> tuple[Floats, Floats]:
        """X and D in the subspace's coordinates."""
        return self._projected[1], self._projected[2]

    def fill(self) -> None:
        """Become the whole sector."""
        self._store = self._mix = np.eye(self.sector.rows)
        self._projected = np.array([self._mix, self.sector.dense_flips(), np.diag(self.sector.energies)])
        self._sketched = self._projected

    def ritz(self, a: Floats, b: Floats, count: int, stride: int = 1) -> Ritz:
        """The lowest `count` approximations at each point. Each lies above the level of its number."""
        levels, vectors = eigenpairs_along(*self.operators, a, b, count, stride)
        a, b = a[:, None, None], b[:, None, None]
        columns = vectors.transpose(1, 0, 2).reshape(self.size, -1)
        sketched = (self._sketched @ columns).reshape(3, self._sketched.shape[1], len(a), count)
        plain, flipped, classical = sketched.transpose(0, 2, 1, 3)
        return Ritz(levels, vectors, b * classical - a * flipped - levels[:, None] * plain)

    def expand(self, coordinates: Floats) -> Panel:
        """The amplitudes of the sector's rows, for vectors given as columns of coordinates."""
        mix = (self._mix @ coordinates).astype(self._store.dtype)
        vectors = np.empty((self.sector.rows, mix.shape[1]), mix.dtype)
        map_rows(
            lambda rows: np.matmul(self._store[: len(mix), rows].T, mix, out=vectors[rows]), len(vectors)
        )
        return vectors

    def overlaps(self, vectors: Panel) -> Floats:
        """The coordinates of the vectors' projections."""
        stored = self._store[: len(self._mix)]
        return self._mix.T @ _total(map_rows(lambda rows: stored[:, rows] @ vectors[rows], len(vectors)))

    def to_panel(self, vectors: Panel) -> Panel:
        panel = new_panel(len(vectors), self.dtype)
        np.divide(vectors, self._weights, out=panel[:, : vectors.shape[1]])
        return panel

    def from_panel(self, panel: Panel, width: int) -> Panel:
        return panel[:, :width] * self._weights

    def add(self, vectors: Panel) -> None:
        """Take in whatever is new in the columns of `vectors`, which are overwritten."""
        vectors = self._new_directions(vectors)
        if not vectors.shape[1]:
            return
        old, stored = self.size, len(self._mix)
        images = [vectors, self._flip(vectors), self._energies * vectors]
        self._append(vectors)
        store = self._store[: stored + vectors.shape[1]]
        products = _total(map_rows(lambda rows: [store[:, rows] @ x[rows] for x in images], len(vectors)))
        across, within = self._mix.T @ products[:, :stored], products[:, stored:]
        # The second pass of Gram–Schmidt, done on the small matrices alone.
        turn = _orthonormalizer(within[0] - across[0].T @ across[0], floor=0.01)
        fresh = np.vstack([-across[0] @ turn, turn])
        whole = np.block([[self._projected, across], [across.mT, (within + within.mT) / 2]])
        change = np.hstack([np.eye(len(fresh), old), fresh])
        self._projected = change.T @ whole @ change
        sketched = np.array([self._sketch @ image for image in images])
        self._sketched = np.concatenate([self._sketched, sketched], axis=2) @ change
        self._mix = np.block([[self._mix, self._mix @ fresh[:old]], [np.zeros((len(turn), old)), turn]])

    def _new_directions(self, vectors: Panel) -> Panel:
        vectors /= np.abs(self._sketch @ vectors).max(axis=0) + np.finfo(self.dtype).tiny
        if self.size:
            vectors -= self.expand(self.overlaps(vectors))
        gram = _total(map_rows(lambda rows: vectors[rows].T @ vectors[rows], len(vectors)))
        # What is left of a vector must stand clear of the rounding in the subtraction, and in `gram`.
        rounding, left = np.finfo(self.dtype).eps, np.sqrt(np.diag(gram))
        scale = (left > 30 * rounding) / np.maximum(left, np.finfo(self.dtype).tiny)
        turn = scale[:, None] * _orthonormalizer(scale[:, None] * gram * scale, floor=30 * rounding)
        return vectors @ turn.astype(self.dtype)

    def _flip(self, vectors: Panel) -> Panel:
        self.stepper.use(Recurrence(hop=1.0))
        flipped = np.empty_like(vectors)
        for start in range(0, vectors.shape[1], PANEL_WIDTH):
            some, result = vectors[:, start : start + PANEL_WIDTH], new_panel(len(vectors), self.dtype)
            self.stepper.step(self.to_panel(some), result)
            flipped[:, start : start + PANEL_WIDTH] = self.from_panel(result, some.shape[1])
        return flipped

    def _append(self, vectors: Panel) -> None:
        stored, needed = len(self._mix), len(self._mix) + vectors.shape[1]
        # In place, as a copy would double the memory. No view of the store outlives a method.
        self._store.resize((needed, len(vectors)), refcheck=False)
        map_rows(lambda rows: np.copyto(self._store[stored:needed, rows], vectors[rows].T), len(vectors))

    def _new_sketch(self) -> sparse.csc_array:
        rows = self.sector.rows
        signs = self.rng.choice(np.array([-1, 1], self.dtype), rows)
        # The rows of lowest energy carry most weight, so they must not share a bucket.
        buckets = self.rng.integers(min(rows, _SKETCH_ROWS), size=rows)
        lowest = np.argpartition(self.sector.energies, min(rows, _SKETCH_ROWS) - 1)[:_SKETCH_ROWS]
        buckets[lowest] = np.arange(len(lowest))
        return sparse.csc_array((signs, buckets, np.arange(rows + 1)), shape=(len(lowest), rows))


def eigenpairs_along(
    flips: Floats, energies: Floats, a: Floats, b: Floats, count: int, stride: int = 1
) -> tuple[Floats, Floats]:
    """The lowest `count` levels of b·`energies` − a·`flips` at each point, and their vectors.

    With a `stride`, only every so many points use the whole space, and those between them use the far
    smaller span of their neighbours' vectors.
    """
    a, b = a[:, None, None], b[:, None, None]
    levels, vectors = np.empty((len(a), count)), np.empty((len(a), len(flips), count))

    def solve(points: list[int] | slice, flips: Floats, energies: Floats) -> Floats:
        levels[points], columns = lowest_eigenpairs(b[points] * energies - a[points] * flips, count)
        return columns

    nodes = sorted({*range(0, len(a), stride), *range(len(a))[-1:]})
    at_once = max(1, _MOST_STACKED_ENTRIES // max(flips.size, 1))
    for first in range(0, len(nodes), at_once):
        some = nodes[first : first + at_once]
        vectors[some] = solve(some, flips, energies)
    for left, right in pairwise(nodes):
        if right > left + 1:
            span = np.linalg.qr(np.hstack([vectors[left], vectors[right]])).Q
            between = slice(left + 1, right)
            vectors[between] = span @ solve(between, span.T @ flips @ span, span.T @ energies @ span)
    return levels, vectors


def _total(parts: list[Any]) -> NDArray[np.float64]:
    return np.sum(parts, axis=0, dtype=np.float64)


def _orthonormalizer(gram: Floats, floor: float) -> Floats:
    """The combinations that are orthonormal under `gram`, without those whose square is below `floor`."""
    squares, directions = np.linalg.eigh(gram)
    return directions[:, squares > floor] / np.sqrt(squares[squares > floor])

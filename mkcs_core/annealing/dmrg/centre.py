"""The lowest states in the product of two blocks' bases, by a few steps of block Davidson.

A *state* is (left state, right state), and a *vector* is the same flattened. Blocks are (state, channel,
state). See `chain` for the notation.
"""

import numpy as np

from mkcs_core.annealing.dmrg.chain import Tensor, act, diagonal, project
from mkcs_core.arrays import Floats

# H is applied to this many numbers at a time, so that the intermediate product stays in the cache.
_BATCH_ENTRIES = 2**19
# A direction with a smaller squared length is mostly rounding, in single precision.
_DEPENDENT = 1e-4
# So many random vectors take so many steps in search of missed levels.
_SCOUTS, _SCOUT_STEPS = 4, 8


def lowest_states(
    left: Tensor,
    right: Tensor,
    guesses: Tensor,
    count: int,
    steps: int,
    softening: float,
    rng: np.random.Generator | None = None,
) -> tuple[Floats, Tensor]:
    """Energies, and states as (level, left state, right state). `right` has the channels of `left`.

    With `rng`, it also looks for levels that the guesses lack. No residual leads to one of another
    symmetry, or in another valley, and a missed level makes the gap look wide.
    """
    # Each is (state, turned state). The search runs among the turned ones.
    turn_left = _mean_field_basis(left, right, guesses[:count])
    turn_right = _mean_field_basis(right, left, guesses[:count].mT)
    hamiltonian = _CentreHamiltonian(
        project(left[None], turn_left[None]), project(right[None], turn_right[None]), softening
    )
    span = _Span(hamiltonian, len(guesses) + (steps + 1) * count + _SCOUTS)
    # (turned left, left) @ (level, left, right) @ (right, turned right)
    span.add((turn_left.T @ guesses @ turn_right).reshape(len(guesses), -1))
    if rng is not None:
        span.add(_scouted(hamiltonian, span.vectors, rng))
    if len(span.lowest(count)[0]) < count:  # too few guesses, or truncation has merged some
        span.add(hamiltonian.lowest_basis_states(count))
    for _ in range(steps):
        span.add(span.corrections(count))
    energies, mix = span.lowest(count)
    states = (mix @ span.vectors).reshape(-1, len(left), len(right))  # (level, turned left, turned right)
    return energies + hamiltonian.offset, turn_left @ states @ turn_right.T


class _CentreHamiltonian:
    """H less `offset`, on flattened states. `softening` stands in for all that its diagonal leaves out.

      ┌───── state ─────┐
      │                 │
    left ── channel ── right
      │                 │
      └─ left'  right' ─┘
    """

    def __init__(self, left: Tensor, right: Tensor, softening: float) -> None:
        # (1, left', channel, left) and (channel·right, right')
        self._left, self._right = left[None], right.reshape(len(right), -1).T
        self._shape, self.softening = (len(left), len(right)), softening
        self._batch = max(1, _BATCH_ENTRIES // (len(left) * len(self._right)))
        entries = (diagonal(left).T @ diagonal(right)).ravel()  # (left, channel) @ (channel, right)
        self.offset = entries.min()
        self.diagonal = entries - self.offset

    def apply(self, vectors: Tensor) -> Tensor:
        states = vectors.reshape(-1, *self._shape)
        images = np.empty_like(states)
        for start in range(0, len(states), self._batch):
            some = slice(start, start + self._batch)
            # (vector, left', channel·right) @ (channel·right, right')
            np.matmul(act(self._left, states[some]), self._right, out=images[some])
        return images.reshape(vectors.shape) - self.offset * vectors

    def lowest_basis_states(self, count: int) -> Tensor:
        lowest = np.argsort(self.diagonal)[:count]
        vectors = np.zeros((len(lowest), len(self.diagonal)), self.diagonal.dtype)
        vectors[np.arange(len(lowest)), lowest] = 1
        return vectors


class _Span:
    """Up to `room` vectors that need not be orthogonal, their images under H, and the products of the two.

    `_store` is (vectors or images, vector, entry), and `_products` is (overlaps or H, vector, vector).
    """

    def __init__(self, hamiltonian: _CentreHamiltonian, room: int) -> None:
        self._hamiltonian, self._products = hamiltonian, np.zeros((2, room, room))
        self._store = np.empty((2, room, len(hamiltonian.diagonal)), hamiltonian.diagonal.dtype)
        self.vectors, self._images = self._store[:, :0]

    def add(self, vectors: Tensor) -> None:
        old, size = len(self.vectors), len(self.vectors) + len(vectors)
        self._store[0, old:size], self._store[1, old:size] = vectors, self._hamiltonian.apply(vectors)
        self.vectors, self._images = self._store[:, :size]
        products = self._store[:, old:size] @ self.vectors.T
        self._products[:, old:size, :size], self._products[:, :size, old:size] = products, products.mT

    def lowest(self, count: int) -> tuple[Floats, Tensor]:
        """Rayleigh–Ritz: energies, and each state as a row of coefficients: (level, vector)."""
        overlaps, hamiltonian = self._products[:, : len(self.vectors), : len(self.vectors)]
        squares, directions = np.linalg.eigh(overlaps)
        independent = squares > _DEPENDENT * max(squares[-1], 1)
        basis = directions[:, independent] / np.sqrt(squares[independent])  # (vector, direction)
        energies, states = np.linalg.eigh(basis.T @ hamiltonian @ basis)
        return energies[:count], (basis @ states[:, :count]).T.astype(self._store.dtype)

    def corrections(self, count: int, avoided: Tensor | None = None) -> Tensor:
        """The preconditioned residuals of the lowest states, outside the span and `avoided`."""
        energies, mix = self.lowest(count)
        column = energies[:, None].astype(mix.dtype)
        vectors = mix @ self._images - (column * mix) @ self.vectors  # (level, entry)
        if avoided is not None:
            vectors -= (vectors @ avoided.T) @ avoided
        vectors /= np.maximum(self._hamiltonian.diagonal - column, 0) + self._hamiltonian.softening
        return _new_directions(vectors, self.vectors, avoided)


def _scouted(hamiltonian: _CentreHamiltonian, known: Tensor, rng: np.random.Generator) -> Tensor:
    """A few low states orthogonal to the known ones, found from random mixtures of low basis states."""
    rank = min(2 * len(known), len(hamiltonian.diagonal) - 1)
    warmth = np.partition(hamiltonian.diagonal, rank)[rank] + hamiltonian.softening
    noise = rng.random((_SCOUTS, known.shape[1]), np.float32) - 0.5
    span = _Span(hamiltonian, _SCOUTS * (_SCOUT_STEPS + 1))
    span.add(_new_directions(noise / (1 + (hamiltonian.diagonal / warmth) ** 4), known))
    for _ in range(_SCOUT_STEPS):
        span.add(span.corrections(_SCOUTS, known))
    return span.lowest(_SCOUTS)[1] @ span.vectors


def _new_directions(vectors: Tensor, *spans: Tensor | None) -> Tensor:
    for span in spans:
        if span is not None:
            vectors -= (vectors @ span.T) @ span
    return vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-20)


def _mean_field_basis(block: Tensor, other: Tensor, states: Tensor) -> Tensor:
    """The block's eigenvectors in the mean field of the other: there H's diagonal preconditions well.

    `states` is (level, own state, the other's). The mean of each of the other's channels is

      ┌── states ──┐
      │     │    other ── channel
      └── states ──┘
    """
    columns = states.reshape(-1, states.shape[2])  # (level·own state, the other's state)
    density = columns.T @ columns
    means = np.einsum("icj,ij->c", other, density) / (np.trace(density) + 1e-20)
    return np.linalg.eigh(means @ block).eigenvectors  # (channel) @ (state, channel, state)

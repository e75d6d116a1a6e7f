"""One component's anneal in a space of a few hundred states, made from the anchors of an estimate.

The anchors' states alone span an anneal that is nearly adiabatic. A faster one also excites what the
change of field couples to, so each anchor adds a short Krylov sequence that starts from X·(ground state).

All states are first brought into one basis for each half of the chain, as (state, left, right).
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from mkcs_core.annealing.components import ClassicalLevels
from mkcs_core.annealing.dmrg.block_state import BlockState, flips_in
from mkcs_core.annealing.dmrg.chain import Basis, Chain, Tensor, act
from mkcs_core.annealing.dmrg.sweep import schmidt_states
from mkcs_core.arrays import Floats

# In the common basis, an anchor's other levels together weigh this much of its ground state.
_EXCITED_WEIGHT = 0.2
# A direction that the states hold with a smaller squared length is mostly truncation and rounding.
_DEPENDENT = 1e-5


@dataclass(frozen=True)
class ModelSize:
    """The common bond size, and how many of its levels and of its Krylov vectors each anchor gives."""

    bond_size: int
    levels: int
    krylov_vectors: int


@dataclass(frozen=True, eq=False)
class ReducedModel:
    """H = b·diag(`energies`) − a·`flips`, with energies above the optimum. The anneal begins in `start`.

    The rows of `optima` are the exact optima, as far as the model holds them. Those of each of `bands` are
    the ground band at one of `mixtures`.
    """

    energies: Floats
    flips: Floats
    start: Floats
    optima: Floats
    mixtures: Floats
    bands: Floats

    @classmethod
    def of(cls, anchors: list[BlockState], band: ClassicalLevels, size: ModelSize) -> Self:
        """`anchors` go from the weakest field to the strongest. Their lowest levels end as `band`."""
        chain = anchors[0].chain
        states = [BlockState.near_end(chain, 0, band.bits), *anchors]
        space = _CommonSpace(chain, states, size.bond_size)
        grounds = np.array([levels[0] for levels in space.levels[1:]])
        fields = np.array([anchor.field for anchor in anchors], grounds.dtype)
        vectors = _spanned(
            [
                space.start,
                *_reachable(space.levels, np.concatenate([grounds, space.start]), size.levels),
                *_responses(space, grounds, fields[:, None, None], size.krylov_vectors),
            ]
        )
        energies, turn = np.linalg.eigh(_overlaps(vectors, space.energy(vectors)))

        def in_model(others: Tensor) -> Floats:
            return _overlaps(others, vectors) @ turn

        return cls(
            energies - chain.energy(band.bits[0]),
            turn.T @ in_model(space.flips(vectors)),
            in_model(space.start)[0],
            in_model(space.levels[0][: (band.energies == 0).sum()]),
            np.array([state.field / (1 + state.field) for state in states]),
            np.array([in_model(levels[: len(band.energies)]) for levels in space.levels]),
        )


class _CommonSpace:
    """A product of two bases, which holds the uniform superposition `start` and each state's `levels`."""

    def __init__(self, chain: Chain, states: list[BlockState], bond_size: int) -> None:
        dtype = chain.link.dtype
        plus = [[np.full((2, 1, 1), 0.5**0.5, dtype)] * len(half.variables) for half in chain.halves]
        bases = [plus, *(state.bases for state in states)]
        centres = [np.ones((1, 1, 1), dtype), *(state.centre for state in states)]
        weighted = [np.concatenate([c[:1], c[1:] * (_EXCITED_WEIGHT / len(c)) ** 0.5]) for c in centres]
        weighted[1] = centres[1]  # success is read from the classical states, so each counts in full
        left, into_left = _common_basis([own[0] for own in bases], weighted, bond_size)
        right, into_right = _common_basis([own[1] for own in bases], [c.mT for c in weighted], bond_size)
        self.start, *self.levels = (
            rows @ centre @ columns.T
            for rows, centre, columns in zip(into_left, centres, into_right, strict=True)
        )
        self._flips = flips_in(left, dtype), flips_in(right, dtype)
        self._left_block = chain.halves[0].block(left, 0)[None]
        right_block = chain.link @ chain.halves[1].block(right, 0)
        self._right_block = right_block.reshape(len(right_block), -1).T

    def energy(self, states: Tensor) -> Tensor:
        """H_f on each state."""
        return np.array([act(self._left_block, state[None])[0] @ self._right_block for state in states])

    def flips(self, states: Tensor) -> Tensor:
        """X on each state."""
        return self._flips[0] @ states + states @ self._flips[1]


def _common_basis(bases: list[Basis], centres: list[Tensor], bond_size: int) -> tuple[Basis, list[Tensor]]:
    """The basis that best holds all `centres`, and what takes each one's own basis into it: (common, own).

    At each bond it has the heaviest states of the sum of their density matrices.
    """
    densities = []
    for basis, centre in zip(bases, centres, strict=True):
        own = [(centre @ centre.mT).sum(axis=0)]
        for isometry in basis[:0:-1]:
            own.append((isometry @ own[-1] @ isometry.mT).sum(axis=0))
        densities.append(own[::-1])
    common, into = [], [np.ones((1, 1), centres[0].dtype)] * len(bases)
    for place in range(len(bases[0])):
        # As (bit and common outer state, own inner state).
        columns = [np.concatenate(own @ basis[place]) for own, basis in zip(into, bases, strict=True)]
        parts = [own @ density[place] @ own.T for own, density in zip(columns, densities, strict=True)]
        kept = schmidt_states(np.sum(parts, axis=0, dtype=float), bond_size)[1].astype(centres[0].dtype)
        common.append(kept.reshape(2, -1, kept.shape[1]))
        into = [kept.T @ own for own in columns]
    return common, into


def _reachable(levels: list[Tensor], visited: Tensor, count: int) -> list[Tensor]:
    """Of each anchor's levels, the `count` mixtures that have most of the `visited` states.

    Symmetry keeps the anneal out of most of a wide band. What it has reached at a stronger field is handed
    on, since it must be able to stay in that level to the end.
    """
    found, carried = [], visited[:0]
    for own in reversed(levels):
        mixes, amounts, _ = np.linalg.svd(
            _overlaps(own, np.concatenate([visited, carried])), full_matrices=False
        )
        found.append(np.tensordot(mixes[:, :count].T.astype(own.dtype), own, 1))
        carried = found[-1] * amounts[:count, None, None].clip(max=1).astype(own.dtype)
    return found


def _responses(space: _CommonSpace, grounds: Tensor, fields: Tensor, count: int) -> list[Tensor]:
    """Lanczos vectors of each anchor's own H, from X on its ground state."""
    found, vectors = [_normalized(grounds)], space.flips(grounds)
    for _ in range(count):
        for known in 2 * found:  # twice, as single precision leaves a trace
            vectors -= (vectors * known).sum(axis=(1, 2), keepdims=True) * known
        found.append(_normalized(vectors))
        vectors = space.energy(found[-1]) - fields * space.flips(found[-1])
    return found[1:]


def _spanned(groups: list[Tensor]) -> Tensor:
    """An orthonormal basis of the states' span."""
    states = np.concatenate(groups, dtype=float)
    squares, mixes = np.linalg.eigh(_overlaps(states, states))
    kept = squares > _DEPENDENT
    return np.tensordot((mixes[:, kept] / np.sqrt(squares[kept])).T, states, 1).astype(groups[0].dtype)


def _overlaps(first: Tensor, second: Tensor) -> Floats:
    return (first.reshape(len(first), -1) @ second.reshape(len(second), -1).T).astype(float)


def _normalized(states: Tensor) -> Tensor:
    return states / (np.linalg.norm(states, axis=(1, 2), keepdims=True) + 1e-20)

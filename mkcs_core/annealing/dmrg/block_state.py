"""The lowest levels at one transverse field, as matrix-product states that differ only at the centre.

The levels share every isometry U, so a qubit costs the same however wide the ground band is. Each U is
(bit, outer state, inner state), and the right half is the left one's mirror image. See `chain` for the
notation.

                        level
                          │
    U ── U ── … ── U ── centre ── U ── … ── U ── U
    │    │         │              │         │    │
    b    b         b              b         b    b
    └── bases[0] ──┘              └── bases[1] ──┘
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from mkcs_core.annealing.dmrg.centre import lowest_states
from mkcs_core.annealing.dmrg.chain import (
    ENERGY,
    Basis,
    Chain,
    HalfChain,
    Tensor,
    enlarge,
    flip,
    project,
    with_flips,
)
from mkcs_core.annealing.dmrg.sweep import softening, sweep_half
from mkcs_core.arrays import Floats

# More steps gain little, as it is the bases that limit the accuracy.
_DAVIDSON_STEPS = 2
# Levels beyond those wanted, such as seeds, weigh this much of the lightest, so that they crowd out none.
_SPARE_WEIGHT = 0.2
# Of two bases that are joined, directions this close together count as one.
_SAME_DIRECTION = 1e-3


@dataclass(frozen=True, eq=False)
class BlockState:
    """Levels of H_f − field·X. `centre` is (level, left state, right state), in the two `bases`.

    `discarded` is the weight that the last sweep truncated.
    """

    chain: Chain
    field: float
    bases: tuple[Basis, Basis]
    blocks: tuple[Tensor, Tensor]
    energies: Floats
    centre: Tensor
    discarded: float = 0.0

    @classmethod
    def near_start(cls, chain: Chain, field: float, count: int, bond_size: int) -> Self:
        """For a strong field, under which each block's own lowest states will do."""
        left, right = (_lowest_basis(half, field, bond_size) for half in chain.halves)
        guesses = np.zeros((1, _size(left), _size(right)), chain.link.dtype)
        return cls._solved(chain, field, (left, right), guesses, count)

    @classmethod
    def near_end(cls, chain: Chain, field: float, bits: NDArray[np.int8]) -> Self:
        """For a weak field: a level for each classical state, given as a row of the QUBO's variables."""
        dtype = chain.link.dtype
        (left, rows), (right, columns) = (classical_basis(bits[:, h.variables], dtype) for h in chain.halves)
        guesses = np.zeros((len(bits), _size(left), _size(right)), dtype)
        guesses[np.arange(len(bits)), rows, columns] = 1
        return cls._solved(chain, field, (left, right), guesses, len(bits), steps=0)

    def moved(self, field: float) -> Self:
        return self._solved(self.chain, field, self.bases, self.centre, len(self.energies))

    def joined(self, other: Self, field: float) -> Self:
        """The lowest levels that the two hold between them, so that a level which either found is kept."""
        dtype = self.centre.dtype
        left, *into_left = _union(self.bases[0], other.bases[0], dtype)
        right, *into_right = _union(self.bases[1], other.bases[1], dtype)
        parts = zip(into_left, (self.centre, other.centre), into_right, strict=True)
        # (joint left, own left) @ (level, own left, own right) @ (own right, joint right)
        guesses = np.concatenate([rows @ centre @ columns.T for rows, centre, columns in parts])
        return self._solved(self.chain, field, (left, right), guesses, len(self.energies), steps=0)

    def swept(self, bond_size: int, weights: Floats, rng: np.random.Generator) -> Self:
        """After one sweep, with a level for each of `weights`: how much its accuracy counts."""
        chain, (left_block, right_block) = self.chain, self.blocks
        shares = np.append(weights, np.full(len(self.energies), _SPARE_WEIGHT * weights.min()))[
            : len(self.energies)
        ]
        weighted = self.centre * np.sqrt(shares / shares.sum()).astype(self.centre.dtype)[:, None, None]
        # Each half sees the centre as (level, own state, far state), and the far block with its own channels.
        left, right = (
            sweep_half(half, basis, centre, self.energies, far_block, self.field, bond_size, rng)
            for half, basis, centre, far_block in zip(
                chain.halves,
                self.bases,
                (weighted, weighted.mT),
                (chain.link @ right_block, chain.link.T @ left_block),
                strict=True,
            )
        )
        guesses = np.zeros((len(self.centre), len(left.block), len(right.block)), self.centre.dtype)
        # (new left, old left) @ (level, old left, old right) @ (old right, new right)
        guesses[:, : left.kept.shape[1], : right.kept.shape[1]] = left.kept.T @ self.centre @ right.kept
        energies, centre = lowest_states(
            left.block,
            chain.link @ right.block,
            guesses,
            len(weights),
            _DAVIDSON_STEPS,
            softening(self.field),
            rng,
        )
        bases, blocks = (left.basis, right.basis), (left.block, right.block)
        return type(self)(
            chain, self.field, bases, blocks, energies, centre, left.discarded + right.discarded
        )

    def flips(self) -> Floats:
        """X between the levels, as (level, level). Each half's X is a matrix between its own states.

              level                    level
                │                        │
        ┌──── centre ──┐         ┌──── centre ────┐
        left           │    +    │              right
        └──── centre ──┘         └──── centre ────┘
                │                        │
              level                    level
        """
        left, right = (flips_in(basis, self.centre.dtype) for basis in self.bases)
        images = left @ self.centre + self.centre @ right
        return np.tensordot(self.centre, images, ((1, 2), (1, 2))).astype(float)

    def overlaps(self, other: Self) -> Floats:
        """As (own level, the other's level). `left` and `right` are (own state, the other's state).

             the other's level
                    │
        ┌───── other.centre ─────┐
        left                   right
        └───── self.centre ──────┘
                    │
                own level
        """
        left, right = (_overlaps(*bases) for bases in zip(self.bases, other.bases, strict=True))
        return np.tensordot(self.centre, left @ other.centre @ right.T, ((1, 2), (1, 2))).astype(float)

    @classmethod
    def _solved(
        cls,
        chain: Chain,
        field: float,
        bases: tuple[Basis, Basis],
        guesses: Tensor,
        count: int,
        steps: int = _DAVIDSON_STEPS,
    ) -> Self:
        left, right = (half.block(basis, field) for half, basis in zip(chain.halves, bases, strict=True))
        found = lowest_states(left, chain.link @ right, guesses, count, steps, softening(field))
        return cls(chain, field, bases, (left, right), *found)


def classical_basis(bits: NDArray[np.int8], dtype: np.dtype) -> tuple[Basis, NDArray[np.intp]]:
    """The basis whose states are the distinct rows of `bits`, and each row's place in it."""
    basis: Basis = []
    places = np.zeros(len(bits), np.intp)
    for column in bits.T.astype(np.intp):
        outer = _size(basis)
        distinct, places = np.unique(column * outer + places, return_inverse=True)
        basis.append(np.eye(2 * outer, dtype=dtype)[:, distinct].reshape(2, outer, -1))
    return basis, places


def _size(basis: Basis) -> int:
    return basis[-1].shape[2] if basis else 1


def _lowest_basis(half: HalfChain, field: float, bond_size: int) -> Basis:
    basis, block = [], half.empty_block
    for operator in half.operators:
        blocks = enlarge(block, operator)  # (b, i, d, j)
        # (b·j, n)
        states = np.linalg.eigh(with_flips(blocks[:, :, ENERGY], field)).eigenvectors[:, :bond_size]
        basis.append(states.reshape(2, len(block), -1))
        block = project(blocks, basis[-1], field)
    return basis


def _union(first: Basis, second: Basis, dtype: np.dtype) -> tuple[Basis, Tensor, Tensor]:
    """A basis that spans both, and the matrices that take the states of each into it.

    Those are (joint state, own state), and are carried inwards a qubit at a time.
    """
    union, into_first, into_second = [], np.ones((1, 1)), np.ones((1, 1))
    for one, other in zip(first, second, strict=True):
        # (b, joint outer state, inner states of the first and then of the second)
        both = np.concatenate([into_first @ one, into_second @ other], axis=2)
        columns = both.reshape(-1, both.shape[2])
        squares, states = np.linalg.eigh(columns @ columns.T)
        states = states[:, squares > _SAME_DIRECTION**2]  # (b·joint outer state, joint inner state)
        union.append(states.astype(dtype).reshape(2, both.shape[1], -1))
        into_first, into_second = np.hsplit(states.T @ columns, [one.shape[2]])
    return union, into_first.astype(dtype), into_second.astype(dtype)


def _overlaps(first: Basis, second: Basis) -> Tensor:
    """As (the first's inner state m, the second's n), a qubit at a time:

       ┌────── other ── n
    overlaps     │
       └─────── one ─── m
    """
    overlaps = np.ones((1, 1), np.float32)
    for one, other in zip(first, second, strict=True):
        overlaps = (one.mT @ overlaps @ other).sum(axis=0)  # (b, m, i) @ (i, j) @ (b, j, n)
    return overlaps


def flips_in(basis: Basis, dtype: np.dtype) -> Tensor:
    """X of a block, in its basis: (m, n). Each qubit carries on the X so far, and adds its own σx.

      ┌──── isometry ── n
    flips      │               +   flip(isometry)
      └──── isometry ── m
    """
    flips = np.zeros((1, 1), dtype)
    for isometry in basis:
        # (b, m, i) @ (i, j) @ (b, j, n)
        flips = (isometry.mT @ flips @ isometry).sum(axis=0) + flip(isometry)
    return flips

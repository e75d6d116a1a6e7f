"""H = H_f − field·X as a matrix-product operator, in two halves that meet at the centre of the chain.

A *block* is the qubits from one end of the chain up to some cut, in a truncated basis. Its operators
are an array (state, channel, state). The first channel is the identity and the last is the block's own
H. Those between are the sums of σz through which it couples to the rest: as few as the rank of the
couplings across the cut. See Schollwöck, Ann. Phys. 326, 96 (2011), for the method as a whole.

In the diagrams a name is an array and a line is one of its legs. A line that joins two names is summed over,
and a loose end is a leg of the result. The chain's end is on the left and its centre on the right, so a
qubit has an *outer* side and an *inner* one. Comments give an array's legs in brackets, where "a·b" is two
legs reshaped into one. All arrays are real, so a bra is the same array as its ket.

    block (i, c, j)        operator (b, c, d)        isometry (b, j, n)

      ┌──── j  ket                 b
      │                            │                  j ── isometry ── n
    block ─ c  channel      c ─ operator ─ d                  │
      │                                                       b
      └──── i  bra

b is the qubit's bit. i and j are outer states, m and n inner ones, c is an outer channel and d an inner one.
H_f is diagonal in the bits, so an operator has a single b for its bra and its ket, and σx is added apart.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from mkcs_core.annealing.dmrg.lineup import Lineup, narrow_lineup
from mkcs_core.arrays import Floats
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo

Tensor = NDArray[np.floating[Any]]
# A block's basis, from the end inwards: for each qubit an isometry (bit, outer state, inner state).
Basis = list[Tensor]

IDENTITY, ENERGY = 0, -1
# Single precision is twice as fast, and resolves 0.001 while the Ising terms sum to less than this.
_MOST_SINGLE_PRECISION_ENERGY = 2_000


@dataclass(frozen=True, eq=False)
class HalfChain:
    """From the end inwards: the QUBO's variables, and each one's (bit, outer channel, inner channel)."""

    variables: Lineup
    operators: list[Tensor]
    empty_block: Tensor

    def block(self, basis: Basis, field: float) -> Tensor:
        block = self.empty_block
        for operator, isometry in zip(self.operators, basis, strict=True):
            block = project(enlarge(block, operator), isometry, field)
        return block


@dataclass(frozen=True, eq=False)
class Chain:
    """`link` (left channel, right channel) couples the halves. `h` and `j` are H_f, in the QUBO's order.

    With the block of each half, H is

          ┌─────                  ─────┐
        left ──────── link ──────── right
          └─────                  ─────┘

    and `link @ right` is the right block with the channels of the left.
    """

    halves: tuple[HalfChain, HalfChain]
    link: Tensor
    h: Floats
    j: Floats

    @classmethod
    def of(cls, problem: Problem) -> Self:
        ising = build_qubo(problem).spin.to_numpy_vectors(sort_labels=False)
        h, (rows, columns, weights) = np.asarray(ising.linear_biases, float), ising.quadratic
        j = np.zeros((len(h), len(h)))
        j[rows, columns] = j[columns, rows] = weights
        small = np.abs(h).sum() + np.abs(weights).sum() < _MOST_SINGLE_PRECISION_ENERGY
        dtype = np.dtype(np.float32 if small else np.float64)
        lineup, middle = narrow_lineup(j), len(h) // 2
        left, left_sums = _half_chain(h, j, lineup, middle, dtype)
        right, right_sums = _half_chain(h, j, lineup[::-1], len(h) - middle, dtype)
        link = np.zeros((left_sums.shape[1] + 2, right_sums.shape[1] + 2), dtype)
        link[IDENTITY, ENERGY] = link[ENERGY, IDENTITY] = 1
        # (channel, left qubit) @ (left qubit, right qubit) @ (right qubit, channel)
        link[1:-1, 1:-1] = left_sums.T @ j[np.ix_(left.variables, right.variables)] @ right_sums
        return cls((left, right), link, h, j)

    @property
    def strongest_field(self) -> float:
        """The largest typical field that H_f puts on a qubit."""
        return float(np.sqrt(self.h**2 + (self.j**2).sum(axis=1)).max())

    def energy(self, bits: NDArray[np.int8]) -> Floats:
        """H_f of each row of bits."""
        spins = 2.0 * bits - 1
        return ((spins @ self.j / 2 + self.h) * spins).sum(axis=-1)


def enlarge(block: Tensor, operator: Tensor) -> Tensor:
    """The block with one more qubit, for each value of its bit: (b, i, d, j). Its own σx is left out.

      ┌──────────── j
      │        b
      │        │
    block ─ operator ─ d
      │
      └──────────── i
    """
    return operator.mT[:, None] @ block  # (b, 1, d, c) @ (i, c, j)


def act(blocks: Tensor, tensor: Tensor) -> Tensor:
    """Every channel of `blocks` (b, i, d, j) on a tensor (b, j, n), as (b, i, d·n).

    The two share their bit, which is not summed over. Blocks with a single b serve for every b of the tensor.

       ┌──── tensor ── n
       │       │
    blocks ────•────── b
       │  └─────────── d
       └────────────── i
    """
    product = blocks.reshape(len(blocks), -1, blocks.shape[-1]) @ tensor  # (b, i·d, j) @ (b, j, n)
    return product.reshape(*tensor.shape[:2], -1)


def project(blocks: Tensor, isometry: Tensor, field: float = 0.0, energy: int = ENERGY) -> Tensor:
    """An enlarged block in the basis of `isometry`, with −field·σx added to its channel `energy`.

    The result is (m, d, n). All three share their bit, which is summed over.

       ┌──── isometry ── n
       │        │
    blocks ─────•
       │  └─────│─────── d
       └──── isometry ── m
    """
    size = isometry.shape[2]
    columns = isometry.reshape(-1, size)  # (b·i, m)
    # (m, b·i) @ (b·i, d·n)
    block = (columns.T @ act(blocks, isometry).reshape(len(columns), -1)).reshape(size, -1, size)
    if field:
        block[:, energy] -= field * flip(isometry)
    return block


def flip(isometry: Tensor) -> Tensor:
    """σx of the isometry's qubit, in its basis: (m, n).

    ┌── isometry ── n
    │      │
    │      σx
    │      │
    └── isometry ── m
    """
    lowering = isometry[0].T @ isometry[1]  # (m, i) @ (i, n)
    return lowering + lowering.T


def diagonal(blocks: Tensor) -> Tensor:
    """Each channel's diagonal, as (channel, state). Enlarged blocks keep their bit in front."""
    return np.diagonal(blocks, axis1=-3, axis2=-1)


def with_flips(by_bit: Tensor, field: float) -> Tensor:
    """One matrix (b·i, b·j) for an enlarged block, from its H for each value of the new bit, (b, i, j)."""
    size = by_bit.shape[1]
    matrix, states = np.zeros((2, size, 2, size), by_bit.dtype), np.arange(size)
    matrix[0, :, 0], matrix[1, :, 1] = by_bit
    matrix[0, states, 1, states] = matrix[1, states, 0, states] = -field
    return matrix.reshape(2 * size, 2 * size)


def _half_chain(
    h: Floats, j: Floats, lineup: Lineup, length: int, dtype: np.dtype
) -> tuple[HalfChain, Floats]:
    """The first `length` qubits of `lineup`, and what share each has in the channels at their inner end."""
    operators, shares = [], np.zeros((0, 0))  # (qubit so far, channel)
    outward = np.zeros((0, len(lineup)))  # from each channel to the qubits still to come
    spins = np.array([-1.0, 1.0])
    for place, qubit in enumerate(lineup[:length]):
        # (outer channel or this qubit, qubit to come). `mix` takes those rows to the inner channels.
        couplings = np.vstack([outward[:, 1:], j[qubit, lineup[place + 1 :]]])
        mix, strengths, _ = np.linalg.svd(couplings, full_matrices=False)
        mix = mix[:, strengths > 1e-12 * strengths.max(initial=0)]
        operator = np.zeros((2, len(outward) + 2, mix.shape[1] + 2), dtype)
        operator[:, IDENTITY, IDENTITY] = operator[:, ENERGY, ENERGY] = 1
        operator[:, IDENTITY, ENERGY] = spins * h[qubit]
        operator[:, IDENTITY, 1:-1] = np.outer(spins, mix[-1])
        operator[:, 1:-1, 1:-1] = mix[:-1]
        operator[:, 1:-1, ENERGY] = np.outer(spins, outward[:, 0])
        operators.append(operator)
        outward, shares = mix.T @ couplings, np.vstack([shares @ mix[:-1], mix[-1]])
    return HalfChain(lineup[:length], operators, np.array([[[1], [0]]], dtype)), shares

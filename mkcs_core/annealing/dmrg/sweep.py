"""Improving the basis of one half of the chain, for all levels together.

The levels' index stays at the centre, so a qubit costs the same however many levels there are. The
sweep goes outwards to truncate each bond, then inwards to turn each isometry down the gradient of the
levels' weighted energy, and to widen it with new states.

At each qubit, all that lies towards the centre and beyond is summed up in an *environment* (m, d, n). It has
the channels of the block, so that H less the qubit's own σx acts on a tensor (b, j, n) like this:

       ┌───── tensor ───────┐
       │        │           │
    blocks ─────•── b       │
       │  └─────────── environment
       │                    │
       └── i            m ──┘

See `chain` for the notation.
"""

from dataclasses import dataclass

import numpy as np

from mkcs_core.annealing.dmrg.chain import (
    IDENTITY,
    Basis,
    HalfChain,
    Tensor,
    act,
    diagonal,
    enlarge,
    project,
    with_flips,
)
from mkcs_core.annealing.lapack import lowest_eigenpairs
from mkcs_core.arrays import Floats

# New states at each bond, as a share of the bond size.
WIDENING = 0.5
# Of those, the share that are the block's lowest. The others are what its couplers lead to.
_LOW_SHARE = 0.4
# A Schmidt weight below this is rounding.
_NEGLIGIBLE = 1e-10
# Outer bonds drop what weighs this much less than the lightest state that the centre keeps.
_OUTER_CUT = 0.01
# Lifts the states that are kept above those that could be added, in units of the largest entry of H.
_LIFT = 10
# What a flip is taken to cost with no field, in the units of H_f. It keeps a preconditioner's divisor from 0.
_LEAST_FLIP_COST = 0.3
# The curvature counts as at least this share of the slope, so no step is stretched past 1/0.3 of its length.
_LEAST_CURVATURE = 0.3
# In a mixture of new states, the block's own H weighs this share of the channel that varies most.
_OWN_ENERGY_SHARE = 0.3


@dataclass(frozen=True)
class SweptHalf:
    """The new basis and its block. The columns of `kept` are the old states that its first ones replace."""

    basis: Basis
    block: Tensor
    kept: Tensor
    discarded: float


@dataclass(frozen=True)
class _Bond:
    """A qubit's isometry (b, j, n) onto the Schmidt states n of its inner bond, and their amplitudes.

    `environment` (m, d, n) is all beyond that bond.
    """

    isometry: Tensor
    amplitudes: Tensor
    environment: Tensor


def softening(field: float) -> float:
    """What preconditioners add to a diagonal of H: about the cost of the cheapest flip."""
    return field + _LEAST_FLIP_COST


def schmidt_states(density: Floats, most: int, lightest: float = _NEGLIGIBLE) -> tuple[Floats, Floats, float]:
    """The heaviest eigenvectors of a density matrix: their amplitudes, themselves, and the weight left."""
    weights, states = np.linalg.eigh(density)
    weights, states = weights[::-1].clip(0), states[:, ::-1]
    count = min(most, max(1, int((weights > lightest).sum())))
    return np.sqrt(weights[:count]), states[:, :count], float(weights[count:].sum())


def sweep_half(
    half: HalfChain,
    basis: Basis,
    centre: Tensor,
    energies: Floats,
    far_block: Tensor,
    field: float,
    bond_size: int,
    rng: np.random.Generator,
) -> SweptHalf:
    """`centre` is (level, this half's state, the far half's), each level times the root of its weight."""
    # `rows` is (own state, level·far state), and `states` is (own state, Schmidt state).
    dtype, rows = centre.dtype, centre.transpose(1, 0, 2).reshape(centre.shape[1], -1).astype(float)
    amplitudes, states, discarded = schmidt_states(rows @ rows.T, bond_size)
    kept = states.astype(dtype)
    lightest = max(_NEGLIGIBLE, _OUTER_CUT * amplitudes[-1] ** 2 * (len(amplitudes) == bond_size))

    # A Schmidt state's partner is (level, far state, Schmidt state). The level stands where a bit would:
    #
    #   n ── partners ─────┐
    #           │          │
    #   d ──────│───── far_block
    #           │          │
    #   m ── partners ─────┘
    partners = centre.mT @ (states / amplitudes).astype(dtype)
    environment = project(far_block[None], partners)
    # Each level is measured from its own energy, which keeps the levels from sliding into each other.
    shifted = partners * energies[:, None, None].astype(dtype)
    environment[:, IDENTITY] -= np.tensordot(partners, shifted, ((0, 1), (0, 1)))

    bonds = []
    for operator, isometry in zip(half.operators[::-1], basis[::-1], strict=True):
        tensor = isometry @ states.astype(dtype) * amplitudes  # (b, outer state, inner Schmidt state)
        # The density matrix of the outer bond gives `states` as (outer state, outer Schmidt state).
        outer, states, lost = schmidt_states((tensor @ tensor.mT).sum(axis=0), bond_size, lightest)
        tensor, discarded = states.T @ tensor, discarded + lost  # (b, outer Schmidt, inner Schmidt)
        bonds.append(_Bond((tensor / amplitudes).astype(dtype), amplitudes.astype(dtype), environment))
        partners = (tensor.mT / outer).astype(dtype, order="C")  # (b, inner Schmidt, outer Schmidt)
        # Seen from the environment, the channels run backwards: its own H pairs with the identity.
        environment, amplitudes = project(enlarge(environment, operator.mT), partners, field, IDENTITY), outer

    block, improved = half.empty_block, []
    for operator, bond in zip(half.operators, bonds[::-1], strict=True):
        blocks = enlarge(block, operator)
        improved.append(_improved(blocks, bond, field, max(2, int(WIDENING * bond_size)), rng))
        block = project(blocks, improved[-1], field)
    return SweptHalf(improved, block, kept, discarded)


def _improved(blocks: Tensor, bond: _Bond, field: float, widening: int, rng: np.random.Generator) -> Tensor:
    """The bond's isometry after one preconditioned step, followed by new states: (b, j, n).

    `blocks` is (b, i, d, j). Its outer states begin with those that the isometry knew.
    """
    outer, inner = blocks.shape[1], len(bond.amplitudes)
    isometry = np.zeros((2, outer, inner), blocks.dtype)
    isometry[:, : bond.isometry.shape[1]] = bond.isometry
    # (b·j, n) and (d·n, m)
    columns, far = isometry.reshape(-1, inner), bond.environment.reshape(inner, -1).T
    if inner >= 2 * outer:
        return _orthonormal(isometry)

    def outside(tensor: Tensor) -> Tensor:
        flat = tensor.reshape(2 * outer, -1)
        return (flat - columns @ (columns.T @ flat)).reshape(tensor.shape)

    tensor = isometry * bond.amplitudes
    images = act(blocks, tensor)  # (b, i, d·n)
    descent = outside(field * tensor[::-1] - images @ far)  # −H·tensor, as (b, i, m); σx turns b round
    costs = diagonal(blocks).mT @ diagonal(bond.environment)  # H's diagonal: (b, i, d) @ (d, m)
    step = outside(descent / (np.maximum(costs, 0) + softening(field)))
    slope, curvature = np.vdot(descent, step), np.vdot(step, act(blocks, step) @ far - field * step[::-1])
    # Towards a level that the basis still lacks, the curvature is near zero or below it.
    step *= slope / max(curvature, _LEAST_CURVATURE * slope, 1e-20)

    count = min(widening, 2 * outer - inner, inner + 2)
    low = max(1, int(_LOW_SHARE * count))
    weights = bond.amplitudes**2
    means = diagonal(bond.environment) @ weights / weights.sum()  # (d), and `means @ blocks` is (b, i, j)
    new = [_low_states(with_flips(means @ blocks, field), columns, low)]
    if count > low:
        new.append(outside(_coupled_states(images, bond, means, count - low, rng)))
    return _orthonormal(np.concatenate([isometry + step / bond.amplitudes, *new], axis=2))


def _low_states(hamiltonian: Tensor, kept: Tensor, count: int) -> Tensor:
    """The block's lowest states in the mean field, outside those kept, as in Wilson's renormalisation.

    They are how a missing level gets in: no gradient leads to a colouring that is many flips away.
    `hamiltonian` is (b·i, b·j) and `kept` is (b·j, n). The result is (b, j, new state).
    """
    lifted = hamiltonian + _LIFT * np.abs(hamiltonian).max() * (kept @ kept.T)
    return lowest_eigenpairs(lifted[None], count)[1].astype(kept.dtype).reshape(2, -1, count)


def _coupled_states(
    images: Tensor, bond: _Bond, means: Tensor, count: int, rng: np.random.Generator
) -> Tensor:
    """Random mixtures of what the couplers across the cut make of the state: subspace expansion.

    See Hubig, McCulloch, Schollwöck and Wolf, Phys. Rev. B 91, 155115 (2015).
    """
    squares = np.square(bond.environment).sum(axis=2).T @ bond.amplitudes**2  # (d, m) @ (m)
    spreads = np.sqrt(np.maximum(squares - means**2, 0))
    # The block's own H has no partner that varies, but it carries new states on from outer bonds.
    spreads[-1] = _OWN_ENERGY_SHARE * spreads[1:].max() + 1e-3
    mixtures = rng.random((len(spreads), len(bond.amplitudes), count), np.float32) - 0.5
    return images @ (spreads[:, None, None] * mixtures).reshape(-1, count)  # (b, i, d·n) @ (d·n, new state)


def _orthonormal(tensor: Tensor) -> Tensor:
    """Gram–Schmidt from the heaviest state on, so that each stays as near to itself as it can."""
    columns, triangle = np.linalg.qr(tensor.reshape(-1, tensor.shape[2]))
    columns[:, np.diag(triangle) < 0] *= -1
    return columns.reshape(2, tensor.shape[1], -1)

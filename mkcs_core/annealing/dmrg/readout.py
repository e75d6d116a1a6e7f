"""The ground state's probabilities, from independent samples of its matrix-product state.

Sampling runs outwards from the centre, a qubit at a time (Ferris and Vidal, Phys. Rev. B 85, 165146, 2012).
The list of likely states groups those that colour refinement cannot tell apart: symmetric copies, and on very
regular graphs a few more. See `chain` for the notation.
"""

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator

from mkcs_core.annealing.components import Component
from mkcs_core.annealing.dmrg.anchors import Anchor
from mkcs_core.annealing.dmrg.chain import Basis, Tensor
from mkcs_core.annealing.dmrg.sweep import schmidt_states
from mkcs_core.annealing.ground_state import RANKED, kinds_of, randomly_mapped, shares_of, traits_of
from mkcs_core.annealing.results import GroundState
from mkcs_core.arrays import Floats
from mkcs_core.problem import Problem
from mkcs_core.qubo.states import State, states_of

# One state needs a far smaller bond than all the levels together.
_BOND_SIZE, _LIGHTEST = 32, 1e-5
# A colouring seen fewer times than this is no likelier than countless others.
_LEAST_SEEN = 4
_HASH_ROUNDS, _HASH_RANGE, _HASH_FACTORS = 3, 2**16, (1, 8191, 521, 47)


def sampled_ground_state(
    component: Component,
    anchors: list[Anchor],
    extra: Floats,
    alpha: int,
    *,
    mixtures: Floats,
    measured: NDArray[np.intp],
    draws: int,
    samples: int,
) -> GroundState:
    """At `mixtures`, interpolated between `samples` at each anchor and at each of the mixtures `extra`."""
    problem, rng = component.problem, np.random.default_rng(0)
    own = np.array([anchor.mixture for anchor in anchors])
    read = np.union1d(own, extra[(own[0] < extra) & (extra < own[-1])])
    bits = [_samples(anchors[np.abs(own - mixture).argmin()], mixture, samples, rng) for mixture in read]
    # At the start every state is equally likely. At the end, the best of those that were there remain.
    energies = anchors[0].state.chain.energy(bits[0])
    best = np.flatnonzero(energies <= energies.min() + 1e-6)
    bits = [bits[0][np.resize(best, samples)], *bits, rng.integers(2, size=bits[0].shape, dtype=np.int8)]
    read, states = np.concatenate([[0], read, [1]]), states_of(problem, np.concatenate(bits))

    kinds = kinds_of(problem, states, alpha)
    traits = traits_of(states, kinds).reshape(len(read), samples, -1).mean(axis=1)
    _, examples, classes = np.unique(_invariants(problem, states), return_index=True, return_inverse=True)
    seen = np.array([np.bincount(row, minlength=len(examples)) for row in classes.reshape(len(read), -1)])
    listed = np.unique(np.argsort(-seen, axis=1, kind="stable")[:, :RANKED])
    frequencies = np.where(seen[:, listed] >= _LEAST_SEEN, seen[:, listed] / samples, 0)
    # Powers of the field make shares flat towards the end; this interpolation neither overshoots nor kinks.
    traits, frequencies = (PchipInterpolator(read, values)(mixtures) for values in (traits, frequencies))
    traits[:, :3] /= traits[:, :3].sum(axis=1, keepdims=True)
    ranking = np.argsort(-frequencies, axis=1, kind="stable")[:, :RANKED]

    shape = (len(measured), draws * len(component.copies))
    place = np.interp(mixtures[measured], read, np.arange(len(read)))[:, None] + rng.random(shape)
    turns = np.resize(rng.permutation(samples), shape)
    drawn = samples * np.minimum(place.astype(np.intp), len(read) - 1) + turns
    return GroundState(
        *shares_of(component, traits),
        ranking,
        np.take_along_axis(frequencies, ranking, 1).clip(0),
        states[examples[listed]],
        np.full(len(listed), np.nan),
        kinds[examples[listed]],
        randomly_mapped(component, states[drawn], rng),
        kinds[drawn],
    )


def _samples(anchor: Anchor, mixture: float, count: int, rng: np.random.Generator) -> NDArray[np.int8]:
    """Rows of the QUBO's variables."""
    state = anchor.state
    mix = np.linalg.eigh(anchor.hamiltonians(np.array([mixture]))[0]).eigenvectors[:, 0]
    ground: Tensor = np.tensordot(mix.astype(state.centre.dtype), state.centre, 1)  # (left, right)
    (left, rows), (right, columns) = _truncated(state.bases[0], ground), _truncated(state.bases[1], ground.T)
    ground = rows.T @ ground @ columns  # (kept left, left) @ (left, right) @ (right, kept right)
    # Any orthonormal basis of the left half gives the right half's marginal.
    weights = np.square(ground, dtype=float).sum(axis=1)
    right_bits = _draw(right, ground[rng.choice(len(ground), count, p=weights / weights.sum())], rng)
    # Given those bits, the left half is in the state (sample, kept right) @ (kept right, kept left).
    left_bits = _draw(left, _amplitudes(right, right_bits) @ ground.T, rng)
    bits = np.empty((count, len(left) + len(right)), np.int8)
    bits[:, state.chain.halves[0].variables], bits[:, state.chain.halves[1].variables] = left_bits, right_bits
    return bits


def _truncated(basis: Basis, centre: Tensor) -> tuple[Basis, Tensor]:
    """The part of a basis that one state needs, and the inner states that remain, as (state, kept state).

    `centre` is (own state, far state). Going outwards, each isometry is cut down on both of its sides:

        kept outer ── states ── isometry ── states ── kept inner
                                   │
                                   b
    """
    amplitudes, states, _ = schmidt_states(centre @ centre.T, _BOND_SIZE, _LIGHTEST)
    kept = states
    truncated: Basis = []
    for isometry in reversed(basis):
        isometry = isometry @ states  # (b, outer state, kept inner state)
        tensor = isometry * amplitudes
        amplitudes, states, _ = schmidt_states((tensor @ tensor.mT).sum(axis=0), _BOND_SIZE, _LIGHTEST)
        truncated.append(states.T @ isometry)
    return truncated[::-1], kept


def _draw(basis: Basis, vectors: Tensor, rng: np.random.Generator) -> NDArray[np.bool_]:
    """The bits of one measurement for each row of `vectors`, a state of the block."""
    bits = np.empty((len(basis), len(vectors)), bool)
    for place in reversed(range(len(basis))):
        branches = vectors @ basis[place].mT  # (sample, inner) @ (b, inner, outer)
        zero, one = np.einsum("bsi,bsi->bs", branches, branches)
        bits[place] = rng.random(len(vectors)) * (zero + one) < one
        vectors = np.where(bits[place, :, None], branches[1], branches[0])
        vectors /= np.sqrt(np.where(bits[place], one, zero) + 1e-30)[:, None]
    return bits.T


def _amplitudes(basis: Basis, bits: NDArray[np.bool_]) -> Tensor:
    """Each row of bits in the basis, up to its length: (sample, inner state)."""
    vectors = np.ones((len(bits), 1), basis[0].dtype)
    for isometry, column in zip(basis, bits.T, strict=True):
        # (sample, outer) @ (outer, inner), by the sample's own bit
        vectors = np.where(column[:, None], vectors @ isometry[1], vectors @ isometry[0])
        vectors /= np.sqrt(np.einsum("si,si->s", vectors, vectors) + 1e-30)[:, None]
    return vectors


def _invariants(problem: Problem, states: State) -> NDArray[np.int64]:
    """A number for each state that no symmetry changes, by colour refinement (Weisfeiler–Leman)."""
    rng, adjacency = (
        np.random.default_rng(0),
        nx.to_numpy_array(problem.graph.to_networkx(), dtype=np.float32),
    )
    labels = states.transpose(1, 2, 0).astype(np.intp, order="C")  # (vertex, colour, sample)
    for _ in range(_HASH_ROUNDS):
        # Small enough that their sums are exact in single precision.
        marks = rng.integers(2**14, size=_HASH_RANGE).astype(np.float32)[labels]
        around = (adjacency @ marks.reshape(len(marks), -1)).reshape(marks.shape)
        groups = np.broadcast_arrays(marks, around, marks.sum(axis=0), marks.sum(axis=1, keepdims=True))
        labels = np.tensordot(_HASH_FACTORS, np.array(groups, np.intp), 1) % _HASH_RANGE
    return rng.integers(2**48, size=_HASH_RANGE)[labels].sum(axis=(0, 1))

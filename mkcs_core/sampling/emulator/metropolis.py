"""Metropolis sweeps on an embedded Ising model, compiled, for a batch of reads side by side.

Each read has a lane of the processor's vector registers, so one pass over the couplers serves them all.
A sweep offers a flip to each qubit of a chain, and then to the whole chain. Both keep Boltzmann's weights.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import njit
from numpy.typing import NDArray

from mkcs_core.arrays import Bits, Floats
from mkcs_core.compiled import kernel
from mkcs_core.simd.lanes import intrinsic, load, spread, store
from mkcs_core.simd.panels import PANEL_WIDTH, new_panel

BATCH_READS = 2 * PANEL_WIDTH
# Random thresholds are looked up, not computed. A flip rarer than one in 2**17 tries never happens.
_TABLE_BITS = 16
# One flip in this many is refused at random. Otherwise flips that cost exactly nothing can circle for ever.
_FLIPS_PER_REFUSAL = 64
_MEDIAN = np.float32(np.log(2 - 2 / _FLIPS_PER_REFUSAL))
# Knuth's 64-bit linear congruential generator picks the place in that table, by its top bits.
_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)
_SHIFT = np.uint64(64 - _TABLE_BITS)

# Unsigned, so that Numba need not allow for indices that count from the end.
Indices = NDArray[np.uint32]


class Wiring(NamedTuple):
    """The couplers of qubits that are numbered chain after chain, as a list of arcs from each qubit.

    Chain c has the qubits from `chain_starts[c]` up to the next start, and qubit q the arcs from
    `arc_starts[q]` up to the next. Those before `outer_ends[q]` leave its chain. An arc leads to the qubit
    in `neighbors`, through the coupler in `couplers`.
    """

    chain_starts: Indices
    arc_starts: Indices
    outer_ends: Indices
    neighbors: Indices
    couplers: Indices


def wire(chain_lengths: Sequence[int], first: NDArray[Any], second: NDArray[Any]) -> Wiring:
    """Coupler c joins the qubits `first[c]` and `second[c]`."""
    chain_of = np.repeat(np.arange(len(chain_lengths)), chain_lengths)
    tails, heads = np.concatenate([first, second]), np.concatenate([second, first])
    inner = chain_of[tails] == chain_of[heads]
    arcs = np.lexsort((inner, tails))
    arc_starts = np.append(0, np.bincount(tails, minlength=len(chain_of)).cumsum())
    columns = (
        np.cumsum([0, *chain_lengths]),
        arc_starts,
        arc_starts[:-1] + np.bincount(tails[~inner], minlength=len(chain_of)),
        heads[arcs],
        np.tile(np.arange(len(first)), 2)[arcs],
    )
    return Wiring(*(column.astype(np.uint32) for column in columns))


def anneal_batch(wiring: Wiring, h: Floats, j: Floats, betas: Floats, random: np.random.Generator) -> Bits:
    """`BATCH_READS` reads of Σ h·s + Σ j·s·s, each from random spins, with a sweep at each of `betas`."""
    spins = new_panel(2 * len(h), np.float32)
    fields, arcs, heats = (values.astype(np.float32) for values in (h, j[wiring.couplers], 0.5 / betas))
    _sweep(spins, wiring, fields, arcs, heats, _exponentials(), random.integers(2**64, dtype=np.uint64))
    return (spins > 0).reshape(len(h), BATCH_READS).T.view(np.int8)


@cache
def _exponentials() -> NDArray[np.float32]:
    """The quantiles of the exponential distribution and the refusals, shuffled. The end repeats the start."""
    size = 2**_TABLE_BITS
    quantiles = size - size // _FLIPS_PER_REFUSAL
    table = np.full(size, -np.inf)
    table[:quantiles] = -np.log((np.arange(quantiles) + 0.5) / quantiles)
    return np.resize(np.random.default_rng(0).permutation(table), size + BATCH_READS).astype(np.float32)


@intrinsic
def _against(typing: Any, lanes: Any) -> Any:
    """1 in the lanes that are negative, and −1 in the others."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        zero, up, down = (ir.Constant(values[0].type, [number] * PANEL_WIDTH) for number in (0.0, 1.0, -1.0))
        return builder.select(builder.fcmp_ordered("<", values[0], zero), up, down)

    return lanes(lanes), build


@njit(inline="always")
def _draw(exponentials: Any, state: Any) -> Any:
    """A random number for each read, and the generator's next state."""
    state = state * _MULTIPLIER + _INCREMENT
    numbers = exponentials[state >> _SHIFT :]
    return load(numbers, 0), load(numbers, 1), state


@njit(inline="always")
def _add_arcs(field_a: Any, field_b: Any, spins: Any, neighbors: Any, j: Any, start: Any, end: Any) -> Any:
    for arc in range(start, end):
        coupler, row = spread(j[arc]), 2 * neighbors[arc]
        field_a = field_a + coupler * load(spins, row)
        field_b = field_b + coupler * load(spins, row + 1)
    return field_a, field_b


@kernel(nogil=True, _nrt=False)
def _sweep(spins: Any, wiring: Any, h: Any, j: Any, heats: Any, exponentials: Any, state: Any) -> None:
    """Qubit q fills the rows 2q and 2q + 1 of `spins`, for the halves a and b of the batch.

    In a field f, flipping the spin s costs −2·s·f. Metropolis flips it if that is below T·e, where e is
    exponentially distributed. So the spin is multiplied by the sign of −(s·f + e·T/2), and no lane has
    to branch. `heats` holds T/2 for each sweep. A chain sums s·f over its qubits, with the outer field only.
    """
    chain_starts, arc_starts, outer_ends, neighbors, _ = wiring
    for qubit in range(len(h)):
        luck_a, luck_b, state = _draw(exponentials, state)
        store(spins, 2 * qubit, _against(luck_a - spread(_MEDIAN)))
        store(spins, 2 * qubit + 1, _against(luck_b - spread(_MEDIAN)))
    for sweep in range(len(heats)):
        heat = spread(heats[sweep])
        for chain in range(len(chain_starts) - 1):
            first, end = chain_starts[chain], chain_starts[chain + 1]
            luck_a, luck_b, state = _draw(exponentials, state)
            chain_a, chain_b = heat * luck_a, heat * luck_b
            for q in range(first, end):
                bias = spread(h[q])
                outer_a, outer_b = _add_arcs(bias, bias, spins, neighbors, j, arc_starts[q], outer_ends[q])
                field_a, field_b = _add_arcs(
                    outer_a, outer_b, spins, neighbors, j, outer_ends[q], arc_starts[q + 1]
                )
                luck_a, luck_b, state = _draw(exponentials, state)
                spin_a, spin_b = load(spins, 2 * q), load(spins, 2 * q + 1)
                spin_a = spin_a * _against(spin_a * field_a + heat * luck_a)
                spin_b = spin_b * _against(spin_b * field_b + heat * luck_b)
                store(spins, 2 * q, spin_a)
                store(spins, 2 * q + 1, spin_b)
                chain_a, chain_b = chain_a + spin_a * outer_a, chain_b + spin_b * outer_b
            if end - first > 1:
                for q in range(first, end):
                    store(spins, 2 * q, load(spins, 2 * q) * _against(chain_a))
                    store(spins, 2 * q + 1, load(spins, 2 * q + 1) * _against(chain_b))

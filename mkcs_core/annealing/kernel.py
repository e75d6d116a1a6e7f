"""The one compiled loop: a step of a three-term recurrence in H, on a panel of vectors."""

from typing import Any

from numba import njit

from mkcs_core.annealing.lanes import load, spread, store


@njit(nogil=True, cache=True)
def recurrence_step(
    flips: Any, signs: Any, energies: Any, terms: Any, current: Any, previous: Any, start: int, stop: int
) -> None:
    """Overwrite rows start..stop of `previous` with the next panel. `panels.Recurrence` gives the formula."""
    hop, slope, shift = load(terms, 0), load(terms, 1), load(terms, 2)
    offset, ceiling = load(terms, 3), load(terms, 4)
    qubits = flips.shape[1]
    for row in range(start, stop):
        # Two sums, so that each addition need not wait for the one before.
        even = odd = spread(signs[0])
        for qubit in range(0, qubits - 1, 2):
            first, second = flips[row, qubit], flips[row, qubit + 1]
            even = even + spread(signs[first & 3]) * load(current, first >> 2)
            odd = odd + spread(signs[second & 3]) * load(current, second >> 2)
        if qubits & 1:
            last = flips[row, qubits - 1]
            even = even + spread(signs[last & 3]) * load(current, last >> 2)
        energy, here = spread(energies[row]), load(current, row)
        damping = ceiling / max(ceiling, energy)
        change = hop * (even + odd) + (slope * energy - shift) * here
        store(previous, row, damping * change + offset * here - load(previous, row))

"""The one compiled loop: a step of a three-term recurrence in H, on a panel of vectors."""

from typing import Any

from mkcs_core.compiled import kernel
from mkcs_core.simd.lanes import load, prefetch, spread, store

# Symmetries scatter a row's neighbours, so the processor cannot guess them; the loop waits on memory.
_ROWS_AHEAD = 4


@kernel(nogil=True)
def recurrence_step(
    flips: Any, signs: Any, energies: Any, terms: Any, current: Any, previous: Any, start: int, stop: int
) -> None:
    """Overwrite rows start..stop of `previous` with the next panel. `Recurrence` gives the formula."""
    hop, slope, shift = load(terms, 0), load(terms, 1), load(terms, 2)
    offset, ceiling = load(terms, 3), load(terms, 4)
    for row in range(start, stop):
        flipped, ahead = spread(signs[0]), min(row + _ROWS_AHEAD, stop - 1)
        for qubit in range(flips.shape[1]):
            prefetch(current, flips[ahead, qubit] >> 2)
            code = flips[row, qubit]
            flipped = flipped + spread(signs[code & 3]) * load(current, code >> 2)
        energy, here = spread(energies[row]), load(current, row)
        damping = ceiling / max(ceiling, energy)
        change = hop * flipped + (slope * energy - shift) * here
        store(previous, row, damping * change + offset * here - load(previous, row))

"""Time and memory, estimated before anything large is built."""

from dataclasses import dataclass

from mkcs_core import limits
from mkcs_core.annealing.anneal import Hamiltonian
from mkcs_core.annealing.eigensolver.decomposition import (
    expected_levels,
    precision,
    swaps_for,
)
from mkcs_core.annealing.grid import LEVELS_ABOVE_BAND
from mkcs_core.cores import core_count, memory_bytes
from mkcs_core.errors import TooLargeError
from mkcs_core.wording import duration


@dataclass(frozen=True)
class Cost:
    """Good to about a factor of two. The constants were fitted on an AMD EPYC."""

    seconds: float
    bytes: int


def exact_cost(anneal: Hamiltonian) -> Cost:
    """What the spectrum takes; the gap alone takes half. Raises `TooLargeError` if it cannot fit."""
    return check_cost(anneal, anneal.ground_count + LEVELS_ABOVE_BAND)


def check_cost(anneal: Hamiltonian, count: int) -> Cost:
    """The cost of the lowest `count` levels, if that is within the limits."""
    seconds, size = 0.02 + 4e-5 * count * len(anneal.components), 4_000 * count
    for component in anneal.components:
        states, qubits, levels = (
            2**component.qubits,
            component.qubits,
            expected_levels(anneal, component, count),
        )
        if levels > limits.MAX_COMPONENT_LEVELS:
            raise TooLargeError(
                f"This needs the lowest {levels:,} levels of one connected component, as d = "
                f"{anneal.ground_count:,}; the limit is {limits.MAX_COMPONENT_LEVELS:,}."
            )
        sectors = 2 ** len(swaps_for(component, levels))
        vectors = min(states / sectors, (levels / sectors + 2) * 1.25 * qubits)
        # Each vector is filtered and set against the others; then come the small eigenproblems.
        long_work = states * vectors * (6e-9 * qubits + 3e-10 * vectors)
        small_work = sectors * (0.05 + 6e-6 * vectors**2 + 1e-8 * vectors**3)
        seconds += long_work / min(core_count(), 4) + small_work / min(core_count(), sectors) ** 0.7
        width = precision(anneal, component).itemsize
        size += int(width * states * (vectors + 150 / sectors) + states * (8 * qubits + 80))
    if size > (most := min(limits.MAX_SPECTRUM_BYTES, limits.MAX_JOB_MEMORY_SHARE * memory_bytes())):
        raise TooLargeError(
            f"The lowest {count:,} levels of this problem would need about {size / 2**30:.1f} GB; "
            f"the limit is {most / 2**30:.2g} GB."
        )
    if seconds > limits.MAX_SPECTRUM_SECONDS:
        raise TooLargeError(
            f"The lowest {count:,} levels of this problem would take about {duration(seconds)}; "
            f"the limit is {duration(limits.MAX_SPECTRUM_SECONDS)}."
        )
    return Cost(seconds, size)

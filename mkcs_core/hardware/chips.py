"""The table of chips, and the scaling that fits a problem into one's ranges."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mkcs_core.checks import check_choice

Range = tuple[float, float]

# Standard deviations of the control errors, in the chip's units. D-Wave documents them for an older chip.
NOISE_H = 0.02
NOISE_J = 0.012


@dataclass(frozen=True)
class Chip:
    """An annealer's topology, and the values to which its fields h and couplers J can be set.

    `size` is the 16 of "C16". `degree` is the most couplers on one qubit. The treewidth at size m is at
    most a·m + b, where `treewidth` is (a, b). `final_b_ghz` is B(1) of the machine's published schedule.
    """

    title: str
    machine: str
    qubits: int
    h_range: Range
    j_range: Range
    extended_j_range: Range
    size: int
    degree: int
    treewidth: tuple[int, int]
    final_b_ghz: float


CHIPS: dict[str, Chip] = {
    "chimera": Chip("Chimera", "2000Q", 2_048, (-2, 2), (-1, 1), (-2, 1), 16, 6, (4, 0), 11.98),
    "pegasus": Chip("Pegasus", "Advantage", 5_640, (-4, 4), (-1, 1), (-2, 1), 16, 15, (12, -4), 8.48),
    "zephyr": Chip("Zephyr", "Advantage2", 4_800, (-6, 6), (-1, 1), (-2, 1), 12, 20, (16, 8), 14.73),
}


def chip_named(topology: str) -> Chip:
    check_choice("The topology", topology, CHIPS)
    return CHIPS[topology]


def scale_factor(h: ArrayLike, j: ArrayLike, chip: Chip) -> float:
    """The largest multiplier that keeps Ising fields and couplers in range, as a QPU's auto-scaling finds it.

    It exceeds 1 for a problem that leaves the ranges unfilled, and is 1 if every coefficient is 0.
    Negative couplers, which only chains have, may use the extended range.
    """
    factor = min(_room(h, chip.h_range), _room(j, chip.extended_j_range))
    return factor if math.isfinite(factor) else 1.0


def _room(values: ArrayLike, allowed: Range) -> float:
    array = np.asarray(values, dtype=float)
    fill = max(array.min(initial=0) / allowed[0], array.max(initial=0) / allowed[1])
    return float(1 / fill) if fill > 0 else math.inf

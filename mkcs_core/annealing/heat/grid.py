"""The points of the anneal at which levels are computed."""

from dataclasses import dataclass

import numpy as np

from mkcs_core.annealing.anneal import Hamiltonian
from mkcs_core.arrays import Floats

# Under a weaker field, rounding would decide the eigenvectors. Rates are scaled down from here instead.
_WEAKEST_FIELD_GHZ = 3e-5
# Under this one only single flips are left, whose rates follow a power of the field: few points will do.
_FADING_FIELD_GHZ = 0.01
# The longest step in s, and in the logarithm of a / b.
_STEP, _RATIO_STEP = 0.02, 0.16
_WIDEST_RATIO = 30


@dataclass(frozen=True)
class HeatGrid:
    """H = −a·X + b·D at each s. Rates are multiplied by `fading`, which is 1 unless `a` had to be raised."""

    s: Floats
    a: Floats
    b: Floats
    fading: Floats


def heat_grid(anneal: Hamiltonian, fineness: float = 1.0) -> HeatGrid:
    """Closest where the eigenvectors turn, which a / b alone decides."""
    ends = np.geomspace(1e-6, 1e-3, 30, endpoint=False)
    s = np.unique(np.concatenate([np.linspace(0, 1, 1001), ends, 1 - ends]))
    a, b = _raised(*anneal.coefficients(s))
    ratio = np.log(np.minimum(a / b, _WIDEST_RATIO / anneal.scale))
    steps = np.diff(s) / _STEP + np.abs(np.diff(ratio)) / _RATIO_STEP
    length = np.cumsum([0, *steps * np.clip(np.sqrt(a[1:] / _FADING_FIELD_GHZ), 0.2, 1)])
    s = np.interp(np.linspace(0, length[-1], min(round(fineness * length[-1]), 400) + 2), length, s)
    a, b = anneal.coefficients(s)
    return HeatGrid(s, *_raised(a, b), np.minimum(a / _WEAKEST_FIELD_GHZ, 1) ** 2)


def _raised(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """With a or b at 0, levels would be degenerate that are distinct at every other point."""
    return np.maximum(a, _WEAKEST_FIELD_GHZ), np.maximum(b, 1e-4 * b.max())

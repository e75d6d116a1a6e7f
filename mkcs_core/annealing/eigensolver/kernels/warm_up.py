"""Compiling ahead of need."""

import numpy as np

from mkcs_core.annealing.eigensolver.kernels.stepper import Recurrence, Stepper
from mkcs_core.annealing.symmetry.sectors import signed_sectors
from mkcs_core.simd.panels import new_panel


def warm_up() -> None:
    """Compile the kernel in both precisions, or load it from Numba's cache."""
    (sector,) = signed_sectors(np.arange(2.0), [])
    for dtype in (np.float32, np.float64):
        stepper = Stepper(sector, dtype, compiled=True)
        stepper.use(Recurrence())
        stepper.step(new_panel(sector.rows, dtype), new_panel(sector.rows, dtype))

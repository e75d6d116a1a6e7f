"""H acting on panels.

Every lane has its own coefficients, so one pass can serve several points of the anneal, or several
anneal times. A panel holds amplitudes of single states (see `Sector.weights`).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from mkcs_core.annealing.symmetry.sectors import SIGNS, Sector
from mkcs_core.simd.panels import Panel, new_panel
from mkcs_core.threads import map_rows

_NO_CEILING = 1e30


@dataclass(frozen=True)
class Recurrence:
    """next = damping·(hop·X + slope·D − shift)·current + offset·current − previous.

    X is Σσx, D the classical energy, and damping = min(1, ceiling / D). Each is one number, or one a lane.
    """

    hop: ArrayLike = 0.0
    slope: ArrayLike = 0.0
    shift: ArrayLike = 0.0
    offset: ArrayLike = 0.0
    ceiling: ArrayLike = _NO_CEILING


class Stepper:
    """Runs a `Recurrence` in a sector: by the compiled kernel, or by SciPy, which needs no compiling."""

    def __init__(self, sector: Sector, dtype: DTypeLike, compiled: bool) -> None:
        self._sector, self._compiled = sector, compiled
        self._energies, self._signs = sector.energies.astype(dtype), SIGNS.astype(dtype)
        self._terms = new_panel(5, dtype)
        if not compiled:
            self._flip_matrix = sector.flip_matrix().astype(dtype)

    def use(self, rule: Recurrence) -> None:
        terms = self._terms
        terms[0], terms[1], terms[2], terms[3] = rule.hop, rule.slope, rule.shift, rule.offset
        terms[4] = np.minimum(rule.ceiling, _NO_CEILING)
        if not self._compiled:
            hop, slope, shift, offset, ceiling = terms
            energies = self._energies[:, None]
            damping = ceiling / np.maximum(ceiling, energies)
            self._hop, self._stay = damping * hop, damping * (slope * energies - shift) + offset

    def step(self, current: Panel, previous: Panel) -> None:
        """Overwrite `previous` with the next panel."""
        if self._compiled:
            from mkcs_core.annealing.eigensolver.kernels.recurrence import recurrence_step

            arrays = self._sector.flips, self._signs, self._energies, self._terms, current, previous
            map_rows(lambda rows: recurrence_step(*arrays, rows.start, rows.stop), len(current))
        else:
            flipped = self._flip_matrix @ current
            flipped *= self._hop
            flipped += self._stay * current
            np.subtract(flipped, previous, out=previous)

    def chebyshev(self, start: Panel, degree: int) -> Panel:
        """T_degree(L)·start, where the rule in use is 2L. Overwrites `start`."""
        previous, current = start, new_panel(len(start), start.dtype)
        self.step(previous, current)
        current *= 0.5
        for _ in range(degree - 1):
            self.step(current, previous)
            previous, current = current, previous
        return current

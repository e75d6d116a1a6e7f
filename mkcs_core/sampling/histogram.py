"""A run's energies in columns, the first of which is the optimum.

A read is *optimal* if it is a maximum colouring at the optimum. An infeasible read is *infeasible* even at
the optimum, where weak penalties can put it. A maximum colouring with a wrong slack is only *feasible*.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mkcs_core.qubo.forms import Integers, form_named
from mkcs_core.sampling.run import Run

_MOST_COLUMNS = 40
_MOST_UNEVEN_COLUMNS = 16
_FEWEST_COLUMNS = 4


@dataclass(frozen=True, eq=False)
class Histogram:
    """Column i ends at the energy `tops[i]`, and `columns` gives each read's column.

    If `binned`, it holds every energy above the previous top. Otherwise it holds that one energy.
    """

    tops: NDArray[np.float64]
    columns: Integers
    binned: bool = False
    to_scale: bool = True


def histogram(run: Run) -> Histogram:
    """A column for every possible energy if they are few, else for every energy seen, else equal bins."""
    lowest, energies = float(-run.optimum.value), run.scores.energies
    above, span = energies - lowest, float(energies.max()) - lowest
    unit = form_named(run.problem.form).unit
    step = 1 / math.lcm((run.problem.c1 / unit).denominator, (run.problem.c2 / unit).denominator)
    if span / step < _MOST_COLUMNS:
        count = max(_FEWEST_COLUMNS, round(span / step) + 1)
        step = step if span or step >= 1 / _FEWEST_COLUMNS else 1.0
        return Histogram(lowest + step * np.arange(count), np.rint(above / step).astype(np.intp))
    levels = np.unique(np.append(energies, lowest))
    if len(levels) <= _MOST_UNEVEN_COLUMNS:
        return Histogram(levels, np.searchsorted(levels, energies), to_scale=False)
    width = _round_width(span / (_MOST_COLUMNS - 1))
    columns = np.where(run.scores.at_ground, 0, np.maximum(1, np.ceil(above / width - 1e-9))).astype(np.intp)
    return Histogram(lowest + width * np.arange(columns.max() + 1), columns, binned=True)


def _round_width(at_least: float) -> float:
    power = 10.0 ** math.floor(math.log10(at_least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= at_least)

"""Results as CSV."""

from collections.abc import Sequence

import numpy as np

from mkcs_core.annealing.dynamics.result import Evolution
from mkcs_core.annealing.results import Spectrum
from mkcs_core.arrays import Floats
from mkcs_core.csv_text import csv_text


def spectrum_csv(result: Spectrum) -> str:
    """A row for each s: the schedule, the gaps, the ground state's shares, the levels and the method."""
    columns = result.columns()
    cells = _cells(np.column_stack(list(columns.values())))
    return csv_text([[*columns, "method"], *([*row, result.method] for row in cells)])


def dynamics_csv(anneals: Sequence[Evolution]) -> str:
    """A row for each anneal time and, where populations were recorded, each s."""
    return csv_text(_dynamics_rows(anneals))


def _dynamics_rows(anneals: Sequence[Evolution]) -> list[list[object]]:
    shares = ["ground_band", "level_above_1", "level_above_2", "level_above_3", "higher_levels"]
    rows: list[list[object]] = [["time_ns", "success", "s", *shares, "method", "error"]]
    for anneal in anneals:
        table = np.full((1, 1 + len(shares)), np.nan)
        if anneal.s is not None and anneal.populations is not None:
            table = np.column_stack([anneal.s, anneal.populations])
        success = None if anneal.success is None else round(anneal.success, 6)
        rows += [
            [anneal.time_ns, success, *row, anneal.method, round(anneal.error, 6)] for row in _cells(table)
        ]
    return rows


def heat_csv(anneal: Evolution) -> str:
    """The columns of `dynamics_csv`, then the bath and the time at which each s is passed."""
    assert anneal.times_us is not None
    head, *rows = _dynamics_rows([anneal])
    more = ([anneal.temperature_mk, anneal.bath_coupling, round(t, 6), 1] for t in anneal.times_us.tolist())
    head += ["temperature_mk", "bath_coupling", "t_us", "simulated"]
    return csv_text([head, *(row + own for row, own in zip(rows, more, strict=True))])


def _cells(table: Floats) -> list[list[float | None]]:
    return [[None if np.isnan(x) else round(x, 6) + 0 for x in row] for row in table.tolist()]

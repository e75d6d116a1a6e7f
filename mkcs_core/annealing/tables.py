"""Results as CSV."""

from collections.abc import Sequence

import numpy as np

from mkcs_core.annealing.dynamics.evolution import Evolution
from mkcs_core.annealing.results import Spectrum
from mkcs_core.csv_text import csv_text


def spectrum_csv(result: Spectrum) -> str:
    """A row for each s: the schedule, the gaps, the ground state's shares, the levels and the method."""
    columns = result.columns()
    rows = np.column_stack(list(columns.values())).tolist()
    cells = ([None if np.isnan(x) else round(x, 6) + 0 for x in row] for row in rows)
    return csv_text([[*columns, "method"], *([*row, result.method] for row in cells)])


def dynamics_csv(anneals: Sequence[Evolution]) -> str:
    """A row for each anneal time and, where populations were recorded, each s."""
    shares = ["ground_band", "level_above_1", "level_above_2", "level_above_3", "higher_levels"]
    rows: list[list[object]] = [["time_ns", "success", "s", *shares]]
    for anneal in anneals:
        result = [anneal.time_ns, round(anneal.success, 6)]
        if anneal.s is None or anneal.populations is None:
            rows.append([*result, *[None] * 6])
        else:
            rows += [
                result + row for row in np.column_stack([anneal.s, anneal.populations]).round(6).tolist()
            ]
    return csv_text(rows)

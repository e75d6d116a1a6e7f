"""Results as CSV."""

from collections.abc import Sequence

import numpy as np

from mkcs_core.annealing.dynamics.evolution import Evolution
from mkcs_core.annealing.results import KINDS, Spectrum
from mkcs_core.csv_text import csv_text


def spectrum_csv(result: Spectrum) -> str:
    """A row for each s: the schedule, the gaps, the ground state's shares, the levels and the method."""
    columns = {"s": result.s, "A_GHz": result.a, "B_GHz": result.b}
    columns |= {f"{name}_GHz": curve for name, curve in result.gap_curves().items()}
    if result.gap_errors is not None:
        columns["gap_error_GHz"] = result.gap_errors
    if result.ground_state is not None:
        columns |= {
            f"p_{kind}": share for kind, share in zip(KINDS, result.ground_state.kind_shares.T, strict=True)
        }
    columns |= {f"E{number}_GHz": level for number, level in enumerate(result.levels.T)}
    if result.symmetric_levels is not None:
        columns |= {
            f"symmetric_E{number}_GHz": level for number, level in enumerate(result.symmetric_levels.T)
        }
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

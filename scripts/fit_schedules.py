"""Derive the coefficients in mkcs_core/annealing/schedules/curves.py from D-Wave's published tables.

    python scripts/fit_schedules.py TABLE...

Each table is a workbook or CSV file. B and log A are fitted by polynomials of degree 8 in 2s − 1.
"""

import sys

import numpy as np
from numpy.polynomial import polynomial

from mkcs_core.annealing.schedules.curves import FittedSchedule, TabulatedSchedule
from mkcs_core.annealing.schedules.files import read_schedule

DEGREE = 8
# An error in log A counts in proportion to A, down to this many GHz; that keeps the tail in shape too.
TAIL_WEIGHT = 0.01


def fit(table: TabulatedSchedule) -> FittedSchedule:
    x, a = 2 * np.array(table.s) - 1, np.array(table.a)
    log_a = polynomial.polyfit(x[a > 0], np.log(a[a > 0]), DEGREE, w=a[a > 0] + TAIL_WEIGHT)
    b = polynomial.polyfit(x, table.b, DEGREE)
    return FittedSchedule(table.title, tuple(log_a.round(6).tolist()), tuple(b.round(6).tolist()))


def main(paths: list[str]) -> None:
    for path in paths:
        table = read_schedule(path)
        fitted = fit(table)
        error_a, error_b = np.abs(np.subtract(fitted(table.s), (table.a, table.b))).max(axis=1)
        print(f"# {table.title}: A within {error_a:.4f} GHz, B within {error_b:.4f} GHz")
        print(f"log_a={fitted.log_a},\nb={fitted.b},")


if __name__ == "__main__":
    main(sys.argv[1:])

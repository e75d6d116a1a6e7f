"""Shares, times and energies as the page and the command line both write them."""

import math
from fractions import Fraction

from mkcs_core.sampling.statistics import Share

_UNITS = ((3.6e9, "h"), (6e7, "min"), (1e6, "s"), (1e3, "ms"), (1.0, "µs"))


def percent(p: float) -> str:
    """Never rounded to 0% or 100% unless it is that."""
    margin = 100 * min(p, 1 - p)
    digits = max(1, math.ceil(-math.log10(margin) - 1e-9)) if margin else 0
    return f"{100 * p:.{digits}f}%"


def interval(share: Share) -> str:
    return f"{percent(share.low)} to {percent(share.high)}"


def microseconds(time_us: float) -> str:
    size, unit = next((entry for entry in _UNITS if time_us >= entry[0]), _UNITS[-1])
    value = time_us / size
    return f"{value:,.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"


def signed(value: float | Fraction) -> str:
    return f"{float(value) + 0.0:,.8g}".replace("-", "−")

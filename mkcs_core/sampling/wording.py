"""Shares and energies as the page and the command line both write them."""

import math
from collections.abc import Sequence
from fractions import Fraction

from mkcs_core.sampling.statistics import Share


def percent(p: float) -> str:
    """Never rounded to 0% or 100% unless it is that."""
    margin = 100 * min(p, 1 - p)
    digits = max(1, math.ceil(-math.log10(margin) - 1e-9)) if margin else 0
    return f"{100 * p:.{digits}f}%"


def interval(share: Share) -> str:
    return f"{percent(share.low)} to {percent(share.high)}"


def warning_line(warnings: Sequence[str]) -> str:
    return f"Warning: {'; '.join(warnings)}." if warnings else ""


def signed(value: float | Fraction) -> str:
    return f"{float(value) + 0.0:,.8g}".replace("-", "−")

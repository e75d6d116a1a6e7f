"""Shares and energies as the page and the command line both write them."""

from collections.abc import Sequence
from fractions import Fraction

from mkcs_core.sampling.statistics import Share
from mkcs_core.wording import percent

_MOST_DIGITS = 5  # enough for the interval of one read among the most that a run may have


def read_share(p: float) -> str:
    """A share of reads to one decimal, or to none if it is all of them or none."""
    return percent(p, 0 if p in (0, 1) else 1, most_digits=_MOST_DIGITS)


def interval(share: Share) -> str:
    return f"{read_share(share.low)} to {read_share(share.high)}"


def warning_line(warnings: Sequence[str]) -> str:
    return f"Warning: {'; '.join(warnings)}." if warnings else ""


def signed(value: float | Fraction) -> str:
    return f"{float(value) + 0.0:,.8g}".replace("-", "−")

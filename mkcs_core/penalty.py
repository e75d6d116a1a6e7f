"""Penalties as exact numbers: the theorems turn on equality with 1."""

import math
import re
from decimal import Decimal
from fractions import Fraction

from mkcs_core import limits
from mkcs_core.errors import InputError

PenaltyLike = Fraction | Decimal | int | float | str

# A short exponent only: Fraction("1e999999999") would compute the power.
_NUMBER = re.compile(r"[+-]?(\d{1,20}/\d{1,20}|(\d{1,20}\.?\d{0,20}|\.\d{1,20})(e[+-]?\d{1,2})?)", re.I)


def parse_penalty(value: PenaltyLike, name: str = "The penalty") -> Fraction:
    """Read 1.5, "1.5", "1,5" or "3/2" exactly. A float stands for the simple fraction it rounds."""
    penalty = as_fraction(value)
    if penalty is None:
        raise InputError(f"{name} must be a number such as 1.5 or 2/3, not {str(value)[:40]!r}.")
    if penalty <= 0:
        raise InputError(f"{name} must be positive, not {value}.")
    if not limits.MIN_PENALTY <= penalty <= limits.MAX_PENALTY:
        low, high = format_penalty(limits.MIN_PENALTY), format_penalty(limits.MAX_PENALTY)
        raise InputError(f"{name} must lie between {low} and {high}, not {value}.")
    if penalty.denominator > limits.MAX_PENALTY_DENOMINATOR:
        raise InputError(f"{name} has too many digits ({value}); use nine decimals at most, or a fraction.")
    return penalty


def format_penalty(value: Fraction) -> str:
    """A decimal where that is exact, else a fraction. `parse_penalty` reads either back."""
    if 10**9 % value.denominator:
        return str(value)
    return f"{Decimal(value.numerator) / value.denominator:f}"


def as_fraction(value: PenaltyLike) -> Fraction | None:
    """Any number, or None."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        simple = Fraction(value).limit_denominator(10**4)
        return simple if math.isclose(simple, value, rel_tol=1e-13) else Fraction(f"{value:.9f}")
    text = str(value).strip()
    if not re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):  # 1,000 could be one or a thousand
        text = text.replace(",", ".")
    try:
        return Fraction(text) if _NUMBER.fullmatch(text) else None
    except ZeroDivisionError:
        return None

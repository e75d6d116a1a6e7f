"""Counts, shares and lengths of time as text, for messages, pages and commands alike."""

import math
from collections.abc import Mapping

_UNIT_US = {"µs": 1.0, "ms": 1e3, "s": 1e6, "min": 6e7, "h": 3.6e9, "days": 8.64e10}
_UNIT_WORDS = {"s": "second", "min": "minute", "h": "hour", "days": "day"}
_FLOAT_NOISE = 1e-12  # a sum of probabilities misses 1 by this much


def counted(count: int, singular: str, plural: str | None = None) -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def percent(share: float, digits: int = 0, *, most_digits: int = 3) -> str:
    """A share to `digits` decimals, or to more where it would wrongly read as 0% or 100%.

    If `most_digits` do not tell it apart either, it reads like ">99.999%". assets/lib/text.js agrees.
    """
    sign, size = "−" if share < -_FLOAT_NOISE else "", abs(share)
    is_whole = min(size, abs(size - 1)) <= _FLOAT_NOISE
    most_digits = max(digits, most_digits)
    for decimals in range(digits, most_digits + 1):
        text = f"{100 * size:.{decimals}f}"
        if is_whole or float(text) not in (0, 100):
            return f"{sign}{text}%"
    step = 10**-most_digits
    bound = step if size < 0.5 else 100 + math.copysign(step, size - 1)
    return f"{'<' if 100 * share < math.copysign(bound, share) else '>'}{sign}{bound:.{most_digits}f}%"


def with_error(value: float, error: float) -> str:
    """Such as "1.16 ± 0.02": the error to one figure, rounded up, and the value to the same place."""
    if not error > 0:
        return f"{value:g}"
    places = -math.floor(math.log10(error))
    figure = math.ceil(error * 10**places - 1e-9)
    if figure == 10:
        places, figure = places - 1, 1
    return f"{value:.{max(places, 0)}f} ± {figure / 10**places:.{max(places, 0)}f}"


def share_with_error(share: float, error: float) -> str:
    """Such as "52 ± 3%"."""
    return f"{with_error(100 * share, 100 * error)}%"


def duration(seconds: float, *, short: bool = False) -> str:
    """A rough wait, such as "3 minutes". If `short`, to two figures with a symbol, such as "2.5 min"."""
    if not math.isfinite(seconds):
        return "an unknown time"
    value, unit = _in_unit(1e6 * max(seconds, 1), {"s": 0, "min": 1.5, "h": 1.5, "days": 2 if short else 1.5})
    return f"{float(f'{value:.2g}'):,g} {unit}" if short else counted(round(value), _UNIT_WORDS[unit])


def microseconds(time_us: float, *, largest_unit: str = "h") -> str:
    """A measured time to three figures, such as "15.6 ms"."""
    units = {unit: 1 for unit, length in _UNIT_US.items() if length <= _UNIT_US[largest_unit]}
    value, unit = _in_unit(time_us, units)
    return f"{value:,.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"


def _in_unit(time_us: float, used_from: Mapping[str, float]) -> tuple[float, str]:
    """The time in the largest unit that it reaches. `used_from` has each unit's least value, in order."""
    reached = [unit for unit, least in used_from.items() if time_us >= least * _UNIT_US[unit]]
    unit = reached[-1] if reached else next(iter(used_from))
    return time_us / _UNIT_US[unit], unit

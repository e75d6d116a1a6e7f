"""Checks of arguments. Each error names the argument, what it must be, and the value that it got."""

import reprlib
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

from mkcs_core import limits
from mkcs_core.errors import InputError

_short = reprlib.Repr()
_short.maxstring = _short.maxother = 80


def shown(value: object) -> str:
    """Any value in one short line."""
    return " ".join(_short.repr(value).split())


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def check_type(name: str, value: object, kind: Any, wanted: str) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{name} must be {wanted}, not {shown(value)}.")


def check_choice(name: str, value: object, options: Collection[str]) -> None:
    if not isinstance(value, str) or value not in options:
        raise InputError(f"{name} must be one of {', '.join(options)}, not {shown(value)}.")


def check_whole(name: str, value: int, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= value <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {shown(value)}.")
    return int(value)


def check_range(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    if not (is_number(value) and low <= value <= high):
        raise InputError(f"{name} must lie between {low:g} and {high:g}{unit}, not {shown(value)}.")


def check_seed(seed: int) -> int:
    return check_whole("The seed", seed, 0, limits.MAX_SEED)


def check_time_limit(seconds: float, *, may_be_zero: bool = False) -> None:
    if not (is_number(seconds) and (seconds >= 0 if may_be_zero else seconds > 0)):
        wanted = "zero or more seconds" if may_be_zero else "a positive number of seconds"
        raise InputError(f"The time limit must be {wanted}, not {shown(seconds)}.")

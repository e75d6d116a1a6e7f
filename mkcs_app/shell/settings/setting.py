"""One entry of the table of view settings, and its common kinds."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from mkcs_core.errors import InputError

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Setting(Generic[T]):
    """A named part of the view. `parse` reads what `format` writes, and raises InputError on all else.

    `options` and `bounds` are there for the controls.
    """

    name: str
    default: T
    parse: Callable[[str], T]
    format: Callable[[T], str] = str
    options: Mapping[str, str] = field(default_factory=dict)
    bounds: tuple[float, float] | None = None

    @property
    def default_text(self) -> str:
        return self.format(self.default)


def choice(name: str, options: Mapping[str, str] | Iterable[str], default: str) -> Setting[str]:
    """One of some words. A mapping gives each its title."""
    titles = dict(options) if isinstance(options, Mapping) else {option: option for option in options}

    def parse(text: str) -> str:
        if text not in titles:
            raise InputError(f"{name} must be one of {', '.join(titles)}, not {text[:40]!r}.")
        return text

    return Setting(name, default, parse, options=titles)


def optional_choice(name: str, titles: Mapping[str, str]) -> Setting[str]:
    """A `choice` that is empty unless it is given."""
    return Setting(name, "", lambda text: text and choice(name, titles, "").parse(text), options=titles)


def integer(name: str, default: int, low: int, high: int) -> Setting[int]:
    def parse(text: str) -> int:
        return int(_within(name, text, int, low, high, "a whole number"))

    return Setting(name, default, parse, bounds=(low, high))


def number(name: str, default: float, low: float, high: float) -> Setting[float]:
    def parse(text: str) -> float:
        return _within(name, text, float, low, high, "a number")

    return Setting(name, float(default), parse, lambda value: f"{value:.12g}", bounds=(low, high))


def flag(name: str, default: bool = False) -> Setting[bool]:
    words = choice(name, ("0", "1"), "0")
    return Setting(name, default, lambda text: words.parse(text) == "1", lambda value: str(int(value)))


def listing(name: str, item: str, example: str) -> Setting[str]:
    """Items joined by "-". Those that the problem has no variable for are ignored."""

    def parse(text: str) -> str:
        if text and not all(re.fullmatch(item, part, re.ASCII) for part in text.split("-")):
            raise InputError(f"{name} must look like {example}, not {text[:40]!r}.")
        return text

    return Setting(name, "", parse)


def state(name: str) -> Setting[str]:
    """Each item is a vertex's place from 0, then its colours."""
    return listing(name, r"\d+(\.\d+)+", "0.1-3.1.2")


def _within(name: str, text: str, read: Callable[[str], float], low: float, high: float, kind: str) -> float:
    try:
        if low <= (value := read(text)) <= high:
            return value
    except ValueError:
        pass
    raise InputError(f"{name} must be {kind} from {low:,.12g} to {high:,.12g}, not {text[:40]!r}.")

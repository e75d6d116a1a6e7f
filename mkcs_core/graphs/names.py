"""Graphs by name: presets, and families such as `gnp:8:0.5:3`."""

import difflib
import re
from collections import Counter
from dataclasses import replace

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.families import FAMILIES
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.presets import PRESETS
from mkcs_core.memory import remembered

# Each parameter's type and largest value. The smallest is 0.
PARAMETERS: dict[str, tuple[type, float]] = {
    **dict.fromkeys(("N", "ROWS", "COLUMNS", "LEFT", "RIGHT", "DEGREE"), (int, limits.MAX_VERTICES)),
    "P": (float, 1),
    "RANGE": (float, 2),
    "SEED": (int, limits.MAX_GRAPH_SEED),
}
_SPELLING = {
    int: re.compile(r"[0-9]{1,30}"),
    float: re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)(e-?[0-9]{1,3})?"),
}


def graph_from_name(name: str) -> Graph:
    """The graph that a name stands for. Never reads a file.

    >>> graph_from_name("gnp:8:0.5:3")
    <Graph gnp:8:0.5:3: 8 vertices, 13 edges>
    """
    return _build(*split_name(name))


def vertex_count(name: str) -> int:
    """About how many vertices the graph of this name has, without building it."""
    kind, values = split_name(name)
    if kind in PRESETS:
        return graph_from_name(name).n
    given = Counter(dict(zip(FAMILIES[kind].parameters, map(int, values), strict=True)))
    return given["N"] + given["LEFT"] + given["RIGHT"] + given["ROWS"] * given["COLUMNS"]


def is_graph_name(text: str) -> bool:
    """Whether the text starts like a name. Its parameters may still be wrong."""
    kind = text.strip().lower().split(":")[0]
    return kind in PRESETS or kind in FAMILIES


def graph_title(graph: Graph) -> str:
    """A short title for people, such as a file's name, "Petersen graph" or "G(8, 0.5), seed 3"."""
    if graph.title:
        return graph.title
    if not graph.name or not is_graph_name(graph.name):
        return "Your graph"
    kind, values = split_name(graph.name)
    return PRESETS[kind].title if kind in PRESETS else FAMILIES[kind].title.format(*values)


def name_patterns() -> list[str]:
    """Each family's pattern, such as "gnp:N:P:SEED"."""
    return [_pattern(kind) for kind in FAMILIES]


def split_name(name: str) -> tuple[str, tuple[float, ...]]:
    """The preset or family of a name, and its checked parameters."""
    kind, *words = (word.strip() for word in name[:200].lower().split(":"))
    if kind in PRESETS:
        if words:
            raise InputError(f"The preset {kind} takes no parameters.")
        return kind, ()
    if kind not in FAMILIES:
        close = difflib.get_close_matches(kind, [*PRESETS, *FAMILIES], n=1)
        hint = f"Did you mean {_pattern(close[0])}?" if close else "Try petersen, cycle:5 or gnp:8:0.5:3."
        raise InputError(f"There is no graph named {name[:40]!r}. {hint}")
    parameters = FAMILIES[kind].parameters
    if len(words) != len(parameters) or len(name) > 200:
        raise InputError(f"The name {name[:40]!r} does not fit the pattern {_pattern(kind)}.")
    return kind, tuple(_value(kind, *pair) for pair in zip(parameters, words, strict=True))


def _pattern(kind: str) -> str:
    return ":".join((kind, *FAMILIES[kind].parameters)) if kind in FAMILIES else kind


def _value(kind: str, parameter: str, word: str) -> float:
    number, largest = PARAMETERS[parameter]
    where = f"In {_pattern(kind)}, {parameter}"
    if not _SPELLING[number].fullmatch(word):
        wanted = "a whole number" if number is int else "a number"
        raise InputError(f"{where} must be {wanted} from 0 to {largest:,}, not {word[:20]!r}.")
    if (value := number(word)) > largest:
        error = InputError if parameter in ("P", "RANGE", "SEED") else TooLargeError
        raise error(f"{where} is {value:,}; the limit is {largest:,}.")
    return int(value) if value == int(value) else value


@remembered
def _build(kind: str, values: tuple[float, ...]) -> Graph:
    graph = PRESETS[kind].build() if kind in PRESETS else FAMILIES[kind].build(*values)
    return replace(graph, name=":".join((kind, *map(str, values))))

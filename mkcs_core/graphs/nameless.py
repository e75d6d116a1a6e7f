"""Graphs without what equality ignores: name, title, positions and radius.

Equal graphs share one result. Computed from a graph as it was given, that result would carry the first
asker's file name and drawing to everybody else.
"""

import copy
import dataclasses
from typing import Any

from mkcs_core.graphs.graph import Graph

_NAMES = [field.name for field in dataclasses.fields(Graph) if not field.compare]
_PLAIN = {int, float, str}


def nameless(value: Any) -> Any:
    """An equal value whose graphs, however deep in tuples and dataclasses, have only labels and edges."""
    if isinstance(value, Graph):
        hash(value)  # now, so that every copy inherits it
        return _changed(value, dict.fromkeys(_NAMES))
    if type(value) is tuple and not set(map(type, value)) <= _PLAIN:
        items = tuple(map(nameless, value))
        return value if all(new is old for new, old in zip(items, value, strict=True)) else items
    # A copy of what is compared by identity would no longer be equal.
    if dataclasses.is_dataclass(value) and type(value).__eq__ is not object.__eq__:
        names = [field.name for field in dataclasses.fields(value)]
        return _changed(value, {name: nameless(getattr(value, name)) for name in names})
    return value


def _changed(value: Any, fields: dict[str, Any]) -> Any:
    """`dataclasses.replace` would check a large graph all over again, on every run of a page."""
    if all(getattr(value, name) is new for name, new in fields.items()):
        return value
    twin = copy.copy(value)
    vars(twin).update(fields)
    return twin

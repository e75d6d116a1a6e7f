"""Graphs as nested values: node-link JSON, and the lists and dictionaries that JSON and Python share."""

import json
import re
from typing import Any

from mkcs_core.errors import InputError
from mkcs_core.graphs.files.draft import NOTHING, Draft, at, clean_label, quote, some
from mkcs_core.graphs.files.tables.cells import Row
from mkcs_core.graphs.files.tables.layouts import read_rows

_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"))


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*(\[\s*)?\{\s*"[^"]*"\s*:', text))


def read_json(text: str, draft: Draft) -> None:
    try:
        value = json.loads(text)
    except json.JSONDecodeError as error:
        raise at(error.lineno, f"the JSON is not valid: {error.msg.lower().removesuffix(' at')}.") from error
    except (RecursionError, ValueError) as error:
        raise InputError("The JSON nests too deeply or holds an endless number.") from error
    add_value(value, draft)


def add_value(value: Any, draft: Draft) -> None:
    if isinstance(value, dict):
        fields = _fields(value)
        if str(fields.get("format")).startswith("mkcs-"):
            raise InputError("This is a saved view or a tour, not a graph. Use Open in the top bar.")
        for wrapper in ("elements", "graph"):  # Cytoscape and the JSON Graph Format
            if isinstance(inner := fields.get(wrapper), dict) and "nodes" in _fields(inner):
                fields = _fields(inner)
        if fields.keys() & {"nodes", "vertices", "links", "edges"}:
            _add_node_link(fields, draft)
        else:
            _add_neighbors(value, draft)
    elif isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        _add_node_link({"edges": value}, draft)
    elif isinstance(value, list) and value and all(isinstance(item, list) for item in value):
        read_rows([Row(getattr(item, "line", 0), _cells(item, draft)) for item in value], draft)
    elif isinstance(value, list) and value:
        odd = next((item for item in value if not isinstance(item, list)), None)
        raise at(getattr(value, "line", None), f"expected an edge such as (1, 2), not {quote(odd)}.")
    else:
        raise InputError(NOTHING)


def key_of(value: Any) -> str:
    """A vertex's name. NetworkX writes the nodes of a grid as pairs."""
    if isinstance(value, list) and not any(isinstance(item, list | dict) for item in value):
        return f"({', '.join(map(key_of, value))})"
    if value is None or isinstance(value, list | dict):
        raise InputError(f"A vertex must be a name or a number, not {quote(json.dumps(value))}.")
    return clean_label(str(int(value) if isinstance(value, float) and value.is_integer() else value))


def _cells(items: list[Any], draft: Draft) -> list[str]:
    if len(items) == 3 and isinstance(items[2], dict):
        draft.weighted |= "weight" in items[2]
        items = items[:2]
    return ["" if item is None else key_of(item) for item in items]


def _fields(item: dict[str, Any]) -> dict[str, Any]:
    inner = item.get("data")
    merged = item | inner if isinstance(inner, dict) else item
    return {key.strip().lower(): value for key, value in merged.items()}


def _listed(fields: dict[str, Any], *names: str) -> list[Any]:
    name = next((name for name in names if fields.get(name) is not None), "")
    value = fields.get(name, [])
    if isinstance(value, dict) and all(isinstance(item, dict) for item in value.values()):
        return [{"id": key} | item for key, item in value.items()]
    if not isinstance(value, list):
        raise InputError(f"“{name}” must be a list, not {quote(value)}.")
    return value


def _add_node_link(fields: dict[str, Any], draft: Draft) -> None:
    draft.directed = str(fields.get("directed")).lower() == "true"
    keys = [
        _add_node(node, number, draft) for number, node in enumerate(_listed(fields, "nodes", "vertices"))
    ]
    if len(set(keys)) < len(keys):
        draft.note("Merged nodes that share an id.")
    if not fields.keys() & {"links", "edges", "adjacency"}:
        raise InputError(f"There is no “links” or “edges” list, only {some(fields)}.")
    links = _listed(fields, "links", "edges")
    for key, around in zip(keys, _listed(fields, "adjacency"), strict=False):
        if not isinstance(around, list):
            raise InputError(f"The neighbours of {quote(key)} must be a list, not {quote(around)}.")
        links += [[key, item.get("id") if isinstance(item, dict) else item] for item in around]
    pairs = [_link_ends(link, number, draft) for number, link in enumerate(links, 1)]
    ends = dict.fromkeys(end for pair in pairs for end in pair)
    unknown = [end for end in ends if end not in draft.index]
    by_place = dict(zip(map(str, range(len(keys))), keys, strict=True))
    if unknown and ends.keys() <= by_place.keys():  # as in D3 before version 4
        draft.note("The links give places in the node list, counted from 0, and not ids.")
        pairs = [(by_place[u], by_place[v]) for u, v in pairs]
    elif unknown and keys:
        draft.note(f"Added vertices that only edges name: {some(unknown)}.")
    for u, v in pairs:
        draft.edge(u, v)


def _add_node(node: Any, number: int, draft: Draft) -> str:
    fields = _fields(node) if isinstance(node, dict) else {"id": node}
    key = key_of(next((fields[name] for name in ("id", "key", "name", "label") if name in fields), number))
    draft.vertex(key)
    label = fields.get("label", fields.get("name"))
    draft.labels[key] = str(label) if isinstance(label, str | int) else ""
    draft.place(key, fields.get("x"), fields.get("y"))
    return key


def _link_ends(link: Any, number: int, draft: Draft) -> tuple[str, str]:
    if isinstance(link, list) and 2 <= len(link) <= 3:
        draft.weighted |= len(link) > 2
        return key_of(link[0]), key_of(link[1])
    fields = _fields(link) if isinstance(link, dict) else {}
    draft.weighted |= "weight" in fields or "value" in fields
    for names in _ENDS:
        if all(fields.get(name) is not None for name in names):
            u, v = (key_of(end.get("id") if isinstance(end := fields[name], dict) else end) for name in names)
            return u, v
    raise InputError(f"Link {number} has no “source” and “target”: {quote(link)}.")


def _add_neighbors(lists: dict[str, Any], draft: Draft) -> None:
    for key, around in lists.items():
        if not isinstance(around, list | dict):
            raise InputError(
                f"Expected “nodes” and “links”, or lists of neighbours, but {quote(key)} is {quote(around)}."
            )
        draft.vertex(key_of(key))
    if not lists:
        raise InputError(NOTHING)
    draft.note("Read as each vertex with its list of neighbours.")
    for key, around in lists.items():
        draft.weighted |= isinstance(around, dict) and any(around.values())
        for neighbor in around:
            if isinstance(neighbor, list) and len(neighbor) == 2 and key_of(neighbor) not in draft.index:
                neighbor, draft.weighted = neighbor[0], True
            draft.edge(key_of(key), key_of(neighbor))

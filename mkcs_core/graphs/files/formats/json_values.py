"""Graphs as nested values: node-link JSON, and the lists and dictionaries that JSON and Python share."""

import json
import json.scanner
import re
from bisect import bisect
from collections.abc import Callable
from typing import Any

from mkcs_core import limits
from mkcs_core.errors import InputError
from mkcs_core.graphs.files.draft import NOTHING, SLIGHT, STRONG, Draft, at, clean_label, quote, some
from mkcs_core.graphs.files.tables.cells import Row
from mkcs_core.graphs.files.tables.data_frames import Table, table_of_dictionary, table_of_records
from mkcs_core.graphs.files.tables.layouts import read_rows
from mkcs_core.graphs.files.tables.matrix import cell_value

_NODE_LINK_KEYS = {"nodes", "vertices", "links", "edges"}
_WRAPPERS = ("elements", "edge_index", "edge_list", "edgelist", "matrix", "adjacency_matrix")
_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"))


class _LocatedDict(dict[str, Any]):
    line = 1


class _LocatedList(list[Any]):
    line = 1


def located(value: dict[str, Any] | list[Any], line: int) -> Any:
    """The same value, which knows the line on which it starts."""
    copy = _LocatedDict(value) if isinstance(value, dict) else _LocatedList(value)
    copy.line = line
    return copy


def _line_of(*values: Any) -> int:
    return next((int(value.line) for value in values if hasattr(value, "line")), 1)


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*(\[\s*)?\{\s*"[^"]*"\s*:', text))


def read_json(text: str, draft: Draft) -> None:
    try:
        add_value(draft.once("values", lambda: _decode(text, json.loads)), draft)
    except InputError:
        # Only the slow decoder knows lines, so it runs only to name the one at fault.
        add_value(_decode(text, _decode_with_lines), Draft({**draft.answers, **draft.taken}))
        raise


def _decode(text: str, decoder: Callable[[str], Any]) -> Any:
    try:
        return decoder(text)
    except json.JSONDecodeError as error:
        raise at(error.lineno, f"the JSON is not valid: {error.msg.lower().removesuffix(' at')}.") from error
    except (RecursionError, ValueError) as error:
        raise at(1, "the JSON nests too deeply or holds an endless number.") from error


def _decode_with_lines(text: str) -> Any:
    breaks = [found.start() for found in re.finditer("\n", text)]

    def locating(parse: Callable[..., tuple[Any, int]]) -> Callable[..., tuple[Any, int]]:
        def parse_and_locate(start: tuple[str, int], *rest: Any) -> tuple[Any, int]:
            value, end = parse(start, *rest)
            return located(value, bisect(breaks, start[1] - 1) + 1), end

        return parse_and_locate

    decoder: Any = json.JSONDecoder()
    decoder.parse_object, decoder.parse_array = locating(decoder.parse_object), locating(decoder.parse_array)
    decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
    return decoder.decode(text)


def add_value(value: Any, draft: Draft) -> None:
    if table := _as_table(value, draft):
        read_rows([Row(_line_of(value), _cells(row, draft)) for row in table], draft)
    elif isinstance(value, dict):
        fields = _fields(value)
        if str(fields.get("format")).startswith("mkcs-"):
            raise InputError("This is a saved view or a tour, not a graph. Use Open in the top bar.")
        for wrapper in ("elements", "graph"):  # Cytoscape and the JSON Graph Format
            if isinstance(inner := fields.get(wrapper), dict) and "nodes" in _fields(inner):
                fields = _fields(inner)
        wrapped = [fields[name] for name in _WRAPPERS if isinstance(fields.get(name), list) and fields[name]]
        if wrapped and isinstance(wrapped[0][0], list | dict) and not fields.keys() & _NODE_LINK_KEYS:
            if others := fields.keys() - set(_WRAPPERS):
                draft.note(f"Ignored {some(sorted(others))}.")
            add_value(wrapped[0], draft)
        elif fields.keys() & _NODE_LINK_KEYS:
            _add_node_link(fields, draft, _line_of(value))
        else:
            _add_neighbors(value, draft)
    elif isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        _add_node_link(_sorted_elements(value), draft, _line_of(value))
    elif isinstance(value, list) and value and all(isinstance(item, list) for item in value):
        rows = [Row(_line_of(item), _cells(item, draft)) for item in value]
        if not _add_lists_by_place(rows, draft):
            read_rows(rows, draft)
    elif isinstance(value, list) and value:
        odd = next((item for item in value if not isinstance(item, list)), None)
        raise at(_line_of(odd, value), f"expected an edge such as (1, 2), not {quote(odd)}.")
    else:
        raise at(_line_of(value), NOTHING.lower())


def key_of(value: Any, line: int = 1) -> str:
    """A vertex's name. NetworkX writes the nodes of a grid as pairs."""
    if isinstance(value, list) and not any(isinstance(item, list | dict) for item in value):
        return f"({', '.join(key_of(item, line) for item in value)})"
    if value is None or isinstance(value, list | dict):
        raise at(line, f"a vertex must be a name or a number, not {quote(json.dumps(value))}.")
    return clean_label(str(int(value) if isinstance(value, float) and value.is_integer() else value))


def _cells(items: list[Any], draft: Draft) -> list[str]:
    if len(items) in (3, 4) and isinstance(items[-1], dict):
        draft.weighted |= "weight" in items[-1]
        items = items[:2]
    line = _line_of(items)
    return ["" if item is None else key_of(item, line) for item in items]


def _as_table(value: Any, draft: Draft) -> Table | None:
    if isinstance(value, dict):
        return None if _fields(value).keys() & _NODE_LINK_KEYS else table_of_dictionary(value, draft)
    if not (isinstance(value, list) and value and all(isinstance(item, dict) for item in value)):
        return None
    are_links = any(set(names) <= _fields(value[0]).keys() for names in _ENDS)
    return (
        None
        if are_links and draft.answers.keys().isdisjoint(("columns", "format"))
        else table_of_records(value)
    )


def _sorted_elements(items: list[dict[str, Any]]) -> dict[str, Any]:
    """A flat list holds edges, and in Cytoscape.js the vertices among them."""
    is_node = [isinstance(data := item.get("data"), dict) and "source" not in data for item in items]
    return {
        "nodes": [item for item, node in zip(items, is_node, strict=True) if node],
        "edges": [item for item, node in zip(items, is_node, strict=True) if not node],
    }


def _add_lists_by_place(rows: list[Row], draft: Draft) -> bool:
    """igraph's and Mathematica's list i holds the neighbours of vertex i, which then list i in turn."""
    if not 2 < len(rows) <= limits.MAX_VERTICES or "format" in draft.answers:
        return False
    for first in (0, 1):
        arcs = [(str(i), cell) for i, row in enumerate(rows, first) for cell in row.cells]
        distinct = set(arcs)
        if arcs and len(distinct) == len(arcs) and all(u != v and (v, u) in distinct for u, v in arcs):
            odds = -SLIGHT if all(len(row.cells) == 2 for row in rows) else STRONG
            question = f"Does the first list hold the neighbours of vertex {first}?"
            if not draft.decide("lists", question, "a list for each vertex", "rows of a table", odds):
                return False
            draft.note(f"Each list was read as the neighbours of one vertex, counted from {first}.")
            for i in range(first, first + len(rows)):
                draft.vertex(str(i))
            for u, v in arcs:
                if u < v:
                    draft.edge(u, v, rows[int(u) - first].line)
            return True
    return False


def _fields(item: dict[str, Any]) -> dict[str, Any]:
    inner = item.get("data")
    merged = item | inner if isinstance(inner, dict) else item
    return {key.strip().lower(): value for key, value in merged.items()}


def _listed(fields: dict[str, Any], line: int, *names: str) -> list[Any]:
    name = next((name for name in names if fields.get(name) is not None), "")
    value = fields.get(name, [])
    if isinstance(value, dict) and all(isinstance(item, dict) for item in value.values()):
        return [{"id": key} | item for key, item in value.items()]
    if not isinstance(value, list):
        raise at(
            _line_of(value) if isinstance(value, dict) else line,
            f"“{name}” must be a list, not {quote(value)}.",
        )
    return list(value)


def _add_node_link(fields: dict[str, Any], draft: Draft, line: int) -> None:
    draft.confirm("format", "edges")
    draft.directed = str(fields.get("directed")).lower() == "true"
    keys = [
        _add_node(node, number, draft)
        for number, node in enumerate(_listed(fields, line, "nodes", "vertices"))
    ]
    draft.drop_vertex_data(name for name in fields if name.startswith(("node", "vertex")))
    if len(set(keys)) < len(keys):
        draft.note("Merged nodes that share an id.")
    if not fields.keys() & {"links", "edges", "adjacency"}:
        raise at(line, f"there is no “links” or “edges” list, only {some(fields)}.")
    links = _listed(fields, line, "links", "edges")
    for key, around in zip(keys, _listed(fields, line, "adjacency"), strict=False):
        if not isinstance(around, list):
            raise at(line, f"the neighbours of {quote(key)} must be a list, not {quote(around)}.")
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
    for (u, v), link in zip(pairs, links, strict=True):
        draft.edge(u, v, getattr(link, "line", line))


def _add_node(node: Any, number: int, draft: Draft) -> str:
    if isinstance(node, list) and len(node) == 2 and isinstance(node[1], dict):  # NetworkX's nodes(data=True)
        node = node[1] | {"id": node[0]}
    fields = _fields(node) if isinstance(node, dict) else {"id": node}
    key = key_of(
        next((fields[name] for name in ("id", "key", "name", "label") if name in fields), number),
        _line_of(node),
    )
    draft.vertex(key, _line_of(node))
    for part in (fields, *fields.values()):  # some writers nest the attributes
        draft.drop_vertex_data(part if isinstance(part, dict) else ())
    label = fields.get("label", fields.get("name"))
    draft.labels[key] = str(label) if isinstance(label, str | int) else ""
    draft.place(key, fields.get("x"), fields.get("y"))
    return key


def _link_ends(link: Any, number: int, draft: Draft) -> tuple[str, str]:
    if isinstance(link, list) and 2 <= len(link) <= 3:
        draft.weighted |= len(link) > 2
        return key_of(link[0], _line_of(link)), key_of(link[1], _line_of(link))
    fields = _fields(link) if isinstance(link, dict) else {}
    draft.weighted |= "weight" in fields or "value" in fields
    for names in _ENDS:
        if all(fields.get(name) is not None for name in names):
            u, v = (
                key_of(
                    end.get("id") if isinstance(end := fields[name], dict) else end, getattr(link, "line", 1)
                )
                for name in names
            )
            return u, v
    raise at(_line_of(link), f"Link {number} has no “source” and “target”: {quote(link)}.")


def _add_neighbors(lists: dict[str, Any], draft: Draft) -> None:
    line = _line_of(lists)
    for key, around in lists.items():
        if not isinstance(around, list | dict):
            expected = "expected “nodes” and “links”, or lists of neighbours"
            raise at(line, f"{expected}, but {quote(key)} is {quote(around)}.")
        draft.vertex(key_of(key), _line_of(around, lists))
    if not lists:
        raise at(line, NOTHING.lower())
    draft.confirm("format", "neighbors")
    draft.note("Read as each vertex with its list of neighbours.")
    for key, around in lists.items():
        line = _line_of(around, lists)
        draft.weighted |= isinstance(around, dict) and any(around.values())
        for neighbor in around:
            if isinstance(around, dict) and _means_no_edge(around[neighbor], draft):
                draft.vertex(key_of(neighbor), line)
                continue
            if (
                isinstance(neighbor, list)
                and len(neighbor) == 2
                and key_of(neighbor, line) not in draft.index
            ):
                neighbor, draft.weighted = neighbor[0], True
            draft.edge(key_of(key), key_of(neighbor, line), line)


def _means_no_edge(weight: Any, draft: Draft) -> bool:
    if not isinstance(weight, str | int | float) or weight == "None" or cell_value(str(weight)) != 0:
        return False
    return draft.decide("zeros", "Does 0 mean no edge?", "no edge", "an edge of weight 0", -SLIGHT)

"""Tables held in dictionaries, in the ways that pandas' `to_json` and `to_dict` lay them out."""

from typing import Any

from mkcs_core.graphs.files.draft import CLEAR, SLIGHT, STRONG, Draft
from mkcs_core.graphs.files.tables.cells import Row, counts_up
from mkcs_core.graphs.files.tables.headers import FIRST_COLUMNS, named_columns

Table = list[list[Any]]

_ORIENTATIONS = {
    "columns": "the columns of a table",
    "index": "the rows of a table",
    "neighbors": "vertices, with their neighbours",
}


def table_of_records(records: list[dict[str, Any]]) -> Table | None:
    titles = list(records[0])
    if len(titles) < 2 or not _is_flat(records[0]) or any(list(record) != titles for record in records):
        return None
    rows = [list(record.values()) for record in records]
    is_matrix = len(titles) == len(rows) and all(row[i] in (0, "0", "0.0") for i, row in enumerate(rows))
    return _framed(titles, titles if is_matrix else range(len(rows)), rows)


def table_of_dictionary(value: dict[str, Any], draft: Draft) -> Table | None:
    """None unless the keys stand for a table's columns or rows."""
    if isinstance(value.get("columns"), list) and isinstance(rows := value.get("data"), list):
        index = value["index"] if isinstance(value.get("index"), list) else range(len(rows))
        fits = len(index) == len(rows) and all(isinstance(row, list) for row in rows)
        return _framed(value["columns"], index, rows) if fits else None
    keys, parts = list(value), list(value.values())
    if len(keys) < 2:
        return None
    if all(isinstance(part, list) and len(part) == len(parts[0]) for part in parts):
        inner, doubts = [str(i) for i in range(len(parts[0]))], _doubts_of_lists(keys, parts)
    elif all(isinstance(part, dict) and part.keys() == parts[0].keys() and _is_flat(part) for part in parts):
        inner = list(parts[0])
        parts, doubts = [[part[key] for key in inner] for part in parts], _doubts_of_dictionaries(keys, inner)
    else:
        return None
    if len(doubts) < 2 or not inner:
        return None
    orient = draft.choose("orient", "What do the keys stand for?", _ORIENTATIONS, doubts)
    if orient == "columns":
        return _framed(keys, inner, [list(row) for row in zip(*parts, strict=True)])
    return _framed(inner, keys, parts) if orient == "index" else None


def _doubts_of_lists(keys: list[str], lists: list[list[Any]]) -> dict[str, float]:
    if _name_ends(keys):
        return {"columns": 0, "neighbors": STRONG}
    names = [[str(name) for name in part] for part in lists]
    repeats = any(len(set(part)) < len(part) for part in names)
    recur = any(key in part for key in keys for part in names)
    if len(keys) > 3 or len(names[0]) < 3 or (recur and not repeats):
        return {}
    return {"columns": SLIGHT, "neighbors": STRONG * repeats}


def _doubts_of_dictionaries(keys: list[str], inner: list[str]) -> dict[str, float]:
    """As neighbours, equal keys everywhere would make a complete bipartite graph, or loops."""
    doubts = {"neighbors": STRONG if set(keys) & set(inner) else 2 * CLEAR}
    if set(keys) == set(inner) and len(keys) > 3:
        return doubts | {"columns": 0}
    for orient, titles, index in (("columns", keys, inner), ("index", inner, keys)):
        if set(keys) == set(inner):
            doubts[orient] = 0
        elif all(map(str.isdigit, index)) and 2 <= len(titles) <= (
            50 if _name_ends(titles) else FIRST_COLUMNS
        ):
            numbered = all(map(str.isdigit, titles))
            sure = _name_ends(titles) or index[0] == "0"
            doubts[orient] = CLEAR * (not sure) + STRONG * (numbered and len(titles) > len(index))
            doubts[orient] += STRONG * (numbered and not counts_up(titles))
    return doubts


def _name_ends(titles: list[str]) -> bool:
    return max(map(len, titles)) > 1 and bool(named_columns([Row(1, titles)]))


def _is_flat(cells: dict[str, Any]) -> bool:
    return not any(isinstance(cell, dict) for cell in cells.values())


def _framed(titles: list[Any], index: Any, rows: Table) -> Table:
    return [["", *titles], *([name, *row] for name, row in zip(index, rows, strict=True))]

"""Read a graph from a file or pasted text, in whichever format it is."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mkcs_core import limits
from mkcs_core.errors import InputError
from mkcs_core.graphs.files import (
    brackets,
    dot,
    gml,
    graph6,
    markup,
    nested,
    numbered,
    pajek,
    spreadsheet,
    table,
)
from mkcs_core.graphs.files.decoding import check_file_size, decode, plain_lines, unpack
from mkcs_core.graphs.files.draft import NOTHING, Choice, Draft, quote
from mkcs_core.graphs.graph import Graph


@dataclass(frozen=True)
class Format:
    """`recognize` and `read` take bytes if the format is `binary`, and text otherwise."""

    title: str
    read: Callable[[Any, Draft], None]
    recognize: Callable[[Any], bool] = lambda content: False
    suffixes: tuple[str, ...] = ()
    binary: bool = False


# The first format that recognises the content wins; failing that, the suffix; failing that, it is a table.
FORMATS = {
    "xlsx": Format("Excel workbook", spreadsheet.read_spreadsheet, spreadsheet.is_zip, binary=True),
    "dimacs-binary": Format(
        "binary DIMACS", numbered.read_binary_dimacs, numbered.is_binary_dimacs, binary=True
    ),
    "gexf": Format("GEXF", markup.read_markup, markup.is_gexf, (".gexf",)),
    "graphml": Format("GraphML", markup.read_markup, markup.is_graphml, (".graphml", ".xml")),
    "matrix-market": Format(
        "Matrix Market", numbered.read_matrix_market, numbered.is_matrix_market, (".mtx",)
    ),
    "json": Format("JSON", nested.read_json, nested.is_json),
    "dot": Format("DOT", dot.read_dot, dot.is_dot, (".dot", ".gv")),
    "pajek": Format("Pajek", pajek.read_pajek, pajek.is_pajek, (".net", ".paj")),
    "dimacs": Format(
        "DIMACS", numbered.read_dimacs, numbered.is_dimacs, (".col", ".clq", ".dimacs", ".gph", ".gr")
    ),
    "gml": Format("GML", gml.read_gml, gml.is_gml, (".gml",)),
    "graph6": Format("graph6", graph6.read_graph6, graph6.is_graph6, (".g6", ".s6")),
    "python": Format("Python list or dictionary", brackets.read_bracketed, brackets.is_bracketed, (".json",)),
    "metis": Format("METIS", numbered.read_metis, numbered.is_metis, (".graph", ".metis")),
    "edges": Format("edge list", table.read_table),
    "matrix": Format("adjacency matrix", table.read_table),
    "neighbors": Format("lists of neighbours", table.read_table, suffixes=(".adjlist",)),
    "gset": Format("Gset", table.read_table),
}
ANSWER_KEYS = (
    *("format", "encoding", "sheet", "graph", "separator", "comments"),
    *("title", "header", "columns", "weights", "missing", "merge"),
)

Answers = Mapping[str, str] | Iterable[tuple[str, str]]


@dataclass(frozen=True)
class Reading:
    """A graph, what was merged, dropped or assumed on the way, and the `choices` that were open."""

    graph: Graph
    format: str
    notes: tuple[str, ...]
    choices: tuple[Choice, ...]


def read_graph(path: str | os.PathLike[str], answers: Answers = ()) -> Reading:
    """Read a graph file. See `parse_graph`."""
    with Path(path).open("rb") as file:
        return parse_graph(file.read(limits.MAX_FILE_BYTES + 1), Path(path).name, answers)


def parse_graph(content: bytes | str, filename: str = "", answers: Answers = ()) -> Reading:
    """Read a graph in any of `FORMATS` as a simple undirected one.

    `answers` settles the `choices` of an earlier reading by their keys; "format" may always be given.

    >>> reading = parse_graph("a-b, b-c, c-b")
    >>> reading.graph.labels, reading.notes
    (('a', 'b', 'c'), ('Merged 1 edge listed again, in the same or the other direction.',))
    """
    draft = Draft(dict(answers))
    _check_answers(draft.answers)
    check_file_size(len(content))
    name = draft.answers.get("format")
    data = unpack(content) if isinstance(content, bytes) else b""
    if not name or name in table.LAYOUTS:
        name = _recognized(data, binary=True) or name
    if name and FORMATS[name].binary:
        draft.format = name
        FORMATS[name].read(data, draft)
    else:
        text = plain_lines(content if isinstance(content, str) else decode(data, draft))
        if not text.strip():
            raise InputError(NOTHING)
        if name in table.LAYOUTS and brackets.is_bracketed(text) and text.rstrip(" \n,;")[-1:] in ")]}":
            name = "python"
        name = name or _recognized(text, binary=False) or _by_suffix(filename)
        if name == "neighbors":
            draft.answers = {**draft.answers, "format": name}
        draft.format = name or ""
        FORMATS[name or "edges"].read(text, draft)
    graph = draft.finish()
    return Reading(graph, draft.format, tuple(draft.notes), tuple(draft.choices))


def _check_answers(answers: Mapping[str, str]) -> None:
    for key in answers:
        if key not in ANSWER_KEYS:
            raise InputError(
                f"There is no question {quote(key)} about a file; there are {', '.join(ANSWER_KEYS)}."
            )
    if answers.get("format", "edges") not in FORMATS:
        raise InputError(f"There is no format {quote(answers['format'])}; there are {', '.join(FORMATS)}.")


def _recognized(content: bytes | str, *, binary: bool) -> str | None:
    return next(
        (name for name, kind in FORMATS.items() if kind.binary == binary and kind.recognize(content)), None
    )


def _by_suffix(filename: str) -> str | None:
    plain = filename.lower().removesuffix(".gz")
    return next((name for name, kind in FORMATS.items() if plain.endswith(kind.suffixes)), None)

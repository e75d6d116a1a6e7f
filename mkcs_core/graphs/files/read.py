"""Read a graph from a file or pasted text, in whichever format it is."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mkcs_core import limits
from mkcs_core.errors import InputError
from mkcs_core.files.size import check_file_size
from mkcs_core.files.workbook import is_zip
from mkcs_core.graphs.files.draft import NOTHING, Choice, Draft, quote
from mkcs_core.graphs.files.formats import (
    dimacs,
    dot,
    gml,
    graph6,
    graphml_gexf,
    json_values,
    matrix_market,
    metis,
    pajek,
    python_literals,
    spreadsheet,
)
from mkcs_core.graphs.files.plain_text import decode_graph_text, gunzip, plain_lines
from mkcs_core.graphs.files.tables import layouts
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
    "xlsx": Format("Excel workbook", spreadsheet.read_spreadsheet, is_zip, binary=True),
    "dimacs-binary": Format("binary DIMACS", dimacs.read_binary_dimacs, dimacs.is_binary_dimacs, binary=True),
    "gexf": Format("GEXF", graphml_gexf.read_markup, graphml_gexf.is_gexf, (".gexf",)),
    "graphml": Format("GraphML", graphml_gexf.read_markup, graphml_gexf.is_graphml, (".graphml", ".xml")),
    "matrix-market": Format(
        "Matrix Market", matrix_market.read_matrix_market, matrix_market.is_matrix_market, (".mtx",)
    ),
    "json": Format("JSON", json_values.read_json, json_values.is_json),
    "dot": Format("DOT", dot.read_dot, dot.is_dot, (".dot", ".gv")),
    "pajek": Format("Pajek", pajek.read_pajek, pajek.is_pajek, (".net", ".paj")),
    "dimacs": Format(
        "DIMACS", dimacs.read_dimacs, dimacs.is_dimacs, (".col", ".clq", ".dimacs", ".gph", ".gr")
    ),
    "gml": Format("GML", gml.read_gml, gml.is_gml, (".gml",)),
    "graph6": Format("graph6", graph6.read_graph6, graph6.is_graph6, (".g6", ".s6")),
    "python": Format(
        "Python list or dictionary", python_literals.read_bracketed, python_literals.is_bracketed, (".json",)
    ),
    "metis": Format("METIS", metis.read_metis, metis.is_metis, (".graph", ".metis")),
    "edges": Format("edge list", layouts.read_table),
    "matrix": Format("adjacency matrix", layouts.read_table),
    "neighbors": Format("lists of neighbours", layouts.read_table, suffixes=(".adjlist",)),
    "gset": Format("Gset", layouts.read_table),
}
ANSWER_KEYS = (
    *("format", "encoding", "sheet", "graph", "separator", "comments"),
    *("title", "header", "columns", "weights", "missing", "merge"),
)

Answers = Mapping[str, str] | Iterable[tuple[str, str]]


@dataclass(frozen=True)
class ParsedGraph:
    """A graph, what was merged, dropped or assumed on the way, and the `choices` that were open."""

    graph: Graph
    format: str
    notes: tuple[str, ...]
    choices: tuple[Choice, ...]


def read_graph(path: str | os.PathLike[str], answers: Answers = ()) -> ParsedGraph:
    """Read a graph file. See `parse_graph`."""
    with Path(path).open("rb") as file:
        return parse_graph(file.read(limits.MAX_FILE_BYTES + 1), Path(path).name, answers)


def parse_graph(content: bytes | str, filename: str = "", answers: Answers = ()) -> ParsedGraph:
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
    data = gunzip(content) if isinstance(content, bytes) else b""
    if not name or name in layouts.LAYOUTS:
        name = _recognized(data, binary=True) or name
    if name and FORMATS[name].binary:
        draft.format = name
        FORMATS[name].read(data, draft)
    else:
        text = plain_lines(content if isinstance(content, str) else decode_graph_text(data, draft))
        if not text.strip():
            raise InputError(NOTHING)
        if (
            name in layouts.LAYOUTS
            and python_literals.is_bracketed(text)
            and text.rstrip(" \n,;")[-1:] in ")]}"
        ):
            name = "python"
        name = name or _recognized(text, binary=False) or _by_suffix(filename)
        if name == "neighbors":
            draft.answers = {**draft.answers, "format": name}
        draft.format = name or ""
        FORMATS[name or "edges"].read(text, draft)
    graph = draft.finish()
    return ParsedGraph(graph, draft.format, tuple(draft.notes), tuple(draft.choices))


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

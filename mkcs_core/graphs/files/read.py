"""Read a graph from a file or pasted text, in whichever format it is."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from mkcs_core import limits
from mkcs_core.checks import check_type, shown
from mkcs_core.errors import InputError
from mkcs_core.files.compression import gunzip
from mkcs_core.files.size import check_file_size
from mkcs_core.files.workbook import is_zip
from mkcs_core.graphs.files.draft import NOTHING, Choice, Draft, quote
from mkcs_core.graphs.files.formats import (
    dimacs,
    dot,
    gdf,
    gml,
    graph6,
    graphml_gexf,
    json_values,
    lgl,
    mathematica,
    matrix_market,
    metis,
    pajek,
    python_literals,
    spreadsheet,
    tgf,
)
from mkcs_core.graphs.files.plain_text import decode_graph_text, plain_lines, refuse_other_formats
from mkcs_core.graphs.files.tables import layouts
from mkcs_core.graphs.files.weighing import Rival, weigh
from mkcs_core.graphs.graph import Graph
from mkcs_core.wording import counted


@dataclass(frozen=True)
class Format:
    """`recognize` and `read` take bytes if the format is `binary`, and text otherwise."""

    title: str
    read: Callable[[Any, Draft], None]
    recognize: Callable[[Any], bool] = lambda content: False
    suffixes: tuple[str, ...] = ()
    binary: bool = False


# These formats announce themselves, or else the suffix does. Other text is a table, whose layout is weighed.
FORMATS = {
    "xlsx": Format("Excel workbook", spreadsheet.read_spreadsheet, is_zip, binary=True),
    "dimacs-binary": Format("binary DIMACS", dimacs.read_binary_dimacs, dimacs.is_binary_dimacs, binary=True),
    "gexf": Format("GEXF", graphml_gexf.read_markup, graphml_gexf.is_gexf, (".gexf",)),
    "xgmml": Format("XGMML", graphml_gexf.read_markup, graphml_gexf.is_xgmml, (".xgmml",)),
    "graphml": Format("GraphML", graphml_gexf.read_markup, graphml_gexf.is_graphml, (".graphml", ".xml")),
    "matrix-market": Format(
        "Matrix Market", matrix_market.read_matrix_market, matrix_market.is_matrix_market, (".mtx",)
    ),
    "json": Format("JSON", json_values.read_json, json_values.is_json),
    "mathematica": Format("Mathematica", mathematica.read_mathematica, mathematica.is_mathematica),
    "gdf": Format("GDF", gdf.read_gdf, gdf.is_gdf, (".gdf",)),
    "tgf": Format("Trivial Graph Format", tgf.read_tgf, tgf.is_tgf, (".tgf",)),
    "lgl": Format("LGL", lgl.read_lgl, lgl.is_lgl, (".lgl",)),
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
    **{name: Format(layout.title, layouts.read_table) for name, layout in layouts.LAYOUTS.items()},
}
_YES_OR_NO = ("comments", "title", "header", "weights", "missing", "merge", "tuples", "lists", "zeros")
ANSWER_KEYS = ("format", "encoding", "sheet", "graph", "separator", "orient", "columns", *_YES_OR_NO)

Answers = Mapping[str, str] | Iterable[tuple[str, str]]


@dataclass(frozen=True, repr=False)
class ParsedGraph:
    """What `read_graph` and `parse_graph` give.

    Attributes
    ----------
    graph : Graph
    format : str
    notes : tuple of str
        What was merged, dropped or assumed.
    choices : tuple of Choice
        The points at which the file can be read in several ways.
    rivals : tuple of Rival
        The graphs that other answers to those choices give, likeliest first.
    doubt : str
        Why `graph` may not be the graph that was meant; empty if nothing suggests that.
    """

    graph: Graph
    format: str
    notes: tuple[str, ...]
    choices: tuple[Choice, ...]
    rivals: tuple[Rival, ...] = ()
    doubt: str = ""

    def __repr__(self) -> str:
        remarks = f"{counted(len(self.notes), 'note')}, {counted(len(self.choices), 'open choice')}"
        doubtful = "; doubtful" if self.doubt else ""
        return f"<ParsedGraph: {graph_size(self.graph)}, read as {self.format}; {remarks}{doubtful}>"


def read_graph(path: str | os.PathLike[str], answers: Answers = ()) -> ParsedGraph:
    """Read a file in any common format as a simple undirected graph. The content decides the format.

    Parameters
    ----------
    path : str or os.PathLike
        The file, which may be compressed with gzip.
    answers : mapping, optional
        Settles the `choices` of an earlier reading by their keys, such as {"header": "no"}. Each answer
        takes effect or is refused.

    Returns
    -------
    ParsedGraph
        The `graph`, with `notes` on what was merged, dropped or assumed.

    Raises
    ------
    InputError
        If the file holds no graph, or an answer does not suit it.
    OSError
        If the file cannot be opened.

    Examples
    --------
    >>> from pathlib import Path
    >>> from mkcs_core import read_graph
    >>> _ = Path("roads.csv").write_text("from,to\\nLeeds,York\\nYork,Hull")
    >>> read_graph("roads.csv").graph.labels
    ('Leeds', 'York', 'Hull')
    """
    check_type("The path", path, str | os.PathLike, "text or a Path")
    with Path(path).open("rb") as file:
        return parse_graph(file.read(limits.MAX_FILE_BYTES + 1), Path(path).name, answers)


def parse_graph(content: bytes | str, filename: str = "", answers: Answers = ()) -> ParsedGraph:
    """Read text or bytes in any common format as a simple undirected graph.

    Parameters
    ----------
    content : bytes or str
        What a file would hold.
    filename : str, optional
        Its suffix helps where the content leaves the format open.
    answers : mapping, optional
        Settles the `choices` of an earlier reading by their keys, such as {"header": "no"}. Each answer
        takes effect or is refused.

    Returns
    -------
    ParsedGraph
        The `graph`, with `notes` on what was merged, dropped or assumed.

    Raises
    ------
    InputError
        If the content holds no graph, or an answer does not suit it.

    Examples
    --------
    >>> from mkcs_core import parse_graph
    >>> reading = parse_graph("a-b, b-c, c-b")
    >>> reading.graph.labels, reading.notes
    (('a', 'b', 'c'), ('Merged 1 edge listed again, in the same or the other direction.',))
    """
    check_type("The content", content, bytes | str, "text or bytes")
    check_type("The file name", filename, str, "text")
    try:
        answers = dict(answers)
    except (TypeError, ValueError):
        raise InputError(f"The answers must map questions to values, not {shown(answers)}.") from None
    _check_answers(answers)
    check_file_size(len(content))
    # A layout is a question for the table's reader, even inside a workbook or a Python list.
    is_layout = answers.get("format") in layouts.LAYOUTS
    name = None if is_layout else answers.pop("format", None)
    start = Draft(answers, Path(filename.lower().removesuffix(".gz")).suffix)
    content = gunzip(content, limits.MAX_FILE_BYTES) if isinstance(content, bytes) else content
    name = name or _recognized(content, binary=True)
    if name and FORMATS[name].binary:
        content = content if isinstance(content, bytes) else b""
    else:
        content = plain_lines(content if isinstance(content, str) else decode_graph_text(content, start))
        if not content.strip():
            raise InputError(NOTHING)
        name = name or (_holder_of_rows(content) if is_layout else _text_format(content, start.suffix))
    start.format = name or ""
    best = weigh(partial(FORMATS[name or "edges"].read, content), start, len(content))
    notes, doubt = tuple(best.draft.notes), best.draft.warning
    if not doubt and (rival := next((rival for rival in best.rivals if rival.key not in answers), None)):
        doubt = f"The file can also be read as another graph, of {graph_size(rival.graph)}."
    return ParsedGraph(best.graph, best.draft.format, notes, best.choices, best.rivals, doubt)


def graph_size(graph: Graph) -> str:
    return f"{counted(graph.n, 'vertex', 'vertices')} and {counted(len(graph.edges), 'edge')}"


def _check_answers(answers: Mapping[str, str]) -> None:
    for key, value in answers.items():
        check_type(f"The answer to {shown(key)}", value, str, "text")
        if key in _YES_OR_NO and value not in ("yes", "no"):
            raise InputError(f"Here {key} must be yes or no, not {quote(value)}.")
        if key not in ANSWER_KEYS:
            raise InputError(
                f"There is no question {quote(key)} about a file; there are {', '.join(ANSWER_KEYS)}."
            )
    if answers.get("format", "edges") not in FORMATS:
        raise InputError(f"There is no format {quote(answers['format'])}; there are {', '.join(FORMATS)}.")


def _recognized(content: bytes | str, *, binary: bool) -> str | None:
    if binary != isinstance(content, bytes):
        return None
    return next(
        (name for name, kind in FORMATS.items() if kind.binary == binary and kind.recognize(content)), None
    )


def _text_format(text: str, suffix: str) -> str | None:
    refuse_other_formats(text)
    by_suffix = next((name for name, kind in FORMATS.items() if suffix in kind.suffixes), None)
    return _recognized(text, binary=False) or by_suffix


def _holder_of_rows(text: str) -> str | None:
    """The format of a text for which a layout was asked, unless it is to be read as a plain table."""
    name = _recognized(text, binary=False)
    is_closed = text.rstrip(" \n,;")[-1:] in ")]}"
    return (
        name
        if name in ("json", "mathematica", "graphml", "gexf") or (name == "python" and is_closed)
        else None
    )

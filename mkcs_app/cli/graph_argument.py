"""The GRAPH argument: a name, a file, or `-` for standard input."""

import argparse
import sys
from pathlib import Path

from mkcs_app.cli.output import note
from mkcs_core import limits
from mkcs_core.errors import InputError
from mkcs_core.graphs.files.read import ParsedGraph, graph_size, parse_graph, read_graph
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_from_name, is_graph_name


def add_graph_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "graph",
        metavar="GRAPH",
        help="a file, - for standard input, or a name such as petersen, cycle:5 or gnp:8:0.5:3",
    )
    parser.add_argument(
        "--read",
        action="append",
        default=[],
        type=_answer,
        metavar="KEY=VALUE",
        help="how to read a file that can be read in two ways, such as header=no or format=matrix",
    )


def graph_from_arguments(args: argparse.Namespace) -> Graph:
    """The graph, with what was assumed about it noted on standard error."""
    reading = reading_from_arguments(args)
    for line in reading_notes(reading):
        note(f"note: {line}")
    if reading.doubt:
        note("warning: the reading is doubtful; the result below is for the reading taken.")
    return reading.graph


def reading_from_arguments(args: argparse.Namespace) -> ParsedGraph:
    """The reading, whose doubt stays in `args` for `with_doubt`."""
    reading = _reading(args)
    args.reading_doubt = reading.doubt
    return reading


def _reading(args: argparse.Namespace) -> ParsedGraph:
    """A name wins over a file called the same, so that a script means one thing in every folder."""
    word = args.graph
    if word == "-":
        return parse_graph(sys.stdin.buffer.read(limits.MAX_FILE_BYTES + 1), answers=args.read)
    if is_graph_name(word):
        return _named(word, args.read)
    try:
        return read_graph(word, args.read)
    except InputError as error:
        raise type(error)(f"{word}: {error}") from error
    except OSError as error:
        if not isinstance(error, IsADirectoryError | PermissionError) and _is_meant_as_name(word):
            return _named(word, args.read)
        raise InputError(f"Cannot read {word}: {error.strerror}.") from error


def reading_notes(reading: ParsedGraph) -> list[str]:
    """The notes, and last each open choice: what the other way gives, and the option that takes it."""
    lines = list(reading.notes)
    for choice in reading.choices:
        others = [value for value, _ in choice.options if value != choice.chosen]
        shown = "|".join(others if len(others) <= 10 else [*others[:2], "…", others[-1]])
        rival = next((rival for rival in reading.rivals if rival.key == choice.key), None)
        compared = ""
        if rival:
            other = dict(choice.options)[rival.value]
            compared = f" That gives {graph_size(reading.graph)}; as {other}, {graph_size(rival.graph)}."
        lines.append(f"{choice}{compared} Otherwise: --read {choice.key}={shown}")
    return lines


def _named(name: str, answers: list[tuple[str, str]]) -> ParsedGraph:
    graph = graph_from_name(name)
    if answers:
        raise InputError(f"--read applies to files, and {name} is a graph's name; write ./{name} for a file.")
    return ParsedGraph(graph, "name", (), ())


def _is_meant_as_name(word: str) -> bool:
    kind = word.split(":")[0]
    return "." not in kind and Path(word).name == word


def _answer(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"must be KEY=VALUE, such as header=no, not {text!r}")
    return key, value

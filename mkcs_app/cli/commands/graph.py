"""Read or generate a graph, and report its size and whatever was merged, dropped or assumed.

presets:
  pentagon triangle paw petersen utility cube wheel moser groetzsch australia sudoku queens decoy
families:
  path:N cycle:N complete:N empty:N pendant:N grid:ROWS:COLUMNS gnp:N:P:SEED
  regular:N:DEGREE:SEED bipartite:LEFT:RIGHT:P:SEED disk:N:RANGE:SEED
files:
  edge lists, CSV, matrices, DIMACS, PACE, Gset, METIS, GraphML, GEXF, GML, Matrix Market,
  Pajek, DOT, graph6, TGF, SIF, XGMML, GDF, LGL, JSON, .xlsx, and what Python, R and Mathematica print

examples:
  mkcs graph network.csv --read header=no
  mkcs graph petersen --export petersen.graphml
  mkcs graph petersen -k 3 --export petersen.svg
"""

import argparse
from dataclasses import asdict
from pathlib import Path

from mkcs_app.cli.graph_argument import add_graph_argument, reading_from_arguments, reading_notes
from mkcs_app.cli.output import ConsoleProgress, Report, check_output_paths
from mkcs_app.reports.graph_exports import EXPORTS
from mkcs_core.errors import InputError
from mkcs_core.exact.solve import solve
from mkcs_core.graphs.files.read import FORMATS
from mkcs_core.graphs.graph import Graph
from mkcs_core.wording import counted

_SHOWN_LABELS = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_argument(parser)
    parser.add_argument(
        "--export", type=Path, metavar="FILE", help=f"write the graph as {', '.join(EXPORTS)}"
    )
    parser.add_argument("-k", type=int, help="colour an exported .svg with this many colours")


def run(args: argparse.Namespace) -> Report:
    if args.export and args.export.suffix.lower() not in EXPORTS:
        raise InputError(
            f"The name after --export must end in one of {', '.join(EXPORTS)}, not {args.export.name!r}."
        )
    if args.k is not None and not (args.export and args.export.suffix.lower() == ".svg"):
        raise InputError("-k colours a picture, so it needs --export FILE.svg. For α_k, use mkcs solve.")
    check_output_paths(args.export)
    reading = reading_from_arguments(args)
    graph, notes = reading.graph, reading_notes(reading)
    if args.export:
        notes += _export(graph, args.export, args.k)
    source = f", read as {FORMATS[reading.format].title}" if reading.format in FORMATS else ""
    more = ", …" if graph.n > _SHOWN_LABELS else ""
    lines = [
        f"{counted(graph.n, 'vertex', 'vertices')}, {counted(len(graph.edges), 'edge')}{source}",
        f"labels: {', '.join(graph.labels[:_SHOWN_LABELS])}{more}",
        *(f"note: {note}" for note in notes),
    ]
    data = {
        "vertices": graph.n,
        "edges": len(graph.edges),
        "labels": graph.labels,
        "notes": notes,
        "format": reading.format,
        "choices": [asdict(choice) | {"options": dict(choice.options)} for choice in reading.choices],
        "rivals": [
            {
                "key": rival.key,
                "value": rival.value,
                "vertices": rival.graph.n,
                "edges": len(rival.graph.edges),
            }
            for rival in reading.rivals
        ],
    }
    return Report(data, "\n".join(lines))


def _export(graph: Graph, path: Path, k: int | None) -> list[str]:
    solution = None if k is None else solve(graph, k, progress=ConsoleProgress())
    text = EXPORTS[path.suffix.lower()].write(graph, solution.colors if solution else None)
    path.write_text(text, encoding="utf-8", newline="\n")
    notes = [f"Wrote {path}{f': {solution}' if solution else ''}."]
    if path.suffix.lower() == ".csv" and (isolated := graph.neighbors.count(())):
        notes.append(f"CSV leaves out {counted(isolated, 'isolated vertex', 'isolated vertices')}.")
    return notes

"""Find α_k, the most vertices that k colours can properly colour, and a colouring that reaches it.

No QUBO is involved. If the time runs out before a proof, the result is the best colouring found and
an upper bound.

examples:
  mkcs solve petersen -k 2
  mkcs solve network.graphml -k 3 --time-limit 60 --json
"""

import argparse

from mkcs_app.cli.arguments import add_color_count, add_time_limit
from mkcs_app.cli.graph_argument import add_graph_argument, graph_from_arguments
from mkcs_app.cli.output import ConsoleProgress, Report
from mkcs_core import limits
from mkcs_core.exact.solve import solve

_SHOWN_LABELS = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_argument(parser)
    add_color_count(parser)
    add_time_limit(parser.add_argument, limits.SOLVE_SECONDS, "to search before settling for bounds")


def run(args: argparse.Namespace) -> Report:
    graph = graph_from_arguments(args)
    solution = solve(graph, args.k, time_limit=args.time_limit, progress=ConsoleProgress())
    lines = [f"{solution} (k = {args.k}, n = {graph.n}; bound from {solution.method})"]
    for color in (*range(1, args.k + 1), 0):
        labels = [label for label, held in zip(graph.labels, solution.colors, strict=True) if held == color]
        if labels:
            more = f" and {len(labels) - _SHOWN_LABELS} more" if len(labels) > _SHOWN_LABELS else ""
            lines.append(
                f"{f'colour {color}' if color else 'left out'}: {', '.join(labels[:_SHOWN_LABELS])}{more}"
            )
    data = {
        "k": args.k,
        "vertices": graph.n,
        "alpha": solution.alpha,
        "bound": solution.bound,
        "proved": solution.proved,
        "coloring": solution.coloring,
        "seconds": solution.seconds,
    }
    return Report(data, "\n".join(lines))

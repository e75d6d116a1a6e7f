"""Arguments that several commands share."""

import argparse
import math
from collections.abc import Callable

from mkcs_app.cli.graph_argument import add_graph_argument, graph_from_arguments
from mkcs_core.problem import Problem


def add_color_count(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-k", type=int, default=2, help="number of colours (default 2)")


def add_problem_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_argument(parser)
    add_color_count(parser)
    parser.add_argument(
        "--form",
        default="nonlinear",
        help='nonlinear (the default), linear, or an edge and a vertex formula, such as "x*y; (m-1)^2"',
    )
    parser.add_argument("--c1", default="2", metavar="X", help="edge penalty, such as 1.5 or 2/3 (default 2)")
    parser.add_argument("--c2", default="2", metavar="Y", help="colour penalty (default 2)")


def add_time_limit(add: Callable[..., object], default: float, purpose: str) -> None:
    """`add` is the `add_argument` of a parser or of a group."""
    text = f"seconds {purpose} (default %(default)g)"
    add("--time-limit", type=positive_number, default=default, metavar="S", help=text)


def problem_from_arguments(args: argparse.Namespace) -> Problem:
    return Problem(graph_from_arguments(args), args.k, args.form, c1=args.c1, c2=args.c2)


def positive_number(text: str) -> float:
    """An argparse type for times and other sizes."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"must be a positive number, not {text!r}")
    return value

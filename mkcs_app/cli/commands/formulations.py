"""Compare QUBOs on one graph: four for maximum clique, maximum cut, stable set, and the L-QUBO at
Lasserre's generic penalty and at the paper's sharp one.

example:
  mkcs formulations petersen

--json has a list, formulations, whose entries have these keys:
  name, problem          such as clique-unit; the L-QUBOs' problem is stable-set at k = 1, and else
                         colorable-subgraph
  variables, couplers    the numbers of variables and of quadratic terms
  coefficient_range      the least and greatest nonzero entry of the upper-triangular matrix
  value, proved          the optimum as a positive size; a lower bound if the time ran out
  enumerated             whether every state was scored; if not, a false optimum may be missed
  solution               label to colours; a chosen vertex, or one on the far side of a cut, holds [1]
  false_optimum          a state of the least energy that breaks a constraint, or null
"""

import argparse
from typing import Any

from mkcs_app.cli.arguments import add_time_limit
from mkcs_app.cli.graph_argument import add_graph_argument, graph_from_arguments
from mkcs_app.cli.output import ConsoleProgress, Report
from mkcs_app.cli.text_table import text_table
from mkcs_core import limits
from mkcs_core.formulations.compare import Colors, Comparison, compare_formulations
from mkcs_core.graphs.graph import Graph


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_argument(parser)
    parser.add_argument(
        "-k", type=int, default=1, help="colours in the two L-QUBOs (default 1: a stable set)"
    )
    add_time_limit(parser.add_argument, limits.FORMULATION_SECONDS, "for each problem's proof")


def run(args: argparse.Namespace) -> Report:
    graph = graph_from_arguments(args)
    comparisons = compare_formulations(graph, args.k, time_limit=args.time_limit, progress=ConsoleProgress())
    header = ["formulation", "problem", "variables", "couplers", "coefficients", "optimum", "false optimum"]
    return Report(
        {"k": args.k, "formulations": [_entry(graph, comparison) for comparison in comparisons]},
        text_table([header, *map(_text_row, comparisons)]),
    )


def _entry(graph: Graph, comparison: Comparison) -> dict[str, Any]:
    def by_label(colors: Colors) -> dict[str, list[int]]:
        return {label: held for label, held in zip(graph.labels, colors, strict=True) if held}

    return {
        "name": comparison.name,
        "problem": comparison.problem,
        "variables": comparison.model.num_variables,
        "couplers": comparison.model.num_interactions,
        "coefficient_range": comparison.coefficient_range,
        "value": comparison.value,
        "proved": comparison.proved,
        "enumerated": comparison.enumerated,
        "solution": by_label(comparison.solution),
        "false_optimum": comparison.false_optimum and by_label(comparison.false_optimum),
    }


def _text_row(comparison: Comparison) -> list[str]:
    low, high = comparison.coefficient_range
    return [
        comparison.name,
        comparison.problem,
        f"{comparison.model.num_variables:,}",
        f"{comparison.model.num_interactions:,}",
        f"{low:,.0f} to {high:,.0f}",
        str(comparison.value) if comparison.proved else f"at least {comparison.value}",
        "yes" if comparison.false_optimum else "no" if comparison.enumerated else "none found",
    ]

"""The GRAPH argument."""

import argparse

from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_from_name


def add_graph_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("graph", metavar="GRAPH", help="a name such as petersen or gnp:8:0.5:3")


def graph_from_arguments(args: argparse.Namespace) -> Graph:
    return graph_from_name(args.graph)

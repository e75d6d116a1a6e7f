"""Graphs by name: presets, and families such as `gnp:8:0.5:3`."""

from dataclasses import replace

import networkx as nx

from mkcs_core.errors import InputError
from mkcs_core.graphs.graph import Graph


def graph_from_name(name: str) -> Graph:
    """The graph that a name stands for. Never reads a file."""
    match name.split(":"):
        case ["petersen"]:
            graph = nx.petersen_graph()
        case ["path", n]:
            graph = nx.path_graph(int(n))
        case ["cycle", n]:
            graph = nx.cycle_graph(int(n))
        case ["complete", n]:
            graph = nx.complete_graph(int(n))
        case ["gnp", n, p, seed]:
            graph = nx.gnp_random_graph(int(n), float(p), seed=int(seed))
        case _:
            raise InputError(f"There is no graph named {name!r}.")
    return replace(Graph.from_networkx(graph), name=name)

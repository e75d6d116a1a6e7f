"""What NetworkX, pandas, NumPy and SciPy write comes back the same, or else is one answer away."""

import networkx as nx
import pytest

from mkcs_core.graphs.files.read import parse_graph
from mkcs_core.graphs.graph import Graph

from .writers import WRITERS, random_graph


def contents(graph):
    return set(graph.labels), {frozenset(graph.labels[v] for v in edge) for edge in graph.edges}


@pytest.mark.parametrize("library", ["networkx", "pandas", "numpy"])
def test_written_graphs_never_differ_silently(library):
    for name, writer in WRITERS.items():
        for names in writer.names if name.startswith(library) else ():
            graph = random_graph(names, seed=name)
            written, expected = writer.write(graph), contents(Graph.from_networkx(writer.kept(graph)))
            reading = parse_graph(written)
            if contents(reading.graph) != expected:
                rival = next((rival for rival in reading.rivals if contents(rival.graph) == expected), None)
                assert rival, (name, written)
                assert rival.key in [choice.key for choice in reading.choices]
                assert contents(parse_graph(written, answers={rival.key: rival.value}).graph) == expected


@pytest.mark.parametrize("names", ["from 0", "from 1", "words", "tuples"])
def test_ordinary_files_raise_no_question(names):
    ordinary = ["networkx adjlist ' '", "networkx multiline ' '", "pandas edgelist csv", "pandas edges csv"]
    ordinary += ["networkx edgelist ' ' True", "networkx weighted edgelist", "pandas edgelist json columns"]
    for seed in range(4):
        graph = random_graph(names, seed)
        for name in ordinary if nx.is_biconnected(graph) and len(graph.edges) > len(graph) else ordinary[:4]:
            assert parse_graph(WRITERS[name].write(graph)).choices == (), (name, seed)

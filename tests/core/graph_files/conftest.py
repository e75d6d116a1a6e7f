import pytest

from mkcs_core.graphs.files.read import parse_graph


@pytest.fixture(scope="session")
def read():
    """Parse, and give the graph as text such as "a-b b-c d", where d is isolated."""

    def run(content, filename="", **answers):
        graph = parse_graph(content, filename, answers).graph
        edges = ["-".join(sorted(graph.labels[v] for v in edge)) for edge in graph.edges]
        alone = [label for label, around in zip(graph.labels, graph.neighbors, strict=True) if not around]
        return " ".join(sorted(edges) + sorted(alone))

    return run

"""A link to a large graph costs the server neither the work nor unbounded memory."""

import gc
import weakref

import pytest

from mkcs_app.jobs import shared
from mkcs_app.jobs.pool import Pool
from mkcs_app.parts.graph import graph_data
from mkcs_app.parts.verdict import _unsearched_map
from mkcs_app.shell.settings.graph_text import graph_from_text, graph_to_text
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs import layout
from mkcs_core.graphs.families import gnp
from mkcs_core.graphs.graph import Graph
from mkcs_core.memory import memory


def test_workers_build_and_lay_out_large_graphs(monkeypatch):
    expected, dense = gnp(400, 0.05, 91), gnp(200, 0.6, 92)
    link, pool = graph_to_text(dense), Pool()
    monkeypatch.setattr(shared, "_pool", pool)
    monkeypatch.setattr(Graph, "__post_init__", lambda graph: pytest.fail("built in the server"))
    monkeypatch.setattr(layout, "_pack", lambda drawings: pytest.fail("laid out in the server"))
    try:
        graph = graph_from_text("gnp:400:0.05:91")
        assert graph == expected and graph.name == "gnp:400:0.05:91"
        assert len(graph_data(graph)["positions"]) == 400
        assert graph_from_text(link) == dense
        with pytest.raises(TooLargeError, match="edges"):
            graph_from_text("complete:2000")
    finally:
        pool.close()


def test_no_cache_pins_graphs_beyond_the_budget(monkeypatch):
    monkeypatch.setattr(memory, "budget_bytes", 3_000_000)
    alive = []
    for seed in range(8):
        graph = graph_from_text(f"gnp:300:0.2:{seed}")  # about 1 MB
        graph_data(graph), _unsearched_map(graph, 2, "nonlinear")
        alive.append(weakref.ref(graph))
    gc.collect()
    assert 1 <= sum(reference() is not None for reference in alive) <= 4

import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.layout import tidy_positions, vertex_positions
from mkcs_core.graphs.names import graph_from_name
from mkcs_core.graphs.presets import PRESETS


def assert_is_drawable(points, gap):
    assert np.min(points) >= 0 and np.max(points) <= 1
    assert pdist(points).min(initial=1) > gap


@given(st.integers(1, 16), st.sampled_from([0, 0.15, 0.4, 0.8, 1]), st.integers(0, 99))
def test_small_graphs_keep_their_vertices_apart(n, p, seed):
    assert_is_drawable(vertex_positions(graph_from_name(f"gnp:{n}:{p}:{seed}")), 0.04)


@pytest.mark.parametrize("name", PRESETS)
def test_presets_keep_their_vertices_apart(name):
    assert_is_drawable(vertex_positions(graph_from_name(name)), 0.1)


@pytest.mark.parametrize(
    "source", [nx.star_graph(600), nx.path_graph(400), nx.gnp_random_graph(400, 0.004, seed=1)]
)
def test_large_graphs_hide_no_vertex(source):
    assert_is_drawable(vertex_positions(Graph.from_networkx(source)), 0.001)


def test_a_cycle_comes_out_round_and_the_same_every_time():
    graph = Graph.from_networkx(nx.cycle_graph([3, 0, 5, 1, 7, 2, 6, 4]))
    points = vertex_positions(graph)
    assert [math.dist(point, (0.5, 0.5)) for point in points] == pytest.approx([0.52] * 8, abs=0.04)
    # CLEAR
    assert vertex_positions(graph) == points


def test_a_graphs_own_positions_stand():
    graph = Graph(("a", "b"), positions=((0.2, 0.3), (0.9, 0.1)))
    assert vertex_positions(graph) == graph.positions != tidy_positions(graph)
    assert vertex_positions(Graph(())) == ()

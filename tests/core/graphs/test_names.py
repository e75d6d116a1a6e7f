import math
from itertools import combinations

import networkx as nx
import pytest

from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.exact.solve import solve
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_from_name, graph_title
from mkcs_core.graphs.presets import PRESETS
from mkcs_core.problem import Problem
from mkcs_core.qubo.penalties.verdict import judge


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("petersen", nx.petersen_graph()),
        ("gnp:30:0.25:7", nx.gnp_random_graph(30, 0.25, seed=7)),
        ("gnp:4:1:0", nx.complete_graph(4)),
        ("path:9", nx.path_graph(9)),
        ("path:0", nx.empty_graph(0)),
        ("cycle:1", nx.empty_graph(1)),
        ("cycle:6", nx.cycle_graph(6)),
        ("complete:5", nx.complete_graph(5)),
        ("empty:3", nx.empty_graph(3)),
        ("pendant:4", nx.lollipop_graph(4, 1)),
        ("grid:3:4", nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 4))),
        ("grid:3:0", nx.empty_graph(0)),
        ("utility", nx.complete_bipartite_graph(3, 3)),
        ("wheel", nx.wheel_graph(6)),
    ],
)
def test_names_give_networkx_graphs(name, source):
    assert graph_from_name(name) == Graph.from_networkx(source)


def test_presets_have_their_structure():
    assert nx.is_isomorphic(graph_from_name("cube").to_networkx(), nx.cubical_graph())
    assert nx.is_isomorphic(graph_from_name("groetzsch").to_networkx(), nx.mycielski_graph(4))
    assert nx.is_isomorphic(graph_from_name("sudoku").to_networkx(), nx.sudoku_graph(2))
    moser = graph_from_name("moser")
    lengths = [math.dist(moser.positions[i], moser.positions[j]) for i, j in moser.edges]
    assert lengths == pytest.approx([lengths[0]] * 11, abs=1e-3)


def test_the_lessons_hold():
    left_out = {
        name: graph_from_name(name).n - solve(name, preset.k).alpha for name, preset in PRESETS.items()
    }
    assert left_out == {
        **dict.fromkeys(("cube", "australia", "sudoku"), 0),
        **dict.fromkeys(("pentagon", "triangle", "paw", "wheel", "moser", "groetzsch"), 1),
        **{"petersen": 3, "utility": 3, "queens": 20, "decoy": 9},
    }
    for name in ("triangle", "paw"):
        preset = PRESETS[name]
        assert judge(Problem(name, preset.k, c1=preset.c1, c2=preset.c2)).on_this_graph == "broken"


@pytest.mark.parametrize(("n", "degree"), [(12, 3), (10, 8), (5, 0), (33, 32)])
def test_regular_graphs(n, degree):
    assert list(map(len, graph_from_name(f"regular:{n}:{degree}:1").neighbors)) == [degree] * n


def test_bipartite_edges_cross_and_follow_the_seed():
    graph = graph_from_name("bipartite:5:7:0.5:1")
    assert graph.n == 12 and graph.edges and all(i < 5 <= j for i, j in graph.edges)
    assert graph != graph_from_name("bipartite:5:7:0.5:2")


def test_access_points_are_joined_within_range():
    graph = graph_from_name("disk:40:0.25:3")
    near = [
        (i, j)
        for i, j in combinations(range(40), 2)
        if math.dist(graph.positions[i], graph.positions[j]) <= 0.25
    ]
    assert (list(graph.edges), graph.radius) == (near, 0.25)


def test_names_are_canonical():
    graph = graph_from_name(" GNP:08:.50:3")
    assert (graph.name, graph_title(graph)) == ("gnp:8:0.5:3", "G(8, 0.5), seed 3")
    tiny = graph_from_name("gnp:5:0.00001:1")
    assert graph_from_name(tiny.name) == tiny


def test_a_graph_goes_by_its_own_title_if_it_has_one():
    assert graph_title(Graph(("a",), title="friends.csv")) == "friends.csv"
    assert graph_title(Graph(("a",))) == "Your graph"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("peterson", "Did you mean petersen"),
        ("graphs/mine.col", "no graph named"),
        ("petersen:3", "no parameters"),
        ("gnp:8:0.5", "gnp:N:P:SEED"),
        ("cycle:-1", "N must be a whole number"),
        ("cycle:²", "N must be a whole number"),
        ("gnp:8:nan:1", "P must be a number"),
        ("gnp:8:1e999:1", "P is inf"),
        ("gnp:8:1.5:1", "the limit is 1"),
        ("regular:5:3:1", "must be even"),
        ("regular:4:4:1", "below 4"),
        ("pendant:0", "at least 1"),
    ],
)
def test_bad_names(name, message):
    with pytest.raises(InputError, match=message):
        graph_from_name(name)


@pytest.mark.parametrize(
    "name",
    [
        "path:1000000000",
        "complete:2000",
        "gnp:2000:0.9:1",
        "grid:2000:2000",
        "bipartite:1000:1000:1:1",
        "regular:2000:900:1",
        "disk:2000:1:1",
    ],
)
def test_huge_names_are_refused(name):
    with pytest.raises(TooLargeError):
        graph_from_name(name)

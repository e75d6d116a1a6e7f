import math
import pickle
import threading
import time
from functools import cache

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.optimum import integer_program
from mkcs_core.errors import InputError
from mkcs_core.exact.backtrack import backtrack
from mkcs_core.exact.cp_sat import BackgroundSolver
from mkcs_core.exact.greedy import bound_by_cliques, color_greedily
from mkcs_core.exact.part import Part, members
from mkcs_core.exact.solve import solve
from mkcs_core.exact.stable_sets import cover_with_stable_sets, largest_stable_set
from mkcs_core.exact.tabu import tabu_search
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_from_name


@cache
def brute_force(graph, k):
    """The largest union of k stable sets, over all subsets of the vertices."""
    stable = [s for s in range(2**graph.n) if not any(s >> i & s >> j & 1 for i, j in graph.edges)]
    unions = {0}
    for _ in range(k):
        unions = {union | s for union in unions for s in stable}
    return max(union.bit_count() for union in unions)


def assert_is_proper(graph, k, solution):
    assert solution.coloring == {graph.labels[v]: c for v, c in enumerate(solution.colors) if c}
    assert len(solution.coloring) == solution.alpha <= solution.bound
    assert set(solution.coloring.values()) <= set(range(1, k + 1))
    assert not any(solution.colors[i] == solution.colors[j] != 0 for i, j in graph.edges)
    assert solution.proved == (solution.alpha == solution.bound)


def unsolved_part(graph, k):
    """The whole graph with a useless start, so that a search must find and prove all by itself."""
    part = Part(range(graph.n), [set(around) for around in graph.neighbors], k)
    part.offer([1])
    return part


def assert_is_solved(part, alpha):
    assert (part.size, part.bound) == (alpha, alpha)
    assert len(part.classes) <= part.k and sum(map(int.bit_count, part.classes)) == alpha
    assert not any(part.adjacent[v] & stable for stable in part.classes for v in members(stable))


small_graphs = st.builds(
    "gnp:{}:{}:{}".format, st.integers(5, 10), st.sampled_from([0.3, 0.5, 0.7, 0.9]), st.integers(0, 999)
).map(graph_from_name)


def test_every_graph_on_up_to_six_vertices():
    for source in nx.graph_atlas_g()[:209]:
        graph = Graph.from_networkx(source)
        for k in (1, 2, 3):
            solution = solve(graph, k)
            assert (solution.alpha, solution.proved) == (brute_force(graph, k), True)
            assert_is_proper(graph, k, solution)


@given(small_graphs, st.integers(1, 4))
def test_each_exact_search_alone_matches_brute_force(graph, k):
    for search in (backtrack, cover_with_stable_sets, *[largest_stable_set] * (k == 1)):
        part = unsolved_part(graph, k)
        list(search(part))
        assert_is_solved(part, brute_force(graph, k))


@given(small_graphs, st.integers(1, 4))
def test_heuristics_bracket_the_optimum(graph, k):
    part = unsolved_part(graph, k)
    color_greedily(part)
    bound_by_cliques(part)
    list(largest_stable_set(part))
    list(zip(range(5), tabu_search(part), strict=False))
    assert part.size == brute_force(graph, k) <= part.bound


@pytest.mark.parametrize(
    ("name", "k"), [("gnp:22:0.3:1", 1), ("gnp:20:0.5:2", 2), ("gnp:14:0.7:3", 3), ("groetzsch", 3)]
)
def test_all_methods_agree_with_the_integer_program(name, k):
    graph = graph_from_name(name)
    alpha, proved = integer_program(graph, k, 600)
    assert proved and solve(graph, k).alpha == alpha
    part = unsolved_part(graph, k)
    background = BackgroundSolver([part], time.monotonic() + 600)
    while not part.proved:
        background.collect()
        time.sleep(0.01)
    background.stop()
    assert_is_solved(part, alpha)


@pytest.mark.parametrize(("name", "k"), [("gnp:32:0.35:1", 4), ("gnp:30:0.5:2", 5), ("gnp:70:0.3:3", 1)])
def test_the_searches_agree_beyond_brute_force(name, k):
    graph = graph_from_name(name)
    alpha = solve(graph, k, time_limit=math.inf).alpha
    for search in (backtrack if k > 1 else largest_stable_set, cover_with_stable_sets):
        part = unsolved_part(graph, k)
        list(search(part))
        assert_is_solved(part, alpha)


@pytest.mark.parametrize(
    ("name", "k", "alpha"),
    [
        ("petersen", 2, 7),
        ("cycle:1999", 2, 1998),
        ("cycle:301", 1, 150),
        ("complete:60", 16, 16),
        ("path:2000", 1, 1000),
        ("grid:20:21", 1, 210),
        ("queens", 5, 25),
        ("empty:0", 3, 0),
        ("gnp:50:0.5:1", 5, 34),
    ],
)
def test_known_optima(name, k, alpha):
    solution = solve(name, k, time_limit=math.inf)
    assert (solution.alpha, solution.proved) == (alpha, True)
    assert_is_proper(graph_from_name(name), k, solution)


def test_without_time_the_bounds_are_honest():
    solution = solve("gnp:50:0.5:1", 5, time_limit=0)
    assert solution.alpha <= 34 < solution.bound
    assert str(solution) == f"{solution.alpha} ≤ α ≤ {solution.bound}, not proved"
    assert_is_proper(graph_from_name("gnp:50:0.5:1"), 5, solution)


def test_progress_gets_colourings_and_can_end_the_search():
    graph, threads, seen = graph_from_name("gnp:150:0.15:1"), threading.active_count(), []

    def progress(fraction, message, partial=None):
        seen.append(partial)
        if threading.active_count() > threads:  # CP-SAT has joined in
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(graph, 4, time_limit=600, progress=progress)
    assert threading.active_count() <= threads
    assert [solution.alpha for solution in seen] == sorted(solution.alpha for solution in seen)
    assert_is_proper(graph, 4, seen[-1])


def test_a_solution_is_repeatable_and_travels_between_processes():
    solution = solve("gnp:30:0.4:1", 3)
    assert pickle.loads(pickle.dumps(solution)) == solution == solve("gnp:30:0.4:1", 3)


@pytest.mark.parametrize("arguments", [{"k": 0}, {"k": 17}, {"k": 2, "time_limit": math.nan}])
def test_bad_arguments(arguments):
    with pytest.raises(InputError):
        solve("petersen", **arguments)

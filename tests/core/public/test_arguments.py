"""A wrong argument is refused with an error that names it."""

import inspect

import dimod
import networkx as nx
import numpy as np
import pytest

import mkcs_core as m

PROBLEM = m.Problem("path:2", k=1)
MODEL = m.build_qubo(PROBLEM)
GOOD = {
    **{"problem": PROBLEM, "graph": "path:2", "k": 1, "state": [[1], [0]], "time_ns": 1, "study": "gap"},
    **{"content": "a b", "path": "none", "source": b"", "labels": "ab"},
    "grid": m.study_grid("gap", k=1, n=1, graphs=1),
    "samples": dimod.ExactSolver().sample(MODEL),
}
CALLED = [name for name in m.__all__ if name.islower()] + ["Problem", "Controls"]


class Odd:
    def __str__(self):
        return "<odd>"

    __repr__ = __str__
    __hash__ = None


def arguments():
    for name in CALLED:
        for parameter in inspect.signature(getattr(m, name)).parameters.values():
            # A device is anything that acts like Ocean's, and `x` is tried as `state`.
            if parameter.kind != parameter.VAR_KEYWORD and parameter.name not in ("device", "x"):
                yield name, parameter.name


@pytest.mark.parametrize(("name", "argument"), list(arguments()))
def test_every_argument_is_checked(name, argument, tmp_path):
    (tmp_path / "file").write_text("a b")
    function, good = getattr(m, name), GOOD | {"path": tmp_path / "file"}
    given = {key: good[key] for key in inspect.signature(function).parameters if key in good}
    with pytest.raises(m.InputError, match="<odd>"):
        function(**given | {argument: Odd()})


@pytest.mark.parametrize("seconds", [-1, float("nan"), "10", None, True])
@pytest.mark.parametrize("function", [m.judge, m.embed])
def test_time_limits(function, seconds):
    with pytest.raises(m.InputError, match=f"time limit.*{seconds}"):
        function(PROBLEM, time_limit=seconds)


@pytest.mark.parametrize(
    ("state", "named"),
    [
        (np.eye(3), r"k = 1 colours.*\(3, 3\)"),
        ([1, 0, 0], r"\(3,\)"),
        ([[1], [2], [0]], "holds 2"),
        ([[1], [0, 1], [0]], "differ in length"),
        ({"x[0,1]": 1, "x[1,1]": 0}, r"lacks the variable x\[2,1\]"),
        ({"x[0,1]": 1, "x[1,1]": 0, "x[2,1]": 0, "x[2,2]": 1}, r"has the variable x\[2,2\]"),
        ({"x[0,1]": 1, "x[1,1]": 0, "x[2,1]": -1}, r"x\[1,1\] is 0"),
    ],
)
def test_a_state_must_suit_its_problem(state, named):
    with pytest.raises(m.InputError, match=named):
        m.score(m.Problem("complete:3", k=1), state)


def test_a_state_has_two_names_and_a_graph_three_forms():
    assert m.score(PROBLEM, state=[[1], [1]]) == m.score(PROBLEM, x=[[1], [1]])
    for graph in ("path:2", nx.path_graph(2), PROBLEM.graph):
        assert m.repair(graph, state=[[1], [1]]).tolist() == [[0], [1]]
    for given in ({}, {"state": [[1], [1]], "x": [[0], [0]]}):
        with pytest.raises(m.InputError, match="once") as caught:
            m.score(PROBLEM, **given)
        assert isinstance(caught.value, TypeError)


@pytest.mark.parametrize("edge", [("a", "b"), (0, 0.5), (0, 1, 2), 7])
def test_edges_are_pairs_of_indices(edge):
    with pytest.raises(m.InputError, match="pair of indices"):
        m.Graph("ab", [edge])


@pytest.mark.parametrize("positions", [3.5, "ab", [[0, 0], [1]], [(0, 0), (1, None)]])
def test_positions_are_pairs_of_numbers(positions):
    with pytest.raises(m.InputError, match="pairs of numbers"):
        m.Graph("ab", [], positions=positions)


def test_a_float_lands_on_the_border_of_the_map():
    assert m.penalty_map("petersen", 1).at(2 / 3, 2).outcome == "tied"

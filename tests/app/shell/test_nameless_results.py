"""Equal graphs share results, so no name or position may get into one."""

import pickle
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mkcs_app.jobs.job import Call
from mkcs_core import Graph, Problem, embed
from mkcs_core.memory import remembered
from mkcs_core.sampling.series import Plan

BARE = Graph("abc", [(0, 1), (1, 2)])
NAMED = replace(BARE, title="secret.csv", name="secret", positions=[(0, 0), (0.5, 0.3), (1, 1)], radius=0.6)
PROBLEM = Problem(NAMED, k=1)
HOLDERS = [NAMED, PROBLEM, Plan(PROBLEM), embed(PROBLEM, "chimera", method="clique")]


@given(st.recursive(st.sampled_from([*HOLDERS, 3, "text", None]), lambda inner: st.tuples(inner, inner)))
def test_a_call_holds_no_names_and_is_otherwise_what_was_asked(argument):
    call = Call(print, (argument,), (("given", argument),))
    assert b"secret" not in pickle.dumps(call)
    assert call.args == (argument,) and hash(call.args) == hash((argument,))
    assert NAMED.title == "secret.csv"


@pytest.mark.parametrize(("variant", "kept"), [(None, BARE), ((512,), BARE), ("a ticket", NAMED)])
def test_only_an_order_to_a_qpu_keeps_them(variant, kept):
    (graph,) = Call(print, (NAMED,), variant=variant).args
    assert (graph.title, graph.positions, graph.radius) == (kept.title, kept.positions, kept.radius)


def test_nor_are_they_remembered():
    both = remembered(lambda problem, graph: (problem, graph))
    assert b"secret" not in pickle.dumps(both(PROBLEM, graph=NAMED))

import pickle
from dataclasses import FrozenInstanceError, replace
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mkcs_core.errors import InputError
from mkcs_core.penalty import format_penalty, parse_penalty
from mkcs_core.problem import Problem


@pytest.mark.parametrize(
    "value", [1.5, "1.5", " 1,5 ", "3/2", "15e-1", "+1.50", Decimal("1.5"), Fraction(3, 2)]
)
def test_spellings_of_a_penalty(value):
    assert parse_penalty(value) == Fraction(3, 2)


def test_floats_land_on_the_boundary_they_mean():
    total = 0.0
    for _ in range(10):
        total += 0.1
    assert total != 1
    assert parse_penalty(total) == 1
    assert parse_penalty(2 / 3) == Fraction(2, 3)
    assert parse_penalty(1.000000001) > 1 > parse_penalty("0.999999999")


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        *((text, "must be a number") for text in ("", "two", "1/0", "nan", "1e999999999", "1,000", "1.2.3")),
        *((value, "must be a number") for value in (float("inf"), float("nan"), None, True)),
        (0, "must be positive"),
        ("-1", "must be positive"),
        ("0.0001", "must lie between 0.001 and 100000"),
        (10**6, "must lie between"),
        ("1.0000000001", "too many digits"),
    ],
)
def test_bad_penalties_name_the_cause(value, cause):
    with pytest.raises(InputError, match=f"c1 .*{cause}"):
        parse_penalty(value, "c1")


@given(st.fractions("1/1000", 100_000, max_denominator=10**9))
def test_formatting_reads_back(value):
    assert parse_penalty(format_penalty(value)) == value


def test_formatting_prefers_decimals():
    assert [format_penalty(Fraction(text)) for text in ("100", "3/2", "2/3")] == ["100", "1.5", "2/3"]


def test_a_problem_is_a_value():
    problem = Problem("cycle:5", 2, c1="1.5")
    same = Problem(nx.cycle_graph(5), c1=1.5)
    assert problem == same == pickle.loads(pickle.dumps(problem))
    assert hash(problem) == hash(same)
    assert replace(problem, c1="1/3").c1 == Fraction(1, 3)
    assert replace(problem, form="linear") != problem
    with pytest.raises(FrozenInstanceError):
        problem.k = 3


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        *(({"k": k}, "k must be a whole number") for k in (0, 17, 1.5, True)),
        ({"form": "cubic"}, "'cubic'"),
        ({"c2": 0}, "c2 must be positive"),
        ({"graph": [(0, 1)]}, "not list"),
    ],
)
def test_bad_problems_name_the_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        Problem(**{"graph": "path:2", **change})

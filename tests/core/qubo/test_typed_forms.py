"""Forms typed as two formulas: reading them, and the QUBO that they make."""

import contextlib
import io
import pickle
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mkcs_core import InputError, Problem, build_qubo, score
from mkcs_core.qubo.coefficients import coefficient_range
from mkcs_core.qubo.forms import form_named, read_form
from mkcs_core.qubo.formulas import FormulaError
from mkcs_core.qubo.matrix import MatrixView, qubo_matrix
from mkcs_core.qubo.matrix_files import FILE_FORMATS
from mkcs_core.qubo.model import describe_variable, variable_names
from mkcs_core.qubo.naming import namings
from mkcs_core.qubo.repair import repair, scored_repair
from mkcs_core.qubo.states import states_of, with_best_slacks, wrong_slack_count
from tests.core.qubo.brute_force import any_forms, feasible, problems


def by_definition(problem, text, sample):
    """H from Python's own reading of the formulas."""
    edge, vertex = text.split("; ")
    labels, colors = problem.graph.labels, range(1, problem.k + 1)
    x = {(i, r): sample[f"x[{label},{r}]"] for i, label in enumerate(labels) for r in colors}
    h1 = sum(
        eval(edge, {"x": x[i, r], "y": x[j, r], "s": sample.get(f"s[{labels[i]},{labels[j]},{r}]")})
        for (i, j), r in product(problem.graph.edges, colors)
    )
    h2 = sum(
        eval(vertex, {"m": sum(x[i, r] for r in colors), "t": sample.get(f"t[{label}]")})
        for i, label in enumerate(labels)
    )
    return sum(x.values()) - float(problem.c1) * h1 - float(problem.c2) * h2


@given(problems(), any_forms, st.randoms(use_true_random=False))
def test_model_matrix_and_score_charge_what_the_formulas_say(base, text, rng):
    problem = Problem(base.graph, base.k, text, c1=base.c1, c2=base.c2)
    names, model = variable_names(problem), build_qubo(problem)
    assert (model.num_variables, model.num_interactions) == (problem.variable_count, problem.coupler_count)
    assert [describe_variable(problem, place).kind for place in range(len(names))] == [n[0] for n in names]
    bits = np.array([rng.randint(0, 1) for _ in names], np.int8)
    value = by_definition(problem, text, dict(zip(names, bits.tolist(), strict=True)))
    assert -model.energy(dict(zip(names, bits, strict=True))) == pytest.approx(value)
    for convention, order in product(("energy", "ising"), ("vertex", "color")):
        matrix = qubo_matrix(problem, MatrixView(convention, grouping=order))
        z = [2 * int(bits[v]) - 1 if convention == "ising" else int(bits[v]) for v in matrix.variables]
        cells = sum(entry * z[i] * (1 if i == j else z[j]) for i, j, entry in matrix.entries)
        assert float(cells + matrix.constant) == pytest.approx(-value)
        sizes = [abs(entry) for _, _, entry in matrix.entries]
        assert coefficient_range(problem, convention) == ((min(sizes), max(sizes)) if sizes else None)

    x = states_of(problem, bits)
    best = dict(zip(names, with_best_slacks(problem, x).tolist(), strict=True))
    highest, scored = by_definition(problem, text, best), score(problem, x)
    assert (float(scored.value), scored.feasible) == (pytest.approx(highest), feasible(problem.graph, x))
    changes = [
        by_definition(problem, text, best | {name: bit}) - highest
        for name, bit in zip(names[x.size :], bits[x.size :].tolist(), strict=True)
    ]
    assert max(changes, default=0) < 1e-9
    assert wrong_slack_count(problem, bits) == sum(change < -1e-9 for change in changes)
    values = [scored.value, *(value for _, value in scored_repair(problem, x))]
    assert values[-1] == score(problem, repair(problem.graph, x)).value


@given(problems(max_x=3, forms=any_forms))
def test_the_python_file_builds_the_same_model(problem):
    if problem.graph.n:
        names = {}
        with contextlib.redirect_stdout(io.StringIO()):
            exec(FILE_FORMATS["python"].write(problem, MatrixView()), names)
        difference = names["bqm"] - build_qubo(problem)
        assert len(names["bqm"]) == len(difference) == problem.variable_count
        biases = [difference.offset, *difference.linear.values(), *difference.quadratic.values()]
        assert np.abs(biases).max() < 1e-9


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("x*y; m*(m-1)/2", "nonlinear"),
        (" yx ;0.5 m² − 0,5m", "nonlinear"),
        ("X·Y; ½(m**2 - m)", "nonlinear"),
        ("(x + y)(x + y - 1)/2; m(m–1)÷2", "nonlinear"),
        ("(x+y+s−1)²; [1 - t - m]^{2}", "linear"),
        ("2xy; -(-m)^2 + 2^3m", "2*x*y; -(-m)^2+2^3*m"),
        ("0,125xy; 1,0625m", "0.125*x*y; 1.0625*m"),
        ("x^2 + y; .25mt", "x^2+y; .25*m*t"),
        ("xy + 0s; m(m-1)/2", "x*y+0*s; m*(m-1)/2"),
    ],
)
def test_what_people_type(typed, name):
    assert Problem("path:2", form=typed).form == name == Problem("path:2", form=name).form


def test_signs_and_fractions_bind_as_on_paper():
    def charges(vertex):
        return [score(Problem("path:1", 3, f"xy; {vertex}"), [[1] * m + [0] * (3 - m)]).h2 for m in range(4)]

    assert charges("-m^2") == [0, -1, -4, -9]
    assert charges("1/2m") == [0, Fraction(1, 2), 1, Fraction(3, 2)]
    assert charges("0.1 + 0.2 - m/3/2") == [Fraction(3, 10) - Fraction(m, 6) for m in range(4)]
    assert charges("2^2^3 m^0") == [256] * 4


@pytest.mark.parametrize(
    ("edge", "vertex", "words", "part", "place"),
    [
        ("1 + x*y*s", "m", "degree above two", "edge", "x*y*s"),
        ("xy", "2 + (m-1)³", "degree above two", "vertex", "(m-1)³"),
        ("x + 2y", "m", "treats x and y differently", "edge", "x + 2y"),
        ("xy + xs", "m", "treats x and y differently", "edge", "xy + xs"),
        ("xy", "(m + s)^2", "unknown letter 's', at character 6. Its letters are m and t", "vertex", "s"),
        ("__import__('os')", "m", "unknown sign", "edge", "_"),
        ("xy", "m = 1", "unknown sign", "vertex", "="),
        ("xy", " ", "vertex formula is missing", "vertex", ""),
        ("xy", "m^999999999", "exponent is a whole number from 0 to 9", "vertex", "999999999"),
        ("9^9^9^9 xy", "m", "exponent", "edge", "9^9"),
        ("(((9^9)^9)^9)^9", "m", "too many digits", "edge", "(9^9)^9"),
        ("2¹⁰xy", "m", "exponent is a whole number from 0 to 9", "edge", "¹⁰"),
        ("1,000xy", "m", "ambiguous number", "edge", "1,000"),
        ("xy", "m + 1½m²", "ambiguous number", "vertex", "1½"),
        ("xy", "2^m", "letter in the exponent", "vertex", "m"),
        ("xy", "m^0.5", "exponent", "vertex", "0.5"),
        ("1/(x+y)", "m", "divides by the letters", "edge", "x+y"),
        ("xy/(2-2)", "m", "divides by zero", "edge", "xy/(2-2)"),
        ("(x+y", "m", "never closes", "edge", "("),
        ("x+y)", "m", "never opened", "edge", ")"),
        ("xy", "m*/2", "nothing before", "vertex", "/"),
        ("xy", "m-", "nothing after", "vertex", "-"),
        ("x1 x2", "m", "lacks a sign", "edge", "x1"),
        ("2000xy", "m", "coefficient above 1,000", "edge", "2000xy"),
        ("xy", "0.0000001m", "too many decimals", "vertex", "0.0000001m"),
        ("xy", "m+" * 99 + "m", "202 characters, and the limit is 200", "vertex", "+m"),
    ],
)
def test_a_fault_is_named_and_pointed_at(edge, vertex, words, part, place):
    with pytest.raises(FormulaError, match=words) as caught:
        read_form(edge, vertex)
    fault = pickle.loads(pickle.dumps(caught.value))
    assert (fault.part, {"edge": edge, "vertex": vertex}[fault.part][fault.start : fault.end]) == (
        part,
        place,
    )


@pytest.mark.parametrize("form", ["x*y", "quadratic", "x*y; m; m", "", None, 3])
def test_a_form_needs_a_name_or_two_formulas(form):
    with pytest.raises(InputError, match="an edge formula and a vertex formula"):
        Problem("path:2", form=form)


@given(st.lists(st.text("mt12.+-*/^() ²½İ{}\n", max_size=12), min_size=25, max_size=25))
def test_any_text_is_refused_or_has_a_name_that_reads_the_same(texts):
    for text in texts:
        with contextlib.suppress(FormulaError):
            form = read_form("xy", text)
            assert form_named(form.name) == form and form_named(form.name).name == form.name


@pytest.mark.parametrize("vertex", ["(" * 97 + "m" + ")" * 97, "-" * 196 + "m", "+".join(["2m²"] * 49)])
def test_the_longest_forms_can_be_read_again(vertex):
    form = read_form("xy", vertex)
    assert form_named(form.name) == form


@pytest.mark.parametrize("form", ["(x+y+s-1)^2; m*(m-1)/2", "x*y; (m+t-1)^2"])
def test_other_programs_names_fit_a_form_with_one_kind_of_slack(form):
    problem = Problem("path:3", 2, form)
    theirs = [name.replace("[", "_").replace(",", "_").rstrip("]") for name in variable_names(problem)]
    assert sorted(namings(problem, theirs)[0]) == list(range(problem.variable_count))

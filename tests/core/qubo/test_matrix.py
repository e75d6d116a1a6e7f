import csv
import io
import json
import re
from dataclasses import replace
from fractions import Fraction
from itertools import product

import dimod
import numpy as np
import pytest
from hypothesis import given

from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.graph import Graph
from mkcs_core.hardware.chips import CHIPS, NOISE_H, scale_factor
from mkcs_core.problem import Problem
from mkcs_core.qubo.coefficients import coefficient_range, drowning_penalty, scaled_reward
from mkcs_core.qubo.matrix import CONVENTIONS, GROUPINGS, MatrixView, qubo_matrix
from mkcs_core.qubo.matrix_files import FILE_FORMATS
from mkcs_core.qubo.model import build_qubo, variable_names
from tests.core.qubo.brute_force import FORM_NAMES, problems

VIEWS = [MatrixView(*choice) for choice in product(CONVENTIONS, (False, True), GROUPINGS)]
HOSTILE = Graph(("=1+1", 'a,"b"\n', "<b>é</b>", "%\\end{array}"), ((0, 1), (1, 2), (2, 3), (0, 2)))


def model_of(entries, constant, convention="energy"):
    """The energy that (name, name, value) entries stand for."""
    model = dimod.BinaryQuadraticModel("SPIN" if convention == "ising" else "BINARY")
    model.offset = float(constant)
    for u, v, value in entries:
        model.add_linear(u, float(value)) if u == v else model.add_quadratic(u, v, float(value))
    model.scale(-1 if convention == "max" else 1)
    return model.change_vartype("BINARY", inplace=False)


def assert_equal_energies(model, problem):
    names = variable_names(problem)
    samples = np.random.default_rng(0).integers(0, 2, (30, len(names))), names
    assert set(model.variables) <= set(names)
    assert np.allclose(model.energies(samples), build_qubo(problem).energies(samples))


def written(name, problem, view=None):
    return FILE_FORMATS[name].write(problem, view or MatrixView())


@given(problems())
def test_every_view_has_the_models_energies(problem):
    for view in VIEWS:
        matrix = qubo_matrix(problem, view)
        names = [variable_names(problem)[variable] for variable in matrix.variables]
        entries = [(names[row], names[column], value) for row, column, value in matrix.entries]
        assert_equal_energies(model_of(entries, matrix.constant, view.convention), problem)
        mirrored = {(column, row, value) for row, column, value in matrix.entries}
        assert mirrored == set(matrix.entries) if view.symmetric else all(c >= r for c, r, _ in mirrored)


def test_ordering_by_color_keeps_the_blocks():
    problem = Problem("path:2", 2, "linear")
    order = [variable_names(problem)[v] for v in qubo_matrix(problem, MatrixView(grouping="color")).variables]
    assert order == ["x[0,1]", "x[1,1]", "x[0,2]", "x[1,2]", "s[0,1,1]", "s[0,1,2]", "t[0]", "t[1]"]


@given(problems())
def test_range_and_scaling_agree_with_the_whole_model(problem):
    for convention in CONVENTIONS:
        sizes = [abs(value) for *_, value in qubo_matrix(problem, MatrixView(convention)).entries]
        assert coefficient_range(problem, convention) == ((min(sizes), max(sizes)) if sizes else None)
    h, j, _ = build_qubo(problem).to_ising()
    for chip in CHIPS.values():
        expected = scale_factor(list(h.values()), list(j.values()), chip) / 2
        assert scaled_reward(problem, chip) == pytest.approx(expected)


@given(problems())
def test_at_the_drowning_penalty_the_reward_equals_the_noise(problem):
    for chip in CHIPS.values():
        limit = drowning_penalty(problem.graph, problem.k, problem.form, chip)
        at = replace(problem, c1=limit or 100_000, c2=limit or 100_000)
        assert scaled_reward(at, chip) == pytest.approx(NOISE_H) if limit else scaled_reward(at, chip) >= 0.5


@pytest.fixture(params=FORM_NAMES)
def problem(request):
    return Problem(HOSTILE, 2, request.param, c1="4/3", c2="0.7")


def test_dimod_json_reads_back(problem):
    model = dimod.BinaryQuadraticModel.from_serializable(json.loads(written("dimod", problem)))
    assert_equal_energies(model, problem)


def test_csv_reads_back(problem):
    for view in VIEWS:
        header, *entries, constant = csv.reader(io.StringIO(written("csv", problem, view)))
        assert constant[:2] == ["constant", ""]
        assert_equal_energies(model_of(entries, constant[2], header[2]), problem)


def test_qubo_text_reads_back(problem):
    text = written("qubo", problem)
    names = [json.loads(name) for name in re.findall(r"^c variable \d+ (.*)", text, re.M)]
    program, *rows = (line.split() for line in text.splitlines() if not line.startswith("c "))
    assert program == ["p", "qubo", "0", str(len(names)), str(len(names)), str(len(rows) - len(names))]
    assert all(i == j for i, j, _ in rows[: len(names)])
    assert all(int(i) < int(j) for i, j, _ in rows[len(names) :])
    entries = [(names[int(i)], names[int(j)], value) for i, j, value in rows]
    assert_equal_energies(model_of(entries, re.search(r"^c constant (.*)", text, re.M)[1]), problem)


def test_latex_reads_back(problem):
    for view in VIEWS:
        text = re.sub(r"\\frac{(\d+)}{(\d+)}", r"\1/\2", written("latex", problem, view))
        _, _, variables, formula, _, *rows, _ = text.splitlines()
        names = json.loads(variables.removeprefix("% Variables: "))
        cells = [Fraction(cell) for row in rows for cell in row.removesuffix("\\\\").split("&")]
        entries = [(*pair, cell) for pair, cell in zip(product(names, names), cells, strict=True)]
        constant = re.search(r"([+-]) ([\d./]+) \\]", formula)
        offset = Fraction(constant[1] + constant[2]) if constant else 0
        assert_equal_energies(model_of(entries, offset, view.convention), problem)


def test_the_python_snippet_runs_and_builds_the_same_model(problem, capsys):
    namespace = {}
    exec(written("python", problem), namespace)
    assert_equal_energies(namespace["bqm"], problem)
    assert float(capsys.readouterr().out.split()[2]) == pytest.approx(3.3)


@pytest.mark.filterwarnings("ignore:All bqm biases are zero")
@pytest.mark.parametrize("form", FORM_NAMES)
def test_every_format_takes_a_graph_without_vertices(form, capsys):
    problem = Problem(Graph(()), 2, form)
    assert all(written(name, problem).endswith("\n") for name in FILE_FORMATS)
    exec(written("python", problem), {})
    assert capsys.readouterr().out == "H = 0.0 []\n"


def test_five_thousand_variables_stay_sparse():
    problem = Problem("cycle:1000", 2, "linear")
    assert problem.variable_count == 5_000
    assert len(qubo_matrix(problem, MatrixView()).entries) == 5_000 + 9_000
    with pytest.raises(TooLargeError, match="5,000 variables; LaTeX is written for up to 30"):
        written("latex", problem)


@pytest.mark.parametrize("view", [MatrixView(convention="spin"), MatrixView(grouping="edge")])
def test_an_unknown_view_is_refused(view):
    with pytest.raises(InputError, match="must be"):
        qubo_matrix(Problem("path:2"), view)

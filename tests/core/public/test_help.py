"""What `help()` and `repr()` say of the public names."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import mkcs_app
import mkcs_core as m

PUBLIC = {name: getattr(package, name) for package in (m, mkcs_app) for name in package.__all__}
METHODS = [
    *(m.Graph.from_networkx, m.Graph.to_networkx, m.PenaltyMap.at, m.PenaltyMap.describe_safe_region),
    *(m.Spectrum.to_dataframe, m.Embedding.to_dict, m.Embedding.from_dict, m.WorkingGraph.to_networkx),
    *(m.Run.to_dataframe, m.Run.to_sampleset, m.StudyResults.summary, m.StudyResults.to_dataframe),
    mkcs_app.Picture.save,
]
CALLED = [*filter(inspect.isfunction, PUBLIC.values()), m.Problem, m.Graph, m.Controls, *METHODS]
each_called = pytest.mark.parametrize("thing", CALLED, ids=lambda thing: thing.__qualname__)


@pytest.fixture(scope="module")
def private_types():
    sources = [path.read_text(encoding="utf-8") for path in Path(m.__path__[0]).parent.glob("mkcs_*/**/*.py")]
    return {name for text in sources for name in re.findall(r"^class (\w+)", text, re.M)} - set(PUBLIC)


@each_called
def test_the_docstring_is_complete(thing):
    text = inspect.getdoc(thing)
    sections = dict(re.findall(r"^(\w+)\n-+\n(.*?)(?=\n\n\w+\n-+\n|\Z)", text, re.M | re.S))
    parameters = set(inspect.signature(thing).parameters) - {"self"}
    headings = re.findall(r"^\**(\w[\w, ]*)", sections.get("Parameters", ""), re.M)
    assert {name.strip() for heading in headings for name in heading.split(",")} == parameters
    assert (
        "Returns" in sections or inspect.isclass(thing) or inspect.signature(thing).return_annotation is None
    )
    assert "Raises" in sections or not parameters


@each_called
def test_the_example_runs(thing, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(thing), {}, thing.__name__, None, None)
    outcome = doctest.DocTestRunner(verbose=False).run(example)
    assert outcome.attempted and not outcome.failed


def test_no_signature_or_docstring_names_a_private_type(private_types):
    for thing in CALLED:
        assert not private_types & set(re.findall(r"mkcs_\w+\.[\w.]*\.(\w+)", str(inspect.signature(thing))))
    for thing in (*PUBLIC.values(), *METHODS):
        quoted = re.findall(r"`(\w+)", thing.__doc__)
        types = re.findall(r"(?<![.\w])\w+", " ".join(re.findall(r" : (.*)", thing.__doc__)))
        assert not private_types & {*quoted, *types}, thing


def test_reprs_are_one_short_line_with_the_main_figure():
    problem = m.Problem("path:3", k=1)
    run = m.sample(problem, reads=10)
    figures = [
        (problem, "c1=2"),
        (m.spectrum(problem), "1.45"),
        (m.evolve(problem, 1, populations=True), "success 63."),
        (run, "success 100.0%"),
        (run.ground, "10 of 10"),
        (m.solve("path:500", 2), "α = 500"),
        (m.parse_graph("a b"), "2 vertices"),
        (m.embed(m.Problem("complete:200"), "chimera"), "not found"),
        (m.compare_formulations("cycle:5", names="max-cut")[0], "max-cut = 4"),
        (m.stored_results("tts"), "simulated"),
    ]
    for result, figure in figures:
        assert figure in repr(result) and len(repr(result)) < 250 and "\n" not in repr(result)


def test_an_estimate_says_so_with_its_error_bars():
    result = m.spectrum(m.Problem("path:3", k=1), method="approximate", time_limit=20, points=11)
    for text in (repr(result), repr(result.gap)):
        assert "estimated" in text and "±" in text
    table = result.to_dataframe()
    assert set(table.method) == {"approximate"}
    assert (table.gap_error_GHz == result.gap_errors).all() and "E1_error_GHz" in table

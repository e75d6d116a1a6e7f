"""Pictures, figures and links from Python, and the example notebook. Browser tests draw the pictures."""

import subprocess
import sys
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import nbformat
import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nbclient import NotebookClient
from nbconvert import HTMLExporter

import mkcs_core as m
from mkcs_app import figure, link, show
from mkcs_app.parts.python_lines import graph_line, literal, script
from mkcs_app.shell.view.view import View

ROOT = Path(__file__).parents[2]
PROBLEM = m.Problem("path:3", k=1)


def test_the_example_notebook_reaches_the_three_findings(tmp_path, monkeypatch):
    for name in ("JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(ROOT / "examples/three_findings.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    check = (
        "(gap, qubits, _, time), (their_gap, their_qubits, _, their_time) = findings.to_numpy(float)\n"
        "assert gap > their_gap and qubits < their_qubits and time > 0 and not their_time <= time, findings"
    )
    figures = (
        "from mkcs_app import figure\nfrom mkcs_core import stored_results\nimport plotly.io\n"
        "drawn = figure(stored_results('gap')).update_layout(title='Mine <script>')\n"
        "display(drawn); drawn.show()\n"
        "plotly.io.renderers.default = 'notebook'\ndrawn"
    )
    notebook.cells += map(nbformat.v4.new_code_cell, (check, figures))
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": str(tmp_path)}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("<iframe" in output.get("data", {}).get("text/html", "") for output in outputs) == 5
    assert not [output for output in outputs if "Warning" in output.get("text", "")]
    exported, _ = HTMLExporter().from_notebook_node(notebook)
    assert exported.count("The figure “Mine &lt;script&gt;” is not drawn here") == 2
    assert "Plotly.newPlot" in exported  # the line's advice works


def test_streamlit_stays_out_and_plotly_keeps_its_default():
    code = (
        "import sys, mkcs_app, mkcs_core; assert 'plotly' not in sys.modules\n"
        "import plotly.io; before = plotly.io.templates.default\n"
        "mkcs_app.show, mkcs_app.figure, mkcs_app.link(mkcs_core.Problem('path:2'))\n"
        "assert 'streamlit' not in sys.modules and plotly.io.templates.default == before"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_an_estimate_is_drawn_as_one():
    result = m.spectrum(PROBLEM, method="approximate", time_limit=20, points=11)
    assert "Simulated and estimated" in show(result).html and "\\u00b1" in show(result).html
    drawn = figure(result)
    assert "Estimated" in drawn.layout.title.text and "±" in drawn.layout.title.text
    (band,) = drawn.select_traces({"name": "Error bar"})
    assert band.y[:11] - band.y[:10:-1] == pytest.approx(2 * result.gap_errors)


def test_figures_hold_the_results_and_are_the_callers_own():
    run = m.sample(m.Problem("petersen"), reads=60, sweeps=3)
    assert [sum(bar.y) for bar in figure(run).data] == [(run.kinds == kind).sum() for kind in range(3)]
    embedding = m.embed(m.Problem("complete:6", k=1), "chimera", method="clique")
    (bars,) = figure(embedding).data
    assert dict(zip(bars.x, bars.y, strict=True)) == embedding.chain_lengths
    figure(m.stored_results("gap")).update_layout(title="Mine")
    assert figure(m.stored_results("gap")).layout.title.text is None


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: show("petersen"), "petersen"),
        (lambda: show(PROBLEM, height=-4), "-4"),
        (lambda: show(m.Problem("complete:600")), "terms"),
        (lambda: figure(PROBLEM), "path:3"),
        (lambda: figure(m.stored_results("gap"), "k:9"), "k:1;n:5.*k:9"),
        (lambda: link(PROBLEM, "nowhere"), "nowhere"),
        (lambda: link(PROBLEM, topology="hexagon"), "hexagon"),
        (lambda: link(m.Problem(nx.gnp_random_graph(400, 0.5, seed=0))), "a link holds"),
    ],
)
def test_what_cannot_be_shown_says_why(call, named):
    with pytest.raises(m.InputError, match=named):
        call()


@given(
    st.lists(st.text(min_size=1, max_size=8), min_size=2, max_size=5, unique=True),
    st.fractions(1, 9, max_denominator=50),
)
def test_links_and_scripts_keep_any_labels_and_penalty(labels, penalty):
    problem = m.Problem(m.Graph(labels, [(0, 1)]), 3, "linear", c1=penalty)
    address = urlsplit(link(problem, "matrix", root="https://uni.example/mkcs/", present=True))
    query = dict(parse_qsl(address.query))
    assert (address.path, query["present"], View.read("matrix", query).problem) == (
        "/mkcs/matrix",
        "1",
        problem,
    )
    names = {}
    exec(
        script([graph_line(problem.graph), f"again = Problem(graph, 3, 'linear', c1={literal(penalty)})"]),
        names,
    )
    assert names["again"] == problem

import dimod
import pytest

from mkcs_core.problem import Problem
from mkcs_core.qubo.matrix import MatrixView
from mkcs_core.qubo.matrix_files import FILE_FORMATS
from mkcs_core.qubo.model import build_qubo


def test_penalties_json(mkcs_json):
    data = mkcs_json("penalties", "petersen", "--c1", "0.5")
    assert (data["guarantee"], data["on_this_graph"], data["qubo_value"], data["alpha"]) == (
        "none",
        "broken",
        8.5,
        7,
    )
    assert (data["rests_on"], data["qubo_value_exact"]) == ("Proposition 1", "17/2")
    assert data["safe_region"] == [{"c1": 1, "c2": 0, "above": 1}, {"c1": 0, "c2": 1, "above": 1}]
    assert data["repair"][-1]["value"] == data["terms"]["h0"] - len(data["repair"])
    assert data["breaking_graph"] == "complete:3"


def test_penalties_text(mkcs):
    status, out, err = mkcs("penalties", "petersen", "-k", 1, "--c1", "2/3", "--form", "linear")
    assert (status, err) == (0, "")
    for part in ("Tied", "Proposition 2", "max H = 4, α_1 = 4", "safe from c1 > 2/3", "complete:2", "drop"):
        assert part in out


def test_qubo_json_is_the_model(mkcs_json):
    data = mkcs_json("qubo", "path:3", "--form", "linear", "--c1", "1.5")
    assert dimod.BinaryQuadraticModel.from_serializable(data) == build_qubo(
        Problem("path:3", 2, "linear", c1=1.5)
    )


def test_qubo_summary_prints_a_small_matrix_and_scores_a_state(mkcs):
    _, out, _ = mkcs(
        "qubo", "path:2", "--convention", "max", "--c2", "1/3", "--state", "0=1+2", "--state", "1=1"
    )
    rows = [line.split() for line in out.splitlines()]
    assert ["x[0,1]", "1", "-1/3", "-2", "."] in rows
    assert ["N-QUBO", "4", "4", "1/3", "to", "2"] in rows
    assert "infeasible: H0 = 3, H1 = 1, H2 = 1, H = 2/3" in out


@pytest.mark.parametrize("name", FILE_FORMATS)
def test_qubo_prints_each_file(mkcs, name):
    assert mkcs("qubo", "path:3", "--format", name) == (
        0,
        FILE_FORMATS[name].write(Problem("path:3"), MatrixView()),
        "",
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("penalties petersen --c1 0", "c1 must be positive"),
        ("penalties petersen --time-limit -1", "positive number"),
        ("penalties petersen --html no/such/folder/map.html", "folder that exists"),
        ("qubo path:2 --state 7=1", "no vertex '7'"),
        ("qubo path:2 --state 0=3", "from 1 to 2"),
        ("qubo path:2 --state 0", "VERTEX=COLORS"),
        ("qubo path:2 --format csv --json", "does not go with --json"),
        ("qubo path:2 --format qubo --convention ising", "always holds the energy"),
        ("qubo cycle:40 --format latex", "80 variables"),
    ],
)
def test_bad_input_gets_one_line(mkcs, words, cause):
    status, out, err = mkcs(*words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_penalties_writes_the_map_as_a_page(mkcs, tmp_path):
    status, _, _ = mkcs("penalties", "petersen", "-k", 1, "--html", tmp_path / "map.html")
    assert status == 0
    assert "safe from c1 &gt; 2/3" in (tmp_path / "map.html").read_text(encoding="utf-8")
    status, _, err = mkcs("penalties", "petersen", "--html", tmp_path / "missing" / "map.html")
    assert (status, err.count("\n")) == (2, 1)

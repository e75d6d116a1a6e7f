import io
from xml.etree import ElementTree

import pytest

from mkcs_app.cli.commands import graph as graph_command
from mkcs_core.graphs.names import name_patterns
from mkcs_core.graphs.presets import PRESETS


def test_graph_reports_counts_labels_and_notes(mkcs, mkcs_json, tmp_path):
    file = tmp_path / "friends.csv"
    file.write_text("cat,dog\nZoë,Bo\nBo,Zoë\n", encoding="utf-16")
    report = mkcs_json("graph", file)
    assert (report["vertices"], report["edges"], report["labels"]) == (4, 2, ["cat", "dog", "Zoë", "Bo"])
    assert "Merged 1 edge" in report["notes"][0] and report["notes"][1].endswith("--read header=yes")
    assert mkcs_json("graph", file, "--read", "header=yes")["labels"] == ["Zoë", "Bo"]
    assert mkcs("graph", file)[1].startswith("4 vertices, 2 edges, read as edge list (on a doubtful")


def test_solve_reads_standard_input_and_keeps_notes_off_the_result(mkcs, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"a-b, b-c, c-c")))
    status, out, err = mkcs("solve", "-", "-k", 1)
    assert (status, out.splitlines()[1:]) == (0, ["colour 1: a, c", "left out: b"])
    assert out.startswith("α = 2, proved") and "Dropped 1 loop" in err


def test_solve_gives_a_proof_or_bounds(mkcs_json):
    report = mkcs_json("solve", "petersen", "-k", 2)
    assert (report["alpha"], report["bound"], report["proved"], len(report["coloring"])) == (7, 7, True, 7)
    report = mkcs_json("solve", "gnp:150:0.2:1", "-k", 4, "--time-limit", 0.01)
    assert not report["proved"] and len(report["coloring"]) == report["alpha"] < report["bound"]


@pytest.mark.parametrize(("suffix", "vertices"), [(".col", 7), (".graphml", 7), (".csv", 6)])
def test_exports_are_read_back(mkcs_json, tmp_path, suffix, vertices):
    file = tmp_path / f"map{suffix}"
    notes = mkcs_json("graph", "australia", "--export", file)["notes"]
    report = mkcs_json("graph", file)
    assert (report["vertices"], report["edges"], report["labels"][0]) == (vertices, 9, "WA")
    assert any("1 isolated vertex" in note for note in notes) == (vertices == 6)


def test_the_picture_shows_the_colouring_and_keeps_labels_as_text(mkcs_json, tmp_path):
    (tmp_path / "g.csv").write_text("<b>,a&b\na&b,c\nc,<b>")
    mkcs_json("graph", tmp_path / "g.csv", "-k", 2, "--export", tmp_path / "g.svg")
    picture = ElementTree.parse(tmp_path / "g.svg")
    assert [title.text for title in picture.iterfind(".//{*}title")] == ["<b>", "a&b", "c"]
    assert sum("stroke-dasharray" in circle.attrib for circle in picture.iterfind(".//{*}circle")) == 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["graph", "missing.col"], "Cannot read missing.col"),
        (["graph", "."], "Cannot read ."),
        (["graph", "peterson"], "Did you mean petersen"),
        (["graph", "bad.col"], "bad.col: Line 2: there is no vertex 9"),
        (["graph", "bad.col", "--read", "format=word"], "no format “word”"),
        (["graph", "petersen", "--read", "header=no"], "applies to files"),
        (["graph", "bad.col", "--read", "header"], "KEY=VALUE"),
        (["graph", "cube", "--export", "cube.pdf"], "must end in"),
        (["graph", "cube", "--export", "no/such/folder/cube.csv"], "folder that exists"),
        (["solve", "cube", "-k", 17], "from 1 to 16"),
    ],
)
def test_bad_input_is_one_line(mkcs, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.col").write_text("p edge 2 1\ne 1 9\n")
    status, out, err = mkcs(*words)
    assert (status, out, err.count("\n")) == (2, "", 1) and message in err


def test_the_help_lists_every_name():
    assert {*PRESETS, *name_patterns()} <= set(graph_command.__doc__.split())


@pytest.mark.parametrize(
    "command",
    [
        "graph",
        "solve",
        "qubo",
        "penalties",
        "spectrum",
        "evolve --time-ns 1",
        "embed",
        "sample",
        "formulations",
    ],
)
def test_a_result_on_a_doubtful_reading_says_so(mkcs, mkcs_json, tmp_path, command):
    file = tmp_path / "short.col"
    file.write_text("p edge 2 3\ne 1 2\n")
    cause = "Line 1 promises 3 edges, but 1 are listed. The file may be cut short."
    lines = mkcs(*command.split(), file)[1].splitlines()
    assert lines[0].endswith("(on a doubtful reading)") and lines[-1] == f"doubtful reading: {cause}"
    assert mkcs_json(*command.split(), file)["doubtful_reading"] == cause


def test_a_matrix_file_from_a_doubtful_reading_stays_a_matrix_file(mkcs, tmp_path):
    (sure := tmp_path / "sure.col").write_text("p edge 2 1\ne 1 2\n")
    (short := tmp_path / "short.col").write_text("p edge 2 3\ne 1 2\n")
    _, out, err = mkcs("qubo", short, "--format", "csv")
    assert out == mkcs("qubo", sure, "--format", "csv")[1]
    assert "the reading is doubtful" in err


def test_a_sure_reading_has_no_doubt(mkcs, mkcs_json):
    assert mkcs_json("solve", "path:2")["doubtful_reading"] is None
    assert "doubt" not in mkcs("solve", "path:2")[1]


def test_solve_says_when_the_file_could_be_another_graph(mkcs, mkcs_json, tmp_path):
    file = tmp_path / "pairs.csv"
    file.write_text("0,1\n1,2\n2,3\n")
    _, _, err = mkcs("solve", file)
    assert "as a header, 3 vertices and 2 edges. Otherwise: --read header=yes\nwarning: " in err
    assert "warning" not in mkcs("solve", file, "--read", "header=no")[2]
    assert mkcs_json("graph", file)["rivals"] == [
        {"key": "header", "value": "yes", "vertices": 3, "edges": 2}
    ]

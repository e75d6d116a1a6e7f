import csv
import re

import numpy as np
import pytest

from mkcs_app.pages.spectrum.settings import COMPARE, SCHEDULE
from mkcs_app.shell.settings.packing import pack
from mkcs_core.annealing.dense import dense_levels
from mkcs_core.annealing.schedules.files import parse_schedule
from mkcs_core.errors import InputError
from mkcs_core.problem import Problem
from mkcs_core.wording import with_error

LINEAR = "s,A,B\n0,10,0\n1,0,10\n"


def test_spectrum_json_has_the_asked_points_and_levels(mkcs_json):
    found = mkcs_json("spectrum", "cycle:5", "-k", 1, "--points", 7, "--levels", 3)
    assert (found["qubits"], found["gap_level"], found["converged"]) == (5, 5, True)
    assert found["s"] == pytest.approx(np.linspace(0, 1, 7))
    exact = dense_levels(Problem("cycle:5", 1), found["s"])
    assert np.array(found["levels"]) == pytest.approx(exact[:, :3], abs=1e-3)
    assert found["gap"] == pytest.approx(exact[:, 5] - exact[:, 0], abs=1e-3)
    assert found["min_gap"] < min(found["gap"])
    assert found["textbook"] == {"gap_level": 1, "min_gap": 0, "min_gap_error": 0, "s_star": 1}
    assert found["method"] == "exact"
    assert found["min_gap_error"] <= 0.001
    assert found["seconds"] > 0


def test_an_estimate_says_so_and_has_error_bars(mkcs, mkcs_json, tmp_path):
    words = ("spectrum", "path:3", "-k", 1, "--form", "linear")
    exact, found = (
        mkcs_json(*words),
        mkcs_json(*words, "--method", "approximate", "--points", 5, "--levels", 2),
    )
    assert (found["method"], found["converged"], found["symmetric"]) == ("approximate", False, None)
    assert abs(found["min_gap"] - exact["min_gap"]) <= found["min_gap_error"] < 0.01
    assert np.array(found["levels"]) == pytest.approx(np.array(exact["levels"])[::25, :2], abs=0.03)
    out = mkcs(*words, "--method", "approximate", "--csv", tmp_path / "levels.csv")[1]
    assert re.search(r"1\.0\d\d ± 0\.00\d GHz at s ≈ 0\.42 \(estimated\)", out)
    row = next(csv.DictReader((tmp_path / "levels.csv").read_text().splitlines()))
    assert row["method"] == "approximate"
    assert "gap_error_GHz" in row


def test_a_band_too_wide_for_an_estimate_is_null_with_a_reason(mkcs_json):
    found = mkcs_json("spectrum", "groetzsch", "-k", 3, "--time-limit", 0.01)
    assert (found["gap_level"], found["min_gap"], found["min_gap_error"]) == (630, None, None)
    assert "d = 630" in found["no_gap_reason"]


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (1.1623, 0.0041, "1.162 ± 0.005"),
        (1.1623, 0.096, "1.2 ± 0.1"),
        (12.3, 2, "12 ± 2"),
        (0.5, 0.03, "0.50 ± 0.03"),
    ],
)
def test_only_earned_digits_are_shown(value, error, text):
    assert with_error(value, error) == text


def test_no_gap_is_null_and_levels_stop_at_the_last(mkcs_json):
    found = mkcs_json("spectrum", "path:1", "-k", 1, "--epsilon", 50, "--levels", 9)
    assert found["min_gap"] is found["s_star"] is found["gap"] is None
    assert len(found["levels"][0]) == 2


def test_a_schedule_file_and_the_csv_files(mkcs, mkcs_json, tmp_path):
    (table := tmp_path / "mine.csv").write_text(LINEAR)
    status, out, _ = mkcs(
        "spectrum", "path:1", "-k", 1, "--schedule", table, "--csv", tmp_path / "levels.csv"
    )
    assert status == 0
    assert "4.4721 GHz at s = 0.800" in out
    row = list(csv.DictReader((tmp_path / "levels.csv").read_text().splitlines()))[80]
    assert float(row["gap_GHz"]) == pytest.approx(np.sqrt(20), abs=1e-5)

    words = ("evolve", "path:3", "-k", 1, "--time-ns", 0.3)
    found = mkcs_json(*words, "--schedule", table, "--csv", tmp_path / "anneal.csv")
    assert found["success"] == pytest.approx(mkcs_json(*words, "--schedule", "linear")["success"], abs=1e-3)
    last = list(csv.DictReader((tmp_path / "anneal.csv").read_text().splitlines()))[-1]
    assert float(last["ground_band"]) == pytest.approx(found["success"], abs=2e-3)
    assert "simulated" in mkcs(*words)[1]


def test_an_estimated_anneal_says_so_and_may_be_withheld(mkcs, mkcs_json):
    words = ("evolve", "path:3", "-k", 1, "--form", "linear", "--time-ns", 1)
    exact, found = mkcs_json(*words), mkcs_json(*words, "--method", "approximate")
    assert (exact["method"], found["method"], found["converged"]) == ("exact", "approximate", False)
    assert abs(found["success"] - exact["success"]) <= found["error"]
    assert "(estimated; simulated" in mkcs(*words, "--method", "approximate")[1]
    hopeless = mkcs_json(*words[:-1], 0.001, "--method", "approximate")
    assert hopeless["success"] is None
    assert "below 1%" in hopeless["no_success_reason"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("spectrum petersen -k 3 --method exact", "30 qubits"),
        ("spectrum gnp:200:0.1:1", "400 qubits"),
        ("spectrum path:3 --time-limit -1", "positive"),
        ("evolve petersen -k 3 --time-ns 1 --method exact", "30 qubits"),
        ("evolve groetzsch -k 3 --time-ns 1", "d = 630"),
        ("spectrum path:3 --schedule nowhere", "neither a file nor one of 2000q"),
        ("spectrum path:3 --schedule .", "cannot be read"),
        ("spectrum path:3 --points 1", "points"),
        ("spectrum path:3 --csv no/such/folder.csv", "folder that exists"),
        ("evolve path:3", "--time-ns"),
        ("evolve path:3 --time-ns 0", "positive"),
    ],
)
def test_bad_input_is_one_line(mkcs, words, cause):
    status, out, err = mkcs(*words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_a_link_holds_an_uploaded_schedule_but_never_names_a_file(tmp_path):
    schedule = parse_schedule(LINEAR.encode(), "mine.csv")
    assert SCHEDULE.parse(SCHEDULE.format(schedule)) == schedule
    (table := tmp_path / "mine.csv").write_text(LINEAR)
    for text in (str(table), "table1.xyz", f"table1.{pack([1, 2, 3, 4])}", f"table1.{pack({})}"):
        with pytest.raises(InputError):
            SCHEDULE.parse(text)


def test_a_pin_keeps_its_penalties_exactly():
    assert COMPARE.format(COMPARE.parse("linear:2/3:1.1")) == "linear:2/3:1.1"
    with pytest.raises(InputError):
        COMPARE.parse("linear:2")


def test_evolve_with_heat(mkcs, mkcs_json, tmp_path):
    words = ("evolve", "path:3", "-k", "1", "--c1", "20", "--scale", "chimera", "--temperature-mk", "15.4")
    plain = mkcs_json(*words, "--anneal-us", "20", "--csv", tmp_path / "heat.csv")
    assert plain["success"] == pytest.approx(0.66, abs=0.02) and plain["error"] < 0.02 and plain["simulated"]
    assert (tmp_path / "heat.csv").read_text().splitlines()[-1].endswith(",15.4,0.1,20.0,1")
    assert mkcs_json(*words, "--anneal-schedule", "[[0,0],[20,1]]")["success"] == plain["success"]
    reverse = (*words, "--anneal-schedule", "[[0,1],[1,0.99],[2,1]]", "--initial-state")
    assert [round(mkcs_json(*reverse, start)["success"]) for start in ("0=1,2=1", "1=1")] == [1, 0]
    assert "simulated with heat" in mkcs(*words, "--anneal-us", "20")[1]
    for bad, cause in (((), "exactly one of"), (("--anneal-schedule", "[[0,0],[5,2],[9,1]]"), "Point 2")):
        status, _, err = mkcs(*words, *bad)
        assert status == 2 and cause in err

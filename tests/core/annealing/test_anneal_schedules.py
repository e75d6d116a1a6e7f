"""Ocean's anneal_schedule and the initial state of a reverse anneal."""

import argparse
import itertools
import json
import random
from types import SimpleNamespace

import dimod
import numpy as np
import openpyxl
import pytest
from dwave.system import DWaveSampler

from mkcs_app.cli.schedule_arguments import (
    add_schedule_arguments,
    anneal_schedule_from_arguments,
    initial_state_from_arguments,
)
from mkcs_core import Graph, InputError, Problem, build_qubo, solve
from mkcs_core.annealing.schedules.initial_state import initial_bits
from mkcs_core.annealing.schedules.points import AnnealSchedule, as_anneal_schedule, read_anneal_schedule

PAUSE = ((0, 0), (4, 0.4), (104, 0.4), (110, 1))


def test_lists_tuples_and_arrays_give_one_schedule():
    forms = [PAUSE, [list(point) for point in PAUSE], np.array(PAUSE), [(-0.0, 0), *PAUSE[1:]], iter(PAUSE)]
    (schedule,) = {as_anneal_schedule(form) for form in forms}
    assert (schedule.points, schedule.duration_us, schedule.is_reverse) == (PAUSE, 110, False)
    assert AnnealSchedule.plain(20).points == ((0, 0), (20, 1))
    assert as_anneal_schedule([[0, 1], [2, 0.5], [4, 1]]).is_reverse


def test_the_rules_are_oceans():
    unlimited = SimpleNamespace(
        parameters={"anneal_schedule": []},
        properties={"annealing_time_range": [1e-9, 1e9], "max_anneal_schedule_points": 99},
    )

    def accepts(check, points):
        try:
            check(points)
        except ValueError:
            return False
        return True

    rng, verdicts = random.Random(1), []
    for _ in range(1_000):
        times = [0, *itertools.accumulate(rng.choices([-1, 0, 1, 2, 3, 4], k=rng.randrange(4)))]
        points = [[t, rng.choice([0, 0.3, 0.6, 1, 1])] for t in times]
        verdicts.append(accepts(as_anneal_schedule, points))
        assert verdicts[-1] == accepts(lambda p: DWaveSampler.validate_anneal_schedule(unlimited, p), points)
    assert 50 < sum(verdicts) < 500


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ([[1, 0], [2, 1]], r"Point 1 .*\(1 µs, s = 0\), must be at 0 µs"),
        ([[0, 0], [5, 1.2], [9, 1]], "Point 2 .* between 0 and 1"),
        ([[0, 1], [5, -0.1], [9, 1]], "Point 2 .* between 0 and 1"),
        ([[0, 0], [5, 0.5], [5, 1]], "Point 3 .* later"),
        ([[0, 0], [5, 0.5], [6, 0.4], [9, 1]], "Point 3 .* lowers s"),
        ([[0, 0], [5, 0.5]], "Point 2 .* last"),
        ([[0, 0], [float("nan"), 1]], "Point 2 .* two numbers"),
        ([[0, 0], [10**400, 1]], "Point 2 .* two numbers"),
        ([[0, 0], [1, 1, 1]], "Point 2 .* two numbers"),
        ([0, 1], "Point 1 .* two numbers"),
        ("[[0,0],[1,1]]", "list of points"),
        ([], "list of points"),
    ],
)
def test_a_bad_schedule_is_refused_with_the_point_named(points, words):
    with pytest.raises(InputError, match=words):
        as_anneal_schedule(points)


@pytest.mark.parametrize(
    "text",
    [
        "[[0,0],[4,0.4],[104,0.4],[110,1]]",
        '{"num_reads": 5, "anneal_schedule": [[0,0],[4,0.4],[104,0.4],[110,1]]}',
        "# a pause\nschedule = [(0., 0.), (4, .4),  # stop\n    (104, .4), (110, 1),]\n",
        "np.array([[0, 0], [np.float64(4.0), 0.4], [104, 0.4], [110, 1]])",
        "0,0\r\n4,0.4\r\n104,0.4\r\n110,1\r\n",
        "Pause 7\n\ntime (µs);s\n0;0\n4;0,4\n104;0,4\n110;1,000\n",
        "# t s\n0 0\n4 4e-1\n# hold\n104 0.4\n110 1",
        "s\tt (us)\n0\t0\n0.4\t4\n0.4\t104\n1\t110",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_of_points(tmp_path, text, encoding):
    (tmp_path / "points").write_bytes(text.encode(encoding))
    assert read_anneal_schedule(str(tmp_path / "points")).points == PAUSE


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("t (ns),s\n0,0\n20,1", "must be in µs"),
        ("t;s\n0;0\n1,500;1", "Row 3 .* without its comma"),
        ("t,s\n0,0\n5,half\n9,1", "Row 3 .* two numbers"),
        ("[[0,0],[5,0.5]", "neither JSON nor Python"),
        ("[[0,0],[T,1]]", "neither JSON nor Python"),
        ("", "No points"),
    ],
)
def test_an_unclear_file_is_refused(tmp_path, text, words):
    (tmp_path / "points").write_text(text)
    with pytest.raises(InputError, match=words):
        read_anneal_schedule(str(tmp_path / "points"))


def parsed(*words):
    parser = argparse.ArgumentParser()
    add_schedule_arguments(parser)
    return parser.parse_args(map(str, words))


def test_each_kind_of_schedule_points_to_its_flag(mkcs, tmp_path):
    many = json.dumps([[t, t / 200] for t in range(201)])
    assert anneal_schedule_from_arguments(parsed("--anneal-schedule", many)).duration_us == 200
    (tmp_path / "headed").write_text("s,A,B\n0,8,0\n1,0,4")
    (tmp_path / "bare").write_text("0 8 0\n1 0 4")
    openpyxl.Workbook().save(tmp_path / "book.xlsx")
    for table in (tmp_path / name for name in ("headed", "bare", "book.xlsx")):
        with pytest.raises(InputError, match="go to --schedule"):
            anneal_schedule_from_arguments(parsed("--anneal-schedule", table))
    (tmp_path / "a.json").write_text(json.dumps(PAUSE))
    (tmp_path / "a.csv").write_text("t,s\n0,0\n5,0.5\n9,0.5\n12,1")
    for given in (many, tmp_path / "a.json", tmp_path / "a.csv"):
        status, _, err = mkcs("spectrum", "path:2", "--schedule", given)
        assert status == 2
        assert "go to --anneal-schedule" in err


def test_slacks_that_are_not_given_take_their_best_values():
    problem = Problem("path:3", 2, "linear")
    model = build_qubo(problem)
    names = list(model.variables)
    coloring = solve(problem.graph, 2).coloring
    assert model.energy((initial_bits(problem, coloring), names)) == -3
    x = dict(zip(names, [1, 1, 0, 0, 0, 1], strict=False))
    rest = model.copy()
    rest.fix_variables(x)
    best = {**x, **dimod.ExactSolver().sample(rest).first.sample}
    for given in (x, {0: [1, 2], 2: 2}, [[1, 1], [0, 0], [0, 1]], {v: 2 * bit - 1 for v, bit in x.items()}):
        assert initial_bits(problem, given).tolist() == [best[name] for name in names]
    wrong = {**best, "t[1]": 0}
    row = dimod.SampleSet.from_samples_bqm(wrong, model).first
    assert initial_bits(problem, row).tolist() == [wrong[name] for name in names]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"7": 1}, "no vertex '7'"),
        ({"0": 0}, "Colours run from 1 to 1"),
        ({"0": True}, "Colours run from 1 to 1"),
        ({"x[0,1]": 1}, r"lacks the variable x\[1,1\]"),
        ({"x[0,1]": 1, "x[1,1]": 0, "t[0]": 0}, "which this QUBO lacks"),
        ("0=1", "A state must be"),
    ],
)
def test_a_bad_initial_state(given, words):
    with pytest.raises(InputError, match=words):
        initial_bits(Problem("path:2", 1), given)


@pytest.mark.parametrize(
    "text",
    [
        "(0, 1)=2,a=b=1",
        "(0, 1)=2, a=b = 1\n",
        "(0, 1)=2\n\na=b=1\n",
        '{"(0, 1)": 2, "a=b": 1}',
        "{'(0, 1)': 2, 'a=b': 1}",
        '{"alpha": 2, "proved": true, "coloring": {"(0, 1)": 2, "a=b": 1}}',
        '{"best_coloring": {"(0, 1)": 2, "a=b": 1}}',
        "[[0, 1], [0, 0], [1, 0]]",
    ],
)
def test_an_initial_state_typed_or_in_a_file(tmp_path, text):
    problem = Problem(Graph(("(0, 1)", "c", "a=b"), ((0, 1),)), 2)
    (tmp_path / "state").write_text(text)
    for given in (text, tmp_path / "state"):
        state = initial_state_from_arguments(parsed("--initial-state", given), problem)
        assert initial_bits(problem, state).tolist() == [0, 1, 0, 0, 1, 0]

"""Tour files of all versions, and what `mkcs tour` refuses. tests/browser/tours plays the HTML file."""

import json
import operator
from pathlib import Path

import pytest

from mkcs_app.frame.goals import Requirement, holds
from mkcs_app.frame.offline_goals import needs_dashboard
from mkcs_app.frame.tour import LIVE_SETTINGS, load_tour, read_tour
from mkcs_app.frame.tour_recording import FREE_CHOICES, RecordedStep, RecordedView
from mkcs_app.page_table import PAGES
from mkcs_app.pages.spectrum.settings import LIVE_HEAT_SETTINGS
from mkcs_app.shell.view.table import PAGE_SETTINGS, SETTINGS
from mkcs_core.errors import InputError

STORED = Path(__file__).parents[1] / "stored"


def stored(version):
    return read_tour(json.loads((STORED / f"tour-{version}.json").read_bytes()))


def one_step(**fields):
    step = {"title": "a", "text": "", "page": "graph"} | fields
    return {"format": "mkcs-tour", "version": 2, "steps": [step]}


def test_version_2_opens_whole():
    first, second = stored(2).steps
    assert (first.view.problem.graph.n, first.choices, second.choices) == (7, {"k": ("2", "3")}, {})
    assert first.text.startswith("Raise k to 3: α₃ = 7.\n")


@pytest.mark.parametrize(
    "tour", [*map(stored, (1, 2, 3)), load_tour(""), load_tour("exercises")], ids=lambda t: t.title[:9]
)
def test_a_saved_tour_reads_back_the_same(tour):
    assert read_tour(json.loads(json.dumps(tour.contents()))) == tour


def test_a_step_holds_neither_a_tour_nor_presenter_mode():
    (step,) = read_tour(one_step(settings={"present": 1, "tour_step": 4, "k": 3})).steps
    assert step.settings["k"] == "3" and not {"present", "tour_step"} & set(step.settings)


def test_choices_are_spelled_as_in_a_link():
    (step,) = read_tour(one_step(choices={"c1": ["3/2", 2.0], "symmetric": [True]})).steps
    assert step.choices == {"c1": ("1.5", "2"), "symmetric": ("1",)}


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"k": 3}, "list of values"),
        ({"k": []}, "list of values"),
        ({"k": [1, 99]}, "k must be"),
        ({"colours": [1]}, "no setting named 'colours'"),
        ({"tour_step": [1]}, "no setting named"),
        ({"k": [*range(1, 8)], "c1": [*range(1, 8)]}, "49 views"),
    ],
)
def test_bad_choices_are_refused_with_their_step(choices, cause):
    with pytest.raises(InputError, match=f"Step 1: .*{cause}"):
        read_tour(one_step(choices=choices))


def test_version_3_opens_whole_and_its_solutions_keep_their_key():
    tour = stored(3)
    (step,) = tour.steps
    assert step.goal == (
        ("verdict", "=", "tied"),
        ("c1", "<=", "2/3"),
        ("connected", "=", "true"),
        ("kept", "=", "k"),
    )
    assert (step.hint, step.solved, tour.exercise_id(step)) == (
        "Try <b>less</b>.",
        "Well done.",
        "27fcf57838fb9be1",
    )


def test_json_does_not_tell_whole_numbers_from_others():
    (step,) = read_tour(
        one_step(settings={"k": 3.0, "c1": 1.0, "symmetric": 1.0}, choices={"k": [1.0]})
    ).steps
    assert (step.view.problem.k, step.settings["symmetric"], step.choices) == (3, "1", {"k": ("1",)})
    with pytest.raises(InputError, match="k must be a whole number"):
        read_tour(one_step(settings={"k": 2.5}))


@pytest.mark.parametrize(
    ("goal", "cause"),
    [
        ("exact", "list of conditions"),
        (["k", "=", 2], "list of conditions"),
        ([["colour", "=", 2]], "one of vertices, .* not 'colour'"),
        ([["k", "about", 2]], "k takes = or .* not 'about'"),
        ([["verdict", "<", "exact"]], "takes = or !=, not '<'"),
        ([["verdict", "=", "unknown"]], "exact or tied or broken"),
        ([["gap", "<", "narrow"]], "takes a number"),
        ([["k", "=", True]], "takes a number"),
        ([["success", ">", 90]], "share from 0 to 1"),
        ([["form", "=", "x; m"]], "treats x and y differently"),
        ([["kept", "=", "nothing"]], "a setting's name"),
        ([["k", "=", 2]] * 25, "24 conditions"),
    ],
)
def test_a_bad_goal_is_refused_with_its_step(goal, cause):
    with pytest.raises(InputError, match=f"Step 1: .*{cause}"):
        read_tour(one_step(goal=goal))


@pytest.mark.parametrize(
    ("page", "settings", "goal", "solvable"),
    [
        ("penalties", {}, [["verdict", "=", "broken"], ["c1", ">=", 0.5]], True),
        ("penalties", {"graph": "cycle:6"}, [["verdict", "=", "tied"], ["c1", "=", 0.4]], True),
        (
            "penalties",
            {"graph": "cycle:6"},
            [["verdict", "=", "exact"], ["c1", "<", 0.3], ["c2", "<", 0.41]],
            True,
        ),
        (
            "penalties",
            {"graph": "cycle:6"},
            [["verdict", "=", "exact"], ["c1", "<", 0.3], ["c2", "<", 0.4]],
            False,
        ),
        ("graph", {"k": 1, "c1": 0.3}, [["verdict", "=", "exact"], ["kept", "=", "c1"]], False),
        ("penalties", {"form": "xy; (m-1)^2"}, [["guarantee", "=", "exact"], ["c1", "<", 2.1]], True),
        ("penalties", {"form": "xy; (m-1)^2"}, [["guarantee", "=", "exact"], ["c1", "<=", 2]], False),
        ("penalties", {}, [["vertices", ">", 5]], False),
        ("matrix", {}, [["gap", "<", 9]], False),
    ],
)
def test_the_export_knows_which_goals_its_file_can_reach(page, settings, goal, solvable):
    (step,) = read_tour(one_step(page=page, settings=settings, goal=goal)).steps
    facts = {"entry": "goal/facts", "data": {"facts": {"vertices": {"value": step.view.problem.graph.n}}}}
    assert needs_dashboard(RecordedStep(step, [RecordedView(step.query, [facts])])) != solvable


def test_the_recording_tables_name_real_pages_and_settings():
    assert set(LIVE_SETTINGS) == set(PAGES) >= set(FREE_CHOICES)
    assert {name for names in LIVE_SETTINGS.values() for name in names} <= set(SETTINGS)
    assert all(SETTINGS[name].options for names in FREE_CHOICES.values() for name in names)


def test_the_command_lists_the_steps(mkcs):
    status, out, _ = mkcs("tour", str(STORED / "tour-1.json"), "--json")
    assert status == 0 and [step["page"] for step in json.loads(out)["steps"]] == ["graph", "penalties"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["absent.json"], "Cannot read absent.json"),
        (["view.json"], "not a tour"),
        (["newer.json"], "version 4"),
        (["--html", "absent/out.html"], "folder that exists"),
        (["tour.json", "--html", "tour.json"], "would replace the tour file"),
    ],
)
def test_the_command_refuses_bad_input_in_one_line(mkcs, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    for name, changes in {"tour": {}, "view": {"format": "mkcs-view"}, "newer": {"version": 4}}.items():
        Path(f"{name}.json").write_text(json.dumps(one_step() | changes))
    status, out, err = mkcs("tour", *words)
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_a_file_named_like_a_built_in_tour_is_read(mkcs_json, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert mkcs_json("tour", "exercises")["title"] == "Exercises"
    (tmp_path / "exercises").write_bytes((STORED / "tour-1.json").read_bytes())
    assert mkcs_json("tour", "exercises")["title"] == stored(1).title


def test_an_estimate_meets_a_condition_only_with_its_whole_error_bar():
    tests = {"=": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
    for relation, name in tests.items():
        for value in range(7):
            for error in range(3):
                expected = all(getattr(operator, name)(x, 3) for x in range(value - error, value + error + 1))
                assert holds(Requirement("gap", relation, "3"), {"value": value, "error": error}) == expected


@pytest.mark.parametrize(
    ("quantity", "free"),
    [
        ("success", "chain_factor embedding_seconds sample_seed sample_view sample_pick sample_file"),
        ("heat_success", "pause_s heat_played"),
    ],
)
def test_an_exercise_about_one_dial_holds_all_the_others(quantity, free):
    dials = {"success": PAGE_SETTINGS["sampling"], "heat_success": LIVE_HEAT_SETTINGS}[quantity]
    (step,) = [step for step in load_tour("exercises").steps if step.goal[0].name == quantity]
    kept = {each.value for each in step.goal if each.name == "kept"}
    assert {dial.name for dial in dials} - kept == set(free.split())

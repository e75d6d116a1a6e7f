"""Tour files of both versions, and what `mkcs tour` refuses. tests/browser/tours plays the HTML file."""

import json
from pathlib import Path

import pytest

from mkcs_app.frame.tour import load_tour, read_tour
from mkcs_app.frame.tour_recording import FREE_CHOICES, LIVE_SETTINGS
from mkcs_app.page_table import PAGES
from mkcs_app.shell.view.table import SETTINGS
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


@pytest.mark.parametrize("tour", [stored(1), stored(2), load_tour("")], ids=["1", "2", "built-in"])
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
        (["newer.json"], "version 3"),
        (["--html", "absent/out.html"], "folder that exists"),
        (["tour.json", "--html", "tour.json"], "would replace the tour file"),
    ],
)
def test_the_command_refuses_bad_input_in_one_line(mkcs, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    for name, changes in {"tour": {}, "view": {"format": "mkcs-view"}, "newer": {"version": 3}}.items():
        Path(f"{name}.json").write_text(json.dumps(one_step() | changes))
    status, out, err = mkcs("tour", *words)
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err

"""The browser's simulation with heat, run in Node, against the one in Python."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from mkcs_app.pages.spectrum.heat import course
from mkcs_app.pages.spectrum.python import heat_lines
from mkcs_app.parts.python_lines import script
from mkcs_app.reports.heat_data import model_data, runs_data
from mkcs_app.shell.view.view import View
from mkcs_core import Problem
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.heat.anneal_with_heat import starts_of
from mkcs_core.annealing.heat.compact import compact_model
from mkcs_core.annealing.heat.master_equation import Bath
from mkcs_core.annealing.heat.model import build_model
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.annealing.schedules.points import AnnealSchedule

NODE = shutil.which("node", path=Path(sys.executable).parent) or shutil.which("node")
RUNNER = Path(__file__).parents[1] / "js" / "heat_runner.js"
COURSES = [
    {"anneal_us": 20, "pause_s": 0.56, "pause_us": 100, "quench_s": 1, "reverse": False},
    {"anneal_us": 0.5, "pause_s": 0.62, "pause_us": 7, "quench_s": 0.45, "reverse": False},
    {"anneal_us": 5, "pause_s": 0.66, "pause_us": 30, "quench_s": 0.7, "reverse": True},
]


@pytest.mark.skipif(not NODE, reason="Node is not installed")
def test_the_browser_simulates_as_python_does():
    # A small decoy, whose ladder has crossings and is cut short, and two more components.
    graph = nx.complete_multipartite_graph(3, 4)
    graph.add_edges_from([(3, 4), (5, 6), (7, 8), (9, 10)])
    problem, bath = Problem(graph, 1, c1=3), Bath(22, 0.05)
    anneal = Anneal.of(problem, "2000q", 1, "chimera")
    model = build_model(anneal, (36, 4), 0.5)
    assert model.parts[0].shorter and any(stage.crossings for stage in model.parts[0].ladder.stages)
    start = starts_of(problem, anneal, {3: 1, 5: 1, 7: 1})
    starts = [start if own["reverse"] else None for own in COURSES]
    cases = [
        {"course": own, "bath": {"kt": bath.kt, "coupling": bath.coupling}, "runs": runs_data(model, first)}
        for own, first in zip(COURSES, starts, strict=True)
    ]
    given = json.dumps({"model": model_data(model), "cases": cases})
    output = subprocess.run([NODE, RUNNER], input=given, capture_output=True, text=True, check=True).stdout
    for own, first, found in zip(COURSES, starts, json.loads(output), strict=True):
        assert np.allclose(found["points"], course(**own).points)
        assert [found["value"], found["error"]] == pytest.approx(
            model.success(course(**own), bath, first), abs=3e-4
        )
        for s, success in list(zip(*found["curve"].values(), strict=True))[10::7]:
            assert success == pytest.approx(
                model.success(course(**own | {"pause_s": s}), bath, first)[0], abs=0.003
            )
        assert 0.5 < found["frozenAt"] < 0.8


def test_the_pages_short_ladder_is_within_its_error_of_all_levels():
    problem, bath, slow = Problem("gnp:7:0.5:1", 1, c1=20), Bath(20), AnnealSchedule.plain(100)
    short = compact_model(problem, SCHEDULES["2000q"], "chimera", bath, (1,))
    whole = build_model(Anneal.of(problem, "2000q", 1, "chimera"), (128,))
    (found, error), (expected, _) = short.success(slow, bath), whole.success(slow, bath)
    assert short.parts[0].ladder.levels < 128 and abs(found - expected) < error < 0.02


def test_as_python_prints_the_reverse_anneal_in_view(capsys):
    query = {"graph": "path:3", "k": "1", "reverse": "1", "pause_s": "0.98", "pause_us": "10"}
    for start, expected in (("1.0.1", "success 100"), ("0.1.0", "success 0.0")):
        exec(script(heat_lines(View.read("spectrum", query | {"reverse_from": start}))), {})
        assert expected in (printed := capsys.readouterr().out) and "after 10.8 µs" in printed

import re
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, product

import pytest
from playwright.sync_api import expect

from mkcs_app.reports.penalty_map import standalone_map
from mkcs_core.graphs.graph import Graph
from mkcs_core.hardware.chips import CHIPS, NOISE_H
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.qubo.coefficients import scaled_reward
from mkcs_core.qubo.penalties.envelope import Condition, Plane
from mkcs_core.qubo.penalties.guarantee import RESULTS
from mkcs_core.qubo.penalties.map_search import penalty_map
from mkcs_core.qubo.penalties.verdict import judge, verdict_from
from mkcs_core.qubo.repair import repair, scored_repair
from mkcs_core.qubo.states import colors_held, state_from_colors
from tests.browser.driver import Dashboard

# Notes what is on the screen at the end of each event of a kind, before the browser can draw another frame.
RECORD = """([rail, scene, kind]) => {
  const [inRail, inScene] = [rail, scene].map((node) => (css) => node.getRootNode().querySelector(css));
  const vertices = () => [...scene.getRootNode().querySelectorAll('[data-vertex]')];
  window.records = [];
  removeEventListener(kind, window.onrecord);
  window.onrecord = () => records.push({
    c1: inRail('.c1 [role=slider]').ariaValueText,
    c2: inRail('.c2 [role=slider]').ariaValueText,
    status: inRail('[role=status]').textContent.split(' ')[0],
    card: inScene('[data-testid=this-graph] b').textContent,
    result: inScene('[data-testid=every-graph] h2 span').textContent,
    value: inScene('[data-testid=qubo-value]').textContent,
    bounded: inScene('.comparison').textContent.includes('≥'),
    colors: vertices().map((vertex) => vertex.dataset.colors),
    address: location.search,
  });
  addEventListener(kind, onrecord);
}"""


def record(page, kind):
    ends = [page.get_by_role("status").element_handle(), page.get_by_test_id("this-graph").element_handle()]
    page.evaluate(RECORD, [*ends, kind])


def checked_records(page, problem, found):
    records = page.evaluate("records.splice(0)")
    for seen in records:
        verdict = verdict_from(found, replace(problem, c1=seen["c1"], c2=seen["c2"]))
        assert seen["status"] == seen["card"] == verdict.on_this_graph.capitalize(), seen
        assert seen["result"] == RESULTS[problem.form][verdict.guarantee]
        assert float(Fraction(seen["value"].rstrip("…"))) == pytest.approx(verdict.qubo_value, abs=5e-4)
        assert seen["bounded"] != verdict.value_proved
        assert seen["colors"] == [" ".join(map(str, held)) for held in verdict.colors]
    return records


def runs(records, key):
    return [value for value, _ in groupby(seen[key] for seen in records)]


def slider(page, name):
    return page.get_by_role("slider", name=re.compile(f"^{name}"))


def type_in(page, name, text):
    box = page.get_by_label(f"Type the value of {name}")
    box.fill(text)
    box.press("Enter")


def test_a_drag_through_both_thresholds_agrees_with_the_core_before_release(dashboard):
    problem = Problem("petersen", 1)
    page = dashboard.open("/penalties", graph="petersen", k=1)
    expect(dashboard.answer).to_contain_text("safe from c1 > 2/3")
    box = slider(page, "c1").bounding_box()
    page.mouse.move(box["x"] + 0.65 * box["width"], box["y"] + 12)
    page.mouse.down()
    record(page, "pointermove")
    page.mouse.move(box["x"] + 0.2 * box["width"], box["y"] + 12, steps=25)
    records = checked_records(page, problem, penalty_map(problem.graph, 1, "nonlinear"))
    assert runs(records, "status") == ["Exact", "Tied", "Broken"]
    assert runs(records, "result") == ["Theorem 2", "Corollary 1", "Proposition 1"]
    assert {"1", "2/3"} <= set(runs(records, "c1"))
    assert len(runs(records, "address")) == 1 and dashboard.query["c1"] == "2"

    page.mouse.up()
    assert dashboard.query["c1"] == records[-1]["c1"]
    dashboard.visit("Matrix")
    expect(page.get_by_role("status")).to_have_text(re.compile("^Broken"))
    expect(page.get_by_test_id("edge-penalty")).to_contain_text(records[-1]["c1"])

    # The map's point moves both sliders, here across the threshold of c2.
    problem = Problem("petersen", 2, "linear")
    dashboard.go("/penalties", graph="petersen", form="linear")
    expect(dashboard.answer).to_contain_text("c1 > 1 and c2 > 1")
    box = page.get_by_test_id("penalty-map").bounding_box()
    page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + 0.4 * box["height"])
    page.mouse.down()
    record(page, "pointermove")
    page.mouse.move(box["x"] + 0.7 * box["width"], box["y"] + 0.55 * box["height"], steps=12)
    page.mouse.move(box["x"] + 0.03 * box["width"], box["y"] + 0.9 * box["height"], steps=12)
    page.mouse.up()
    records = checked_records(page, problem, penalty_map(problem.graph, 2, "linear"))
    assert runs(records, "status") == ["Exact", "Tied", "Broken"]
    assert (dashboard.query["c1"], dashboard.query["c2"]) == (records[-1]["c1"], records[-1]["c2"])


def test_keyboard_witness_repair_and_noise(dashboard):
    page = dashboard.open("/penalties", graph="cycle:6", c1="0.01")
    for _ in range(10):
        slider(page, "c1").press("ArrowRight")
    assert dashboard.query["c1"] == "1"
    expect(page.get_by_test_id("every-graph")).to_contain_text("Corollary 1")
    type_in(page, "c2", "-3")
    expect(page.get_by_role("alert")).to_have_text("c2 must lie between 0.001 and 100000.")
    type_in(page, "c2", "3/4")
    dashboard.settle()
    assert dashboard.query["c2"] == "0.75"
    expect(page.get_by_role("status")).to_have_text(re.compile("^Exact"))

    page.get_by_role("button", name="Show me a graph that breaks").click()
    expect(page.get_by_role("status")).to_have_text(re.compile("^Broken"))
    expect(page.get_by_test_id("qubo-value")).to_have_text("3.25")
    assert dashboard.query["graph"] == "pendant:3"
    type_in(page, "c1", "0,5")
    page.get_by_role("button", name="Show me a graph that breaks").click()
    assert dashboard.query["graph"] == "complete:3"
    dashboard.settle()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_test_id("alpha")).to_have_text("6")
    assert dashboard.query["graph"] == "cycle:6" and "previous_graph" not in dashboard.query

    problem = Problem("paw", 3, "linear", c1="0.4", c2="0.1")
    dashboard.go("/penalties", graph="paw", k=3, form="linear", c1="0.4", c2="0.1")
    state = state_from_colors(judge(problem).colors, 3)
    steps = list(scored_repair(problem, state))
    assert {drop.neighbor is None for drop, _ in steps} == {True, False}
    for drop, after in steps:
        expect(page.get_by_test_id("repair-story")).to_contain_text(
            re.compile(f"^Vertex {problem.graph.labels[drop.vertex]} .* drops {drop.color}")
        )
        page.get_by_role("button", name="Drop one").click()
        expect(page.get_by_test_id("repair-trail").locator("b").last).to_have_text(
            f"H = {format_penalty(after)}"
        )
    vertices = page.get_by_test_id("winning-state").locator("[data-vertex]")
    shown = vertices.evaluate_all("nodes => nodes.map((node) => node.dataset.colors)")
    assert shown == [" ".join(map(str, held)) for held in colors_held(repair(problem.graph, state))]
    assert dashboard.query["repair_step"] == str(len(steps))

    page.get_by_role("button", name="Too large: the noise").click()
    page.get_by_label("Chip").select_option("chimera")
    expect(dashboard.answer).to_contain_text("2000Q")
    page.get_by_test_id("noise-chart").click()
    c1, c2 = dashboard.query["c1"], dashboard.query["c2"]
    assert Fraction(c1) > 5 and float(c2) == pytest.approx(float(c1) / 4, rel=0.01)
    for form in ("nonlinear", "linear"):
        expected = scaled_reward(replace(problem, form=form, c1=c1, c2=c2), CHIPS["chimera"]) / NOISE_H
        assert float(page.locator(f".curve.{form} text").get_attribute("data-times-noise")) == pytest.approx(
            expected
        )
    dashboard.settle()
    assert b"<!doctype html>" in dashboard.download(page.get_by_role("button", name="Download as a web page"))

    # Past enumeration, a worker searches. Searching here first leaves it nothing to compile.
    found = penalty_map(Problem("gnp:14:0.5:2").graph, 2, "nonlinear", time_limit=600)
    dashboard.go("/penalties", graph="gnp:14:0.5:2", c1="2/3")
    expect(page.get_by_role("status")).to_have_text(re.compile("^Tied"))
    expect(dashboard.answer).to_contain_text(found.describe_safe_region())


@pytest.fixture
def offline(browser):
    viewer = Dashboard(browser, "file:", offline=True)
    yield viewer.page
    viewer.close()
    assert not viewer.faults


def test_the_exported_map_works_offline_and_never_guesses(offline, tmp_path):
    labels = ("</script><b>", "**x**", "=1,2", "%%title%%", "e")
    problem = Problem(Graph(labels, ((0, 1), (1, 2), (2, 3), (3, 0), (3, 4))), 2)
    whole = penalty_map(problem.graph, 2, "nonlinear")
    unproved = replace(
        whole,
        pieces=tuple(replace(piece, proved=False) for piece in whole.pieces),
        safe=(Condition(1, 0, 1), Condition(0, 1, 1)),
    )
    maps = {
        "Exact Tied Broken": whole,
        "Exact Unknown Broken": replace(unproved, ceiling=Plane(6, 0, 0), complete=False),
    }
    for number, (words, found) in enumerate(maps.items()):
        file = tmp_path / f"{number}.html"
        file.write_text(standalone_map(problem, found), encoding="utf-8")
        offline.goto(file.as_uri())
        record(offline, "keyup")
        for c1, c2 in product(["1e-1", "1/3", "1.000000001"], [".2", "2/3", "7"]):
            type_in(offline, "c1", c1)
            type_in(offline, "c2", c2)
        assert set(runs(checked_records(offline, problem, found), "status")) == set(words.split())
    type_in(offline, "c1", "0.1")
    type_in(offline, "c2", "0.1")
    expect(offline.get_by_test_id("repair-story")).to_contain_text(
        "Vertex </script><b> shares colour 1 with vertex **x**"
    )

"""Typing a form of one's own, and taking it through the pages."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest
from playwright.sync_api import expect

from mkcs_core import Problem, judge, penalty_map, score
from mkcs_core.qubo.penalties.verdict import verdict_from
from tests.browser.test_penalties import record, slider

UNBALANCED = "(1-x-y)^2-(1-x-y)/2; m*(m-1)/2"


def button(page, name):
    return page.get_by_role("button", name=name)


def rule_tones(page):
    return page.get_by_test_id("rules").locator("li").evaluate_all("all => all.map(li => li.dataset.tone)")


def test_a_newcomer_breaks_mends_and_mistypes_a_form(dashboard):
    page = dashboard.open("/matrix")
    edge, vertex = (
        page.get_by_label("Edge formula", exact=True),
        page.get_by_label("Vertex formula", exact=True),
    )
    rail, outcome = page.get_by_role("complementary"), page.get_by_test_id("all-graphs")
    button(rail, "Your own").click()
    expect(dashboard.answer).to_contain_text("broken on K3")
    expect(page.get_by_test_id("vertex-charges")).to_have_text("colours m012charge101")
    assert rule_tones(page) == ["exact", "exact", "exact", "broken"]
    expect(page.get_by_test_id("witness-state").locator("[data-vertex]")).to_have_count(3)
    assert dashboard.overflow() == 0 and dashboard.serious_accessibility_faults() == []

    button(page, "Load K").click()
    expect(page.get_by_test_id("graph-size")).to_have_text("3 vertices, 3 edges")
    button(page, "Mend: c1 = 4, c2 = 2").click()
    expect(outcome).to_contain_text("Exact on every graph")
    expect(page.get_by_role("status")).to_contain_text("Exact")

    vertex.fill("(m − 1)³ <b>")
    expect(page.locator(".vertex [role=alert]")).to_contain_text("unknown sign '<', at character 10")
    vertex.fill("1 + (m − 1)³")
    expect(page.locator(".vertex [role=alert] mark")).to_have_text("(m − 1)³")
    assert dashboard.query["form"] == "x*y; (m-1)^2" and "Exact" in outcome.inner_text()
    button(page, "One-hot").click()
    expect(vertex).to_have_value("(m-1)^2")
    expect(page.locator(".vertex [role=alert]")).to_be_empty()

    vertex.fill("m(m − 1)/2")
    expect(dashboard.answer).to_contain_text("which is the paper's N-QUBO")
    expect(button(rail, "N-QUBO")).to_have_attribute("aria-pressed", "true")
    edge.fill("")
    edge.press_sequentially("(x + y − 1)²", delay=40)
    expect(page.get_by_test_id("edge-charges")).to_have_text("coloured ends012charge101")
    expect(dashboard.answer).to_contain_text("No penalties mend it")
    expect(edge).to_have_value("(x + y − 1)²")

    # It waits in the link while the L-QUBO is looked at.
    typed = dashboard.query["form"]
    button(rail, "L-QUBO").click()
    expect(edge).to_have_value("(x+y+s-1)^2")
    dashboard.visit("Matrix")
    button(rail, "Your own").click()
    expect(dashboard.answer).to_contain_text("the Custom QUBO has 6 variables")
    assert dashboard.query["form"] == typed and "own_form" not in dashboard.query


@pytest.mark.parametrize(
    ("graph", "form"),
    [("cycle:5", "x*y; (m-1)^2"), ("gnp:6:0.5:2", UNBALANCED), ("path:4", "xy/3 + (x+y)/7; m(m+t-2)/3")],
)
def test_a_drag_over_the_map_agrees_with_the_core(dashboard, graph, form):
    page, problem = dashboard.go("/penalties", graph=graph, form=form), Problem(graph, 2, form)
    found, box = penalty_map(graph, 2, form), page.get_by_test_id("penalty-map").bounding_box()
    record(page, "pointermove")
    page.mouse.move(box["x"] + 3, box["y"] + box["height"] - 3)
    page.mouse.down()
    for across, down in (0.99, 0.6), (0.75, 0.01), (0.05, 0.5), (0.8, 0.97):
        page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"], steps=12)
    page.mouse.up()
    seen = page.evaluate("records")
    for each in seen:
        verdict = verdict_from(found, replace(problem, c1=each["c1"], c2=each["c2"]))
        assert each["status"] == verdict.on_this_graph.capitalize(), each
        value = Fraction(each["value"].rstrip("…").replace("−", "-"))
        assert float(value) == pytest.approx(verdict.qubo_value, abs=5e-4)
        assert each["colors"] == [" ".join(map(str, held)) for held in verdict.colors]
    assert len({str(each["colors"]) for each in seen}) > 2
    slider(page, "c1").press("Home")
    expect(page.get_by_test_id("guarantee")).to_have_attribute("data-guarantee", "none")


def test_the_matrix_scores_a_state_as_the_core_does(dashboard):
    form = "(x+y+s-1)^2/2 + s/3; m^2/4 - mt + t"
    page = dashboard.go(
        "/matrix", graph="path:3", form=form, c1=3, matrix_state="0.1-1.1.2", convention="ising"
    )
    scored = score(Problem("path:3", 2, form, c1=3), [[1, 0], [1, 1], [0, 0]])
    shown = [page.get_by_test_id(name).inner_text().replace("−", "-") for name in ("H1", "H2", "H")]
    assert list(map(Fraction, shown)) == [scored.h1, scored.h2, scored.value]
    total = page.get_by_test_id("origin").locator(".heading b").inner_text()
    assert Fraction(total.replace("−", "-")) == -scored.value


def test_every_other_page_takes_a_broken_form_and_says_so(dashboard):
    settings = {"graph": "complete:3", "form": "x*y; (m-1)^2"}
    assert judge(Problem(**settings)).on_this_graph == "broken"
    for path, more, words in (
        ("/spectrum", {"compare": "linear", "k": 1}, "Broken QUBO: success is no solution.*for L-QUBO"),
        ("/embedding", {"method": "clique"}, "the N-QUBO.*the Custom QUBO"),
        (
            "/sampling",
            {"sampler": "sa", "reads": 50, "sample_view": "forms"},
            "no solution in the broken Custom",
        ),
    ):
        dashboard.go(path, **settings, **more)
        expect(dashboard.answer).to_contain_text(re.compile(words))
        assert dashboard.overflow() == 0

"""Nothing breaks on stage: every page, with awkward problems, looks and a random hand on the controls."""

import os
import random
import re

import pytest
from playwright.sync_api import Error, expect

from mkcs_app.frame.tour import load_tour
from mkcs_app.page_table import PAGES, page_path
from mkcs_app.shell.settings.shared import GRAPH
from mkcs_core.annealing.spectrum import minimum_gap
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem

LABELS = ("<img src=x onerror=alert(1)>", "**b** [a](b) :red[x] $x$", "a, b", "=1+1", "</script>%{x}")
HOSTILE = Graph(LABELS, ((0, 1), (1, 2), (2, 3), (3, 4), (0, 2)), title="<img src=x> **title**")
NONSENSE = re.compile(r"\b(NaN|nan|undefined|null|Infinity)\b|\[object")

PROBLEMS = {
    "no vertices": {"graph": "empty:0"},
    "one vertex, linear": {"graph": "path:1", "k": 1, "form": "linear"},
    "no edges": {"graph": "empty:4"},
    "complete, smallest penalties": {"graph": "complete:4", "c1": "0.001", "c2": "0.001"},
    "k above n, largest penalties": {
        "graph": "path:2",
        "k": 3,
        "form": "linear",
        "c1": 100_000,
        "c2": 100_000,
    },
    "hostile labels": {"graph": GRAPH.format(HOSTILE), "c1": "1"},
    "the size limit": {"graph": "gnp:2000:0.099:1", "k": 16, "form": "linear"},
}


def assert_sound(dashboard, where):
    page = dashboard.page
    expect(dashboard.answer, where).to_be_visible()
    expect(page.get_by_role("status"), where).to_have_count(1)
    broken = page.locator("[data-testid=stException], [data-testid=stAlertContentError], img[src=x]")
    wrong = broken.or_(page.get_by_text("The computation failed")).or_(page.get_by_text(NONSENSE))
    assert wrong.all_text_contents() == [], where
    assert dashboard.faults == [], where


@pytest.mark.parametrize("case", PROBLEMS)
def test_every_page_takes_an_awkward_problem(dashboard, case):
    for name in [name for name in PAGES if name != "studies"]:  # a study has its own graphs
        # At the size limit the searches run to their time limits, and the page must stand meanwhile.
        dashboard.go(page_path(name), jobs=case != "the size limit", **PROBLEMS[case])
        assert_sound(dashboard, name)
        expect(dashboard.page.get_by_test_id("notice")).to_have_count(0)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_every_page_fits_the_window_and_passes_axe(dashboard, scheme):
    dashboard.page.emulate_media(color_scheme=scheme)
    for name in PAGES:
        dashboard.go(page_path(name))
        assert dashboard.overflow() <= 0, name
        assert dashboard.serious_accessibility_faults() == [], name


def test_a_clicker_walks_the_tour_and_no_step_waits_for_a_button(dashboard):
    page = dashboard.open("/", present=1)
    page.get_by_role("button", name="Start the tour").click()
    for step in load_tour("").steps:
        expect(page.get_by_role("region", name="Tour", exact=True)).to_contain_text(step.title)
        dashboard.settle()
        assert_sound(dashboard, step.title)
        expect(page.get_by_role("button", name="Compute")).to_have_count(0)
        assert dashboard.overflow() <= 0, step.title
        page.keyboard.press("PageDown")
    page.keyboard.press("PageUp")
    expect(page.get_by_test_id("tour-position")).to_contain_text(f"{len(load_tour('').steps) - 1} of")
    assert dashboard.query["present"] == "1"


def test_a_long_job_can_be_cancelled_and_never_outlives_its_problem(dashboard):
    page = dashboard.open("/spectrum", graph="gnp:10:0.5:1", k=2, spectrum_panel="dynamics")
    compute, cancel = (page.get_by_role("button", name=name, exact=True) for name in ("Compute", "Cancel"))
    compute.click()
    expect(page.get_by_text("s elapsed")).to_be_visible()
    cancel.click()
    expect(page.get_by_text("cancelled")).to_be_visible()
    compute.click()
    expect(cancel).to_be_visible()
    page.get_by_label("Fewer colours").click()
    dashboard.settle()
    expect(cancel).to_have_count(0)
    scale = minimum_gap(Problem("gnp:10:0.5:1", 1)).value ** -2
    expect(page.locator(".curve-note")).to_contain_text(f"= {scale:.2g} ns")
    page.go_back()
    expect(compute).to_be_visible()
    expect(dashboard.answer).to_contain_text("yet to be computed")


# These leave the browser, start work that lasts minutes, or show what only this viewer has.
_AVOIDED = re.compile(
    r"^(Save|Open|Copy link|Compute|Cancel|All runs|Download|Upload|Browse|Run)|SVG|PNG|CSV|JSON|file", re.I
)


def random_step(page, rng):
    """Use one control, without waiting for the previous one. Returns its name."""
    if rng.random() < 0.1:
        page.evaluate("navigation.canGoBack && history.back()")
        return "Back"
    areas = page.get_by_role("navigation"), page.get_by_role("complementary"), page.get_by_test_id("stMain")
    area = rng.choices(areas, weights=(2, 2, 6))[0]
    controls = area.locator("a, button:enabled, [role=slider], [role=button], input[type=range]")
    shown = controls.filter(visible=True)
    try:
        control = shown.nth(rng.randrange(max(1, shown.count())))
        name = control.evaluate("node => (node.ariaLabel ?? node.textContent).trim()", timeout=1000)
        if _AVOIDED.search(name):
            return "nothing"
        if control.evaluate("node => node.matches('[role=slider], input')", timeout=1000):
            for key in rng.choices(["ArrowLeft", "ArrowRight", "Home", "End"], k=2):
                control.press(key, timeout=1000)
        else:
            control.click(timeout=1000)
    except Error:
        page.keyboard.press("Escape")  # the control went away or was covered, as happens to people too
        return "missed"
    return name


def test_a_random_walk_leaves_the_page_that_its_link_opens(dashboard, server, open_dashboard):
    rng = random.Random(int(os.environ.get("MKCS_WALK_SEED", "1")))
    witness, trail = open_dashboard(server), []
    page = dashboard.open("/graph")
    for _ in range(int(os.environ.get("MKCS_WALK_ROUNDS", "4"))):
        trail += [random_step(page, rng) for _ in range(8)]
        dashboard.settle()
        assert_sound(dashboard, str(trail))
        witness.go(page.evaluate("location.pathname"), **dashboard.query)
        expect(witness.answer, str(trail)).to_have_text(dashboard.answer.text_content())
        expect(witness.page.get_by_role("status")).to_have_text(page.get_by_role("status").text_content())
    assert len(set(trail)) > 10

import csv
import re

import pytest
from playwright.sync_api import expect

from mkcs_core.annealing.dynamics.evolution import evolve
from mkcs_core.annealing.spectrum import minimum_gap
from mkcs_core.problem import Problem

SLIDER = "Anneal fraction s"


def gap_text(problem, *schedule):
    return f"{minimum_gap(problem, *schedule).value:.3f} GHz"


def test_playing_pointing_and_exporting(dashboard, tmp_path):
    page = dashboard.open("/spectrum", graph="cycle:5", k=1)
    expect(dashboard.answer).to_contain_text(gap_text(Problem("cycle:5", 1)))
    expect(dashboard.answer).to_contain_text("level d = 5")
    slider, top_state = page.get_by_role("slider", name=SLIDER), page.locator(".state-row").first
    expect(slider).to_have_value("0.547")

    slider.press("End")
    expect(top_state).to_have_text(re.compile("×5.*optimal100%"))
    slider.press("ArrowLeft")
    page.get_by_role("button", name="Step back").click()
    page.wait_for_url(re.compile(r"[?&]s=0\.98(&|$)"))
    top_state.hover()
    expect(page.locator(".graph-card [data-colors='1']")).to_have_count(2)

    slider.press("Home")
    page.get_by_role("button", name="Play").click()
    expect(slider).not_to_have_value("0")
    slider.press("Home")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    page.get_by_role("img", name="Energy levels").press("ArrowUp")
    expect(page.locator(".graph-caption")).to_have_text("Level 0 ends as this state")

    page.get_by_role("button", name="E1 − E0").or_(page.get_by_role("button", name="E 1 − E 0")).click()
    expect(dashboard.answer).to_contain_text("closes to 0, since 5 states tie")
    dashboard.settle()
    page.get_by_role("button", name="Download", exact=True).click()
    table = dashboard.download(page.get_by_role("button", name="Levels and gaps")).decode()
    rows = list(csv.DictReader(table.splitlines()))
    assert min(float(row["gap_GHz"]) for row in rows) == pytest.approx(2.234, abs=0.003)

    (file := tmp_path / "spectrum.html").write_bytes(
        dashboard.download(page.get_by_role("button", name="offline"))
    )
    dashboard.context.set_offline(True)
    page.goto(file.as_uri())
    page.get_by_role("button", name="To level d").click()
    expect(page.locator(".curve-note")).to_contain_text(gap_text(Problem("cycle:5", 1)))
    page.get_by_role("slider", name=SLIDER).press("End")
    expect(page.locator(".kind-summary")).to_have_text("100% optimal")


def test_comparing_dynamics_and_settings(dashboard):
    small = Problem("path:3", 1)
    page = dashboard.open("/spectrum", graph="path:3", k=1)
    page.get_by_role("button", name="N with L").click()
    expect(dashboard.answer).to_contain_text(f"{gap_text(Problem('path:3', 1, 'linear'))} for L-QUBO")
    page.get_by_role("button", name="Pin", exact=True).click()
    page.wait_for_url(re.compile("compare=nonlinear"))
    dashboard.go("/spectrum", **dashboard.query | {"c1": "0.5"})
    expect(dashboard.answer).to_contain_text(f"{gap_text(small)} for c1 = 2 (pinned)")

    dashboard.go("/spectrum", graph="path:3", k=1, time_ns=1)
    page.get_by_role("button", name="How slow?").click()
    expect(dashboard.answer).to_contain_text("simulated closed system")
    expect(page.get_by_test_id("success")).to_have_text(f"{evolve(small, 1).success:.1%}")
    page.get_by_role("slider", name="Anneal time").press("End")
    expect(page.get_by_test_id("success")).to_have_text(re.compile(r"^>?99\.9\d%$"))

    dashboard.go("/spectrum", graph="path:3", k=1)
    page.get_by_role("button", name="Settings").click()
    for text, place, words in (
        ("s,A,B\n0,10,0\n1,x,10", page.get_by_test_id("stAlert"), "Row 3 of the schedule"),
        ("s,A,B\n0,10,0\n1,0,10", dashboard.answer, gap_text(small, "linear")),
    ):
        upload = {"name": "<b>mine.csv", "mimeType": "text/csv", "buffer": text.encode()}
        page.get_by_test_id("stFileUploaderDropzoneInput").set_input_files(upload)
        expect(place).to_contain_text(words)
        dashboard.settle()
    expect(page.locator(".plot-title").last).to_contain_text("<b>mine.csv")
    page.keyboard.press("Escape")

    dashboard.go("/spectrum", graph="sudoku", k=4, spectrum_panel="dynamics")
    expect(page.get_by_text("which is out of reach: it lies above d = 288")).to_be_visible()
    dashboard.go("/spectrum", graph="cycle:200", k=2)
    expect(page.get_by_text("limited to 320")).to_be_visible()
    expect(page.locator(".level")).to_have_count(0)


def test_estimates_start_unasked_and_say_what_they_are(dashboard):
    page = dashboard.go("/spectrum", jobs=False, graph="cycle:5", k=2, compare="form")
    both = r"1\.888 GHz for N-QUBO, and to 1\.\d+ ± 0\.\d+ GHz \(estimated\) for L-QUBO"
    expect(dashboard.answer).to_contain_text(re.compile(both))
    expect(page.locator(".error-band.linear")).to_have_count(1)

    page.get_by_role("button", name="How slow?").click()
    both = r"about 2 ns for N-QUBO; it reaches 90% at about [5-7] ns \(estimated\) for L-QUBO"
    expect(dashboard.answer).to_contain_text(re.compile(both))
    expect(page.locator(".error-band.linear")).to_have_count(1)
    dashboard.go("/spectrum", jobs=False, graph="cycle:5", k=2, form="linear", spectrum_panel="dynamics")
    expect(page.get_by_test_id("success")).to_have_text(re.compile(r"^\d+ ± \d+%$"))
    expect(page.locator(".population-row:visible")).to_have_count(2)

    dashboard.go("/spectrum", jobs=False, graph="sudoku", k=4, s=1)
    expect(dashboard.answer).to_contain_text("no gap to show: it lies above d = 288 levels")
    expect(page.locator(".kind-area")).to_have_count(3)
    page.get_by_role("button", name="Measure", exact=True).click()
    expect(page.locator(".graph-caption")).to_have_text("Measured: optimal")

    # The exact engine could take this, so its button stands in the picture.
    dashboard.go("/spectrum", jobs=False, graph="petersen", k=2)
    expect(dashboard.answer).to_contain_text("estimate")
    expect(page.locator(".main").get_by_role("button", name="Compute")).to_be_visible()
    dashboard.go("/spectrum", graph="path:3", k=1)


def test_the_exact_result_replaces_the_estimate(dashboard):
    dashboard.open("/spectrum", graph="australia", k=3)
    expect(dashboard.answer).to_contain_text(re.compile(r"= \d\.\d{3} GHz, at s\* = 0\.\d{3}\. .* d = 18"))
    expect(dashboard.answer).not_to_contain_text("estimate")


def test_measuring_and_magnifying(dashboard):
    page = dashboard.open("/spectrum", graph="cycle:5", k=2, s=1)
    for _ in range(10):
        page.get_by_role("button", name="Measure 20 times").click()
    expect(page.locator(".list-card h2").first).to_have_text("200 measured, 10 different100% optimal")
    slider = page.get_by_role("slider", name=SLIDER)
    slider.press("ArrowLeft")
    expect(page.locator(".list-card h2").first).to_contain_text("Most probable states")
    dashboard.page.wait_for_url(re.compile(r"[?&]s=0\.99(&|$)"))

    dashboard.go("/spectrum", graph="decoy", k=1)
    expect(dashboard.answer).to_contain_text("0.017 GHz")
    page.get_by_role("button", name="Log", exact=True).click()
    expect(page.locator(".axes text", has_text=re.compile(r"^0\.01$"))).to_have_count(1)
    page.get_by_role("button", name="Zoom", exact=True).click()
    page.wait_for_url(re.compile("log_gap=1&gap_zoom=1"))
    assert 0.49 < float(slider.get_attribute("min")) < 0.512 < float(slider.get_attribute("max")) < 0.53


def test_the_gap_against_the_penalty(dashboard):
    page = dashboard.open("/spectrum", graph="path:3", k=1)
    page.get_by_role("button", name="Larger penalties?").click()
    dashboard.settle()
    weak, strong = (minimum_gap(Problem("path:3", 1, c1=c, c2=c)).value for c in (2, 5))
    verb = "widens" if strong > weak else "narrows"
    expect(dashboard.answer).to_contain_text(f"{verb} by {abs(strong / weak - 1):.0%} for the N-QUBO")
    assert dashboard.overflow() == 0
    page.get_by_role("button", name="Download", exact=True).click()
    table = dashboard.download(page.get_by_role("button", name="Gaps against the penalty")).decode()
    assert len(list(csv.DictReader(table.splitlines()))) == 32
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Spectrum", exact=True).click()
    expect(dashboard.answer).to_contain_text("The gap narrows to")

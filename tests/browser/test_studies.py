import csv
import json

import pytest
from playwright.sync_api import expect

from mkcs_core.studies.claims.hypotheses import gap_tests
from mkcs_core.studies.stored_results import stored_results


def plotted(page, name):
    """The y values of the traces of one name."""
    script = "(plot, name) => plot.data.filter((trace) => trace.name === name).flatMap((trace) => trace.y)"
    # While one chart replaces another, both can be there for a moment.
    expect(page.locator(".js-plotly-plot")).to_have_count(1)
    page.wait_for_function("document.querySelector('.js-plotly-plot')?.data")
    return [y for y in page.locator(".js-plotly-plot").evaluate(script, name) if y is not None]


def test_stored_results_open_with_claims_and_tests(dashboard):
    page = dashboard.go("/studies")
    expect(page.get_by_text("Stored: all 576 tasks")).to_be_visible()
    expect(page.locator("[data-claim=test-1]")).to_contain_text("Holds")
    expect(page.locator("[data-claim=test-2]")).to_contain_text("Does not hold")
    means = [row["mean"] for row in stored_results("gap").summary() if row["k"] == 1]
    assert sorted(plotted(page, "mean")) == pytest.approx(sorted(means))

    page.get_by_text("Exact weights", exact=True).first.click()
    expect(page.get_by_text("Stored: all 612 tasks")).to_be_visible()
    dashboard.go("/studies", **dashboard.query | {"study_figure": "tests"})
    first = gap_tests(stored_results("gap", exact=True))[0]
    expect(page.locator("[data-test='1']")).to_contain_text(f"2%{first.delta_unpaired:.1%}")

    page.get_by_role("radio", name="Time to solution").click()
    expect(dashboard.answer).to_contain_text("Simulated")
    expect(page.locator("[data-claim=reach-on-2000q]")).to_contain_text("Cannot compare")
    assert dashboard.query["study"] == "tts"


def test_bounds_stand_apart_above_every_time_and_all_claims_fit_a_projector(dashboard):
    page = dashboard.go("/studies", study="tts", present=1)
    curves = [f"{form}, c = {c}" for form in "NL" for c in (1, 5)]
    times, bounds = [y for name in curves for y in plotted(page, name)], plotted(page, "unsolved")
    assert min(bounds) > max(times) and len(set(bounds)) == len(curves)
    assert page.locator(".claims").evaluate("list => list.scrollHeight - list.clientHeight") == 0

    page.get_by_text("Authors’ rule", exact=True).first.click()
    dashboard.settle()
    expect(page.locator(".js-plotly-plot").get_by_text("authors’ rule")).to_have_count(2)
    assert len([y for name in curves for y in plotted(page, name)]) > 2 * len(times)


def test_a_viewer_who_runs_a_study_again_leaves_the_others_their_results(dashboard, open_dashboard, server):
    link = {"study": "embedding", "study_source": "custom"}
    link["study_embedding_grid"] = "topology:chimera;runs:1;n:4;graphs:1"
    dashboard.open("/studies", **link)
    kept = results_file(dashboard)
    other = open_dashboard(server)
    page = other.open("/studies", **link)
    expect(page.get_by_role("button", name="Discard")).to_have_count(0)
    page.get_by_role("button", name="Run again", exact=True).click()
    expect(page.get_by_role("button", name="Discard and run again")).to_be_visible()
    dashboard.open("/studies", **link)
    assert results_file(dashboard) == kept != results_file(other)


def results_file(viewer):
    viewer.page.get_by_role("button", name="Download", exact=True).click()
    return viewer.download(viewer.page.get_by_role("button", name="Results file"))


def test_a_custom_grid_runs_downloads_and_opens_again(dashboard):
    page = dashboard.open("/studies", study="embedding", study_embedding_grid="topology:chimera;runs:1")
    page.get_by_role("button", name="Custom grid").click()
    page.get_by_label("Vertices n").fill("5, x")
    page.get_by_role("button", name="Use this grid").click()
    expect(page.get_by_text("n must be a whole number")).to_be_visible()
    expect(page.get_by_label("Vertices n")).to_have_value("5, x")
    page.get_by_label("Vertices n").fill("5, 9")
    page.get_by_role("button", name="Use this grid").click()
    expect(page.get_by_text("Computed here: all 12 tasks")).to_be_visible()
    page.keyboard.press("Escape")
    dashboard.settle()
    assert "n:5,9" in dashboard.query["study_embedding_grid"]

    page.get_by_role("button", name="Download", exact=True).click()
    summary = dashboard.download(page.get_by_role("button", name="Summary of each cell")).decode()
    saved = dashboard.download(page.get_by_role("button", name="Results file"))
    means = [float(row["mean"]) for row in csv.DictReader(summary.splitlines()) if row["form"] == "linear"]
    assert plotted(page, "L-QUBO") == pytest.approx(means)
    assert json.loads(saved.splitlines()[0])["version"] == 2
    page.keyboard.press("Escape")

    dashboard.go("/studies", study_source="file")
    for content, shown in ((b"a,b\n", "not a results file"), (saved, "*x*.jsonl: all 12 tasks")):
        upload = {"name": "*x*.jsonl", "mimeType": "text/plain", "buffer": content}
        page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(upload)
        expect(page.get_by_text(shown)).to_be_visible()
    assert dashboard.query["study"] == "embedding"

    dashboard.go("/studies", study="embedding", study_source="paper")
    expect(page.get_by_role("button", name="Compute")).to_be_visible()
    expect(dashboard.answer).to_contain_text("Nothing has been computed yet")

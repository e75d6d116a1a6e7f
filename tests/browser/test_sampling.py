import csv
import io
import json

import dimod
from playwright.sync_api import expect

from mkcs_core.problem import Problem
from mkcs_core.sampling.sample import sample
from mkcs_core.sampling.samplers import Controls


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def test_a_run_its_samples_a_sweep_and_the_table(dashboard):
    page = dashboard.open("/sampling", chain_factor=0.2)
    run = sample(Problem("cycle:5"), "emulated", topology="chimera", controls=Controls(chain_factor=0.2))
    expect(dashboard.answer).to_contain_text(f"{run.ground.hits} of 1,000 reads")
    expect(dashboard.answer).to_contain_text("Chains broke")
    expect(page.locator(".number", has_text="Time to solution")).to_contain_text(
        f"{run.tts_us:.3g} µssimulated"
    )
    expect(page.locator("footer", has_text="no recording is like this (k > 1)")).to_be_visible()

    page.get_by_role("button", name="infeasible reads at energy").first.press("Enter")
    before, after = page.locator(".halves figure").all()
    expect(before.locator(".cross, .overfull").first).to_be_visible()
    expect(after.locator(".cross, .overfull")).to_have_count(0)
    button(page, "Find a broken chain").click()
    expect(page.locator("[data-broken]")).to_be_visible()
    assert dashboard.query["sample_pick"]

    dashboard.settle()
    button(page, "Download").click()
    rows = list(csv.DictReader(io.StringIO(dashboard.download(button(page, "Samples as CSV")).decode())))
    samples = dimod.SampleSet.from_serializable(
        json.loads(dashboard.download(button(page, "Samples as dimod JSON")))
    )
    assert (
        [float(row["energy"]) for row in rows]
        == samples.record.energy.tolist()
        == run.scores.energies.tolist()
    )
    page.keyboard.press("Escape")

    page.get_by_role("slider", name="Chain strength").fill("6")
    expect(dashboard.answer).to_contain_text("found a sound optimum")
    dashboard.settle()  # a run is listed only once it is finished
    button(page, "N against L").click()
    dashboard.settle()
    expect(dashboard.answer).to_contain_text("The N-QUBO beats the L-QUBO")
    button(page, "Penalty sweep").click()
    dashboard.settle()
    expect(dashboard.answer).to_contain_text("Large penalties hurt")
    button(page, "Open run 0.5").click()
    expect(dashboard.answer).to_contain_text("The penalties are too weak")
    assert (dashboard.query["c1"], dashboard.query["sample_view"]) == ("0.5", "run")

    button(page, "All runs (10)").click()  # the runs that the series have in common are listed once
    expect(page.locator(".scene > .runs tbody tr")).to_have_count(10)
    button(page, "QPU").click()
    dashboard.settle()
    button(page, "This run").click()
    expect(dashboard.answer).to_contain_text("--allow-qpu")
    expect(button(page, "Send to the QPU")).to_have_count(0)


def test_the_table_outlasts_a_reload_and_opens_its_runs(dashboard):
    page = dashboard.open("/sampling", graph="path:3", sampler="sa", reads=10, c1=3)
    dashboard.go("/sampling", graph="cycle:4", sampler="sa", reads=20, sample_view="table")
    page.reload()
    expect(page.locator(".scene > .runs tbody tr")).to_have_count(2)
    rows = list(csv.DictReader(io.StringIO(dashboard.download(button(page, "Download as CSV")).decode())))
    assert [(row["run"], row["c1"], row["reads"]) for row in rows] == [("1", "3", "10"), ("2", "2", "20")]
    button(page, "Open run 1").click()
    expect(dashboard.answer).to_contain_text("of 10 reads")
    assert (dashboard.query["graph"], dashboard.query["c1"]) == ("path:3", "3")
    button(page, "All runs (2)").click()
    button(page, "Clear the table").click()
    expect(button(page, "All runs (0)")).to_be_visible()


def test_first_reads_are_shown_as_such_and_the_rest_follow(dashboard):
    page = dashboard.go("/sampling", graph="queens", k=5, topology="pegasus", jobs=False)
    expect(dashboard.answer).to_contain_text("first reads only")
    expect(page.locator(".plot .bar").first).to_be_visible()
    expect(button(page, "All runs (0)")).to_be_visible()

    dashboard.go("/sampling", graph="petersen", sampler="sqa", reads=100_000)
    expect(page.locator(".scene > .notice").get_by_role("button", name="Compute")).to_be_visible()


def test_the_anneal_dial_and_what_is_known_of_each_chip(dashboard):
    page = dashboard.go("/sampling", topology="pegasus")
    expect(page.locator("footer", has_text="off a real Advantage")).to_be_visible()
    page.get_by_role("slider", name="Anneal").fill("0")
    expect(page.locator(".number", has_text="Time to solution")).to_contain_text("1 µs/read")
    assert dashboard.query["anneal_us"] == "1"
    dashboard.go("/sampling", topology="zephyr")
    expect(page.locator("footer", has_text="Zephyr has no recordings")).to_be_visible()


def test_a_shared_result_is_listed_under_the_viewers_own_graph(dashboard):
    """The pentagon equals the 5-cycle, so the server has its run already."""
    settings = {"sampler": "sa", "reads": 10, "sample_view": "table"}
    for count, (graph, title) in enumerate((("cycle:5", "Cycle on 5"), ("pentagon", "Pentagon")), 1):
        page = dashboard.open("/sampling", graph=graph, **settings)
        rows = page.locator(".scene > .runs tbody tr")
        expect(rows).to_have_count(count)
        assert title in rows.first.inner_text()

import csv
import io
import json

import dimod
from playwright.sync_api import expect

from mkcs_core.problem import Problem
from mkcs_core.sampling.sample import sample
from mkcs_core.sampling.samplers import Controls
from tests.browser.driver import Server

TOKEN = "not.a.real.token"

# Python runs this at the start of every process of the server. The workers get Ocean's mock for a QPU.
MOCK_IN_WORKERS = """
import os, pathlib, sys

if "mkcs_app.jobs.worker_main" in sys.orig_argv:
    try:
        import dwave.system
        from dwave.system.testing import MockDWaveSampler
    except BaseException:
        os._exit(1)

    class Mock(MockDWaveSampler):
        def sample(self, model, **options):
            with pathlib.Path(__file__).with_name("sent").open("a") as sent:
                sent.write("x")
            if options["num_reads"] == 13:
                raise RuntimeError("Quota exceeded for " + os.environ["DWAVE_API_TOKEN"])
            return super().sample(model, **options)

    dwave.system.DWaveSampler = lambda: Mock(topology_type="pegasus", parameter_warnings=False)
"""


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
    expect(page.locator("footer", has_text="Not modelled")).to_be_visible()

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
    button(page, "N against L").click()
    expect(dashboard.answer).to_contain_text("The N-QUBO beats the L-QUBO")
    button(page, "Penalty sweep").click()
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


def test_the_qpu_asks_first_and_a_refusal_loses_nothing(open_dashboard, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(MOCK_IN_WORKERS)
    (tmp_path / "dwave.conf").touch()
    sent = tmp_path / "sent"
    env = {
        "PYTHONPATH": str(tmp_path),
        "DWAVE_API_TOKEN": TOKEN,
        "DWAVE_CONFIG_FILE": str(tmp_path / "dwave.conf"),
    }
    with Server("--allow-qpu", env=env) as server:
        dashboard = open_dashboard(server)
        page = dashboard.open("/sampling", graph="path:3", sampler="qpu", reads=20)
        expect(page.get_by_text("This sends 1 problem of 20 reads")).to_be_visible()
        assert not sent.exists()
        button(page, "Send to the QPU").click()
        expect(dashboard.answer).to_contain_text("of 20 reads reached the optimum")
        assert "simulated" not in dashboard.answer.inner_text()

        dashboard.go("/sampling", graph="path:3", sampler="qpu", reads=13)
        expect(page.get_by_text("This sends 1 problem of 13 reads")).to_be_visible()
        assert sent.read_text() == "x"
        button(page, "Send to the QPU").click()
        expect(dashboard.answer).to_contain_text("Quota exceeded for [hidden]")
        expect(button(page, "Compute")).to_have_count(0)

        dashboard.go("/sampling", graph="path:3", sampler="qpu", reads=20)
        expect(dashboard.answer).to_contain_text("of 20 reads reached the optimum")
        assert sent.read_text() == "xx"
        assert TOKEN not in server.log() + page.content() + page.url and "Traceback" not in server.log()
        page.goto("about:blank")


def test_a_shared_result_is_listed_under_the_viewers_own_graph(dashboard):
    """The pentagon equals the 5-cycle, so the server has its run already."""
    settings = {"sampler": "sa", "reads": 10, "sample_view": "table"}
    for graph, title in (("cycle:5", "Cycle on 5"), ("pentagon", "Pentagon")):
        page = dashboard.open("/sampling", graph=graph, **settings)
        rows = page.locator(".scene > .runs tbody tr")
        expect(rows).to_have_count(1)
        assert title in rows.inner_text()

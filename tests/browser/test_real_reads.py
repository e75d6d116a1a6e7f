"""The Sampling page with a QPU, which is a mock service on loopback, and with saved reads."""

import json
import re
from pathlib import Path

import dimod
from playwright.sync_api import expect

from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo
from tests.browser.driver import LIGHT_MKCS, Server
from tests.solver_service import TOKEN

STORED = Path(__file__).parents[1] / "app/stored"
ORDER = {"graph": "path:3", "sampler": "qpu", "method": "clique"}


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def upload(dashboard, name, content):
    page = dashboard.settle()
    button(page, "Saved reads").click()
    file = {"name": name, "mimeType": "application/json", "buffer": content}
    page.get_by_test_id("stFileUploaderDropzoneInput").set_input_files(file)
    expect(page).to_have_url(re.compile(f"sample_file={name[:3]}"))
    expect(page.get_by_test_id("stFileUploaderDropzone")).to_be_hidden()


def test_nothing_is_sent_unasked_and_nothing_paid_for_is_lost(open_dashboard, solver_service, data_folder):
    service, env = solver_service, {"MKCS_DATA_FOLDER": str(data_folder)}
    with Server("--allow-qpu", command=LIGHT_MKCS, env=env) as server:
        dashboard = open_dashboard(server)
        page = dashboard.open("/sampling", **ORDER, reads=20, topology="zephyr")
        expect(page.locator(".scene > .notice")).to_contain_text("1 problem of 20 reads to a Zephyr QPU")
        assert not service.jobs

        service.hold(1)
        button(page, "Send to the QPU").click()
        service.wait_for(lambda: service.jobs)
        page.reload()
        expect(page.get_by_text(f"Waiting for problem {service.jobs[0].id}")).to_be_visible()
        service.jobs[0].status = "COMPLETED"
        expect(dashboard.answer).to_contain_text("of 20 reads reached the optimum")
        expect(page.locator(".plot .origin")).to_have_text("D-Wave QPU Advantage2_mock")
        assert "simulated" not in dashboard.answer.inner_text()

        service.hold(2)
        button(page, "Send again").click()
        service.wait_for(lambda: len(service.jobs) == 2)
        button(page, "Cancel").click()
        expect(dashboard.answer).to_contain_text(f"{service.jobs[1].id} was cancelled")

        dashboard.go("/sampling", **ORDER, reads=13)
        service.on_job[3] = lambda job: setattr(job, "error", f"Quota exceeded for {TOKEN}")
        button(page, "Send to the QPU").click()
        expect(dashboard.answer).to_contain_text("Quota exceeded for [hidden]")
        expect(button(page, "Compute")).to_have_count(0)

        service.hold(4)
        button(page, "Send to the QPU").click()
        expect(page.get_by_text("Waiting for problem")).to_be_visible()
        assert TOKEN not in server.log() + page.content() + page.url and "Traceback" not in server.log()
        page.goto("about:blank")

    service.jobs[3].status = "COMPLETED"
    with Server("--allow-qpu", command=LIGHT_MKCS, env=env, port=server.port):
        dashboard.open("/sampling", **ORDER, reads=13)
        expect(dashboard.answer).to_contain_text(service.jobs[3].id)
        button(page, "Fetch the answer").click()
        expect(dashboard.answer).to_contain_text("of 13 reads reached the optimum")
        assert [job.status for job in service.jobs] == ["COMPLETED", "CANCELLED", "COMPLETED", "COMPLETED"]

        # Three jobs, of which the second is first cancelled, and then lost by the service.
        service.chips[0].properties["num_reads_range"], paid = [1, 10], service.charged
        dashboard.go("/sampling", **ORDER, reads=30)
        service.hold(6)
        button(page, "Send to the QPU").click()
        service.wait_for(lambda: len(service.jobs) == 6)
        button(page, "Cancel").click()
        expect(page.locator(".strip")).to_contain_text("Finishing it sends 20 reads")
        service.on_job[7] = lambda job: vars(job).update(registered=False, status="PENDING")
        button(page, "Send the rest").click()
        expect(dashboard.answer).to_contain_text("D-Wave does not know problem")
        assert "mkcs fetch" not in dashboard.answer.inner_text()
        button(page, "Give it up").click()
        expect(dashboard.answer).to_contain_text(f"{service.jobs[6].id} is given up")
        button(page, "Send the rest").click()
        expect(dashboard.answer).to_contain_text("of 30 reads reached the optimum")
        expect(button(page, "Send again")).to_be_visible()
        assert service.charged == paid + 30

        service.down.add("GET")
        dashboard.go("/sampling", graph="cycle:4", sampler="sa", reads=10)
        button(page, "Saved reads").click()
        page.get_by_role("combobox", name="paid for").click()
        page.get_by_role("option", name="Zephyr").click()
        expect(dashboard.answer).to_contain_text("of 20 reads reached the optimum")
        assert dashboard.query["graph"] == "path:3"
        page.goto("about:blank")


def test_saved_reads_open_only_beside_their_own_problem(dashboard):
    page = dashboard.open("/sampling", sampler="sa", reads=10)
    upload(dashboard, "early.json", (STORED / "samples-1.json").read_bytes())
    expect(dashboard.answer).to_contain_text("another problem: c1 = 1.5, not 2")
    button(page, "Switch to their problem").click()
    expect(dashboard.answer).to_contain_text("13 of 20 reads reached the optimum")
    expect(dashboard.answer).to_contain_text("simulated")
    page.reload()
    expect(page.locator(".strip")).to_contain_text("File: early.json")
    assert dashboard.overflow() <= 0 and not dashboard.serious_accessibility_faults()

    spins = build_qubo(Problem("cycle:5", c1=1.5)).change_vartype("SPIN", inplace=False)
    samples = dimod.RandomSampler().sample(spins, num_reads=70, seed=0).aggregate()
    upload(dashboard, "own<b>.json", json.dumps(samples.to_serializable()).encode())
    expect(dashboard.answer).to_contain_text("of 70 reads")
    expect(page.locator(".number", has_text="Time to solution")).to_contain_text("unknown")

    samples.info["num_reads"] = 100
    samples.record.energy /= 4
    upload(dashboard, "cut.json", json.dumps(samples.to_serializable()).encode())
    expect(dashboard.answer).to_contain_text(re.compile("of 100 reads.*Warning: energies disagree; missing"))
    expect(page.locator(".strip")).to_contain_text("rescaled by 0.25")
    assert dashboard.settle() and dashboard.overflow() <= 0

    button(page, "Close the file").click()
    expect(dashboard.answer).to_contain_text("of 10 reads")
    dashboard.go("/sampling", sample_file="never-opened")
    expect(dashboard.answer).to_contain_text("not on this computer")

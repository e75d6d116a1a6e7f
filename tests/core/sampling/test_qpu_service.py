"""Ocean's real client against a mock of D-Wave's service."""

import json
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from mkcs_app.pages.sampling.qpu_runs import _steps
from mkcs_app.site import ALLOW_QPU_VARIABLE
from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.hardware.embedded import Placement
from mkcs_core.problem import Problem
from mkcs_core.sampling.qpu import jobs, keeping
from mkcs_core.sampling.qpu.device import open_qpu
from mkcs_core.sampling.qpu.errors import QpuError
from mkcs_core.sampling.qpu.fetching import cancel_receipt, fetch, open_orders, unfetched
from mkcs_core.sampling.qpu.paid_files import READS, order_key, paid_files, title_of
from mkcs_core.sampling.qpu.receipts import Receipt, attending
from mkcs_core.sampling.sample import sample
from mkcs_core.sampling.sample_sets.reading import read_sample_set
from mkcs_core.sampling.samplers import Controls
from mkcs_core.sampling.series import SERIES, Plan, run_plans
from tests.solver_service import REGIONS, TOKEN

ROOT = Path(__file__).parents[3]
PROBLEM = Problem("complete:5", 2)
COMMAND = ("sample", "complete:5", "--sampler", "qpu", "--method", "clique")


@pytest.fixture
def service(solver_service, monkeypatch):
    monkeypatch.setattr(limits, "QPU_RECONNECT_SECONDS", 0.0)
    monkeypatch.setattr(jobs, "_RECONNECT_PAUSE_SECONDS", 0.01)
    return solver_service


def order(reads=20, topology="any", progress=False, device=None, **controls):
    options = {"embedding": Placement(topology, "clique"), "controls": Controls(**controls)}
    return sample(PROBLEM, "qpu", reads=reads, progress=progress, device=device, **options)


def cut_off(service, number, *methods, reads=20):
    """An order in jobs of ten reads, which loses its connection in job `number`."""
    service.chips[0].properties["num_reads_range"] = [1, 10]
    lose_connection_after(service, number, *methods)
    with pytest.raises(QpuError):
        order(reads)
    service.down.clear()


def assert_holds_what_was_read(run, answered):
    qubits = [qubit for chain in run.chip.embedding.chains for qubit in chain]
    read = [job.bits[:, [job.qubits.index(qubit) for qubit in qubits]] for job in answered]
    assert np.array_equal(run.chip.qubit_bits, np.concatenate(read))
    assert run.chip.problem_ids == tuple(job.id for job in answered)


def lose_connection_after(service, number, *methods):
    service.on_job[number] = lambda job: service.down.update(methods or ["GET"])


@pytest.mark.parametrize(
    ("reads", "anneal_us", "sizes"),
    [(10_000, 20, [5_000] * 2), (5_000, 20, [5_000]), (1_000, 2_000, [334, 333, 333])],
)
def test_a_long_order_is_split_into_the_fewest_jobs_that_fit(service, reads, anneal_us, sizes):
    run = order(reads, anneal_us=anneal_us)
    assert [job.params["num_reads"] for job in service.jobs] == sizes
    assert (run.reads, run.t_run_us, run.simulated) == (reads, anneal_us, False) and run.ground.p > 0.1
    assert_holds_what_was_read(run, service.jobs)
    if len(sizes) > 1:
        first = service.jobs[0]
        fewer_jobs = first.params | {"num_reads": reads // (len(sizes) - 1)}
        assert "problem_run_duration_range" in first.chip.refusal(first.model, fewer_jobs)


def test_the_limits_on_reads_and_anneal_time_hold_too(service):
    service.chips[0].properties |= {"num_reads_range": [1, 8], "annealing_time_range": [1, 100]}
    assert order(20).reads == 20 and [job.params["num_reads"] for job in service.jobs] == [7, 7, 6]
    with pytest.raises(InputError, match="anneals for 1 to 100 µs, not 200"):
        order(anneal_us=200)
    assert len(service.jobs) == 3


@pytest.mark.parametrize(
    ("topology", "limit"), [("pegasus", "per_qubit_coupling_range"), ("zephyr", "per_group_coupling_range")]
)
def test_sums_of_couplers_are_scaled_just_into_range(service, topology, limit):
    for chip in service.chips:
        chip.properties |= {limit: [-1.0, 0.8]} if limit in chip.properties else {}
    order(topology=topology, chain_factor=3)
    (job,) = service.jobs
    sums = job.chip.limited_values(job.model, job.params)[limit]
    assert 0.999 < max(-min(sums), max(sums) / 0.8) <= 1


def test_the_topology_chooses_the_solver_or_nothing_is_sent(service, mkcs, mkcs_json, monkeypatch):
    chip = mkcs_json(*COMMAND, "--reads", 5, "--topology", "zephyr")["chip"]
    assert (chip["topology"], chip["solver"]) == ("zephyr", "Advantage2_mock")
    status, _, err = mkcs(*COMMAND, "--topology", "chimera")
    assert status == 2 and "No Chimera QPU" in err

    monkeypatch.setenv("DWAVE_API_SOLVER", "Advantage2_mock")
    status, _, err = mkcs(*COMMAND, "--topology", "pegasus")
    assert status == 2 and "No Pegasus QPU" in err and "Advantage2_mock is a Zephyr QPU" in err
    assert len(service.jobs) == 1
    assert mkcs_json(*COMMAND, "--reads", 5)["chip"]["topology"] == "zephyr"
    assert sample(Problem("path:2", 1), "qpu", reads=5).chip.solver == "Advantage2_mock"


def test_a_lost_connection_names_the_problem_and_fetching_pays_nothing(service, mkcs, mkcs_json, tmp_path):
    lose_connection_after(service, 1)
    status, out, err = mkcs(*COMMAND, "--reads", 20)
    (job,) = service.jobs
    assert (status, out) == (2, "") and err.endswith(f"mkcs fetch {job.id}\n") and "try again" not in err
    assert [entry["id"] for entry in mkcs_json("fetch")["unfetched"]] == [job.id]
    assert mkcs("fetch", job.id)[0] == 2

    service.down.clear()
    service.chips.clear()  # an answer outlasts every solver
    assert mkcs_json("fetch", job.id, "--csv", tmp_path / "reads.csv")["reads"] == 20
    assert not unfetched() and len(service.jobs) == 1 and (tmp_path / "reads.csv").exists()
    service.down.add("GET")
    assert_holds_what_was_read(fetch(job.id), [job])
    assert "no record" in mkcs("fetch", "qpu")[2]


def test_a_short_outage_passes_unnoticed(service, monkeypatch):
    monkeypatch.setattr(limits, "QPU_RECONNECT_SECONDS", 60.0)
    lose_connection_after(service, 1)

    def reconnect(fraction, message, partial=None):
        if "Connection lost" in message:
            service.down.clear()

    run = sample(PROBLEM, "qpu", reads=9, embedding=Placement("any", "clique"), progress=reconnect)
    assert_holds_what_was_read(run, service.jobs)
    assert len(service.jobs) == 1


def test_trying_again_carries_on_where_the_order_was_cut_off(service):
    service.chips[0].properties["num_reads_range"] = [1, 10]
    lose_connection_after(service, 2)
    with pytest.raises(QpuError, match=r"Kept 10 reads in .* mkcs fetch"):
        order(30)
    (path,) = paid_files(READS)
    assert len(read_sample_set(path)) == 10

    service.down.clear()
    assert_holds_what_was_read(order(30), service.jobs)
    assert (len(service.jobs), len(read_sample_set(path)), list(path.parent.iterdir())) == (3, 30, [path])
    order(30)  # a finished order is never a cache
    assert (len(service.jobs), len(paid_files(READS))) == (6, 2)


def test_a_job_whose_id_never_arrived_is_found_by_its_label(service):
    lose_connection_after(service, 1, "POST")
    assert_holds_what_was_read(order(), service.jobs)

    service.down.clear()
    lose_connection_after(service, 2, "POST", "GET")
    with pytest.raises(QpuError, match=r"may have arrived.* mkcs fetch MkCS-"):
        order()
    service.down.clear()
    assert_holds_what_was_read(fetch(service.jobs[1].label), service.jobs[1:])


def test_a_gateways_error_may_hide_a_job_but_a_refusal_does_not(service, monkeypatch):
    def gateway(method, *request, reply=service.reply):
        if method == "POST" and service.jobs:
            return 429, "Too many requests"
        answer = reply(method, *request)
        return (502, "Bad gateway") if method == "POST" else answer

    monkeypatch.setattr(service, "reply", gateway)
    assert_holds_what_was_read(order(), service.jobs)
    with pytest.raises(QpuError, match="Too many requests"):
        order()
    assert not open_orders()


def test_a_job_that_is_registered_late_is_not_taken_for_free(service, monkeypatch):
    service.on_job[1] = lambda job: (setattr(job, "registered", False), service.down.add("POST"))
    for _ in range(2):
        with pytest.raises(QpuError, match=r"We do not know whether .* mkcs fetch MkCS-\w+ --give-up"):
            order()
        service.down.clear()

    def register(fraction, message, partial=None):
        service.jobs[0].registered = message.startswith("Looking for")

    monkeypatch.setattr(limits, "QPU_RECONNECT_SECONDS", 60.0)
    assert_holds_what_was_read(order(progress=register), service.jobs)
    assert service.charged == 20


def test_a_job_is_sought_in_the_region_to_which_it_was_sent(service, monkeypatch):
    monkeypatch.delenv("DWAVE_API_ENDPOINT")
    monkeypatch.delenv("DWAVE_LEAP_API_ENDPOINT")
    monkeypatch.setenv("DWAVE_API_REGION", "eu-central-1")
    cut_off(service, 1, "POST", "GET", reads=10)
    monkeypatch.setenv("DWAVE_API_REGION", "na-west-1")
    assert service.jobs[0].region == "sapi-eu"
    assert_holds_what_was_read(fetch(service.jobs[0].label), service.jobs)


@pytest.mark.parametrize("quick", [False, True], ids=["after polling", "at once"])
def test_a_raw_answer_has_no_counts_and_a_histogram_is_spread_out(service, quick):
    service.quick = quick
    assert_holds_what_was_read(order(), service.jobs)
    assert "num_occurrences" not in service.jobs[0].describe(whole=True)["answer"]
    cut_off(service, 2, "POST", "GET", reads=10)
    job = service.jobs[1]
    job.params["answer_mode"] = "histogram"
    job.bits[5:] = job.bits[0]
    assert fetch(job.label).chip.qubit_bits.sum() == job.bits.sum()


@pytest.mark.parametrize("fetched", [False, True])
@pytest.mark.parametrize("status", ["PENDING", "IN_PROGRESS"])
def test_three_jobs_stopped_in_the_last_cost_three_jobs(service, mkcs, mkcs_json, status, fetched):
    service.chips[0].properties["num_reads_range"] = [1, 10]
    service.on_job[3] = lambda job: setattr(job, "status", status)

    def interrupt(fraction, message, partial=None):
        if len(service.jobs) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt, match=r"Kept 20 reads .* pays only for the rest"):
        order(30, progress=interrupt)
    last = service.jobs[2]
    last.status = last.status.replace("IN_PROGRESS", "COMPLETED")
    (entry,) = mkcs_json("fetch")["unfinished" if status == "PENDING" else "unfetched"]
    assert (entry["id"], entry["reads_kept"], entry["reads"]) == (last.id, 20, 30)
    if fetched:
        assert "Repeat the command" in mkcs("fetch", last.id)[2]
    assert "cut off earlier" in mkcs(*COMMAND, "--reads", 30)[2]
    assert service.charged == 30 and not open_orders()


def test_a_series_is_carried_on_even_on_a_chip_that_has_lost_its_qubits(service, mkcs, mkcs_json):
    series = (*COMMAND, "--reads", 5, "--series", "chain")
    lose_connection_after(service, 7)
    assert "Stopped after 6 of 8 runs" in mkcs(*series)[2]
    service.down.clear()
    service.chips[0].lose(service.jobs[0].qubits[:1])
    runs = mkcs_json(*series)["runs"]
    assert [run["chip"]["problem_ids"] for run in runs] == [[job.id] for job in service.jobs]
    assert not open_orders()


def test_each_button_of_the_page_pays_for_what_it_says_and_no_more(service, monkeypatch):
    monkeypatch.setenv(ALLOW_QPU_VARIABLE, "1")
    plan = Plan(Problem("path:2", 1), "qpu", 5, placement=Placement("any", "clique"))
    plans = tuple(SERIES["chain"].plans(plan).values())[:3]
    for job in (2, 5, 9):
        lose_connection_after(service, job)
    pressed = []
    for _ in range(9):
        step, before = _steps(plans)[0], service.charged
        with suppress(QpuError):
            step.work(step.plans)
        service.down.clear()
        pressed.append((step.label, sum(step.reads), service.charged - before))
    fetched, rest = ("Fetch the answer", 0, 0), ("Send the rest", 5, 5)
    assert pressed == [
        *(("Send to the QPU", 15, 10), fetched, rest),
        *(("Send again", 15, 10), fetched, rest),
        *(("Send again", 15, 15), fetched, ("Send again", 15, 15)),
    ]


def test_a_series_that_is_left_half_way_does_not_take_in_other_orders(service):
    plan = Plan(PROBLEM, "qpu", 5, placement=Placement("any", "clique"))
    runs = run_plans(list(SERIES["chain"].plans(plan).values()))
    next(runs)
    order()
    runs.close()
    assert [receipt.problem_id for receipt in open_orders()] == [service.jobs[0].id]


def test_an_order_whose_qpu_has_changed_says_how_to_go_on(service, mkcs):
    cut_off(service, 1, reads=30)
    first, chip = service.jobs[0], service.chips[0]
    chip.status = "OFFLINE"
    with pytest.raises(QpuError, match=rf"Kept 10 reads .* QPU has changed.* {first.id} --give-up"):
        order(30)
    chip.status = "ONLINE"
    chip.lose(first.qubits[:1])
    with pytest.raises(QpuError, match="QPU has changed"):
        order(30)
    assert "closed with 10 reads" in mkcs("fetch", first.id, "--give-up")[1]
    assert order(30).reads == 30 and service.charged == 40 and fetch(first.id).reads == 10
    assert mkcs("fetch", first.id, "--give-up")[0] == mkcs("fetch", "--give-up")[0] == 2


def test_an_order_goes_on_without_a_coupler_that_it_can_spare(service):
    cut_off(service, 1)
    first = service.jobs[0]
    service.chips[0].lose(couplers=[next(pair for pair, j in first.model.quadratic.items() if j == 0)])
    assert_holds_what_was_read(order(), service.jobs)


def test_oceans_cache_is_neither_trusted_nor_needed(service, monkeypatch, tmp_path):
    from dwave.system import DWaveSampler

    with DWaveSampler() as remembering:
        service.chips[0].lose(remembering.nodelist[-1:])
        with pytest.raises(QpuError, match="Solver does not exist"):
            order(device=remembering)
    assert not open_orders() and order().reads == 20

    monkeypatch.setenv("DWAVE_CACHE_HOME", str(tmp_path / "dwave.conf" / "no folder can be here"))
    cut_off(service, 2, reads=10)
    assert fetch(service.jobs[1].id).reads == 10


def test_no_error_has_a_problem_posted_twice(service, tmp_path):
    from urllib3.exceptions import MaxRetryError, SSLError

    (tmp_path / "dwave.conf").write_text("[defaults]\n")
    with open_qpu() as device, pytest.raises(MaxRetryError):
        device.client.config.request_retry.to_urllib3_retry().increment("POST", error=SSLError())


def test_a_refusal_keeps_the_earlier_jobs_and_leaves_nothing_to_fetch(service, mkcs, data_folder):
    service.chips[0].properties["num_reads_range"] = [1, 10]
    service.on_job[2] = lambda job: setattr(job, "error", f"No quota left for {TOKEN}")
    with pytest.raises(QpuError, match=r"Kept 10 reads .* No quota left for \[hidden\]"):
        order(20)
    (path,) = paid_files(READS)
    status, out, err = mkcs("sample", "complete:5", "--open", path)
    assert status == 0 and "D-Wave QPU Advantage_mock" in out and "10 of the run's 20 reads" in err
    assert not unfetched() and TOKEN not in path.read_text()


@pytest.mark.parametrize("lost", [{"registered": False}, {"expired": True}], ids=["unknown", "expired"])
def test_a_problem_that_the_service_has_lost_is_sent_again_only_when_given_up(service, mkcs, lost):
    cut_off(service, 2)
    job = service.jobs[1]
    vars(job).update(lost)
    with pytest.raises(QpuError, match=rf"does not know problem .* mkcs fetch {job.id} --give-up"):
        order()
    assert len(service.jobs) == 2 and "is given up" in mkcs("fetch", job.id, "--give-up")[1]
    assert_holds_what_was_read(order(), service.jobs[::2])


def test_giving_up_loses_no_answer_that_can_be_had(service, mkcs):
    cut_off(service, 1)
    assert "had an answer after all" in mkcs("fetch", service.jobs[0].id, "--give-up")[1]
    assert_holds_what_was_read(order(), service.jobs)


def test_a_job_that_failed_unseen_is_sent_again(service):
    cut_off(service, 2)
    service.jobs[1].error = "An internal error"
    with pytest.raises(QpuError, match="D-Wave reported: An internal error"):
        fetch(service.jobs[1].id)
    assert_holds_what_was_read(order(), service.jobs[::2])


def test_nothing_is_paid_for_that_cannot_be_written(service, data_folder, monkeypatch):
    data_folder.write_text("a file in the folder's place")
    with pytest.raises(MkcsError, match="set MKCS_DATA_FOLDER"):
        order()
    assert not service.jobs

    def disk_full(*_):
        raise OSError(28, "No space left on device")

    data_folder.unlink()
    with monkeypatch.context() as patched, pytest.raises(MkcsError, match=r"No space left.* mkcs fetch"):
        patched.setattr(keeping, "write_whole", disk_full)
        order()
    assert_holds_what_was_read(fetch(service.jobs[0].id), service.jobs)


def test_an_answer_is_not_added_twice(service):
    cut_off(service, 1, "POST", "GET")
    (receipt,) = unfetched()
    saved = receipt.path.read_bytes()
    fetch(receipt.job_name)
    receipt.path.write_bytes(saved)  # as if only the reads could be written
    assert fetch(receipt.job_name).reads == 10 and not unfetched()


def test_an_order_waits_for_whoever_is_fetching_it(service):
    cut_off(service, 1)
    messages = []
    with ThreadPoolExecutor() as pool:
        with attending(unfetched()[0].path):
            repeated = pool.submit(order, progress=lambda _, message, partial=None: messages.append(message))
            service.wait_for(lambda: repeated.done() or "Another process" in " ".join(messages))
        assert_holds_what_was_read(repeated.result(), service.jobs)


@pytest.mark.parametrize(("status", "said"), [("PENDING", "was cancelled"), ("IN_PROGRESS", "mkcs fetch")])
def test_an_interrupt_cancels_what_can_be_cancelled(service, status, said):
    service.on_job[1] = lambda job: setattr(job, "status", status)

    def interrupt(fraction, message, partial=None):
        if message == "Sending" or message.startswith("Waiting for problem"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt, match=said):
        sample(PROBLEM, "qpu", reads=5, embedding=Placement("any", "clique"), progress=interrupt)
    assert len(unfetched()) == (status == "IN_PROGRESS") == (service.jobs[0].status != "CANCELLED")


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl+C to one process")
@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM], ids=["interrupted", "killed"])
def test_a_command_that_is_stopped_while_its_job_is_queued(service, sent):
    service.hold(1)
    with subprocess.Popen(
        [sys.executable, "-m", "mkcs_app", *COMMAND],
        cwd=ROOT,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell ignores it
    ) as command:
        try:
            service.wait_for(lambda: service.jobs)
            command.send_signal(sent)
            _, err = command.communicate(timeout=25)  # under the 30 s of one long poll
        finally:
            command.kill()
    (job,) = service.jobs
    if sent == signal.SIGINT:
        assert command.returncode == 130 and f"interrupted. Problem {job.id} was cancelled" in err
    else:
        assert f"{job.id} was cancelled" in cancel_receipt(unfetched()[0].path)
    assert job.status == "CANCELLED" and not unfetched()


@pytest.mark.parametrize("version", [1, 2])
def test_stored_receipts_and_the_names_of_paid_files_keep_their_meaning(service, data_folder, version):
    name = "20260105-140500-000000ab_complete-graph-on-5_k2_N_pegasus_4b4ae338e454772c.receipt"
    order()
    paid_files(READS)[0].unlink()
    path = Path(shutil.copy(ROOT / f"tests/app/stored/receipt-{version}.json", data_folder / "qpu" / name))
    (receipt,) = unfetched()
    assert (receipt.problem, receipt.reads, receipt.solver) == (PROBLEM, 20, "Advantage_mock")
    assert receipt.region == {1: None, 2: "eu-central-1"}[version]
    assert paid_files(".receipt", order_key(receipt.problem, 20, receipt.controls), "pegasus") == [path]
    assert title_of(path) == "05 Jan 2026, 14:05 · complete graph on 5, k = 2, N · Pegasus"

    (job,) = service.jobs
    job.id, job.region = receipt.problem_id, REGIONS[receipt.region or "na-west-1"]
    assert_holds_what_was_read(fetch(job.id), [job])
    assert_holds_what_was_read(order(), service.jobs)

    path.write_text(json.dumps({"version": 4}))
    with pytest.raises(InputError, match="version 4"):
        Receipt.read(path)

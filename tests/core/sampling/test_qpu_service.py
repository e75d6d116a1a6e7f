"""Ocean's real client against a mock of D-Wave's service."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.hardware.embedded import Placement
from mkcs_core.problem import Problem
from mkcs_core.sampling.qpu import jobs, keeping
from mkcs_core.sampling.qpu.errors import QpuError
from mkcs_core.sampling.qpu.fetching import cancel_receipt, fetch, unfetched
from mkcs_core.sampling.qpu.paid_files import READS, order_key, paid_files, title_of
from mkcs_core.sampling.qpu.receipts import Receipt, attending
from mkcs_core.sampling.sample import sample
from mkcs_core.sampling.sample_sets.reading import read_sample_set
from mkcs_core.sampling.samplers import Controls
from tests.solver_service import TOKEN

ROOT = Path(__file__).parents[3]
PROBLEM = Problem("complete:5", 2)
COMMAND = ("sample", "complete:5", "--sampler", "qpu", "--method", "clique")


@pytest.fixture
def service(solver_service, monkeypatch):
    monkeypatch.setattr(limits, "QPU_RECONNECT_SECONDS", 0.0)
    monkeypatch.setattr(jobs, "_RECONNECT_PAUSE_SECONDS", 0.01)
    return solver_service


def order(reads=20, topology="any", **controls):
    placement = Placement(topology, "clique")
    return sample(PROBLEM, "qpu", reads=reads, embedding=placement, controls=Controls(**controls))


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
    del service.chips[0]  # an answer outlasts its solver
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
    with pytest.raises(QpuError, match="nothing was charged"):
        order()
    assert len(service.jobs) == 1 and not unfetched()

    service.down.clear()
    lose_connection_after(service, 2, "POST", "GET")
    with pytest.raises(QpuError, match=r"may have arrived.* mkcs fetch MkCS-"):
        order()
    service.down.clear()
    assert_holds_what_was_read(fetch(service.jobs[1].label), service.jobs[1:])


def test_a_refusal_keeps_the_earlier_jobs_and_leaves_nothing_to_fetch(service, mkcs, data_folder):
    service.chips[0].properties["num_reads_range"] = [1, 10]
    service.on_job[2] = lambda job: setattr(job, "error", f"No quota left for {TOKEN}")
    with pytest.raises(QpuError, match=r"Kept 10 reads .* No quota left for \[hidden\]"):
        order(20)
    (path,) = paid_files(READS)
    status, out, err = mkcs("sample", "complete:5", "--open", path)
    assert status == 0 and "D-Wave QPU Advantage_mock" in out and "10 of the run's 20 reads" in err
    assert not unfetched() and TOKEN not in path.read_text()


def test_a_problem_that_the_service_has_forgotten_is_not_silently_sent_again(service):
    lose_connection_after(service, 1)
    with pytest.raises(QpuError):
        order()
    service.down.clear()
    service.jobs.clear()
    with pytest.raises(QpuError, match=r"does not know problem .* deleting .*\.receipt"):
        order()
    assert not service.jobs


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


def test_an_answer_is_not_added_twice_and_an_attended_order_is_left_alone(service):
    lose_connection_after(service, 1)
    with pytest.raises(QpuError):
        order()
    service.down.clear()
    (receipt,) = unfetched()
    with attending(receipt.path):
        assert order().chip.problem_ids == (service.jobs[1].id,)
    saved = receipt.path.read_bytes()
    fetch(receipt.job_name)
    receipt.path.write_bytes(saved)  # as if the process had died between its two writes
    assert fetch(receipt.job_name).reads == 20 and not unfetched()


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


def test_stored_receipts_and_the_names_of_paid_files_keep_their_meaning(data_folder):
    name = "20260105-140500-000000ab_complete-graph-on-5_k2_N_pegasus_4b4ae338e454772c.receipt"
    (data_folder / "qpu").mkdir(parents=True)
    path = Path(shutil.copy(ROOT / "tests/app/stored/receipt-1.json", data_folder / "qpu" / name))
    receipt = Receipt.read(path)
    assert (receipt.problem, receipt.reads, receipt.solver) == (PROBLEM, 20, "Advantage_mock")
    assert paid_files(".receipt", order_key(receipt.problem, 20, receipt.controls), "pegasus") == [path]
    assert title_of(path) == "05 Jan 2026, 14:05 · complete graph on 5, k = 2, N · Pegasus"

    path.write_text(json.dumps({"version": 2}))
    with pytest.raises(InputError, match="version 2"):
        unfetched()

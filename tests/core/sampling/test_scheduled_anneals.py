"""Pauses, quenches and reverse anneals, on the mock of D-Wave's service and through dimod samplers."""

import json
import random
import shutil
from dataclasses import replace
from pathlib import Path

import dimod
import networkx as nx
import numpy as np
import pytest
from dwave.system.testing import MockDWaveSampler

from mkcs_core import (
    Controls,
    InputError,
    Placement,
    Problem,
    build_qubo,
    limits,
    run_from_sample_set,
    sample,
)
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.sampling.qpu import jobs
from mkcs_core.sampling.qpu.device import open_qpu
from mkcs_core.sampling.qpu.fetching import unfetched
from mkcs_core.sampling.qpu.fitting import fitted_anneal
from mkcs_core.sampling.qpu.paid_files import RECEIPT, order_key, paid_files
from mkcs_core.sampling.sample_sets.reading import read_sample_set

STORED = Path(__file__).parents[2] / "app/stored"
PROBLEM = Problem("complete:5", 2)
COMMAND = ("sample", "complete:5", "--sampler", "qpu", "--method", "clique", "--reads", 20)
PAUSE = [[0, 0], [4, 0.4], [104, 0.4], [110, 1]]
REVERSE = [[0, 1], [5, 0.45], [25, 0.45], [30, 1]]
STILL = [[0, 1], [1, 1]]


@pytest.fixture
def service(solver_service, monkeypatch):
    monkeypatch.setattr(limits, "QPU_RECONNECT_SECONDS", 0.0)
    monkeypatch.setattr(jobs, "_RECONNECT_PAUSE_SECONDS", 0.01)
    return solver_service


def order(schedule, state=None, reads=20):
    anneal = {"anneal_schedule": schedule, "initial_state": state}
    return sample(PROBLEM, "qpu", reads=reads, embedding=Placement("any", "clique"), progress=False, **anneal)


def test_a_schedule_is_sent_and_sets_the_time_and_the_jobs(service):
    long_pause = [[0, 0], [10, 0.5], [1990, 0.5], [2000, 1]]
    run = order(np.array(long_pause), reads=1_000)
    assert [job.params["num_reads"] for job in service.jobs] == [334, 333, 333]
    assert all(job.params["anneal_schedule"] == long_pause for job in service.jobs)
    assert (run.t_run_us, run.controls.anneal_us, run.reads) == (2000, 2000, 1_000)


def test_the_delay_of_a_reverse_anneal_counts_towards_a_job(service):
    timing = service.chips[0].properties["problem_timing_data"]
    timing["reverse_annealing_with_reinit_delay_time_delta"] = 100_000
    assert order(REVERSE, {"0": 1}).reads == 20
    assert [job.params["num_reads"] for job in service.jobs] == [7, 7, 6]


def test_the_initial_state_reaches_every_qubit_of_its_chains(service):
    run = order(STILL, {"1": 2, "4": 1})
    assert run.embedding.max_chain > 1 and service.jobs[0].params["reinitialize_state"] is True
    assert (run.bits == [0, 0, 0, 1, 0, 0, 0, 0, 1, 0]).all() and run.chain_break_rate == 0


def test_a_series_of_forms_starts_each_from_the_same_colouring(service, mkcs_json):
    anneal = ("--anneal-schedule", json.dumps(STILL), "--initial-state", "0=2,1=1")
    runs = mkcs_json("sample", "path:2", "--sampler", "qpu", "--reads", 5, "--series", "forms", *anneal)[
        "runs"
    ]
    assert len(runs) > 1
    assert all((run["best_coloring"], run["p_ground"]) == ({"0": 2, "1": 1}, 1) for run in runs)


@pytest.mark.parametrize(
    ("schedule", "words"),
    [
        ([[0, 0], [30, 0.7], [30.04, 0.8], [40, 1]], r"Point 3 .* needs 0\.05 µs"),
        ([[0, 0], [5, 0.5], [5.004, 0.5], [9, 1]], "Point 3 .* too soon"),
        ([[0, 0], [5, 0.5], [2001, 1]], "Point 3 .* 0.5 to 2000 µs"),
        ([[t, t / 12] for t in range(13)], "Point 13 .* 12 points"),
    ],
)
def test_what_the_solver_would_refuse_is_not_sent(service, schedule, words):
    with pytest.raises(InputError, match=words):
        order(schedule)
    assert not service.jobs and not paid_files(RECEIPT)


def test_the_check_agrees_with_the_service(service):
    chip, rng, verdicts = service.chips[0], random.Random(2), []
    chip.properties |= {"max_anneal_schedule_points": 4, "annealing_time_range": [0.5, 30]}
    qubit = chip.properties["qubits"][0]
    model, embedding = dimod.BQM({qubit: 1}, {}, 0, "SPIN"), Embedding(None, "", "found", ((qubit,),))
    state = [1 if q == qubit else 3 for q in range(chip.properties["num_qubits"])]
    with open_qpu("pegasus") as device:
        for _ in range(400):
            count, reverse = rng.randint(2, 6), rng.random() < 0.5
            times = np.cumsum([0, *rng.choices([0.05, 0.1, 0.25, 0.5, 14], k=count - 1)]).round(2).tolist()
            s = [int(reverse), *sorted(rng.choices([0.5, 0.6, 0.8], k=count - 2)), 1]
            controls = Controls(
                anneal_schedule=zip(times, s, strict=True), initial_state=[1] if reverse else None
            )
            params = {"num_reads": 1, "anneal_schedule": controls.anneal_schedule}
            refusal = chip.refusal(model, params | ({"initial_state": state} if reverse else {}))
            verdicts.append(refusal is None)
            if refusal:
                with pytest.raises(InputError, match="Point"):
                    fitted_anneal(device, embedding, controls)
            else:
                fitted_anneal(device, embedding, controls)
    assert 40 < sum(verdicts) < 360


def test_a_solver_without_the_parameter(service):
    del service.chips[0].properties["parameters"]["initial_state"]
    with pytest.raises(InputError, match="QPU has no initial_state"):
        order(REVERSE, {})
    assert not service.jobs


def test_an_order_that_was_cut_off_keeps_its_schedule(service, mkcs, mkcs_json, tmp_path):
    anneal = ("--anneal-schedule", json.dumps(REVERSE), "--initial-state", "3=2")
    service.chips[0].properties["num_reads_range"] = [1, 10]
    service.on_job[1] = lambda job: service.down.add("GET")
    assert mkcs(*COMMAND, *anneal)[0] == 2
    service.down.clear()
    (entry,) = mkcs_json("fetch")["unfetched"]
    assert entry["anneal_schedule"] == REVERSE and "reverse anneal of 30 µs" in mkcs("fetch")[1]
    fetched = mkcs_json("fetch", entry["id"])
    assert (fetched["reads"], fetched["t_run_us"], fetched["anneal_schedule"]) == (10, 30, REVERSE)

    assert mkcs_json(*COMMAND, *anneal, "--dimod", tmp_path / "reads.json")["reads"] == service.charged == 20
    assert service.jobs[0].params["initial_state"] == service.jobs[1].params["initial_state"]
    opened = mkcs_json("sample", "complete:5", "--open", tmp_path / "reads.json")
    assert [name for name, bit in opened["initial_state"].items() if bit] == ["x[3,2]"]
    assert "(0 µs, s = 1) → (5 µs, s = 0.45)" in opened["notes"][0]
    assert "reverse anneal of 30 µs" in mkcs("sample", "complete:5", "--open", tmp_path / "reads.json")[1]


def test_orders_differ_by_schedule_and_state():
    other = [[0, 0], [5, 0.4], [104, 0.4], [110, 1]]
    settings = [Controls(anneal_us=110), Controls(anneal_schedule=PAUSE), Controls(anneal_schedule=other)]
    settings += [Controls(anneal_schedule=REVERSE, initial_state=[bit] * 10) for bit in (0, 1)]
    assert len({order_key(PROBLEM, 20, controls) for controls in settings}) == len(settings)


def test_stored_files_of_a_reverse_anneal_keep_their_meaning(data_folder):
    (data_folder / "qpu").mkdir(parents=True)
    path = Path(
        shutil.copy(STORED / "receipt-3.json", data_folder / "qpu/a_pegasus_f0c64e5e2cd433a6.receipt")
    )
    (receipt,) = unfetched()
    wanted = Controls(anneal_schedule=REVERSE, initial_state=(0, 0, 0, 0, 0, 0, 0, 1, 0, 0))
    assert receipt.controls == wanted and paid_files(RECEIPT, order_key(PROBLEM, 20, wanted)) == [path]
    samples = read_sample_set(STORED / "samples-1-reverse.json")
    run = run_from_sample_set(PROBLEM, samples)
    assert (run.controls, run.t_run_us) == (wanted, 30)
    backwards = replace(PROBLEM, graph=nx.complete_graph([4, 3, 2, 1, 0]))
    assert run_from_sample_set(backwards, samples).controls.initial_state == (0, 0, 0, 1, 0, 0, 0, 0, 0, 0)


@pytest.mark.parametrize("sampler", ["sa", "tabu", "sqa", "emulated", dimod.ExactSolver()])
def test_a_sampler_that_cannot_follow_says_so(sampler):
    anneals = [{"anneal_schedule": PAUSE}, {"initial_state": {"0": 1}}]
    anneals += [{"controls": Controls(anneal_schedule=PAUSE)}] * isinstance(sampler, str)
    for anneal in anneals:
        with pytest.raises(InputError, match="cannot follow"):
            sample(PROBLEM, sampler, **anneal)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--anneal-schedule", json.dumps(PAUSE), "--anneal-us", 20], "leave out --anneal-us"),
        (["--anneal-schedule", json.dumps(REVERSE)], "needs an initial state"),
        (["--anneal-schedule", json.dumps(PAUSE), "--initial-state", "0=1"], "needs a reverse anneal"),
        (["--initial-state", "0=1"], "needs a reverse anneal"),
        (["--initial-state", "0=1", "--sampler", "emulated"], "cannot follow"),
        (["--anneal-schedule", json.dumps(PAUSE), "--open", "reads.json"], "--open takes no reads"),
    ],
)
def test_flags_that_do_not_go_together(service, mkcs, words, cause):
    status, _, err = mkcs(*COMMAND, *words)
    assert status == 2 and cause in err and not service.jobs


def test_controls_that_do_not_go_together(service):
    with pytest.raises(InputError, match="leave out anneal_us=50"):
        sample(PROBLEM, "qpu", controls=Controls(anneal_us=50), anneal_schedule=PAUSE)
    with pytest.raises(InputError, match="has 1 bit, and this QUBO 10 variables"):
        sample(PROBLEM, "qpu", controls=Controls(anneal_schedule=REVERSE, initial_state=[1]))


@pytest.mark.filterwarnings("ignore:Ignoring unknown kwarg")  # inside Ocean's mock
def test_a_dimod_sampler_gets_both_in_oceans_form():
    problem = Problem("path:2", 1)
    chip = MockDWaveSampler(parameter_warnings=False)
    run = sample(problem, chip, reads=5, anneal_schedule=np.array(REVERSE), initial_state={"1": 1})
    assert (run.t_run_us, run.controls.initial_state) == (30, (0, 1))
    assert run_from_sample_set(problem, run.to_sampleset()).controls == run.controls

    class Annealer:
        parameters = ()

        def sample(self, model, anneal_schedule=None, initial_state=None):
            self.got = anneal_schedule, initial_state
            return dimod.ExactSolver().sample(model)

    annealer, names = Annealer(), list(build_qubo(problem).variables)
    sample(problem, annealer, anneal_schedule=tuple(REVERSE), initial_state={"1": 1})
    assert annealer.got == (REVERSE, dict(zip(names, [0, 1], strict=True)))
    own = [(0, 1), (1, 0.5), (2, 1)], dict(zip(names, [-1, 1], strict=True))
    sample(problem, annealer, anneal_schedule=own[0], initial_state=own[1])
    assert annealer.got == own
    with pytest.raises(InputError, match="leave out annealing_time"):
        sample(problem, chip, anneal_schedule=PAUSE, annealing_time=20)


def test_an_unknown_argument_is_both_kinds_of_error():
    with pytest.raises(InputError, match="'read'") as caught:
        sample(PROBLEM, read=5)
    assert isinstance(caught.value, TypeError)

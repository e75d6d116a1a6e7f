"""The emulated annealer against exact Boltzmann weights, against neal, and against recorded runs."""

import re
from dataclasses import replace

import dimod
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from neal import SimulatedAnnealingSampler
from scipy import constants, stats

from mkcs_app.reports.sampling import calibration_line
from mkcs_core import threads
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.hardware.embedding import embed
from mkcs_core.hardware.working_graph import WorkingGraph
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo
from mkcs_core.sampling.emulator import reads
from mkcs_core.sampling.emulator.accuracy import AGREEMENT, Closeness
from mkcs_core.sampling.emulator.calibration import FREEZE_OUTS
from mkcs_core.sampling.emulator.metropolis import BATCH_READS, anneal_batch, wire
from mkcs_core.sampling.on_chip import program
from mkcs_core.sampling.sample import sample
from mkcs_core.sampling.samplers import Controls
from scripts import fit_emulator

TRIANGLE = Problem("complete:3", 1)
ON_A_CELL = Embedding(WorkingGraph("chimera", 1), "minorminer", "found", ((0, 5), (1,), (4,)))


def programmed(problem, embedding, controls):
    ising = build_qubo(problem).relabel_variables_as_integers()[0].change_vartype("SPIN")
    return program(ising, embedding, controls, CHIPS[embedding.chip.topology])


def chance_of_so_poor_a_fit(bits, model, variables, beta):
    """Pearson's test against the exact weights, with the rare states pooled."""
    places = np.arange(len(variables))
    states = (np.arange(2 ** len(places))[:, None] >> places) & 1
    weights = np.exp(-beta * model.energies((2 * states - 1, variables)))
    expected = len(bits) * weights / weights.sum()
    seen = np.bincount(bits @ 2**places, minlength=len(states))
    rare = expected < 10
    rare[np.argmin(np.where(rare, np.inf, expected))] = True
    return stats.chisquare(*([*counts[~rare], counts[rare].sum()] for counts in (seen, expected))).pvalue


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.lists(st.integers(1, 3), min_size=2, max_size=3), st.integers(0, 1000))
def test_the_sweeps_reach_boltzmanns_weights_whatever_the_chains(chain_lengths, seed):
    random, qubits = np.random.default_rng(seed), sum(chain_lengths)
    first, second = np.nonzero(np.triu(random.random((qubits, qubits)) < 0.6, 1))
    h, j = random.uniform(-1, 1, qubits), random.uniform(-1, 1, len(first))
    wiring, betas = wire(chain_lengths, first, second), np.full(150, 0.6)
    bits = np.concatenate([anneal_batch(wiring, h, j, betas, random) for _ in range(250)])
    model = dimod.BinaryQuadraticModel.from_numpy_vectors(h, (first, second, j), 0, dimod.SPIN)
    assert chance_of_so_poor_a_fit(bits, model, range(qubits), 0.6) > 1e-4


def test_flips_that_cost_nothing_trap_no_read():
    """Flipping the first qubit, the second and then the chain leads from ↑↓ back to ↑↓, all at one energy."""
    wiring, random = wire([2], np.array([0]), np.array([1])), np.random.default_rng(0)
    assert anneal_batch(wiring, -np.ones(2), -np.ones(1), np.full(400, 99), random).all()


def test_a_chain_too_strong_to_break_follows_its_field_as_a_whole():
    """No qubit can flip alone, so without flips of the chain a read would keep its first direction."""
    wiring, random = wire([3], np.array([0, 1]), np.array([1, 2])), np.random.default_rng(0)
    h, j = np.full(3, -0.1), np.full(2, -50)
    bits = np.concatenate([anneal_batch(wiring, h, j, np.full(100, 3), random) for _ in range(100)])
    assert bits.all(axis=1).mean() == pytest.approx(1 / (1 + np.exp(-2 * 3 * 0.3)), abs=0.02)


def test_the_freeze_out_follows_the_length_of_a_qubits_chain():
    """Six of ten qubits lie in a chain of 6, so a qubit's chain has 4 on average, and a chain only 2."""
    chains = (tuple(range(6)), (6,), (7,), (8,), (9,))
    chained, alone = (replace(ON_A_CELL, chains=each) for each in (chains, chains[1:]))
    ratio = reads.freeze_out_beta(alone, Controls()) / reads.freeze_out_beta(chained, Controls())
    assert ratio == pytest.approx(4 ** FREEZE_OUTS["chimera"].chain_exponent) and ratio > 1.2


def test_the_reads_of_a_batch_are_independent():
    random, nothing = np.random.default_rng(0), np.zeros(0, dtype=int)
    bits = anneal_batch(wire([1] * 5000, nothing, nothing), np.full(5000, 0.3), nothing, np.ones(20), random)
    assert np.abs(np.corrcoef(bits) - np.eye(BATCH_READS)).max() < 4.5 / 5000**0.5


def test_without_noise_a_run_has_boltzmanns_weights_at_the_freeze_out():
    controls = Controls(noise=0, temperature_mk=40, chain_factor=0.5, anneal_us=200)
    run = sample(TRIANGLE, "emulated", reads=8000, sweeps=1000, embedding=ON_A_CELL, controls=controls)
    fitted, wanted = FREEZE_OUTS["chimera"], programmed(TRIANGLE, ON_A_CELL, controls)
    # Two qubits are in a chain of two, and two are alone.
    b_hertz = 11.98e9 * fitted.share * 10**fitted.time_exponent / 1.5**fitted.chain_exponent
    beta = constants.h * b_hertz / 2 / (constants.k * 0.040)
    assert chance_of_so_poor_a_fit(run.chip.qubit_bits, wanted.ising, wanted.qubits, beta) < 1e-3
    wanted.ising.quadratic[0, 5] *= fitted.chain_hold
    assert chance_of_so_poor_a_fit(run.chip.qubit_bits, wanted.ising, wanted.qubits, beta) > 1e-3
    assert chance_of_so_poor_a_fit(run.chip.qubit_bits, wanted.ising, wanted.qubits, 1.15 * beta) < 1e-3
    assert run.t_run_us == 200


@pytest.mark.parametrize("chain_flips", [False, True])
def test_the_energies_agree_with_neals_on_an_embedded_problem(chain_flips):
    """Qubit by qubit, both do the same even in a short quench. With chain flips they meet in equilibrium."""
    problem = Problem("gnp:12:0.5:1", 2)
    embedding = embed(problem, "chimera", method="clique")
    wanted = programmed(problem, embedding, Controls(chain_factor=0.5))
    h, (first, second, j), *_ = wanted.ising.to_numpy_vectors(wanted.qubits)
    model = dimod.BinaryQuadraticModel.from_numpy_vectors(h, (first, second, j), 0, dimod.SPIN)
    lengths = [len(chain) for chain in embedding.chains] if chain_flips else [1] * len(h)
    betas = np.full(150, 0.7) if chain_flips else np.linspace(0.1, 5, 20)
    wiring, random = wire(lengths, first, second), np.random.default_rng(1)
    bits = np.concatenate([anneal_batch(wiring, h, j, betas, random) for _ in range(30)])
    theirs = SimulatedAnnealingSampler().sample(
        model, num_reads=960, beta_schedule_type="custom", beta_schedule=betas, seed=1
    )
    assert stats.ks_2samp(model.energies((2 * bits - 1, range(len(h)))), theirs.record.energy).pvalue > 1e-3


def test_a_run_moves_the_embeddings_own_chains(monkeypatch):
    wirings = []
    monkeypatch.setattr(
        reads, "anneal_batch", lambda *given: wirings.append(given[0]) or anneal_batch(*given)
    )
    sample(TRIANGLE, "emulated", reads=1, embedding=ON_A_CELL)
    assert wirings[0].chain_starts.tolist() == [0, 2, 3, 4]


def test_control_noise_is_drawn_anew_for_each_batch_with_the_documented_spread(monkeypatch):
    models = []
    spy = lambda wiring, h, j, *rest: models.append((h, j)) or anneal_batch(wiring, h, j, *rest)  # noqa: E731
    monkeypatch.setattr(reads, "anneal_batch", spy)
    sample(TRIANGLE, "emulated", reads=200 * BATCH_READS, sweeps=1, embedding=ON_A_CELL)
    fields, couplers = zip(*models, strict=True)
    assert len(models) == 200
    assert np.std(fields, axis=0) == pytest.approx([0.02] * 4, rel=0.2)
    assert np.std(couplers, axis=0) == pytest.approx([0.012] * 4, rel=0.2)


def test_the_reads_do_not_depend_on_the_cores(monkeypatch):
    def bits(cores):
        for module in (threads, reads):
            monkeypatch.setattr(module, "core_count", lambda: cores)
        return sample(TRIANGLE, "emulated", reads=1001, seed=3, embedding=ON_A_CELL).chip.qubit_bits

    whole = bits(1)
    monkeypatch.setattr(reads, "_FLIPS_PER_TASK", 1)
    assert len(whole) == 1001 and (whole == bits(1)).all() and (whole == bits(3)).all()


def test_a_longer_anneal_succeeds_more_often_on_advantage_and_takes_longer(mkcs_json):
    words = ["sample", "petersen", "--sampler", "emulated", "--method", "clique", "--reads", 4000]
    short, long = (mkcs_json(*words, "--anneal-us", time) for time in (1, 1000))
    assert (short["t_run_us"], long["t_run_us"]) == (1, 1000) and short["simulated"]
    assert short["p_ground_interval"][1] < long["p_ground_interval"][0] and short["tts_us"] < long["tts_us"]


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (
            Problem("cycle:30", 1),
            "Simulated. Success is typically 1.3× off a real 2000Q’s.* 15 to 30 vertices",
        ),
        (Problem("cycle:31", 1), "Simulated. Success is typically 10× off.* 35 to 50 vertices"),
        (Problem("cycle:51", 1), r"no recording is like this \(over 50 vertices\).* 10× off"),
        (Problem("cycle:5", 2), r"no recording is like this \(k > 1\).* 1.3× off"),
        (Problem("cycle:20", 1, "linear"), r"no recording is like this \(L-QUBO\).* 10× off"),
    ],
)
def test_the_accuracy_is_that_of_recordings_like_the_problem(monkeypatch, problem, words):
    monkeypatch.setitem(AGREEMENT.by_size, "chimera", (Closeness(15, 30, 0.1), Closeness(35, 50, 1)))
    assert re.search(words, calibration_line(problem, "chimera"))
    assert "unchecked" in calibration_line(problem, "zephyr")


def test_the_score_weighs_graphs_equally_and_counts_a_recording_once():
    """One easy graph has most of the recordings, and each recording has two embeddings."""
    ratios = [(15, 1)] * 9 + [(20, 10), (25, 100)]
    table = pd.DataFrame(
        {
            "graph": n,
            "n": n,
            "row": row,
            "seed": seed,
            "recorded": 4.5,
            "ours": 5 * ratio - 0.5 + (n == 15) / 2,
        }
        for row, (n, ratio) in enumerate(ratios)
        for seed in (0, 1)
    )
    graphs = fit_emulator.graph_errors(table)
    assert graphs.recordings.tolist() == [9, 1, 1] and graphs.error.median() == pytest.approx(1)


def test_the_fit_never_sees_a_held_out_graph_and_the_small_ones_are_met(reference_data, monkeypatch):
    embedding_of = fit_emulator.embedding_of
    monkeypatch.setattr(fit_emulator, "embedding_of", lambda *_: None)
    training, held_out = (
        [
            point
            for scan in ("chain", "time")
            for point in fit_emulator.stable_set_points(reference_data / "hardware", scan, held_out=held_out)
        ]
        for held_out in (False, True)
    )
    assert {point.problem for point in training}.isdisjoint(point.problem for point in held_out)

    monkeypatch.setattr(
        fit_emulator,
        "embedding_of",
        lambda problem, *rest: problem.graph.n <= 25 and embedding_of(problem, *rest),
    )
    points = fit_emulator.stable_set_points(reference_data / "hardware", "chain", held_out=True)
    for topology in fit_emulator.TOPOLOGIES:
        small = fit_emulator.on_chip(
            [point for point in points if point.embedding and not point.seed], topology
        )
        assert fit_emulator.graph_errors(fit_emulator.emulated(small)).error.max() < 0.35

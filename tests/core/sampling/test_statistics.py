import csv
import io
import itertools
import json
from fractions import Fraction

import dimod
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest

from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo, variable_names
from mkcs_core.qubo.repair import repair
from mkcs_core.sampling.diagnosis import diagnose
from mkcs_core.sampling.draw import ChipReads, Draw
from mkcs_core.sampling.export import samples_csv, samples_json
from mkcs_core.sampling.histogram import histogram
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.sample import sample
from mkcs_core.sampling.samplers import Controls
from mkcs_core.sampling.scored import Kind, score_reads
from mkcs_core.sampling.statistics import Share, time_to_solution
from mkcs_core.sampling.wording import read_share
from mkcs_core.wording import microseconds

PENALTIES = st.sampled_from(["0.1", "1/3", "0.5", "1", "1.001", "2", "100000"])
EDGE = Problem("path:2", 1)
ONE = Optimum(Fraction(1), 1)


def run_of(problem, rows, optimum=ONE, broken=None):
    bits = np.array(rows, dtype=np.int8)
    chip = broken and ChipReads(None, bits, np.array(broken, dtype=bool), 1.0, 1.0)
    scores, optimum = score_reads(problem, Draw(bits, 20.0, chip), optimum)
    return Run(problem, "sa", 0, 1, Controls(), optimum, 20.0, bits, scores, chip)


@given(st.integers(1, 2000), st.floats(0, 1))
def test_intervals_are_wilsons(trials, p):
    share = Share(round(p * trials), trials)
    expected = binomtest(share.hits, trials).proportion_ci(method="wilson")
    assert (share.low, share.high) == pytest.approx(tuple(expected), abs=1e-12)


@given(st.floats(1e-6, 0.95))
def test_repeating_for_the_time_to_solution_fails_one_time_in_twenty(p):
    assert (1 - p) ** (time_to_solution(p, 20) / 20) == pytest.approx(0.05)


def test_time_to_solution_is_at_least_one_run_and_only_a_bound_without_a_success():
    assert time_to_solution(0.99, 20) == time_to_solution(1, 20) == 20
    missed = run_of(EDGE, [[0, 0]] * 1000)
    assert missed.tts_us is None
    assert missed.tts_interval_us == (pytest.approx(15_627, rel=1e-3), None)


@given(st.integers(0, 20), st.sampled_from(["nonlinear", "linear"]), PENALTIES, PENALTIES)
def test_every_assignment_is_scored_as_dimod_and_the_definitions_score_it(seed, form, c1, c2):
    problem = Problem(f"gnp:{2 if form == 'linear' else 4}:0.7:{seed}", 2, form, c1=c1, c2=c2)
    graph, rows = problem.graph, list(itertools.product((0, 1), repeat=problem.variable_count))
    energies = build_qubo(problem).energies((np.array(rows), variable_names(problem)))
    run = run_of(problem, rows, Optimum(Fraction(0), 0, False, False))
    states = [run.state(read) for read in range(run.reads)]
    repaired = [repair(graph, state) for state in states]
    assert run.scores.energies == pytest.approx(energies, abs=1e-7)
    assert run.scores.at_ground.tolist() == (energies < energies.min() + 1e-7).tolist()
    assert run.scores.feasible.tolist() == [(a == b).all() for a, b in zip(states, repaired, strict=True)]
    assert run.scores.size_after_repair.tolist() == [state.sum() for state in repaired]

    columns = histogram(run)
    assert ((columns.columns == 0) == run.scores.at_ground).all() and len(columns.tops) <= 41
    assert (run.scores.energies <= columns.tops[columns.columns] + 1e-7).all()
    assert (run.scores.energies > np.append(-np.inf, columns.tops)[columns.columns]).all()


def test_success_counts_the_true_optimum_and_not_the_best_seen():
    run = run_of(Problem("path:3", 1), [[0, 1, 0]] * 5, Optimum(Fraction(2), 2))
    assert (run.ground.p, run.feasible.p, run.optimal_after_repair.p) == (0, 1, 0)
    assert histogram(run).tops[0] == -2


def test_a_maximum_colouring_with_a_wrong_slack_is_feasible_but_no_success():
    run = run_of(Problem("path:1", 1, "linear"), [[1, 0], [1, 1]])
    assert run.kinds.tolist() == [Kind.OPTIMAL, Kind.FEASIBLE]
    assert run.optimal_after_repair.p == 1


def test_a_read_that_beats_an_unproved_optimum_replaces_it_unproved():
    run = run_of(Problem("path:3", 1), [[1, 0, 1], [0, 1, 0]], Optimum(Fraction(1), 1, False, False))
    assert run.optimum == Optimum(Fraction(2), 2, False, False)
    assert run.ground.p == 0.5 and "best energy known" in str(diagnose(run))


@pytest.mark.parametrize(
    ("run", "cause"),
    [
        (run_of(Problem("path:2", 1, c1="0.5"), [[1, 0]], Optimum(Fraction(3, 2), 1)), "weak_penalties"),
        (run_of(Problem("path:2", 1, c1=1), [[1, 1], [1, 0]]), "tied"),
        (run_of(EDGE, [[0, 0]]), "missed"),
        (run_of(EDGE, [[0, 0], [0, 0], [0, 1]]), "missed"),
        (run_of(EDGE, [[0, 1]]), "found"),
        (run_of(EDGE, [[1, 1], [0, 1]] * 50, broken=[[1, 0], [0, 0]] * 50), "broken_chains"),
        (run_of(EDGE, [[0, 0]] * 100, broken=[[1, 0], [0, 0]] * 50), "missed"),  # intact reads miss too
        (run_of(EDGE, [[0, 1]] * 100, broken=[[1, 0]] * 100), "found"),  # the votes came out right
    ],
)
def test_diagnosis(run, cause):
    assert diagnose(run).cause == cause


def test_rare_events_are_not_rounded_away():
    assert [read_share(p) for p in (0, 1e-5, 0.0004, 0.059, 0.9999, 1)] == [
        *("0%", "0.001%", "0.04%", "5.9%", "99.99%", "100%")
    ]
    assert read_share(0.0006) == "0.1%" and "0.1%" in repr(Share(6, 10_000))
    assert [microseconds(t) for t in (20, 161.4, 15_627, 2e6)] == ["20 µs", "161 µs", "15.6 ms", "2 s"]


def test_exports_hold_every_read_under_the_models_names():
    problem = Problem(Graph(("=cmd()", 'a,"b"', "<i>"), ((0, 1), (1, 2))), 2, "linear")
    run = sample(problem, "sa", reads=25, sweeps=3)
    samples = dimod.SampleSet.from_serializable(json.loads(samples_json(run)))
    assert samples.record.energy == pytest.approx(build_qubo(problem).energies(samples))
    assert samples.info["mkcs"]["version"] == 1 and samples.info["mkcs"]["simulated"]
    rows = list(csv.DictReader(io.StringIO(samples_csv(run))))
    assert [[int(row[name]) for name in variable_names(problem)] for row in rows] == run.bits.tolist()
    assert [float(row["energy"]) for row in rows] == samples.record.energy.tolist()

"""Forms of one's own in the engines past the QUBO: spectra, anneals, embeddings, samples and studies."""

import random
from dataclasses import replace

import dimod
import numpy as np
import pytest
from scipy.integrate import solve_ivp

import mkcs_core as m
from mkcs_core.annealing.components import Component
from mkcs_core.annealing.dense import dense_levels, hamiltonian_terms
from mkcs_core.annealing.dmrg.classical import ClassicalSearch
from mkcs_core.annealing.schedules.curves import as_schedule
from mkcs_core.sampling.diagnosis import diagnose
from mkcs_core.sampling.series import SERIES, Plan, run_plans
from tests.core.qubo.brute_force import alpha, feasible, outcome, random_form

ONE_HOT, EDGE_SLACKS = "x*y; (m-1)^2", "(x+y+s-1)^2; m*(m-1)/2"
# Flat, without couplers, with a free slack, attracting, and with many decimals.
ODD_FORMS = ["0; m/2", "x+y; t", "xy+0s; m(m-1)/2+0t", "-xy; 2m-m^2", "0.9603(x+y)^2+0.0371xy; m^2/7"]


def some_problems(count, most_qubits, seed):
    rng, found = random.Random(seed), []
    while len(found) < count:
        form = ODD_FORMS[len(found)] if len(found) < len(ODD_FORMS) else random_form(rng)
        graph = f"gnp:{rng.randint(2, 5)}:0.6:{rng.randrange(99)}"
        problem = m.Problem(graph, rng.randint(1, 3), form, c1=rng.choice([0.5, 1, 2, 3]), c2=2)
        found += [problem] * (4 <= problem.variable_count <= most_qubits)
    return found


@pytest.mark.parametrize("problem", some_problems(14, 8, seed=0), ids=lambda problem: problem.form)
def test_levels_and_d_are_those_of_the_dense_matrix(problem):
    result = m.spectrum(problem, points=6, levels=6)
    dense = dense_levels(problem, result.s)
    assert result.levels == pytest.approx(dense[:, :6], abs=0.01)
    assert result.gap.level == np.count_nonzero(dense[-1] <= dense[-1, 0] + 1 + 1e-6)


@pytest.mark.parametrize("problem", some_problems(8, 6, seed=1), ids=lambda problem: problem.form)
def test_success_is_that_of_a_plain_integration(problem):
    (flips, energies), schedule = hamiltonian_terms(problem), as_schedule("2000q")

    def slope(t, state):
        a, b = schedule(t / 0.5)
        return -1j * np.pi * (b * energies * state - a * (flips @ state))

    start = np.full(len(energies), len(energies) ** -0.5, complex)
    end = solve_ivp(slope, (0, 0.5), start, method="DOP853", rtol=1e-6, atol=1e-8).y[:, -1]
    expected = (np.abs(end[energies < energies.min() + 1e-9]) ** 2).sum()
    assert m.evolve(problem, 0.5).success == pytest.approx(expected, abs=0.003)


def test_an_estimate_counts_the_lowest_states_as_listing_them_does():
    for problem in some_problems(60, 13, seed=2):
        listed = np.sort(Component(problem).energies)
        search = ClassicalSearch(problem)
        assert search.lowest(12).energies == pytest.approx(listed[:12]), problem
        assert (search.lowest(10**5, 0.2).energies == 0).sum() == (listed == 0).sum(), problem


@pytest.mark.parametrize("form", [EDGE_SLACKS, "x*y; (m+t-1)^2", *ODD_FORMS[:2], ODD_FORMS[3]])
def test_an_estimated_gap_is_near_the_exact_one(form):
    problem = m.Problem("path:4", 2, form)
    exact, estimate = (
        m.minimum_gap(problem, method=method, time_limit=4) for method in ("exact", "approximate")
    )
    assert estimate.level == exact.level
    if exact.value is None:
        assert estimate.value is None
    else:
        # The bars were fitted to the paper's forms, and are not a bound.
        assert estimate.value == pytest.approx(exact.value, abs=2 * estimate.error)


@pytest.mark.parametrize("problem", some_problems(25, 12, seed=3), ids=lambda problem: problem.form)
def test_every_state_is_scored_and_diagnosed(problem):
    model, (verdict, value) = m.build_qubo(problem), outcome(problem)
    run = m.sample(problem, dimod.ExactSolver())
    energies = model.energies((run.bits, list(model.variables)))
    assert run.scores.energies == pytest.approx(energies)
    states = run.bits[:, : problem.graph.n * problem.k].reshape(run.reads, -1, problem.k)
    maximum = feasible(problem.graph, states) & (states.sum(axis=(1, 2)) == alpha(problem.graph, problem.k))
    at_ground = energies < 1e-9 - value
    assert run.ground.hits == at_ground.sum()
    assert ((run.to_dataframe().kind == "optimal") == (at_ground & maximum)).all()
    assert {"weak_penalties": "broken", "tied": "tied"}.get(diagnose(run).cause, "exact") == verdict
    again = m.run_from_sample_set(problem, run.to_sampleset())
    assert again.ground == run.ground and not again.warnings


@pytest.mark.parametrize("form", ODD_FORMS)
@pytest.mark.parametrize("sampler", ["sa", "tabu", "sqa", "emulated"])
@pytest.mark.filterwarnings("ignore:All bqm biases are zero")
def test_every_sampler_takes_odd_forms(sampler, form):
    chains = m.Placement("chimera", "clique")
    run = m.sample(m.Problem("path:2", 2, form), sampler, reads=20, embedding=chains)
    assert run.ground.hits


def test_success_in_a_broken_form_is_no_solution():
    run = m.sample(m.Problem("cycle:5", 2, ONE_HOT), reads=50)
    assert run.ground.p > 0.9 and run.feasible.p < 0.1
    assert "success is no solution" in str(diagnose(run)) and "energy −2" in str(diagnose(run))


def test_a_series_carries_the_optimum_from_form_to_form():
    plans = SERIES["forms"].plans(Plan(m.Problem("cycle:5", 2, ONE_HOT, c1=4), reads=20))
    assert [run.optimum.value for run in run_plans(list(plans.values()))] == [4, 4, 2]


def test_reads_of_another_spelling_open_and_those_of_another_form_do_not():
    problem = m.Problem("path:3", 2, ONE_HOT)
    samples = m.sample(problem, reads=5).to_sampleset()
    assert m.run_from_sample_set(replace(problem, form="yx; m² − 2m + 1"), samples).reads == 5
    with pytest.raises(m.InputError, match=r"the Custom QUBO x\*y; \(m-1\)\^2, not the N-QUBO"):
        m.run_from_sample_set(replace(problem, form="nonlinear"), samples)


def test_a_study_takes_formulas(tmp_path):
    grid = m.study_grid("gap", k=1, n=2, p=1, c1=2, form=f"linear,{EDGE_SLACKS},xy;m(m-1)/2", exact=True)
    m.run_study(grid, out=tmp_path, workers=1)
    means = {row["form"]: row["mean"] for row in m.read_results(next(tmp_path.glob("*.jsonl"))).summary()}
    assert list(means) == ["linear", EDGE_SLACKS, "nonlinear"]
    assert means[EDGE_SLACKS] == pytest.approx(
        m.minimum_gap(m.Problem("path:2", 1, EDGE_SLACKS)).value, abs=0.002
    )

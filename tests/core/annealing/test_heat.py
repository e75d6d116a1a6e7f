import csv
from itertools import pairwise

import dimod
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mkcs_core import InputError, Problem, TooLargeError, build_qubo, evolve, read_schedule
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.heat import blocks
from mkcs_core.annealing.heat.master_equation import Bath
from mkcs_core.annealing.heat.model import build_model
from mkcs_core.annealing.schedules.curves import SCHEDULES, TabulatedSchedule
from mkcs_core.annealing.schedules.points import AnnealSchedule
from mkcs_core.annealing.spin_model import SpinModel
from mkcs_core.annealing.tables import heat_csv
from scripts.fit_heat import fits, predict, shifted_schedule
from tests.core.annealing.heat_oracle import AllLevels, bloch_redfield

PAUSE = [[0, 0], [13.02, 0.651], [113.02, 0.651], [120, 1]]
QUENCH = [[0, 0], [10, 0.5], [10.5, 1]]
REVERSE = [[0, 1], [1, 0.701], [3, 0.701], [4, 1]]


def heated(source, points, schedule="2000q", **options):
    options = {"temperature_mk": 15.4, "progress": False} | options
    return evolve(source, schedule=schedule, anneal_schedule=points, **options)


def trap(core):
    """Joined spins that all point the wrong way until a narrow crossing, as free outer spins favour that."""
    h = dict.fromkeys(range(core), -1) | {core + spin: 1 for spin in range(core)} | {0: -0.7}
    joined = [*pairwise(range(core)), (0, core - 1), *((spin, core + spin) for spin in range(core))]
    return dimod.BinaryQuadraticModel.from_ising(h, dict.fromkeys(joined, -1))


@pytest.mark.parametrize(
    "problem, schedule, chip",
    [
        (Problem("path:5", 1, c1=10), "2000q", "chimera"),
        (Problem("complete:4", 1, c1=20), "advantage", "pegasus"),  # levels of many copies
        (Problem("path:2", 1, "linear", c1=5, c2=0.5), "linear", "chimera"),
        (Problem(nx.Graph([(0, 3), (1, 4)]), 1, c1=20), "advantage2", "zephyr"),  # two copies
        (Problem(nx.Graph([(0, 2), (3, 4), (4, 1)]), 1, c1=0.5), "2000q", None),
    ],
)
def test_it_agrees_with_the_plain_equation_on_all_levels(problem, schedule, chip):
    model = build_qubo(problem)
    oracle = AllLevels(model, SCHEDULES[schedule], Anneal.of(problem, schedule, 1, chip).scale, steps=500)
    for points, mk, state in ((PAUSE, 15.4, None), (QUENCH, 40, None), (REVERSE, 25, 0b1010)):
        sample = state and {name: state >> q & 1 for q, name in enumerate(model.variables)}
        ours = heated(problem, points, schedule, chip=chip, temperature_mk=mk, initial_state=sample)
        assert ours.success == pytest.approx(oracle.success(points, mk, start=state), abs=0.002 + ours.error)
        assert ours.method == "exact" and ours.converged


def test_a_reverse_anneal_that_turns_at_once_keeps_each_components_start():
    graph = nx.Graph([(0, 5), (1, 4), (2, 4), (3, 6), (3, 7)])
    problem, shallow = Problem(graph, 1, "linear"), [[0, 1], [1, 0.99], [2, 1]]
    best = {5: 1, 1: 1, 2: 1, 6: 1, 7: 1}
    assert heated(problem, shallow, initial_state=best).success > 0.999
    assert heated(problem, shallow, initial_state={5: 1, 1: 1, 2: 1, 3: 1}).success < 0.001


def test_a_long_pause_reaches_the_gibbs_state_of_one_spin():
    held = TabulatedSchedule("held", (0, 0.5, 1), (5, 0.3, 0.3), (0, 0.4, 0.4))
    model = dimod.BinaryQuadraticModel({"a": 1.0}, {}, 0, "SPIN")
    expected = (1 + 0.4 / 0.5 * np.tanh(0.5 / 2 / (0.020837 * 20))) / 2
    found = heated(model, [[0, 0], [1, 0.8], [50, 0.8], [51, 1]], held, temperature_mk=20)
    assert found.success == pytest.approx(expected, abs=1e-4)


def test_without_a_bath_a_narrow_crossing_is_jumped_as_by_the_schrodinger_equation():
    closed = evolve(trap(3), 100, progress=False).success
    cold = evolve(trap(3), 100, temperature_mk=0.1, bath_coupling=0, progress=False).success
    assert closed < 0.01 and cold == pytest.approx(closed, rel=0.1)


def test_the_spike_at_a_narrow_crossing_does_not_depend_on_where_the_points_fall():
    anneal = SpinModel.of(trap(3)).hamiltonian("2000q", 1, None)
    plain, bath = AnnealSchedule.plain(1), Bath(15.4)
    *coarse, fine = (build_model(anneal, (24,), fineness).success(plain, bath)[0] for fineness in (0.8, 1, 3))
    assert fine > 0.1 and coarse == pytest.approx([fine, fine], abs=0.01)


def test_subspaces_agree_with_whole_sectors_and_the_error_covers_the_levels_left_out(monkeypatch):
    anneal = Anneal.of(Problem("gnp:8:0.5:3", 1, c1=10), "2000q", 1, "chimera")
    slow, bath = AnnealSchedule.plain(500), Bath(25)
    whole, _ = build_model(anneal, (256,), 0.4).success(slow, bath)
    cut, error = build_model(anneal, (12,), 0.4).success(slow, bath)
    assert 0.02 < abs(cut - whole) < error
    monkeypatch.setattr(blocks, "_MOST_WHOLE_ROWS", 0)
    assert build_model(anneal, (12,), 0.4).success(slow, bath)[0] == pytest.approx(cut, abs=0.002)


def test_unresolved_levels_keep_the_states_that_they_had():
    turn = np.array([[0.6, 0.8], [-0.8, 0.6]])
    levels, vectors = np.array([[0, 1], [0, 1e-7], [0, 1]]), np.array([np.eye(2), turn, turn])
    blocks._keep_apart(levels, vectors)
    assert np.allclose(np.sort(np.abs(vectors[1]).ravel()), [0, 0, 1, 1]) and np.allclose(vectors[2], turn)


@settings(max_examples=6, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([-1, 0, 0.5, 1]), min_size=10, max_size=10), st.permutations("abcd"))
def test_labels_order_and_vartype_of_a_model_do_not_matter(biases, labels):
    pairs = [(i, j) for i in range(4) for j in range(i)]
    spins = dimod.BinaryQuadraticModel.from_ising(biases[:4], dict(zip(pairs, biases[4:], strict=True)))
    other = dimod.BinaryQuadraticModel.from_ising(dict.fromkeys("abcd", 0), {})
    other.update(spins.relabel_variables(dict(enumerate(labels)), inplace=False))
    other.change_vartype("BINARY")
    expected = AllLevels(spins, SCHEDULES["2000q"], steps=200).success(QUENCH, 60)
    assert heated(other, QUENCH, temperature_mk=60).success == pytest.approx(expected, abs=0.01)
    assert evolve(other, 1, progress=False).success == pytest.approx(evolve(spins, 1).success, abs=0.002)


def test_a_problems_own_model_anneals_as_the_problem_does():
    problem = Problem(nx.Graph([(0, 1), (1, 2), (3, 4)]), 1, c1=3)
    ours, theirs = (
        evolve(each, 1, chip="chimera", populations=True) for each in (problem, build_qubo(problem))
    )
    assert theirs.success == pytest.approx(ours.success, abs=0.001)
    assert theirs.populations[:, 0] == pytest.approx(ours.populations[:, 0], abs=0.002)


def test_without_heat_an_anneal_schedule_is_the_schedule_run_at_that_pace():
    paced = TabulatedSchedule("paced", (0, 0.25, 0.75, 1), (10, 5, 5, 0), (0, 5, 5, 10))
    points, problem = [[0, 0], [0.0001, 0.5], [0.0003, 0.5], [0.0004, 1]], Problem("path:3", 1)
    found = evolve(problem, schedule="linear", anneal_schedule=points, populations=True)
    assert found.success == pytest.approx(evolve(problem, 0.4, paced).success, abs=0.001)
    assert found.s[20] == found.s[30] == 0.5


def test_another_anneal_schedule_reuses_the_levels(monkeypatch):
    problem, model = Problem("path:4", 1, c1=7), trap(2)
    first = [heated(each, PAUSE, chip="chimera").success for each in (problem, model)]
    monkeypatch.setattr(blocks, "coded_sectors", None)
    assert [heated(each, QUENCH, chip="chimera").success for each in (problem, model.copy())] != first
    with pytest.raises(TypeError):
        heated(problem, QUENCH)


def test_the_history_ends_in_the_success_and_shows_the_pause():
    found = heated(Problem("path:5", 1, c1=10), PAUSE, chip="chimera", populations=True)
    rows = list(csv.DictReader(heat_csv(found).splitlines()))
    assert float(rows[-1]["ground_band"]) == pytest.approx(found.success, abs=1e-5)
    assert [float(row["t_us"]) for row in rows if float(row["s"]) == 0.651] == [13.02, 113.02]


@pytest.mark.parametrize(
    "options, words",
    [
        ({"anneal_schedule": [[0, 0], [5, 0.5], [4, 1]]}, "Point 3"),
        ({"anneal_schedule": REVERSE}, "needs an initial state"),
        ({"anneal_schedule": PAUSE, "initial_state": {0: 1}}, "for a reverse anneal"),
        ({"anneal_schedule": REVERSE, "initial_state": {0: 1}, "temperature_mk": None}, "only with heat"),
        ({"time_ns": 100, "bath_coupling": 0.1, "temperature_mk": None}, "only with heat"),
        ({"time_ns": 100, "anneal_schedule": PAUSE}, "either"),
        ({}, "either"),
        ({"time_ns": 2}, "anneal time must lie between 0.02"),
        ({"time_ns": 100, "temperature_mk": -1}, "temperature"),
        ({"time_ns": 100, "bath_coupling": float("nan")}, "bath coupling"),
    ],
)
def test_bad_arguments_are_named(options, words):
    with pytest.raises(InputError, match=words):
        evolve(Problem("path:3", 1), **{"temperature_mk": 15.4} | options)


def test_what_is_too_large_is_refused_at_once():
    with pytest.raises(TooLargeError, match=r"20 qubits.*cycle:5"):
        heated(Problem("petersen"), PAUSE)
    with pytest.raises(TooLargeError, match="as low as the initial state"):
        heated(Problem("decoy", 1), REVERSE, initial_state=dict.fromkeys(Problem("decoy").graph.labels, 1))
    with pytest.raises(InputError, match="lacks the variable 3"):
        heated(trap(2), REVERSE, initial_state={0: 1, 1: 1, 2: -1})


@pytest.mark.filterwarnings("ignore:matplotlib")
def test_it_agrees_with_bloch_redfield_where_the_gap_is_wide():
    pytest.importorskip("qutip")
    model = dimod.BinaryQuadraticModel.from_ising([0.3, -0.1], {(0, 1): 0.2})
    slow = TabulatedSchedule("gentle", (0, 0.7, 1), (1.5, 0, 0), (0, 1.4, 2))
    ours = evolve(model, 30, slow, temperature_mk=20, bath_coupling=0.05).success
    assert ours == pytest.approx(bloch_redfield(model, slow, 1, 30, 0.05, 20, 1e-3), abs=0.01)
    assert abs(ours - evolve(model, 30, slow, temperature_mk=20, bath_coupling=0.01).success) > 0.03


def test_the_fit_finds_the_constants_that_made_its_data():
    anneal = SpinModel.of(trap(2)).hamiltonian("advantage", 1, None)
    ladder = build_model(anneal, (16,), 0.15).parts[0].ladder
    runs = [{"anneal_us": 1, "s": s, "pause_us": 100, "reads": 1e6} for s in (0.3, 0.45, 0.5, 0.55)]
    shares = predict(ladder, runs, Bath(15.4, 0.03), 0.05)
    bath, shift = next(fits(ladder, [run | {"hits": 1e6 * p} for run, p in zip(runs, shares, strict=True)]))
    assert (bath.coupling, shift) == pytest.approx((0.03, 0.05), rel=0.2)
    quench = shifted_schedule({"anneal_us": 10, "s": 0.5, "slope_per_us": 0.25}, 0.1)
    assert np.allclose(quench.points[:4], [(0, 0), (1, 0), (5, 0.4), (7, 0.9)])


@pytest.mark.parametrize(
    "graph, k, c, expected",
    [
        ("path:3", 1, 20, [0.678, 0.661]),
        ("path:5", 1, 10, [0.786, 0.823]),
        ("complete:3", 2, 20, [0.803, 0.786]),
    ],
)
def test_reference_values(reference_data, graph, k, c, expected):
    table, problem = read_schedule(reference_data / "schedules/DW_2000Q_6.csv"), Problem(graph, k, c1=c, c2=c)
    found = [heated(problem, [[0, 0], [us, 1]], table, chip="chimera").success for us in (1, 20)]
    assert found == pytest.approx(expected, abs=0.004)

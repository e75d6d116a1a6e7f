import math
import pickle
from fractions import Fraction

import dimod
import numpy as np
import pytest

from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedded import Embedding, Placement
from mkcs_core.hardware.embedding import embed
from mkcs_core.hardware.working_graph import WorkingGraph
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo
from mkcs_core.sampling import classical, series
from mkcs_core.sampling.diagnosis import diagnose
from mkcs_core.sampling.on_chip import program
from mkcs_core.sampling.sample import sample
from mkcs_core.sampling.samplers import SAMPLERS, Controls
from mkcs_core.sampling.series import SERIES, Plan, run_plans

LOCAL = [name for name, sampler in SAMPLERS.items() if sampler.simulated]
CHIMERA = Placement("chimera", "minorminer", time_limit=math.inf)
TRIANGLE = Problem("complete:3", 1)
ON_A_CELL = Embedding(WorkingGraph("chimera", 1), "minorminer", "found", ((0, 5), (1,), (4,)))


def ising_of(problem):
    return build_qubo(problem).relabel_variables_as_integers()[0].change_vartype("SPIN")


@pytest.mark.parametrize("sampler", LOCAL)
def test_each_local_sampler_finds_the_optimum_and_repeats_from_its_seed(sampler):
    problem = Problem("cycle:5")
    first, again, other = (
        sample(problem, sampler, reads=45, seed=seed, embedding=CHIMERA) for seed in (1, 1, 2)
    )
    assert first.reads == 45 and first.simulated and first.t_run_us > 0
    assert first.ground.p > 0.5 and first.optimum.value == 4 and len(first.best_coloring) == 4
    assert (first.bits == again.bits).all() and (first.bits != other.bits).any()
    assert (first.chip is not None) == (sampler == "emulated")
    assert pickle.loads(pickle.dumps(first)).ground == first.ground


@pytest.mark.parametrize("sampler", LOCAL)
@pytest.mark.parametrize(
    "problem",
    [
        Problem("empty:0"),
        Problem("path:1", 1),
        Problem("empty:3", 1),
        Problem("path:2", 3, "linear", c1="0.001", c2=100_000),
        Problem("path:2", 1, c1=2),  # every field of its Ising model is zero
    ],
    ids=["nothing", "one-vertex", "no-edges", "extreme", "no-fields"],
)
def test_edge_cases(sampler, problem):
    run = sample(problem, sampler, reads=3, embedding=CHIMERA)
    assert run.bits.shape == (3, problem.variable_count)
    assert run.scores.energies.min() >= -run.optimum.value and diagnose(run).finding


def test_simulated_quantum_annealing_has_a_transverse_field_that_falls_to_nothing(monkeypatch):
    calls = []
    real = classical.PathIntegralAnnealingSampler.sample
    spy = lambda self, model, **options: calls.append(options) or real(self, model, **options)  # noqa: E731
    monkeypatch.setattr(classical.PathIntegralAnnealingSampler, "sample", spy)
    sample(TRIANGLE, "sqa", reads=1)
    field = calls[0]["Hd_field"]
    assert field[0] > 1 and field[-1] == 0 and (np.diff(field) < 0).all()

    for form in ("10xy; 0", "-10xy; 0"):  # couplers that attract set the scale too
        sample(Problem("path:2", 1, form), "sqa", reads=1)
    assert calls[1]["Hp_field"].tolist() == calls[2]["Hp_field"].tolist()


def test_the_program_is_in_range_and_keeps_the_energies_of_unbroken_states():
    ising, chip = ising_of(TRIANGLE), CHIPS["chimera"]
    wanted = program(ising, ON_A_CELL, Controls(chain_strength=5), chip)
    assert wanted.scale == pytest.approx(2 / 5) and wanted.ising.quadratic[0, 5] == pytest.approx(-2)
    for state, energy in dimod.ExactSolver().sample(ising).data(["sample", "energy"]):
        spread = {qubit: state[v] for v, chain in enumerate(ON_A_CELL.chains) for qubit in chain}
        assert wanted.ising.energy(spread) == pytest.approx(wanted.scale * energy)


def test_the_default_chain_strength_is_torque_compensation_of_the_ising_couplers():
    wanted = program(ising_of(TRIANGLE), ON_A_CELL, Controls(chain_factor=3), CHIPS["chimera"])
    assert wanted.chain_strength == pytest.approx(3 * 1.414 * 0.5 * math.sqrt(2))


def test_chains_are_read_by_majority_vote():
    embedding = Embedding(WorkingGraph("chimera", 1), "clique", "found", ((0, 4, 1), (5,)))
    wanted = program(ising_of(Problem("path:2", 1)), embedding, Controls(), CHIPS["chimera"])
    draw = wanted.resolve(np.array([[1, 1, 0, 0], [0, 0, 1, 1], [1, 1, 1, 1]], dtype=np.int8), 20)
    assert draw.bits.tolist() == [[1, 0], [0, 1], [1, 1]]
    assert draw.chip.broken.tolist() == [[True, False], [True, False], [False, False]]


def test_the_emulated_annealer_orders_the_runs_as_the_paper_did():
    def success(form, c):
        problem = Problem("gnp:14:0.5:2", 2, form, c1=c, c2=c)
        placement = Placement("pegasus", "minorminer", 1, math.inf)
        return sample(problem, "emulated", embedding=placement).ground

    small, large, linear = success("nonlinear", 1), success("nonlinear", 5), success("linear", 1)
    assert small.low > large.high and small.low > linear.high


def test_a_series_embeds_each_form_once_and_measures_each_run_against_its_own_optimum(monkeypatch):
    given, real = [], series.sample
    spy = lambda *args, **options: given.append(options["embedding"]) or real(*args, **options)  # noqa: E731
    monkeypatch.setattr(series, "sample", spy)
    plan = Plan(Problem("cycle:5"), "emulated", reads=200, placement=CHIMERA)
    runs = list(run_plans(list(SERIES["penalty"].plans(plan).values())))
    assert [type(each) for each in given] == [Placement] + [Embedding] * 7
    assert [run.optimum.value for run in runs] == [Fraction(9, 2)] + [4] * 7
    assert [diagnose(run).cause for run in runs[:3]] == ["weak_penalties", "tied", "found"]

    weakest, *_, strongest = run_plans(list(SERIES["chain"].plans(plan).values()))
    assert diagnose(weakest).cause == "broken_chains" and strongest.chain_break_rate == 0


def test_what_cannot_be_run_is_refused_with_its_cause():
    with pytest.raises(InputError, match="Only the emulated annealer and a QPU"):
        SERIES["chain"].plans(Plan(TRIANGLE, "sa"))
    with pytest.raises(InputError, match="does not suit"):
        sample(Problem("path:4", 1), "emulated", embedding=ON_A_CELL)
    with pytest.raises(TooLargeError, match="treewidth"):
        sample(Problem("complete:70", 1), "emulated", embedding=embed(Problem("complete:70", 1), "chimera"))
    with pytest.raises(TooLargeError, match="bits"):
        sample(Problem("path:1000"), reads=100_000)
    with pytest.raises(TooLargeError, match="tabu search takes 2,000"):
        sample(Problem("path:1001"), "tabu", reads=1)
    for options in ({"sampler": "magic"}, {"reads": 0}, {"sweeps": 0}, {"seed": 2**31}):
        with pytest.raises(InputError, match=next(iter(options))):
            sample(TRIANGLE, **options)
    for options in ({"noise": -1}, {"temperature_mk": 0}, {"chain_strength": math.nan}, {"anneal_us": 0}):
        with pytest.raises(InputError, match="must lie between"):
            Controls(**options)

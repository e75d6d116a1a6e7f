"""To dimod, Ocean, NetworkX and pandas, and back."""

import dimod
import minorminer
import networkx as nx
import pytest
from dwave.samplers import SimulatedAnnealingSampler
from dwave.system import FixedEmbeddingComposite
from dwave.system.testing import MockDWaveSampler
from hypothesis import given
from hypothesis import strategies as st

import mkcs_core as m

TOWNS = nx.Graph([("York", "Hull"), ("Hull", "a,b]"), ("a,b]", "York"), ("York", "Ely")])
PROBLEM = m.Problem(TOWNS, k=2)
MODEL = m.build_qubo(PROBLEM)
CHIP = m.WorkingGraph("chimera", 3).to_networkx()


def on_the_chip():
    return dimod.StructureComposite(SimulatedAnnealingSampler(), list(CHIP.nodes), list(CHIP.edges))


def test_labels_go_to_networkx_and_back():
    assert nx.utils.graphs_equal(PROBLEM.graph.to_networkx(labels=True), TOWNS)


@given(st.lists(st.integers(0, 1), min_size=8, max_size=8), st.booleans())
def test_a_sample_scores_minus_its_energy(bits, as_spins):
    sample = dict(zip(MODEL.variables, bits, strict=True))
    given = {name: 2 * bit - 1 if as_spins else bit for name, bit in reversed(sample.items())}
    assert m.score(PROBLEM, given).value == -MODEL.energy(sample)
    table = [bits[row : row + 2] for row in range(0, 8, 2)]
    assert (m.repair(TOWNS, given) == m.repair(TOWNS, table)).all()


def test_a_run_goes_to_a_sample_set_and_back():
    problem = m.Problem(TOWNS, k=2, form="linear")
    run = m.sample(problem, reads=40, sweeps=5)
    samples = run.to_sampleset()
    assert (m.build_qubo(problem).energies(samples) == samples.record.energy).all()
    assert m.run_from_sample_set(problem, samples.aggregate()).ground == run.ground
    assert m.score(problem, samples.first) == m.score(problem, next(iter(samples.samples())))
    table = run.to_dataframe()
    assert table.at_ground.mean() == run.ground.p
    assert (
        m.build_qubo(problem).energies(table[list(samples.variables)].iloc[0].to_dict()) == table.energy[0]
    ).all()


def test_any_samplers_reads_count_against_the_true_optimum():
    nothing = dimod.SampleSet.from_samples_bqm(dict.fromkeys(MODEL.variables, 0), MODEL)
    run = m.sample(
        PROBLEM, dimod.IdentitySampler(), reads=3, initial_states=nothing, initial_states_generator="tile"
    )
    assert (run.reads, run.ground.p, run.feasible.p, run.tts_us) == (3, 0, 1, None)
    assert "IdentitySampler" in repr(run) and run.t_run_us > 0
    every = m.sample(PROBLEM, dimod.ExactSolver())
    assert every.ground.hits == len(dimod.ExactSolver().sample(MODEL).lowest())
    assert "256 reads" in every.notes[0]
    first, second = (m.sample(PROBLEM, SimulatedAnnealingSampler(), reads=9, sweeps=2, seed=4) for _ in "12")
    assert (first.bits == second.bits).all()


def test_an_embedding_goes_to_ocean_and_back():
    found = m.embed(PROBLEM, CHIP, method="clique")
    assert found.chip == m.WorkingGraph("chimera", 3)
    for run in (
        m.sample(PROBLEM, FixedEmbeddingComposite(on_the_chip(), found.to_dict()), reads=30),
        m.sample(PROBLEM, on_the_chip(), embedding=found, reads=30, chain_strength=2),
        m.sample(PROBLEM, on_the_chip(), reads=30),
    ):
        assert run.reads == 30 and run.ground.p > 0 and run.chain_break_rate is not None
    theirs = minorminer.find_embedding(list(MODEL.quadratic), CHIP, random_seed=1)
    assert m.Embedding.from_dict(PROBLEM, theirs, CHIP).to_dict() == theirs
    full = m.embed(PROBLEM, "chimera", method="clique").to_dict()
    assert (
        m.sample(PROBLEM, "emulated", reads=5, embedding=full, topology="chimera").embedding.to_dict() == full
    )


def test_what_does_not_suit_is_refused():
    chains = m.embed(PROBLEM, CHIP, method="clique").to_dict()
    for changes, named in [
        ({"x[Ely,1]": chains["x[Ely,2]"]}, "share a qubit"),
        ({"x[Ely,1]": [(0, 0, 0, 0)]}, "linear qubit indices"),
        ({"x[Ely,3]": [70]}, "Ely,3"),
    ]:
        with pytest.raises(m.InputError, match=named):
            m.Embedding.from_dict(PROBLEM, chains | changes, CHIP)
    for sampler, options, named in [
        (dimod.ExactSolver, {}, "an instance"),
        (dimod.ExactSolver(), {"topology": "zephyr"}, "zephyr"),
        (dimod.ExactSolver(), {"embedding": chains}, "leave embedding out"),
        (on_the_chip(), {"embedding": chains | {"x[Ely,1]": [9999]}}, "9999"),
    ]:
        with pytest.raises(m.InputError, match=named):
            m.sample(PROBLEM, sampler, **options)
    with pytest.raises(TypeError, match="num_reads"):
        m.sample(PROBLEM, "sa", num_reads=5)
    with pytest.raises(m.MkcsError, match="no chains"):
        m.embed(m.Problem("complete:200"), "chimera").to_dict()


def test_spectra_and_studies_give_data_frames():
    result = m.spectrum(m.Problem("path:3", k=1), points=7)
    table = result.to_dataframe()
    assert (table.E1_GHz == result.levels[:, 1]).all() and set(table.method) == {"exact"}
    study = m.run_study(m.study_grid("gap", k=1, n=2, c1=2, graphs=3))
    assert len(study.to_dataframe()) == 6
    assert study.to_dataframe(summary=True)["mean"].tolist() == [row["mean"] for row in study.summary()]


def test_a_mock_qpu_goes_in_bare_and_its_run_comes_out_again():
    device = MockDWaveSampler(topology_type="pegasus", topology_shape=[3], parameter_warnings=False)
    found = m.embed(PROBLEM, device.to_networkx_graph(), method="clique")
    run = m.sample(PROBLEM, device, embedding=found, reads=20)
    assert run.reads == 20 and "MockDWaveSampler" in repr(run)
    assert m.run_from_sample_set(PROBLEM, run.to_sampleset()).ground == run.ground

"""Saved dimod sample sets, ours and other programs'."""

import csv
import gzip
import io
import json
import pickle
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import dimod
import numpy as np
import pytest
from dwave.samplers import SimulatedAnnealingSampler
from dwave.system import EmbeddingComposite
from dwave.system.testing import MockDWaveSampler
from hypothesis import given
from hypothesis import strategies as st

from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.graph import Graph
from mkcs_core.hardware.embedded import Placement
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo, variable_names
from mkcs_core.sampling.export import run_facts, samples_csv, samples_json
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.sample import sample
from mkcs_core.sampling.sample_sets.mismatch import OtherProblemError
from mkcs_core.sampling.sample_sets.reading import parse_sample_set, read_sample_set
from mkcs_core.sampling.sample_sets.scoring import problem_of, run_from_sample_set
from mkcs_core.sampling.samplers import Controls

STORED = Path(__file__).parents[2] / "app/stored"
PROBLEM = Problem("cycle:5", c1=1.5)
OPTIMUM = Optimum(Fraction(4), 4)
REWIRED = Graph(PROBLEM.graph.labels, ((0, 1), (1, 2), (2, 4), (3, 4), (0, 3)))


def saved(samples, **options):
    return parse_sample_set(json.dumps(samples.to_serializable(**options)).encode())


def random_reads(model, reads=40, seed=0):
    return dimod.RandomSampler().sample(model, num_reads=reads, seed=seed)


@pytest.fixture(scope="module")
def emulated():
    placement, controls = Placement("chimera", "clique"), Controls(chain_factor=0.1, noise=3)
    return sample(PROBLEM, "emulated", reads=60, seed=4, embedding=placement, controls=controls)


def test_our_own_file_gives_back_the_whole_run(emulated):
    samples = parse_sample_set(samples_json(emulated).encode())
    run = run_from_sample_set(problem_of(samples), samples)
    assert emulated.chain_break_rate and run_facts(run) == run_facts(emulated) and not run.notes
    assert np.array_equal(run.chip.qubit_bits, emulated.chip.qubit_bits)
    assert np.array_equal(run.chip.broken, emulated.chip.broken)
    assert (run.controls, samples_csv(run)) == (emulated.controls, samples_csv(emulated))


def test_our_file_after_dimod_has_sorted_or_cut_it_shows_no_qubits_of_other_reads(emulated):
    best = saved(parse_sample_set(samples_json(emulated).encode()).truncate(7))
    run = run_from_sample_set(PROBLEM, best)
    assert run.chip is None and run.chip_summary.qubits == emulated.chip.embedding.qubits
    assert run.notes == ("It holds 7 of the run's 60 reads.",)
    assert run.warnings == ("only some of a run's reads",)


@pytest.mark.parametrize(("name", "problem"), [("1", PROBLEM), ("1-mock-qpu", Problem("complete:5"))])
def test_stored_files_open_with_the_figures_that_they_state(name, problem):
    samples = read_sample_set(STORED / f"samples-{name}.json")
    stated, facts = samples.info["mkcs"], run_facts(run_from_sample_set(problem, samples))
    names = ("reads", "sampler", "simulated", "p_ground", "p_feasible", "tts_us", "chain_break_rate", "cause")
    assert [facts[n] for n in names] == [stated[n] for n in names]
    assert {name: facts["chip"][name] for name in stated["chip"]} == stated["chip"]


@given(
    st.sampled_from(["path:1", "path:3", "complete:3", "cycle:4"]),
    st.integers(1, 3),
    st.sampled_from(["nonlinear", "linear"]),
    st.sampled_from(["bqm", "spin", "qubo", "ising"]),
    st.booleans(),
    st.booleans(),
    st.integers(0, 99),
)
def test_any_way_of_sampling_the_model_gives_its_energies(graph, k, form, way, aggregate, packed, seed):
    problem = Problem(graph, k, form, c1="4/3", c2=3)
    model = build_qubo(problem)
    theirs = {
        "bqm": model,
        "spin": model.change_vartype("SPIN", inplace=False),
        "qubo": dimod.BQM.from_qubo(model.to_qubo()[0]),
        "ising": dimod.BQM.from_ising(*model.to_ising()[:2]),
    }[way]
    samples = random_reads(theirs, seed=seed)
    expected = model.energies(samples.change_vartype("BINARY", inplace=False))
    samples = saved(samples.aggregate() if aggregate else samples, pack_samples=packed)
    run = run_from_sample_set(problem, samples, optimum=Optimum(Fraction(0), 0))
    assert np.allclose(np.sort(run.scores.energies), np.sort(expected))
    assert run.simulated and not run.timed and run.tts_us is None
    assert json.loads(samples_json(run))["info"]["mkcs"]["t_run_us"] is None


@pytest.mark.parametrize(
    "name",
    [lambda i, r: (i, r), lambda i, r: (i, r + 1), lambda i, r: f"x[{i}][{r}]", lambda i, r: 2 * i + r],
)
def test_a_script_may_name_its_variables_in_the_usual_ways(name):
    names = {f"x[{i},{r + 1}]": name(i, r) for i in range(5) for r in range(2)}
    samples = random_reads(build_qubo(PROBLEM).relabel_variables(names))
    run = run_from_sample_set(PROBLEM, saved(samples), optimum=OPTIMUM)
    assert np.allclose(run.scores.energies, samples.record.energy)


def test_energies_decide_between_vertex_labels_and_positions():
    problem = Problem(Graph(("2", "0", "1"), ((0, 1),)), 1)
    for names in ([2, 0, 1], [0, 1, 2]):
        model = build_qubo(problem).relabel_variables(dict(zip(variable_names(problem), names, strict=True)))
        samples = dimod.ExactSolver().sample(model)
        assert np.allclose(run_from_sample_set(problem, samples).scores.energies, samples.record.energy)


def test_penalties_that_no_read_pays_are_said_to_be_unconfirmed():
    best = dimod.ExactSolver().sample(build_qubo(PROBLEM)).lowest()
    assert "No read pays c1 or c2" in run_from_sample_set(replace(PROBLEM, c1=7), best).notes[-1]


def test_a_rescaled_model_opens_with_a_note():
    model = build_qubo(PROBLEM)
    model.normalize()
    run = run_from_sample_set(PROBLEM, random_reads(model), optimum=OPTIMUM)
    assert "rescaled" in run.notes[0]
    assert np.allclose(run.scores.energies, build_qubo(PROBLEM).energies((run.bits, variable_names(PROBLEM))))


@pytest.mark.parametrize("context", [True, False])
def test_reads_from_a_qpu_through_oceans_composite(context):
    annealer = {"substitute_sampler": SimulatedAnnealingSampler(), "substitute_kwargs": {"seed": 1}}
    composite = EmbeddingComposite(MockDWaveSampler(**annealer), embedding_parameters={"random_seed": 1})
    samples = composite.sample(
        build_qubo(PROBLEM), num_reads=50, chain_strength=0.2, return_embedding=context
    )
    run = run_from_sample_set(PROBLEM, saved(samples), optimum=OPTIMUM)
    record, chip = samples.record, run.chip_summary
    assert (run.reads, run.simulated, run.t_run_us) == (50, False, 20)
    assert chip.problem_ids == (samples.info["problem_id"],)
    assert run.ground.hits == record.num_occurrences[record.energy == -4].sum()
    rate = np.average(record.chain_break_fraction, weights=record.num_occurrences)
    assert rate > 0 and run.chain_break_rate == pytest.approx(rate)
    chains = samples.info["embedding_context"]["embedding"].values() if context else ()
    assert (chip.qubits, chip.chain_strength) == ((sum(map(len, chains)), 0.2) if context else (None, None))


def test_neals_own_timing_gives_the_time_of_a_read():
    samples = SimulatedAnnealingSampler().sample(build_qubo(PROBLEM), num_reads=10, seed=1)
    run = run_from_sample_set(PROBLEM, saved(samples), optimum=OPTIMUM)
    assert run.simulated and run.t_run_us == pytest.approx(samples.info["timing"]["sampling_ns"] / 1e4)


OTHER_PROBLEMS = [
    ({"k": 3}, "k = 2, not 3", True),
    ({"form": "linear"}, "the N-QUBO, not the L-QUBO", True),
    ({"c1": 2}, r"c1 = 1\.5, not 2", True),
    ({"graph": "petersen"}, "a graph of 5 vertices, not 10", False),
    ({"graph": Graph(tuple("0123e"), PROBLEM.graph.edges)}, "the vertex '4'", False),
    ({"graph": REWIRED}, "edge", False),
]


@pytest.mark.parametrize("source", ["early", "ours", "Ocean"])
@pytest.mark.parametrize(("changes", "message", "mendable"), OTHER_PROBLEMS)
def test_reads_of_another_problem_are_refused_or_doubted_with_the_difference(
    emulated, source, changes, message, mendable
):
    samples = {
        "early": read_sample_set(STORED / "samples-1.json"),
        "ours": parse_sample_set(samples_json(emulated).encode()),
        "Ocean": random_reads(build_qubo(PROBLEM)),
    }[source]
    other = replace(PROBLEM, **changes)
    if source == "Ocean" and ("c1" in changes or message == "edge"):  # only its energies could tell
        run = run_from_sample_set(other, samples, optimum=OPTIMUM)
        assert run.warnings == ("energies disagree",) and re.search(message, run.notes[0])
        assert not any("agree with" in note for note in run.notes)
        return
    with pytest.raises(OtherProblemError, match=message) as caught:
        run_from_sample_set(other, samples)
    offered = pickle.loads(pickle.dumps(caught.value)).changes
    assert replace(other, **offered) == (PROBLEM if mendable or source == "ours" else other)


def test_an_early_file_betrays_another_graph_by_its_optimum():
    feasible = saved(read_sample_set(STORED / "samples-1.json").lowest())
    with pytest.raises(OtherProblemError, match="α_k = 4, not 5"):
        run_from_sample_set(replace(PROBLEM, graph="path:5"), feasible)


def changed(**changes):
    return json.dumps(json.loads((STORED / "samples-1.json").read_text()) | changes).encode()


def reads(values, vartype="BINARY", names=None, energy=0, **vectors):
    table = (np.reshape(values, (-1, 10)), names or variable_names(PROBLEM))
    samples = dimod.SampleSet.from_samples(table, vartype, energy, **vectors)
    return json.dumps(samples.to_serializable(pack_samples=False)).encode()


BAD_FILES = [
    (b"", "empty"),
    (b"a,b\n0,1\n", "not JSON, nor a table"),
    (b"a,energy\n1,-4\n", "Names that work: x[0,1] … x[4,2]"),
    (b"a,energy\n1,-4\n7,0\n", "Line 3: 'a' must be a bit or a spin"),
    (b"a,b,energy\n1,0,-4\n1\n", "Line 3 has 1 cells"),
    (b"a,energy\n1,low\n", "Line 2: energy must be a number"),
    (b"sample,energy\nopen('f'),0\n", "must be a dictionary"),
    (gzip.compress(changed())[:-20], "cut short"),
    (b"[%s, %s]" % (changed(), changed()), "2 sample sets"),
    (changed()[:300], "not JSON"),
    (b"[1]", "no dimod sample set"),
    (pickle.dumps({}), "pickle"),
    (json.dumps(build_qubo(PROBLEM).to_serializable()).encode(), "a model, not its reads"),
    (b'{"type": "SampleSet"}', "has no 'version'"),
    (changed(variable_labels=["a"]), "damaged"),
    (changed(info={"mkcs": {"version": 9}}), "version 9"),
    (changed(info={"mkcs": {"version": 1}}), "has no 'k'"),
    (changed(info={"mkcs": "yes"}), "damaged"),
    (reads([2] * 10), "not binary"),
    (reads([2] * 10, "INTEGER"), "bits or spins"),
    (reads([], energy=[]), "no reads"),
    (reads([0] * 10, energy=np.nan), "energy must be a number"),
    (reads([0] * 10, num_occurrences=[-1]), "whole numbers"),
    (reads([0] * 10, names=list(range(30, 40))), "unembedded first"),
]


@pytest.mark.parametrize(("content", "message"), BAD_FILES, ids=[message for _, message in BAD_FILES])
def test_a_bad_file_gets_one_line(mkcs, tmp_path, content, message):
    (tmp_path / "reads.json").write_bytes(content)
    status, out, err = mkcs("sample", "cycle:5", "--c1", 1.5, "--open", tmp_path / "reads.json")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_counts_past_the_limit_are_refused_before_they_are_expanded():
    with pytest.raises(TooLargeError, match="1,000,000,000,000 reads"):
        run_from_sample_set(PROBLEM, parse_sample_set(reads([0] * 10, num_occurrences=[10**12])))
    with pytest.raises(InputError, match="Cannot read"):
        read_sample_set(STORED)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_windows_opens(encoding):
    assert len(parse_sample_set(changed().decode().encode(encoding))) == 20


@pytest.mark.parametrize("form", ["nonlinear", "linear"])
def test_the_csv_has_h1_and_h2_of_each_read_with_its_own_slacks(form):
    problem = Problem("complete:3", 3, form)
    run = run_from_sample_set(problem, random_reads(build_qubo(problem)))
    for row in csv.DictReader(io.StringIO(samples_csv(run))):
        bits = {name: int(row[name]) for name in variable_names(problem)}
        energy = float(row["energy"])
        # One more of a penalty raises the energy by its term.
        assert build_qubo(replace(problem, c1=3)).energy(bits) == energy + int(row["h1"])
        assert build_qubo(replace(problem, c2=3)).energy(bits) == energy + int(row["h2"])

"""Reads as Ocean, pandas and people's scripts really write them."""

import csv
import gzip
import json
import shlex

import dimod
import networkx as nx
import numpy as np
import pytest
from dwave.embedding import discard, majority_vote
from dwave.system import FixedEmbeddingComposite
from dwave.system.testing import MockDWaveSampler
from hypothesis import given
from hypothesis import strategies as st

import mkcs_core as m
from mkcs_core import limits
from mkcs_core.sampling.export import run_facts, samples_csv, samples_json
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.sample_sets.reading import parse_sample_set

PATH = m.Problem("path:3", 1)
MODEL = m.build_qubo(PATH)
CHAINS = {"x[0,1]": [0, 4], "x[1,1]": [1, 5], "x[2,1]": [2, 6]}
UNKNOWN, DISAGREE = "number of anneals unknown", "energies disagree"
# Of 50 anneals, 15 end at the optimum, 5 elsewhere, and 30 with a broken chain.
QUBIT_READS = [[1, 1, -1, -1, 1, 1]] * 15 + [[-1, -1, 1, 1, -1, -1]] * 5 + [[1, -1, 1, 1, -1, -1]] * 30


def qpu():
    """Ocean's mock, made to give QUBIT_READS. Its timing is always that of one anneal."""
    return MockDWaveSampler(
        topology_type="chimera",
        topology_shape=[1, 1, 4],
        exact_solver_cutoff=0,
        substitute_sampler=dimod.IdentitySampler(),
        substitute_kwargs={"initial_states": ((np.int8(QUBIT_READS) + 1) // 2, [0, 4, 1, 5, 2, 6])},
    )


def annealed(method=discard, *, timed=True, **options):
    composite = FixedEmbeddingComposite(qpu(), CHAINS)
    samples = composite.sample(MODEL, num_reads=50, chain_break_method=method, **options)
    if timed:
        samples.info["timing"]["qpu_sampling_time"] *= 50
    return samples


def opened(content, problem=PATH):
    if isinstance(content, dimod.SampleSet):
        content = json.dumps(content.to_serializable())
    samples = parse_sample_set(content.encode() if isinstance(content, str) else content)
    return m.run_from_sample_set(
        problem, samples, optimum=Optimum(2, 2) if problem is PATH else Optimum(0, 0)
    )


def test_discarded_reads_count_as_failures():
    run = opened(annealed(return_embedding=True))
    assert (run.reads, run.ground.p, run.feasible.p, run.with_broken_chain.p) == (50, 0.3, 0.4, 0.6)
    assert run.tts_us == pytest.approx(20 * np.log(0.05) / np.log(0.7))
    assert run.chain_break_rate is None and not run.warnings and "30 discarded" in repr(run)
    assert run_facts(run)["cause"] == "broken_chains" and run.to_dataframe().at_ground.mean() == 0.3


def test_rows_that_are_gone_for_no_named_cause_count_too():
    for samples in (annealed(), annealed(majority_vote, return_embedding=True).lowest()):
        run = opened(samples)
        assert (run.reads, run.ground.p, run.with_broken_chain) == (50, 0.3, None)
        assert run.warnings == ("missing reads count as failures",)


@pytest.mark.parametrize("options", [{}, {"return_embedding": True}, {"chain_break_fraction": False}])
def test_without_a_true_timing_the_number_of_anneals_is_unknown_unless_it_is_given(options):
    samples = annealed(timed=False, **options)
    assert opened(samples).warnings == (UNKNOWN,) and UNKNOWN in repr(opened(samples))
    assert opened(json.dumps({"num_reads": 50, "result": samples.to_serializable()})).ground.p == 0.3


@pytest.mark.parametrize("method", [majority_vote, [majority_vote, discard]])
def test_a_vote_loses_no_reads(method):
    run = opened(annealed(method, timed=False))
    assert (run.reads, run.ground.p, run.warnings) == (50, 0.3, ())


def test_rounded_times_invent_no_anneals():
    samples = dimod.SampleSet.from_samples_bqm(([[1, 0, 1]], list(CHAINS)), MODEL, num_occurrences=[1000])
    cycle = {"qpu_anneal_time_per_sample": 20, "qpu_readout_time_per_sample": 40}
    samples.info["timing"] = cycle | {"qpu_delay_time_per_sample": 21, "qpu_sampling_time": 81_420}
    assert (opened(samples).reads, opened(samples).warnings) == (1000, ())


def test_a_dimod_sampler_is_held_to_the_reads_that_it_was_asked_for():
    for chains in (CHAINS, dict(enumerate(CHAINS.values()))):
        run = m.sample(PATH, qpu(), embedding=chains, reads=50, chain_break_method=discard)
        assert (run.reads, run.ground.p, run.warnings) == (50, 0.3, ()) and "30 of its 50" in run.notes[0]
    with pytest.raises(m.InputError, match="all 50 were discarded"):
        crossed = {"x[0,1]": [0, 5], "x[1,1]": [1, 6], "x[2,1]": [2, 4]}
        m.sample(PATH, qpu(), embedding=crossed, reads=50, chain_break_method=discard)


@pytest.mark.parametrize("write", [samples_json, samples_csv, lambda run: run.to_dataframe().to_csv()])
@pytest.mark.parametrize("options", [{"return_embedding": True}, {}, {"timed": False}])
def test_losses_and_warnings_survive_our_own_files(write, options):
    samples = annealed(**options)
    samples.record.energy += "timed" in options
    run = opened(samples)
    again = opened(write(run))
    assert (again.ground, again.warnings, again.simulated) == (run.ground, run.warnings, False)
    assert samples_csv(again) == samples_csv(run)


def test_the_command_warns_in_its_text_and_its_json(mkcs, tmp_path):
    samples, path = annealed(timed=False), tmp_path / "reads.csv.gz"
    samples.record.energy *= 3
    samples.to_pandas_dataframe().to_csv(path)
    status, out, err = mkcs("sample", "path:3", "-k", 1, "--open", path)
    assert status == 0 and out.startswith(f"Warning: {DISAGREE}; {UNKNOWN}.") and "rescaled by 3" in err
    facts = json.loads(mkcs("sample", "path:3", "-k", 1, "--open", path, "--json")[1])
    assert facts["warnings"] == [DISAGREE, UNKNOWN] and "rescaled by 3" in facts["notes"][0]


STYLES = [
    lambda kind, ends, color: "_".join(map(str, [kind, *ends, *(r + 1 for r in color)])),
    lambda kind, ends, color: kind + "".join(f"[{part}]" for part in [*ends[::-1], *color]),
    lambda kind, ends, color: (*[kind] * (kind != "x"), *ends, *(("red", "green", "blue")[r] for r in color)),
    lambda kind, ends, color: f"{kind}{'_'.join(map(str, [*color, *ends]))}",
    lambda kind, ends, color: f"{kind}:v{'-'.join(map(str, ends))}" + "".join(f",c{r}" for r in color),
]
WRITERS = [
    lambda samples: samples,
    lambda samples: json.dumps(json.dumps(samples.to_serializable())),
    lambda samples: gzip.compress(json.dumps({"runs": [{"answer": samples.to_serializable()}]}).encode()),
    lambda samples: samples.to_pandas_dataframe().to_csv(),
    lambda samples: samples.to_pandas_dataframe().to_csv(index=False, sep=";", decimal=","),
    lambda samples: samples.to_pandas_dataframe(sample_column=True).to_csv(),
]


@pytest.mark.filterwarnings("ignore:Setting a new column")  # dimod's own use of pandas
@given(
    st.sampled_from([[0], [0, 1], [2, 0, 1], [1, 11, 111, 3], ["York", "New York", "a_b"]]),
    st.integers(1, 3),
    st.sampled_from(["nonlinear", "linear"]),
    st.sampled_from(STYLES),
    st.sampled_from(WRITERS),
    st.sampled_from([(1, 0), (1, 7), (0.125, 0), (3, -2)]),
    st.sampled_from(["BINARY", "SPIN"]),
)
def test_any_style_writer_and_scale_gives_the_true_energies(labels, k, form, style, write, change, vartype):
    problem, colors = m.Problem(nx.path_graph(labels), k, form, c1=1.5, c2=2.25), [[r] for r in range(k)]
    names = [style("x", [label], color) for label in labels for color in colors]
    if form == "linear":
        ends = [[labels[i], labels[j]] for i, j in problem.graph.edges]
        names += [style("s", pair, color) for pair in ends for color in colors]
        names += [style("t", [label], []) for label in labels]
    model = m.build_qubo(problem)
    bits = np.random.default_rng(k).integers(2, size=(30, len(names)))
    true = model.energies((bits, list(model.variables)))
    values = bits if vartype == "BINARY" else 2 * bits - 1
    samples = dimod.SampleSet.from_samples((values, names), vartype, change[0] * true + change[1])
    run = opened(write(samples), problem)
    assert np.allclose(run.scores.energies, true)
    assert not run.warnings if change == (1, 0) else "other edges" not in run.notes[0]


def test_vertices_may_be_counted_instead_of_named_but_it_is_said():
    problem = m.Problem(nx.path_graph("abc"), 1)
    model = MODEL.relabel_variables({f"x[{i},1]": f"q{i + 1}" for i in range(3)}, inplace=False)
    run = opened(dimod.ExactSolver().sample(model), problem)
    assert run.ground.hits == 1 and not run.warnings and "q3 is taken for x[c,1]" in run.notes[0]


def test_our_own_names_are_never_read_with_vertex_and_colour_swapped():
    samples = dimod.ExactSolver().sample(m.build_qubo(m.Problem(nx.path_graph([1, 2]), 3)))
    with pytest.raises(m.InputError, match="a graph of 2 vertices, not 3"):
        opened(samples, m.Problem(nx.path_graph([1, 2, 3]), 2))


def test_a_constrained_models_answer_is_scored_by_its_bits():
    x, cqm = [dimod.Binary((i, 0)) for i in range(3)], dimod.CQM()
    cqm.set_objective(-sum(x))
    for i in (0, 1):
        cqm.add_constraint(x[i] + x[i + 1] <= 1)
    run = opened(dimod.ExactCQMSolver().sample_cqm(cqm))
    assert (run.ground.hits, run.feasible.hits, run.warnings) == (1, 5, (DISAGREE,))


def test_gzip_is_unpacked_only_within_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SAMPLE_FILE_BYTES", 2**20)
    with pytest.raises(m.TooLargeError, match="Unpacked"):
        parse_sample_set(gzip.compress(b" " * 2**19) * 3)


@pytest.mark.parametrize(
    "keys", [range(3), "123", [(i, "red") for i in range(3)], ["x_0_1", "x_1_1", "x_2_1"]]
)
def test_an_embedding_may_number_or_rename_its_variables(keys):
    chains = dict(reversed(list(zip(keys, CHAINS.values(), strict=True))))
    assert m.Embedding.from_dict(PATH, chains, "chimera").to_dict() == CHAINS
    with pytest.raises(m.InputError, match=r"4 chains for 3 variables.*x\[0,1\] … x\[2,1\].* 0 to 2"):
        m.Embedding.from_dict(PATH, chains | {"y": [3]}, "chimera")


def test_numbers_in_an_embedding_are_labels_or_places_as_the_couplers_allow():
    problem = m.Problem(m.Graph(("1", "0", "2"), ((0, 1), (1, 2))), 1)
    for chains in ({1: [0], 0: [4], 2: [1]}, {0: [0], 1: [4], 2: [1]}):
        assert m.Embedding.from_dict(problem, chains, "chimera").chains == ((0,), (4,), (1,))


def test_reference_reads(reference_data, mkcs):
    folder = reference_data / "more-saved-files"
    with (folder / "expected.csv").open(encoding="utf-8") as file:
        rows = {row["file"]: row for row in csv.DictReader(file) if row["kind"] == "reads"}
    # Unwrapped, this file equals the other, timing and all, so it can have no other reading.
    twice, plain = (
        json.loads((folder / name).read_text()) for name in ("dumped-twice.json", "discarded-reads.json")
    )
    if json.loads(twice) == plain:
        rows["dumped-twice.json"] = rows["discarded-reads.json"]
    for name, row in rows.items():
        _, out, _ = mkcs("sample", *shlex.split(row["problem"]), "--open", folder / name, "--json")
        assert json.loads(out)["p_ground"] == float(row["right reading"].split()[1].rstrip(",")), name

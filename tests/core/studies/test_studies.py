"""What the three studies measure, and the stored results."""

import math
import time
from collections import Counter
from itertools import combinations, count, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mkcs_core import limits
from mkcs_core.annealing.spectrum import minimum_gap
from mkcs_core.errors import InputError
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo
from mkcs_core.sampling import sample as sampling
from mkcs_core.studies.experiments.ensembles import class_graph, class_name, class_probabilities
from mkcs_core.studies.experiments.tts_study import median_tts
from mkcs_core.studies.plan import tasks_of
from mkcs_core.studies.presets import study_grid
from mkcs_core.studies.run import run_study
from mkcs_core.studies.stored_results import stored_results


def test_class_probabilities_equal_a_count_of_all_labelled_graphs():
    chances = Counter()
    for present in product([False, True], repeat=10):
        edges = tuple(pair for pair, there in zip(combinations(range(5), 2), present, strict=True) if there)
        chances[class_name(Graph(tuple("abcde"), edges))] += 0.3 ** len(edges) * 0.7 ** (10 - len(edges))
    assert len(chances) == 34
    assert class_probabilities(5, 0.3) == pytest.approx(chances)
    assert list(class_probabilities(5, 1).values()) == [1]


@given(st.integers(1, 7), st.integers(0, 500), st.integers(0, 500))
def test_graphs_share_a_class_exactly_when_isomorphic(n, first_seed, second_seed):
    first, second = (nx.gnp_random_graph(n, 0.5, seed=seed) for seed in (first_seed, second_seed))
    names = [class_name(Graph.from_networkx(graph)) for graph in (first, second)]
    assert (names[0] == names[1]) == nx.is_isomorphic(first, second)
    assert nx.is_isomorphic(class_graph(names[0]).to_networkx(), first)


def test_the_papers_grids():
    sizes = {study: study_grid(study, "paper").trial_count for study in ("gap", "embedding", "tts")}
    assert sizes == {"gap": 3 * (6 + 9) * 100, "embedding": 18_000, "tts": 10 * 2 * 2 * 2 * 2 * 5}
    assert len(tasks_of(study_grid("gap", "paper", exact=True))) == 34 * 15


def test_exact_means_agree_with_dense_diagonalisation(mkcs_json):
    found = mkcs_json(
        *[
            "study",
            "gap",
            "-k",
            "1",
            "--form",
            "nonlinear",
            "--c1",
            "1,2,5",
            "-p",
            "0.25",
            "--exact",
            "--workers",
            "1",
        ]
    )
    assert [(row["k"], row["form"], row["c1"], row["c2"], row["p"]) for row in found["summary"]] == [
        (1, "nonlinear", c1, 1, 0.25) for c1 in (1, 2, 5)
    ]
    # The reference used D-Wave's table, and the built-in schedule is a fit to it.
    assert [row["mean"] for row in found["summary"]] == pytest.approx([1.7239, 1.8325, 1.9016], abs=0.003)


def test_a_sample_solves_each_class_once_and_counts_each_graph():
    results = run_study(study_grid("gap", k=1, form="nonlinear", c1=2, n=4, graphs=15, seed=7), workers=1)
    gaps = [minimum_gap(Problem(f"gnp:4:0.25:{seed}", 1)).value for seed in range(7, 22)]
    (row,) = results.summary()
    assert results.task_count < row["done"] == 15
    assert [row[name] for name in ("mean", "std", "q1", "max")] == pytest.approx(
        [np.mean(gaps), np.std(gaps, ddof=1), np.quantile(gaps, 0.25), max(gaps)], abs=1e-3
    )


def test_failed_embeddings_are_counted():
    def row(**changes):
        grid = study_grid("embedding", topology="chimera", graphs=2, runs=1, p=0.75, **changes)
        return run_study(grid, workers=1).summary()[0]

    too_large = row(k=5, n=50, form="linear")
    assert [too_large[name] for name in ("done", "failed", "cannot_fit", "mean")] == [2, 2, 2, None]
    assert row(n=50, form="nonlinear", time_limit=0.01)["timed_out"] == 2


def test_median_time_to_solution():
    def runs(*hits):
        return [{"hits": count, "t_run_us": 20} for count in hits]

    assert median_tts(runs(1000), 1000) == (20, True)
    assert median_tts(runs(500, 100, 0), 1000) == (pytest.approx(20 * math.log(0.05) / math.log(0.9)), True)
    # Wilson's interval for 0 of 1,000 ends at 0.003827.
    bound = 20 * math.log(0.05) / math.log(1 - 0.003827)
    assert median_tts(runs(500, 0, 0), 1000) == (pytest.approx(bound, rel=1e-3), False)


@pytest.mark.parametrize("sampler", ["sa", "tabu", "sqa"])
def test_classical_samplers_need_no_chip(sampler):
    grid = study_grid("tts", sampler=sampler, n=6, p=0.5, form="nonlinear", c1="0.5,2", graphs=1, reads=20)
    rows = run_study(grid, workers=1).rows()
    assert len(rows) == 2
    for row in rows:
        assert "topology" not in row
        assert row["hits"] > 0 and row["tts_us"] >= row["t_run_us"] > 0


def test_a_busy_machine_does_not_shorten_classical_times(monkeypatch):
    """The sampler gets a second of processor time, while a far longer time passes on the clock."""
    processor, clock = count(), count(step=100)
    monkeypatch.setattr(time, "thread_time", lambda: next(processor))
    monkeypatch.setattr(time, "perf_counter", lambda: next(clock))
    grid = study_grid("tts", sampler="sa", n=6, form="nonlinear", c1=1, graphs=1, reads=10)
    assert run_study(grid, workers=1).rows()[0]["t_run_us"] == 100_000


def test_the_authors_rule_takes_their_chain_strength_and_the_lowest_energy_seen(monkeypatch):
    runs, real = [], sampling.sample
    monkeypatch.setattr(
        sampling, "sample", lambda *args, **more: runs.append(real(*args, **more)) or runs[-1]
    )
    grid = study_grid("tts", n=15, form="linear", c1=5, topology="chimera", graphs=1, reads=50)
    (row,) = run_study(grid, workers=1).rows()
    ours, theirs = runs
    matrix = build_qubo(ours.problem).to_qubo()[0]
    assert theirs.chip.chain_strength == max(map(abs, matrix.values())) != ours.chip.chain_strength
    assert row["authors_hits"] == Counter(theirs.scores.energies)[min(theirs.scores.energies)]
    assert not theirs.ground.hits and row["tts_us"] is None and row["authors_tts_us"] < 3000


def test_a_run_without_a_hit_is_a_bound():
    grid = study_grid("tts", n=15, form="linear", c1=5, topology="chimera", graphs=1, reads=20)
    (row,) = run_study(grid, workers=1).summary()
    assert (row["missed"], row["tts_us"], row["simulated"]) == (1, None, True)
    assert row["tts_above_us"] > 20


def test_a_qpu_study_uses_the_devices_own_graph(monkeypatch):
    from dwave.system.testing import MockDWaveSampler

    class Mock(MockDWaveSampler):
        def __init__(self, **_):
            super().__init__(topology_type="pegasus", topology_shape=[3], parameter_warnings=False)

    monkeypatch.setattr("dwave.system.DWaveSampler", Mock)
    small = {"sampler": "qpu", "n": 5, "form": "nonlinear", "c1": 1, "graphs": 1, "reads": 10}
    (row,) = run_study(study_grid("tts", topology="pegasus", **small), workers=1).rows()
    assert (row["outcome"], row["t_run_us"], row["simulated"]) == ("sampled", 20, False)
    with pytest.raises(InputError, match=r"No Chimera QPU .* is a Pegasus QPU"):
        run_study(study_grid("tts", topology="chimera", **small), workers=1)


def test_the_stored_times_are_complete_and_from_this_emulator():
    stored = stored_results("tts")
    assert stored.tasks_done == 800 and not stored.other_emulator


def test_the_stored_gaps_are_complete_and_recompute():
    stored = stored_results("gap", exact=True)
    assert not stored.pending and not stored_results("gap").pending
    assert {m["outcome"] for m in stored.measurements.values()} == {"solved", "estimated"}
    for changes in ({"k": 1, "form": "linear", "c1": 2}, {"k": 2, "c1": 5, "c2": 2}):
        for key, fresh in run_study(study_grid("gap", graphs=4, **changes), workers=1).measurements.items():
            assert fresh["min_gap"] == pytest.approx(stored.measurements[key]["min_gap"], abs=0.002)
            assert fresh["gap_level"] == stored.measurements[key]["gap_level"]


def test_the_stored_estimates_cover_lanczos_and_say_what_they_are():
    stored = stored_results("gap", exact=True)
    pentagon = stored.measurements["graph6:DLo linear k=2 c1=2 c2=2 schedule=2000q"]
    # Lanczos on all 2^25 states gives 1.162 GHz under D-Wave's table, and our fit to that lies 0.001 lower.
    assert abs(pentagon["min_gap"] - 1.161) <= pentagon["min_gap_error"] < 0.02
    for row in stored.summary():
        assert bool(row["estimated"]) == bool(row["mean_error"]) == ((row["k"], row["form"]) == (2, "linear"))


def test_past_the_paper_estimates_what_the_exact_engine_cannot_take(monkeypatch):
    grid = study_grid("gap", k=2, n=3, p=0.5, c1="2,5", c2=2, exact=True, past_paper=True)
    assert [(cell.c1, cell.c2) for cell in grid.cells() if cell.form == "linear"] == [(2, 2)]
    exact = run_study(grid, workers=1).measurements
    monkeypatch.setattr(limits, "MAX_COMPONENT_QUBITS", 10)
    estimates = run_study(grid, workers=1).measurements
    changed = {key: found for key, found in estimates.items() if found["outcome"] == "estimated"}
    assert len(changed) == 2  # the path and the triangle
    for key, found in changed.items():
        assert abs(found["min_gap"] - exact[key]["min_gap"]) <= found["min_gap_error"] + 0.001


@pytest.mark.parametrize(("study", "name"), [("embedding", "qubits"), ("tts", "hits")])
def test_stored_runs_recompute(study, name):
    stored = stored_results(study)
    limit = {"time_limit": stored.grid.time_limit}
    assert stored.starts[-1].grid == study_grid(study, "paper", **limit)
    repeats = limit | ({"runs": 1} if study == "embedding" else {"c1": 5})
    fresh = run_study(study_grid(study, n=10, graphs=1, **repeats), workers=1)
    # A seed repeats only with the same compiled libraries, and reads only with the processor's same rounding.
    names = ("platform", "minorminer", "dwave-samplers", "dwave-system", "numpy")
    same = all(fresh.starts[0].versions[each] == stored.starts[-1].versions[each] for each in names)
    assert fresh.task_count == 4
    for key, measurement in fresh.measurements.items():
        slack = (
            {"abs": 40 * (study == "tts")} if same else {"rel": 0.3} if study == "embedding" else {"abs": 300}
        )
        assert measurement[name] == pytest.approx(stored.measurements[key][name], **slack)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("gap -k 0", "k must be a whole number"),
        ("gap -k ,", "k needs at least one value"),
        ("gap -p 1.5", "p must be a number from 0 to 1"),
        ("gap -p nan", "p must be a number"),
        ("gap --c1 1,x", "c1 must be a number"),
        ("gap --form cubic", "form must be nonlinear or linear"),
        ("gap -n 8", "at most 7 vertices"),
        ("gap -k 3 --form linear --exact", "connected qubits"),
        ("gap --runs 3", "has no setting 'runs'"),
        ("embedding --exact", "has no setting 'exact'"),
        ("embedding --workers 0", "at least 1"),
        ("embedding --graphs 100000", "the limit is 200,000"),
        ("tts --sampler qpu --estimate", "one topology"),
        ("tts --out pyproject.toml", "is a file"),
        ("tts --show -n 5", "takes no grid"),
        ("tts --show missing.jsonl", "missing.jsonl"),
    ],
)
def test_bad_commands_get_one_line(mkcs, words, message):
    status, out, err = mkcs("study", *words.split())
    assert (status, out, len(err.splitlines())) == (2, "", 1), err
    assert message in err


def test_estimate_and_show_run_nothing(mkcs, mkcs_json, tmp_path):
    estimate = mkcs_json("study", "embedding", "--preset", "paper", "--estimate", "--out", tmp_path / "new")
    assert (estimate["tasks"], estimate["tasks_done"]) == (18_000, 0)
    assert not (tmp_path / "new").exists()
    assert "simulated, stored" in mkcs("study", "tts", "--show")[1].splitlines()[0]

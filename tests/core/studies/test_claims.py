"""The tests and verdicts, on made-up measurements whose answer is known."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from mkcs_app.parts.studies.embedding_figure import embedding_figure
from mkcs_core import InputError, studies
from mkcs_core.sampling.emulator.accuracy import AGREEMENT, Closeness
from mkcs_core.studies.claims import tts_claims
from mkcs_core.studies.claims.claim import judged
from mkcs_core.studies.claims.hypotheses import gap_tests, upper_bounds
from mkcs_core.studies.claims.table import paper_claims
from mkcs_core.studies.experiments.ensembles import class_graph
from mkcs_core.studies.plan import tasks_of
from mkcs_core.studies.presets import study_grid
from mkcs_core.studies.results import Start, StudyResults
from mkcs_core.studies.run import earlier_results
from mkcs_core.studies.stored_results import stored_results


def made_up(grid, measure):
    return StudyResults(grid, {task.key: measure(task) | {"cpu_seconds": 0} for task in tasks_of(grid)})


def verdicts(results):
    return {claim.name: claim.verdict for claim in paper_claims(results)}


def size(task):
    return int(task.graph.split(":")[1])


@given(st.integers(2, 100), st.integers(0, 1000))
def test_scipys_tests_turn_at_our_bounds(count, seed):
    sample, baseline = np.random.default_rng(seed).normal([[1], [2]], [[1], [3]], (2, count))
    paired, unpaired = upper_bounds(sample, baseline)
    assert stats.ttest_rel(sample, baseline + paired, alternative="less").pvalue == pytest.approx(0.05)
    welch = stats.ttest_ind(sample, baseline + unpaired, alternative="less", equal_var=False)
    assert welch.pvalue == pytest.approx(0.05)


@pytest.mark.parametrize(("passed", "verdict"), [(10, "holds"), (9, "holds"), (8, "partly"), (1, "differs")])
def test_the_rule(passed, verdict):
    assert judged("", "", "", [True] * passed + [False] * (10 - passed), "").verdict == verdict


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    ("linear", "gain", "expected"),
    [
        (0.9, 0.001, ["holds"] * 3),
        (0.99, 0.1, ["holds", "differs", "differs"]),
        (1.1, 0, ["differs"] * 2 + ["holds"]),
    ],
)
def test_gap_verdicts_follow_the_data(exact, linear, gain, expected):
    def gap(task):
        value = (linear if task.form == "linear" else 1) * (1 + gain * (float(task.c1) - 1))
        return {"outcome": "solved", "min_gap": value}

    results = made_up(study_grid("gap", k=1, exact=exact), gap)
    assert [test.delta for test in gap_tests(results)] == pytest.approx([1 - linear, gain, 4 * gain])
    assert list(verdicts(results).values()) == [*expected, "untested", "untested"]


def test_the_papers_bound_is_compared_with_an_unpaired_bound():
    """Every L gap is 3% lower, which a paired test is sure of, but the graphs differ far more than that."""

    def gap(task):
        edges = len(class_graph(task.graph).edges)
        return {"outcome": "solved", "min_gap": (1 + edges) * (0.97 if task.form == "linear" else 1)}

    sampled, exact = (gap_tests(made_up(study_grid("gap", k=1, exact=e), gap))[0] for e in (False, True))
    assert sampled.delta > 0.02 > sampled.delta_unpaired and not sampled.agrees and not exact.agrees
    # The edges of G(5, 0.25) are binomial, with mean 2.5 and variance 1.875.
    margin = stats.t.ppf(0.95, 198) * (1.875 * (1 + 0.97**2) / 100) ** 0.5 / 3.5
    assert (exact.delta, exact.delta_unpaired) == pytest.approx((0.03, 0.03 - margin), abs=1e-4)


def test_an_incomplete_cell_is_not_tested():
    whole = stored_results("gap")
    gap = next(task.key for task in tasks_of(whole.grid) if task.form == "linear" and task.c1 == 1)
    part = StudyResults(whole.grid, {key: m for key, m in whole.measurements.items() if key != gap})
    assert sum(test.test == 1 for test in gap_tests(part)) < sum(test.test == 1 for test in gap_tests(whole))


def test_the_papers_table_stands_beside_ours():
    table = {(t.p, t.c1, t.c2): t.paper_delta for t in gap_tests(stored_results("gap")) if t.test == 3}
    assert (len(table), table[0.25, 1, 2], table[0.5, 5, 5], table[0.75, 5, 1]) == (24, -0.05, 0.22, 0)


@pytest.mark.parametrize(("reach", "verdict"), [(40, "holds"), (45, "partly")])
def test_embedding_verdicts_follow_the_data(reach, verdict):
    def embedding(task):
        limited = task.form == "linear" and (task.k == 5 or ":0.75:" in task.graph)
        if limited and size(task) > reach:
            return {"outcome": "gave_up"}
        factor = (3 if task.form == "linear" else 1) * (2 if task.topology == "chimera" else 1)
        return {"outcome": "embedded", "qubits": factor * (8 * size(task) + task.run), "max_chain": 2}

    found = verdicts(made_up(study_grid("embedding", "paper", n="40,45,50", graphs=1, runs=4), embedding))
    assert found.pop("linear-reach") == verdict
    assert set(found.values()) == {"holds"}


@pytest.mark.parametrize(
    ("hits", "verdict"), [((500, 0), "holds"), ((0, 500), "differs"), ((0, 0), "untested")]
)
def test_time_to_solution_verdicts_respect_bounds(hits, verdict):
    def run(task):
        counts = dict.fromkeys(("hits", "feasible", "optimal_after_repair"), hits[task.form == "linear"])
        return {"outcome": "sampled", "t_run_us": 20} | counts

    claims = paper_claims(made_up(study_grid("tts"), run))
    assert claims[0].verdict == verdict
    assert claims[0].ours.startswith("Simulated") == (verdict != "untested")
    assert [claim.verdict for claim in claims[-2:]] == ["incomparable"] * 2


@pytest.mark.parametrize(
    ("changes", "caution"),
    [
        ({"n": "5,30"}, "typically 1.3× off"),
        ({"n": "5,35"}, "typically 10× off"),
        ({"n": "5,55"}, "unlike any recording"),
        ({"k": 2}, "unlike any recording"),
        ({"form": "linear"}, "unlike any recording"),
    ],
)
def test_simulated_claims_say_how_far_they_can_be_trusted(monkeypatch, changes, caution):
    monkeypatch.setitem(AGREEMENT.by_size, "chimera", (Closeness(15, 30, 0.1), Closeness(35, 50, 1)))
    grid = study_grid("tts", k=1, form="nonlinear", topology="chimera").changed(changes)
    results = made_up(grid, lambda task: faster_on_pegasus_up_to_10(task) | {"hits": int(100 / task.c1)})
    assert paper_claims(results)[1].ours.startswith(f"Simulated, {caution}: slower")


def faster_on_pegasus_up_to_10(task):
    hits = (500 if task.topology == "pegasus" else 50) * (size(task) <= 10)
    counts = dict.fromkeys(("hits", "feasible", "optimal_after_repair"), hits)
    return {"outcome": "sampled", "t_run_us": 20} | counts


@pytest.mark.parametrize(
    ("right_chip", "model", "verdict"),
    [(7, None, "holds"), (6, None, "incomparable"), (7, 2, "incomparable")],
)
def test_the_emulator_judges_the_chips_only_if_it_ranks_the_recordings_rightly(
    monkeypatch, right_chip, model, verdict
):
    monkeypatch.setattr(tts_claims, "AGREEMENT", replace(AGREEMENT, right_chip=right_chip, clear_cases=10))
    results = made_up(study_grid("tts"), faster_on_pegasus_up_to_10)
    if model:
        results = replace(results, starts=(Start(results.grid, "", {"emulator": model}),))
    claim = next(claim for claim in paper_claims(results) if claim.name == "pegasus-faster")
    assert claim.verdict == verdict
    assert "8 of 8 pairs (4 more undecided), to n = 10" in claim.ours


def test_the_end_of_the_papers_grid_is_no_limit():
    def embedding(task):
        fits = size(task) <= (60 if (task.k, ":0.25:" in task.graph) == (1, True) else 40)
        return {"outcome": "embedded", "qubits": 1, "max_chain": 1} if fits else {"outcome": "gave_up"}

    grid = study_grid("embedding", "paper", n="40,45,50,60", graphs=1, runs=1)
    assert verdicts(made_up(grid, embedding))["linear-reach"] == "holds"
    assert verdicts(made_up(grid.changed({"n": 40}), embedding))["linear-reach"] == "partly"


@pytest.mark.parametrize(
    ("outcome", "verdict", "words"),
    [
        ("gave_up", "holds", "40 (0 of 1 run at 45)"),
        ("timed_out", "partly", "40 or more (out of time at 45)"),
    ],
)
def test_our_time_limit_is_no_limit_of_the_chip(outcome, verdict, words):
    def embedding(task):
        fits = size(task) <= (50 if (task.k, ":0.25:" in task.graph) == (1, True) else 40)
        return {"outcome": "embedded", "qubits": 1, "max_chain": 1} if fits else {"outcome": outcome}

    claim = paper_claims(
        made_up(study_grid("embedding", "paper", n="40,45,50", graphs=1, runs=1), embedding)
    )[-1]
    assert claim.verdict == verdict and claim.ours.count(words) == 2


def test_a_run_with_less_time_stands_in_but_stays_to_be_run():
    grid = study_grid("embedding", n=5, form="linear", topology="chimera", graphs=1, runs=1, time_limit=100)
    runs = {
        limit: made_up(
            grid.changed({"time_limit": limit}), lambda task: {"outcome": "timed_out"}
        ).measurements
        for limit in (5, 40, 100, 200)
    }
    hurried = StudyResults(grid, runs[40] | runs[5] | runs[200])
    assert [row["time_limit"] for row in hurried.rows()] == [40] and len(hurried.pending) == 1
    assert hurried.coverage().startswith("0 of 1 tasks and 1 with less time, in 1 of 1 cells")
    assert [row["time_limit"] for row in StudyResults(grid, runs[40] | runs[100]).rows()] == [100]
    assert [trace.name for trace in embedding_figure(hurried, grid.cells()).data] == [
        "L-QUBO",
        "L: out of time",
    ]


def test_the_stored_embedding_study_can_be_resumed_but_not_with_less_time():
    stored, folder = stored_results("embedding"), Path(studies.__file__).with_name("stored")
    assert earlier_results(stored.grid, folder).stand_ins == stored.stand_ins != {}
    with pytest.raises(InputError, match="not part of this grid"):
        earlier_results(stored.grid.changed({"time_limit": 100}), folder)


@pytest.mark.parametrize("study", ["gap", "embedding", "tts"])
def test_no_results_prove_nothing(study):
    assert set(verdicts(StudyResults(study_grid(study), {})).values()) <= {"untested", "incomparable"}

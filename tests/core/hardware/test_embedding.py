import math
import pickle

import dimod
import minorminer
import networkx as nx
import psutil
import pytest
from dwave.embedding import verify_embedding
from hypothesis import given, settings
from hypothesis import strategies as st

from mkcs_core.errors import InputError, MkcsError
from mkcs_core.hardware import race
from mkcs_core.hardware.bounds import fewest_qubits
from mkcs_core.hardware.clique import clique_chains
from mkcs_core.hardware.embedded import Placement
from mkcs_core.hardware.embedding import METHODS, embed, first_embedding, place
from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.refine import refine
from mkcs_core.hardware.working_graph import WorkingGraph, working_graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo, variable_names

SMALL_CHIPS = [WorkingGraph("chimera", 6), WorkingGraph("pegasus", 4), WorkingGraph("zephyr", 2)]
NEVER = math.inf


def ocean_accepts(problem, chains, chip):
    named = dict(zip(variable_names(problem), chains, strict=True))
    return verify_embedding(named, dimod.to_networkx_graph(build_qubo(problem)), chip.to_networkx())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("topology", ["chimera", "zephyr"])
def test_every_method_embeds_around_dead_qubits_and_keeps_isolated_variables(topology, method):
    problem = Problem(nx.disjoint_union(nx.wheel_graph(6), nx.empty_graph(2)), 1)
    embedding = embed(problem, topology, method=method, seed=3, dead_share=0.1, time_limit=NEVER)
    assert len(embedding.chip.dead_qubits) > 200
    assert ocean_accepts(problem, embedding.chains, embedding.chip)
    assert sum(length * count for length, count in embedding.chain_lengths.items()) == embedding.qubits


@settings(max_examples=8)
@given(
    st.integers(1, 6),
    st.integers(0, 99),
    st.sampled_from(["nonlinear", "linear"]),
    st.sampled_from(SMALL_CHIPS),
)
def test_best_is_valid_and_never_worse_than_the_methods_it_races(n, seed, form, chip):
    problem = Problem(f"gnp:{n}:0.5:{seed}", 1 if form == "linear" else 2, form)
    found = {method: embed(problem, chip, method=method, seed=seed, time_limit=NEVER) for method in METHODS}
    assert ocean_accepts(problem, found["best"].chains, chip)
    assert found["best"].qubits == min(each.qubits for each in found.values() if each.found)
    assert found["best"].qubits >= fewest_qubits(interactions_of(problem), chip)


def test_minorminer_is_the_library_with_its_defaults_here_or_in_its_own_process():
    problem, chip = Problem("gnp:22:0.85:1", 1), WorkingGraph("zephyr", 2)
    plain = minorminer.find_embedding(
        interactions_of(problem).pairs.tolist(), chip.couplers.tolist(), random_seed=5
    )
    for time_limit in (NEVER, 600):
        chains = embed(problem, chip, method="minorminer", seed=5, time_limit=time_limit).chains
        assert chains == tuple(tuple(sorted(plain[v])) for v in range(22))


def test_chains_repeat_from_the_seed_whatever_the_penalties():
    first = embed(Problem("cycle:5"), "chimera", seed=7, time_limit=NEVER)
    assert first.repeatable
    assert first == embed(Problem("cycle:5", c1="0.3", c2=50), "chimera", seed=7, time_limit=NEVER)
    assert first == pickle.loads(pickle.dumps(first))
    assert first.chains != embed(Problem("cycle:5"), "chimera", seed=8, time_limit=NEVER).chains


def test_the_first_valid_embedding_is_reported_and_each_later_one_is_smaller():
    problem, partials = Problem("petersen", 1), []
    final = embed(problem, "chimera", progress=lambda share, text, partial=None: partials.append(partial))
    shown = [partial for partial in partials if partial]
    costs = [(partial.qubits, partial.max_chain) for partial in shown]
    assert len(shown) > 1 and costs == sorted(set(costs), reverse=True)
    assert shown[0].attempts[-1].name == "clique" and shown[-1].chains == final.chains
    assert all(ocean_accepts(problem, partial.chains, partial.chip) for partial in shown)


@pytest.mark.parametrize("topology", ["chimera", "pegasus"])
def test_refinement_shrinks_the_clique_of_the_papers_dense_graph(topology):
    problem, chip = Problem("gnp:50:0.75:1", 1), working_graph(topology)
    start = clique_chains(50, chip)
    chains, hurried = refine(
        interactions_of(problem), start, chip, moves=2_000_000, seed=0, deadline=NEVER, tick=lambda: None
    )
    assert ocean_accepts(problem, chains, chip) and not hurried
    assert sum(map(len, chains)) < 0.97 * sum(map(len, start))
    assert max(map(len, chains)) <= max(map(len, start))


@pytest.mark.parametrize("chip", SMALL_CHIPS)
def test_small_cliques_on_which_oceans_direct_call_runs_away(chip):
    for n in (1, 2, 3, 5, 8):
        assert ocean_accepts(Problem(f"complete:{n}", 1), clique_chains(n, chip), chip)


def test_the_three_ways_to_find_nothing_are_told_apart():
    refused = embed(Problem("complete:70", 1), "chimera")
    assert (refused.status, refused.attempts, refused.repeatable) == ("cannot_fit", (), True)

    late = embed(Problem("gnp:60:0.9:1", 1), "chimera", method="minorminer", time_limit=0.01)
    assert (late.status, late.found, late.repeatable) == ("timed_out", False, False)
    assert "may still exist" in late.reason

    no_clique = embed(Problem("path:100", 1), "chimera", method="clique")
    assert no_clique.status == "gave_up" and "holds 64 variables" in no_clique.reason


def test_an_interrupted_search_leaves_no_process():
    before, during = set(psutil.Process().children()), set()

    def interrupt(*_):
        during.update(set(psutil.Process().children()) - before)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        embed(Problem("gnp:50:0.75:1", 1), "chimera", progress=interrupt)
    assert during and not any(process.is_running() for process in during)


def test_an_invalid_embedding_is_never_passed_on(monkeypatch):
    monkeypatch.setattr(race, "clique_chains", lambda variables, chip: ((0,), (1,), (2,)))
    with pytest.raises(MkcsError, match="failed its check"):
        embed(Problem("complete:3", 1), "chimera", method="clique")


def test_no_variables_need_no_qubits():
    embedding = embed(Problem("empty:0"), "chimera")
    assert (embedding.found, embedding.qubits, embedding.max_chain) == (True, 0, 0)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"topology": "hexagon"}, "topology"),
        ({"method": "magic"}, "method"),
        ({"seed": -1}, "seed"),
        ({"seed": 1.5}, "seed"),
        ({"time_limit": 0}, "time limit"),
        ({"time_limit": math.nan}, "time limit"),
    ],
)
def test_bad_settings_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        embed(Problem("path:2"), **options)


@pytest.mark.parametrize("problem", [Problem("groetzsch", 3, "linear"), Problem("complete:12", 1)])
def test_the_first_embedding_is_valid_and_the_search_passes_through_it(problem, monkeypatch):
    monkeypatch.setattr("mkcs_core.limits.FIRST_EMBEDDING_SECONDS", 60)
    placement = Placement("chimera", time_limit=60)
    first = first_embedding(problem, placement)
    assert first.found and not first.cut_short
    source = nx.Graph(interactions_of(problem).pairs.tolist())
    assert verify_embedding(dict(enumerate(first.chains)), source, first.chip.to_networkx())

    def stop_at_it(fraction, message, partial=None):
        if partial and partial.chains == first.chains:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        place(problem, placement, progress=stop_at_it)

"""Programs written against the first release. Add to this file, but never change what it asks."""

import pickle
from dataclasses import replace
from fractions import Fraction

import dimod
import networkx as nx
import numpy as np
import pytest

import mkcs_core as m

PATH = m.Problem("path:3", 1, "nonlinear", c1=2, c2=2)


def test_values_and_errors():
    graph = m.Graph(labels=("a", "b", "c"), edges=((0, 1), (2, 1)))
    assert graph == m.Graph(("a", "b", "c"), ((0, 1), (1, 2))) and graph.n == 3
    assert list(graph.to_networkx().edges) == [(0, 1), (1, 2)]
    assert m.Graph.from_networkx(graph=nx.path_graph(3)) == PATH.graph
    problem = m.Problem(graph=nx.path_graph(3), k=1, form="nonlinear", c1="2/3", c2=2.0)
    assert problem.c1 == Fraction(2, 3) and {replace(problem, c1=2)} == {PATH}
    assert (m.Problem("path:3").k, m.Problem("path:3").c2) == (2, 2)
    assert m.Controls(chain_strength=1, chain_factor=2, noise=0, temperature_mk=12).noise == 0
    assert m.TooLargeError.__mro__[1:4] == (m.InputError, m.MkcsError, ValueError)
    assert pickle.loads(pickle.dumps(m.solve)) is m.solve


def test_files(tmp_path):
    (tmp_path / "edges.txt").write_text("a b\nb c\nc b")
    (tmp_path / "ramp.csv").write_text("s,A,B\n0,10,0\n1,0,10")
    for reading in (
        m.read_graph(tmp_path / "edges.txt", {}),
        m.read_graph(path=str(tmp_path / "edges.txt"), answers=[("header", "no")]),
        m.parse_graph(b"a b\nb c\nc b", "edges.txt", ()),
        m.parse_graph(content="a b\nb c\nc b", filename="", answers={}),
    ):
        assert reading.graph.labels == ("a", "b", "c") and reading.format == "edges"
        assert reading.notes and isinstance(reading.choices, tuple)
    ramp = m.read_schedule(path=tmp_path / "ramp.csv")
    assert m.minimum_gap(PATH, ramp).value == m.minimum_gap(PATH, "linear").value


def test_states_go_by_position_or_as_x():
    clash = [[1], [1], [0]]
    for found in (m.score(PATH, clash), m.score(problem=PATH, x=np.array(clash, dtype=bool))):
        assert (found.h0, found.h1, found.h2, found.value, found.feasible) == (2, 1, 0, 0, False)
    for repaired in (m.repair(PATH.graph, clash), m.repair(graph=PATH.graph, x=clash)):
        assert repaired.tolist() == [[0], [1], [0]]


def test_optimum_and_penalties():
    for found in (m.solve("path:3", 1), m.solve(graph=nx.path_graph(3), k=1, time_limit=5)):
        assert (found.alpha, found.bound, found.proved, found.coloring) == (2, 2, True, {"0": 1, "2": 1})
    assert isinstance(m.build_qubo(problem=PATH), dimod.BinaryQuadraticModel)
    verdict = m.judge(problem=PATH, time_limit=5)
    assert (verdict.guarantee, verdict.on_this_graph, verdict.qubo_value) == ("exact", "exact", 2)
    assert verdict.value_proved and verdict.alpha == 2 and verdict.alpha_proved
    for found in (
        m.penalty_map("path:3", 1, "linear"),
        m.penalty_map(graph="path:3", k=1, form="linear", time_limit=5),
    ):
        assert found.describe_safe_region() == "safe from c1 > 1/2"
        assert (found.at(Fraction(1, 2), 2).outcome, found.at(c1=1, c2=1).outcome) == ("tied", "exact")


def test_annealing():
    options = {"problem": PATH, "schedule": "2000q", "epsilon": 1, "chip": None}
    result = m.spectrum(**options, points=5, levels=3)
    assert (result.qubits, len(result.s), result.levels.shape, result.converged) == (3, 5, (5, 3), True)
    for gap in (result.gap, m.spectrum(PATH, "2000q").gap, m.minimum_gap(**options)):
        assert (gap.level, gap.value, gap.s_star) == pytest.approx((1, 1.457, 0.474), abs=0.005)
        assert gap.converged
    for anneal in (m.evolve(PATH, 1, "2000q"), m.evolve(**options, time_ns=1)):
        assert anneal.success == pytest.approx(0.638, abs=0.005) and anneal.converged


def test_embedding_and_sampling():
    found = m.embed(problem=PATH, topology="chimera", method="clique", seed=1, time_limit=30, dead_share=0)
    assert type(found.chains) is tuple and [type(chain) for chain in found.chains] == [tuple] * 3
    assert found.chains == m.embed(PATH, "chimera", method="clique", seed=1).chains
    assert found.found and not found.reason and found.max_chain == max(found.chain_lengths)
    assert found.qubits == sum(length * count for length, count in found.chain_lengths.items())
    options = {"reads": 20, "seed": 1, "sweeps": 50, "topology": "chimera", "controls": m.Controls()}
    run = m.sample(problem=PATH, sampler="emulated", embedding=found, **options)
    assert 0 < run.ground.p <= min(run.feasible.p, run.optimal_after_repair.p)
    assert run.tts_us >= run.t_run_us == 20 and 0 <= run.chain_break_rate < 1
    assert run.best_coloring == {"0": 1, "2": 1} and run.simulated
    assert m.sample(PATH, "sa", reads=5).chain_break_rate is None


def test_formulations_and_studies(tmp_path):
    (cut,) = m.compare_formulations(graph="path:3", k=1, names=["max-cut"], time_limit=5)
    assert (cut.value, cut.model.num_variables, cut.false_optimum) == (2, 3, None)
    assert len(m.compare_formulations("path:3", 1)) > 5
    grid = m.study_grid("gap", "quick", k=1, n=2, c1=2, form="nonlinear", graphs=2)
    assert m.study_grid(study="gap", preset="quick").n == (5,)
    (row,) = m.run_study(grid=grid, out=tmp_path, workers=1, scheduler=None).summary()
    assert row["mean"] > 1

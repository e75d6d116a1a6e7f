"""The pieces of the engine, each against brute force."""

from itertools import combinations_with_replacement, product
from math import factorial, prod

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import cython_lapack

from mkcs_core.annealing import lapack
from mkcs_core.annealing.components import split_components
from mkcs_core.annealing.dense import hamiltonian_terms
from mkcs_core.annealing.eigensolver.kernels.stepper import Recurrence, Stepper
from mkcs_core.annealing.eigensolver.kernels.warm_up import warm_up
from mkcs_core.annealing.lapack import lowest_eigenpairs
from mkcs_core.annealing.sums import lowest_choices, lowest_sums, of_copies, of_symmetric_copies
from mkcs_core.annealing.symmetry.group import automorphism_generators, commuting_swaps, permute_states
from mkcs_core.annealing.symmetry.sectors import signed_sectors
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.simd.panels import new_panel

level_lists = st.lists(st.integers(0, 20), max_size=4).map(lambda levels: [0.0, *sorted(levels)])


@given(st.lists(level_lists, min_size=1, max_size=4), st.integers(1, 30))
def test_lowest_sums(parts, count):
    expected = sorted(map(sum, product(*parts)))[:count]
    arrays = [np.array([part]) for part in parts]
    assert lowest_sums(arrays, count)[0].tolist() == expected
    sums, choices = lowest_choices(arrays, count, points=1)
    assert sums[0].tolist() == expected
    assert (
        sum(array[0, choice[0]] for array, choice in zip(arrays, choices, strict=True)).tolist() == expected
    )


@given(level_lists, st.integers(1, 5), st.integers(1, 30))
def test_levels_of_copies(levels, copies, count):
    array = np.array([levels])
    assert (
        of_copies(array, copies, count)[0].tolist()
        == sorted(map(sum, product(levels, repeat=copies)))[:count]
    )
    multisets = combinations_with_replacement(levels, copies)
    assert of_symmetric_copies(array, copies, count)[0].tolist() == sorted(map(sum, multisets))[:count]


def test_probabilities_of_copies_are_multinomial():
    levels = np.array([[0, 1, 10]]) + 1j * np.log([0.5, 0.3, 0.2])
    found = of_symmetric_copies(levels, 3, 10)[0]
    assert np.exp(found.imag).sum() == pytest.approx(1)
    assert np.exp(found.imag[found.real == 11]) == pytest.approx(factorial(3) * prod([0.5, 0.3, 0.2]))


def test_generators_give_every_automorphism_of_small_graphs():
    for graph in nx.graph_atlas_g()[1:209:3]:
        if nx.is_connected(graph):
            generators = automorphism_generators(Graph.from_networkx(graph))
            group = {tuple(graph)}
            while more := {tuple(g[i] for i in element) for element in group for g in generators} - group:
                group |= more
            assert group == {tuple(m[v] for v in graph) for m in nx.vf2pp_all_isomorphisms(graph, graph)}


@pytest.mark.parametrize(
    "problem", [Problem("cycle:4", 2, c1="2/3"), Problem("path:2", 4), Problem("path:2", 2, "linear", c2=3)]
)
def test_sectors_together_hold_every_level(problem):
    (component,), (flips, energies) = split_components(problem), hamiltonian_terms(problem)
    assert component.energies + component.lowest_energy == pytest.approx(energies)
    for generator in component.generators:
        assert (component.energies[permute_states(generator)] == component.energies).all()
    sectors = signed_sectors(component.energies, commuting_swaps(component.generators, 6))
    assert len(sectors) >= 4
    levels = [np.linalg.eigvalsh(np.diag(sector.energies) - sector.dense_flips()) for sector in sectors]
    exact = np.linalg.eigvalsh(np.diag(component.energies) - flips.toarray())
    assert np.sort(np.concatenate(levels)) == pytest.approx(exact)
    for sector in sectors:
        assert sector.initial_levels == pytest.approx(np.linalg.eigvalsh(-sector.dense_flips()), abs=1e-9)


@pytest.mark.parametrize("compiled", [False, True])
def test_a_step_follows_its_formula_in_every_lane(compiled):
    warm_up()
    (component,) = split_components(Problem("path:3", 2))
    sector = signed_sectors(component.energies, commuting_swaps(component.generators, 2))[-1]
    rng = np.random.default_rng(0)
    hop, slope, shift, offset, ceiling = rng.uniform(0.5, 4, (5, 16))
    current, previous = new_panel(sector.rows, np.float64), new_panel(sector.rows, np.float64)
    current[:], previous[:] = rng.normal(size=(2, sector.rows, 16))
    energies = sector.energies[:, None]
    change = hop * (sector.flip_matrix() @ current) + (slope * energies - shift) * current
    expected = ceiling / np.maximum(ceiling, energies) * change + offset * current - previous
    stepper = Stepper(sector, np.float64, compiled)
    stepper.use(Recurrence(hop, slope, shift, offset, ceiling))
    stepper.step(current, previous)
    assert previous == pytest.approx(expected)


def test_lowest_eigenpairs_with_repeated_values():
    turn = np.linalg.qr(np.random.default_rng(0).normal(size=(60, 60))).Q
    matrices = np.array([turn * (np.arange(60) // 4) * sign @ turn.T for sign in (1, -1)])
    values, vectors = lowest_eigenpairs(matrices, 6)
    assert values == pytest.approx(np.linalg.eigvalsh(matrices)[:, :6])
    assert matrices @ vectors == pytest.approx(vectors * values[:, None], abs=1e-9)
    assert (vectors.mT @ vectors)[0] == pytest.approx(np.eye(6), abs=1e-9)


@pytest.mark.parametrize("table", [{}, {"dsyevx": object()}, None])
def test_a_changed_lapack_table_costs_only_time(table, monkeypatch):
    monkeypatch.setattr(cython_lapack, "__pyx_capi__", table)
    monkeypatch.setattr(lapack, "_dsyevx", lapack._dsyevx.__wrapped__)
    assert lapack._dsyevx() is None
    assert lowest_eigenpairs(np.diag(np.arange(60.0))[None], 2)[0].tolist() == [[0, 1]]

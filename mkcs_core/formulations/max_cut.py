"""A maximum cut of a graph too large to enumerate."""

import time

import numpy as np

from mkcs_core.arrays import Bits
from mkcs_core.formulations.models import adjacency
from mkcs_core.graphs.graph import Graph

_TABU_MOVES_PER_VERTEX = 40


def best_cut(graph: Graph, time_limit: float) -> tuple[Bits, bool]:
    """Each vertex's side, and whether the cut is proved maximum. CP-SAT looks for a better one or a proof."""
    deadline = time.monotonic() + time_limit
    sides = _tabu_cut(graph)
    size = int((sides[graph.edge_array[:, 0]] != sides[graph.edge_array[:, 1]]).sum())
    if size == len(graph.edges):
        return sides, True

    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    side = [model.new_bool_var("") for _ in graph.labels]
    cut = [model.new_bool_var("") for _ in graph.edges]
    cut_at: list[list[cp_model.IntVar]] = [[] for _ in graph.labels]
    for (i, j), is_cut in zip(graph.edges, cut, strict=True):
        for near, far in ((side[i], side[j]), (~side[i], ~side[j])):
            model.add_bool_or([near, far, ~is_cut])
            model.add_bool_or([near, ~far, is_cut])
        cut_at[i].append(is_cut)
        cut_at[j].append(is_cut)
    for edges in filter(None, cut_at):  # or moving the vertex would gain; this makes proofs far quicker
        model.add(2 * sum(edges) >= len(edges))
    model.add(side[0] == 0)
    model.add(sum(cut) > size)
    model.maximize(sum(cut))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(deadline - time.monotonic(), 0.01)
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False  # or CP-SAT takes Ctrl+C for itself
    status = solver.solve(model)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        sides = np.array([solver.value(bit) for bit in side], dtype=np.int8)
    return sides, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)


def _tabu_cut(graph: Graph) -> Bits:
    """Move the vertex that gains most, and then leave it where it is for a while."""
    matrix, random = adjacency(graph), np.random.default_rng(0)
    spins, free_at = np.ones(graph.n), np.zeros(graph.n)
    field = matrix @ spins
    size, best_size, best = 0.0, 0.0, spins.copy()
    for move in range(_TABU_MOVES_PER_VERTEX * graph.n):
        gains = spins * field
        vertex = np.argmax(np.where(free_at <= move, gains + random.random(graph.n), -np.inf))
        size += gains[vertex]
        spins[vertex] *= -1
        field += 2 * spins[vertex] * matrix[vertex]
        free_at[vertex] = move + 2 + random.integers(graph.n // 4 + 1)
        if size > best_size:
            best_size, best = size, spins.copy()
    return (best < 0).astype(np.int8)

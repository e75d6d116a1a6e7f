"""H as a CP-SAT model. Its linear relaxation proves sparse graphs that are too large to branch on."""

import time
from itertools import combinations, islice, pairwise

import networkx as nx
import numpy as np
from ortools.sat.python import cp_model

from mkcs_core.graphs.graph import Graph
from mkcs_core.qubo.penalties.prices import Prices
from mkcs_core.qubo.states import State

Bit = cp_model.IntVar

_CLIQUES_PER_VERTEX = 10


def maximize(graph: Graph, prices: Prices, start: State, seconds: float) -> tuple[State, bool]:
    """The best state found in the time, and whether it is proved to be an optimum."""
    deadline = time.monotonic() + seconds
    k = start.shape[1]
    model = cp_model.CpModel()
    x = [[model.new_bool_var("") for _ in range(k)] for _ in range(graph.n)]
    for (i, r), bit in np.ndenumerate(start):
        model.add_hint(x[i][r], bool(bit))

    rewards = prices.rewards.tolist()
    earned = sum(reward * sum(colors) for reward, colors in zip(rewards, x, strict=True))
    on_vertices = sum(
        _steps_paid(model, colors, reward, prices) for reward, colors in zip(rewards, x, strict=True)
    )
    model.maximize(earned - prices.clash * sum(_clashes(model, graph, x, prices)) - on_vertices)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(deadline - time.monotonic(), 0.01)
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.catch_sigint_signal = False
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return start, False
    state = np.array([[solver.value(bit) for bit in colors] for colors in x], dtype=np.int8)
    return state, status == cp_model.OPTIMAL


def _clashes(model: cp_model.CpModel, graph: Graph, x: list[list[Bit]], prices: Prices) -> list[Bit]:
    colors = range(len(prices.steps))
    if prices.clash < 0:  # rewarded, so only an upper bound is needed
        wanted = {(edge, r): model.new_bool_var("") for edge in graph.edges for r in colors}
        for (edge, r), both in wanted.items():
            model.add_bool_and([x[end][r] for end in edge]).only_enforce_if(both)
        return list(wanted.values())
    # A clash that costs all that one of its colours earns can be dropped for free, so it is ruled out.
    earnings = (prices.rewards - prices.steps.min()).tolist()
    clash = {
        ((i, j), r): model.new_int_var(0, int(prices.clash < min(earnings[i], earnings[j])), "")
        for i, j in graph.edges
        for r in colors
    }
    cliques = islice(nx.find_cliques(graph.to_networkx()), _CLIQUES_PER_VERTEX * graph.n)
    for members in dict.fromkeys([*graph.edges, *(tuple(sorted(clique)) for clique in cliques)]):
        for r in colors:
            inside = sum(clash[pair, r] for pair in combinations(members, 2))
            for m in range(1, min(len(members), 4)):  # tangents to "m alike in a clique clash m(m−1)/2 times"
                model.add(inside >= m * sum(x[i][r] for i in members) - m * (m + 1) // 2)
    return list(clash.values())


def _steps_paid(
    model: cp_model.CpModel, colors: list[Bit], reward: int, prices: Prices
) -> cp_model.LinearExpr | int:
    """What one vertex pays for its number of colours. `more[m]` says that it holds more than m."""
    steps = prices.steps.tolist()
    if len(steps) == 1 or (prices.clash >= 0 and min(steps[1:]) >= reward):  # further colours never pay
        model.add_at_most_one(colors)
        return 0
    more = [model.new_bool_var("") for _ in steps]
    model.add(sum(more) == sum(colors))
    for fewer, further in pairwise(more):
        model.add_implication(further, fewer)
    return sum(step * bit for step, bit in zip(steps, more, strict=True))

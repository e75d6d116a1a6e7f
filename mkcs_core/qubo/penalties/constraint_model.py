"""H as a CP-SAT model. Its linear relaxation proves sparse graphs that are too large to branch on."""

import time
from itertools import combinations, islice

import networkx as nx
import numpy as np
from ortools.sat.python import cp_model

from mkcs_core.graphs.graph import Graph
from mkcs_core.qubo.penalties.envelope import Weights
from mkcs_core.qubo.states import State, color_costs

_CLIQUES_PER_VERTEX = 10


def maximize(graph: Graph, form: str, point: Weights, start: State, seconds: float) -> tuple[State, bool]:
    """The best state found in the time, and whether it is proved to be an optimum."""
    deadline = time.monotonic() + seconds
    k = start.shape[1]
    model = cp_model.CpModel()
    x = [[model.new_bool_var("") for _ in range(k)] for _ in range(graph.n)]
    for (i, r), bit in np.ndenumerate(start):
        model.add_hint(x[i][r], bool(bit))

    # A clash or second colour that costs a whole reward can be dropped for free, so it is ruled out.
    clash = {
        (edge, r): model.new_int_var(0, int(point.edge < point.reward), "")
        for edge in graph.edges
        for r in range(k)
    }
    cliques = islice(nx.find_cliques(graph.to_networkx()), _CLIQUES_PER_VERTEX * graph.n)
    for members in dict.fromkeys([*graph.edges, *(tuple(sorted(clique)) for clique in cliques)]):
        for r in range(k):
            inside = sum(clash[pair, r] for pair in combinations(members, 2))
            for m in range(1, min(len(members), 4)):  # tangents to "m alike in a clique clash m(m−1)/2 times"
                model.add(inside >= m * sum(x[i][r] for i in members) - m * (m + 1) // 2)

    cost = color_costs(form, k)
    excess = [model.new_int_var(0, cost[k] if point.color < point.reward else 0, "") for _ in x]
    for colors, own in zip(x, excess, strict=True):
        for m in range(1, k):
            model.add(own >= cost[m] + (cost[m + 1] - cost[m]) * (sum(colors) - m))
    held = sum(bit for colors in x for bit in colors)
    model.maximize(point.reward * held - point.edge * sum(clash.values()) - point.color * sum(excess))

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

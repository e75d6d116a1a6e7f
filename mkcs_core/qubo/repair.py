"""The paper's Algorithm 1, which makes any state feasible by dropping colours."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem, as_graph
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.states import State, StateLike, as_state, color_costs, either_name, score


@dataclass(frozen=True)
class Drop:
    """`vertex` loses `color` (from 1): `neighbor` holds it too or, if None, the vertex holds another."""

    vertex: int
    color: int
    neighbor: int | None


def repair_steps(graph: Graph, x: ArrayLike) -> Iterator[Drop]:
    """The drops of Algorithm 1, in the paper's order."""
    state = as_state(graph, x)
    for i, neighbors in enumerate(graph.neighbors):
        for j in neighbors:
            for r in np.flatnonzero(state[i] & state[j]):
                state[i, r] = 0
                yield Drop(i, int(r) + 1, j)
    for i in range(graph.n):
        for r in np.flatnonzero(state[i])[:-1]:
            yield Drop(i, int(r) + 1, None)


def scored_repair(problem: Problem, x: ArrayLike) -> Iterator[tuple[Drop, Fraction]]:
    """Each drop of Algorithm 1, with H of the state that it leaves."""
    state, value, form = as_state(problem.graph, x), score(problem, x).value, form_named(problem.form)
    color_steps = np.diff(color_costs(problem.form, problem.k))
    for drop in repair_steps(problem.graph, x):
        state[drop.vertex, drop.color - 1] = 0
        around = state[list(problem.graph.neighbors[drop.vertex]), drop.color - 1]
        on_edges = form.edge_total(0, len(around), int(around.sum()))
        on_vertex = int(color_steps[state[drop.vertex].sum()])
        value += (problem.c1 * on_edges + problem.c2 * on_vertex) / form.unit - 1
        yield drop, value


def repair(
    graph: Graph | nx.Graph | str, state: StateLike | None = None, *, x: StateLike | None = None
) -> State:
    """Make a state feasible by dropping colours, with the paper's Algorithm 1.

    Parameters
    ----------
    graph : Graph, networkx.Graph or str
        The graph, or a name such as "petersen", "cycle:5" or "gnp:8:0.5:3".
    state : array_like or mapping
        A table of 0 and 1 with a row for each vertex and a column for each colour. Or a dimod sample of
        bits or spins, with the variables of `build_qubo`.
    x : array_like or mapping
        Another name for `state`.

    Returns
    -------
    numpy.ndarray
        A new table of 0 and 1, with a row for each vertex and a column for each colour.

    Raises
    ------
    InputError
        If the state does not have the graph's vertices, or holds other values.

    Notes
    -----
    It never adds a colour, so the result need not be maximal.

    Examples
    --------
    >>> from mkcs_core import repair
    >>> repair("complete:3", [[1, 0], [1, 0], [0, 1]]).tolist()
    [[0, 0], [1, 0], [0, 1]]
    """
    graph = as_graph(graph)
    return repair_all(graph, as_state(graph, either_name(state, x)))


def repair_all(graph: Graph, states: State) -> State:
    """`repair` for a stack of states, of shape (..., n, k)."""
    repaired = states.copy()
    for i, neighbors in enumerate(graph.neighbors):
        repaired[..., i, :] &= ~repaired[..., list(neighbors), :].any(axis=-2)
    held_from_here = np.cumsum(repaired[..., ::-1], axis=-1)[..., ::-1]
    repaired[held_from_here > 1] = 0
    return repaired

"""Every state of a small problem, boiled down to the few that can ever win.

The vertices are split in two. The clashes of all pairs of half-states are then one matrix product,
and colour symmetry lets one half keep a single state of each kind.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mkcs_core.graphs.graph import Graph
from mkcs_core.qubo.forms import Integers, form_named
from mkcs_core.qubo.penalties.envelope import Plane
from mkcs_core.qubo.states import (
    State,
    clash_count,
    color_costs,
    colored_ends,
    exact_terms,
    h_terms,
    is_feasible,
)
from mkcs_core.threads import single_threaded_blas

# Small enough for the product to stay in the processor's cache.
_BLOCK_ENTRIES = 2**17


def undominated_states(graph: Graph, k: int, form: str) -> dict[Plane, State]:
    """A state for each (h0, h1, h2) that no other matches or beats in all three, infeasible if any is."""
    own, halves = form_named(form), _halves(graph, k)
    # The cost is H1, less a hair for each broken rule.
    scale = k * len(graph.edges) + graph.n + 1
    per_clash = scale * own.per_clash - 1
    held = [half.sum(axis=2) for half in halves]
    costs = [
        scale * own.per_end * colored_ends(graph, half)
        + per_clash * clash_count(graph, half)
        - (counts > 1).sum(axis=1)
        for half, counts in zip(halves, held, strict=True)
    ]
    charges = np.array(color_costs(form, k))
    groups = [np.column_stack([m.sum(axis=1), charges[m].sum(axis=1)]) for m in held]  # H0 and H2
    states = np.array(list(_cheapest_unions(graph, halves, costs, per_clash, groups)))
    terms = np.column_stack(h_terms(graph, form, states)) * (-1, 1, 1)
    beaten_by = (terms[:, None] >= terms[None, :]).all(axis=2).sum(axis=1) - 1
    return {Plane(*exact_terms(graph, form, state)): state for state in states[beaten_by == 0]}


def best_coloring(graph: Graph, k: int, form: str) -> State:
    """The maximum colouring that pays least on its edges. All pay the same on their vertices."""
    halves = [half[is_feasible(graph, half)] for half in _halves(graph, k)]
    reward, sign = 4 * len(graph.edges) + 1, np.sign(form_named(form).per_end)
    costs = [sign * colored_ends(graph, half) - reward * half.sum(axis=(1, 2)) for half in halves]
    groups = [np.zeros((len(half), 1), np.intp) for half in halves]
    return next(_cheapest_unions(graph, halves, costs, 2 * reward, groups))


def _cheapest_unions(
    graph: Graph, halves: list[State], costs: list[Integers], per_clash: int, groups: list[Integers]
) -> Iterator[State]:
    """For each sum of two rows of `groups`, the two half-states that cost least with their clashes."""
    (first_keys, first_sorting, first_starts), (second_keys, second_sorting, second_starts) = map(
        _runs, groups
    )
    first, second = halves[0][first_sorting], halves[1][second_sorting]
    left, right = _cost_factors(
        graph, first, costs[0][first_sorting], second, costs[1][second_sorting], per_clash
    )
    step = max(1, _BLOCK_ENTRIES // len(second))
    with single_threaded_blas():  # on a busy machine, threads make these small products twenty times slower
        blocks = (left[row : row + step] @ right for row in range(0, len(first), step))
        least = np.vstack([np.minimum.reduceat(block, second_starts, axis=1) for block in blocks])
    found: dict[tuple[int, ...], tuple[float, int, int]] = {}
    for keys, start, rows in zip(first_keys, first_starts, np.split(least, first_starts[1:]), strict=True):
        cheapest = zip((keys + second_keys).tolist(), rows.min(axis=0), rows.argmin(axis=0), strict=True)
        for group, (key, cost, row) in enumerate(cheapest):
            entry = cost, start + row, group
            found[tuple(key)] = min(found.get(tuple(key), entry), entry)
    ends = [*second_starts[1:], len(second)]
    for _, row, group in found.values():
        column = second_starts[group] + np.argmin(left[row] @ right[:, second_starts[group] : ends[group]])
        yield first[row] | second[column]


def _halves(graph: Graph, k: int) -> list[State]:
    split = (graph.n + 1) // 2
    return [_half_states(graph, k, 0, split, sorted_colors=True), _half_states(graph, k, split, graph.n)]


def _half_states(graph: Graph, k: int, start: int, stop: int, *, sorted_colors: bool = False) -> State:
    """All states that colour only the vertices start..stop-1."""
    size = stop - start
    classes = np.zeros((1, 0), dtype=np.intp)  # each colour's vertices, as bits
    for color in range(k):
        allowed = np.ones((len(classes), 2**size), dtype=bool)
        if sorted_colors and color:
            allowed = np.arange(2**size) <= classes[:, -1:]
        rows, members = np.nonzero(allowed)
        classes = np.column_stack([classes[rows], members])
    states = np.zeros((len(classes), graph.n, k), dtype=np.int8)
    states[:, start:stop] = classes[:, None, :] >> np.arange(size)[:, None] & 1
    return states


def _runs(keys: Integers) -> tuple[Integers, Integers, Integers]:
    """The distinct rows, the indices that sort all rows, and where each run of equals then starts."""
    sorting = np.lexsort(keys.T[::-1])
    starts = np.flatnonzero(np.append(True, np.diff(keys[sorting], axis=0).any(axis=1)))
    return keys[sorting[starts]], sorting, starts


def _cost_factors(
    graph: Graph, first: State, first_costs: Integers, second: State, second_costs: Integers, per_clash: int
) -> tuple[NDArray[np.floating], NDArray[np.floating]]:
    """Two matrices whose product is the cost of every union, in the quickest type that keeps it exact."""
    adjacency = np.zeros((graph.n, graph.n))
    adjacency[tuple(graph.edge_array.T)] = per_clash
    used = second.any(axis=0)
    threats = (adjacency.T @ first)[:, used]
    left = np.column_stack([threats, first_costs, np.ones(len(first))])
    right = np.vstack([second[:, used].T, np.ones(len(second)), second_costs])
    small = np.abs(left).sum(axis=1).max() + np.abs(second_costs).max() < 2**24
    dtype = np.float32 if small else np.float64
    return left.astype(dtype), np.ascontiguousarray(right, dtype=dtype)

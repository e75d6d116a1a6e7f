"""Every state of a small problem, boiled down to the few that can ever win.

The vertices are split in two. The clashes of all pairs of half-states are then one matrix product,
and colour symmetry lets one half keep a single state of each kind.
"""

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from mkcs_core.graphs.graph import Graph
from mkcs_core.qubo.forms import Integers
from mkcs_core.qubo.penalties.envelope import Plane
from mkcs_core.qubo.states import State, h_terms

# Small enough for the product to stay in the processor's cache.
_BLOCK_ENTRIES = 2**17


def undominated_states(graph: Graph, k: int, form: str) -> dict[Plane, State]:
    """A state for each (h0, h1, h2) that no other state matches or beats in all three."""
    split = (graph.n + 1) // 2
    first, second = (
        _half_states(graph, k, 0, split, sorted_colors=True),
        _half_states(graph, k, split, graph.n),
    )
    first, first_terms, first_starts = _grouped(graph, form, first)
    second, second_terms, second_starts = _grouped(graph, form, second)
    left, right = _clash_factors(graph, first, first_terms[:, 1], second, second_terms[:, 1])

    step = max(1, _BLOCK_ENTRIES // len(second))
    with threadpool_limits(1):  # on a busy machine, threads make these small products twenty times slower
        blocks = (left[row : row + step] @ right for row in range(0, len(first), step))
        fewest = np.vstack([np.minimum.reduceat(block, second_starts, axis=1) for block in blocks])
    found: dict[tuple[int, int], tuple[int, int, int]] = {}
    others = second_terms[second_starts].tolist()
    for start, rows in zip(first_starts, np.split(fewest, first_starts[1:]), strict=True):
        h0, _, h2 = first_terms[start].tolist()
        for group, (h1, row) in enumerate(zip(rows.min(axis=0), rows.argmin(axis=0), strict=True)):
            key, entry = (h0 + others[group][0], h2 + others[group][2]), (int(h1), start + row, group)
            found[key] = min(found.get(key, entry), entry)

    planes = np.array([(h0, h1, h2) for (h0, h2), (h1, _, _) in found.items()])
    costs = planes * (-1, 1, 1)
    beaten_by = (costs[:, None] >= costs[None, :]).all(axis=2).sum(axis=1) - 1
    ends = [*second_starts[1:], len(second)]
    states = {}
    for plane, (_, row, group), rivals in zip(planes.tolist(), found.values(), beaten_by, strict=True):
        if not rivals:
            column = second_starts[group] + np.argmin(
                left[row] @ right[:, second_starts[group] : ends[group]]
            )
            states[Plane(*plane)] = first[row] | second[column]
    return states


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


def _grouped(graph: Graph, form: str, states: State) -> tuple[State, Integers, Integers]:
    """The states and their (h0, h1, h2), sorted by (h0, h2), and where each run of equals starts."""
    terms = np.column_stack(h_terms(graph, form, states))
    keys = terms[:, 0] * (terms[:, 2].max() + 1) + terms[:, 2]
    order = np.argsort(keys, kind="stable")
    return states[order], terms[order], np.unique(keys[order], return_index=True)[1]


def _clash_factors(
    graph: Graph, first: State, first_clashes: Integers, second: State, second_clashes: Integers
) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    """Two matrices whose product is H1 of every union. Such small whole numbers are exact in float32."""
    adjacency = np.zeros((graph.n, graph.n), dtype=np.float32)
    adjacency[tuple(graph.edge_array.T)] = 1
    used = second.any(axis=0)
    threats = np.einsum("sir,ij->sjr", first.astype(np.float32), adjacency)[:, used]
    left = np.column_stack([threats, first_clashes, np.ones(len(first))])
    right = np.vstack([second[:, used].T, np.ones(len(second)), second_clashes])
    return left.astype(np.float32), np.ascontiguousarray(right, dtype=np.float32)

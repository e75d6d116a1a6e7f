"""Shrink a graph without changing its optimum, and split what is left."""

from collections import deque
from dataclasses import dataclass

from mkcs_core.exact.part import Part, members
from mkcs_core.graphs.graph import Graph

_DOMINANCE_DEGREE = 12  # the test is quadratic in the degree, and seldom succeeds above this


@dataclass(frozen=True)
class Reduction:
    """α_k of the graph is the number of `peeled` vertices plus the optima of the `parts`."""

    graph: Graph
    k: int
    peeled: list[int]
    parts: list[Part]

    def colors(self) -> list[int]:
        """Each vertex's colour from 1, or 0: the parts' best colourings, extended to the whole graph."""
        colors = [0] * self.graph.n
        for part in self.parts:
            for color, vertex_set in enumerate(part.classes, 1):
                for v in members(vertex_set):
                    colors[part.vertices[v]] = color
        # Every peeled vertex finds a colour. The others can only when a search was cut short.
        for v in (*reversed(self.peeled), *range(self.graph.n)):
            if not colors[v]:
                taken = {colors[u] for u in self.graph.neighbors[v]}
                colors[v] = next((color for color in range(1, self.k + 1) if color not in taken), 0)
        return colors


def reduce_graph(graph: Graph, k: int) -> Reduction:
    """Peel vertices with fewer than k neighbours, which can always be coloured last.

    For k = 1, also drop a vertex adjacent to a neighbour v and to all of v's other neighbours:
    a stable set that holds it can hold v instead.
    """
    neighbors = [set(around) for around in graph.neighbors]
    alive = set(range(graph.n))
    waiting = deque(range(graph.n))
    peeled = []

    def remove(v: int) -> None:
        alive.remove(v)
        for u in neighbors[v]:
            neighbors[u].remove(v)
            if len(neighbors[u]) <= max(k, _DOMINANCE_DEGREE):
                waiting.append(u)

    while waiting:
        v = waiting.popleft()
        if v not in alive:
            continue
        if len(neighbors[v]) < k:
            peeled.append(v)
            remove(v)
        elif k == 1 and len(neighbors[v]) <= _DOMINANCE_DEGREE:
            for u in sorted(neighbors[v]):
                if len(neighbors[v] - neighbors[u]) == 1:
                    remove(u)
    parts = [Part(component, neighbors, k) for component in _components(alive, neighbors)]
    return Reduction(graph, k, peeled, sorted(parts, key=lambda part: part.n))


def _components(vertices: set[int], neighbors: list[set[int]]) -> list[list[int]]:
    unseen, components = set(vertices), []
    for start in sorted(vertices):
        if start in unseen:
            unseen.remove(start)
            component = [start]
            for v in component:
                reached = neighbors[v] & unseen
                unseen -= reached
                component.extend(reached)
            components.append(component)
    return components

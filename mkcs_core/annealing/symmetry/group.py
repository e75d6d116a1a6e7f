"""The symmetries of a connected problem, as permutations of its qubits."""

import random
from collections.abc import Sequence
from math import lcm

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named

Permutation = tuple[int, ...]

# Matching larger graphs can take seconds. Only estimates meet them, and need no symmetry to be right.
MOST_MATCHED_VERTICES = 64
_RANDOM_ELEMENTS = 120


def symmetry_generators(problem: Problem) -> list[Permutation]:
    """Generators of the colour permutations and the graph's automorphisms."""
    k, vertices = problem.k, tuple(range(problem.graph.n))
    colors = tuple(range(k))
    recolorings = [(1, 0, *colors[2:]), (*colors[1:], 0)][: k - 1]
    automorphisms = automorphism_generators(problem.graph) if len(vertices) <= MOST_MATCHED_VERTICES else []
    return [qubit_images(problem, problem.graph, vertices, recoloring) for recoloring in recolorings] + [
        qubit_images(problem, problem.graph, automorphism, colors) for automorphism in automorphisms
    ]


def automorphism_generators(graph: Graph) -> list[Permutation]:
    """Generators of a connected graph's automorphisms, without listing them: K20 has 20! of them.

    For each vertex from the last, find where it can go while all vertices before it stay.
    """
    source, target = graph.to_networkx(), graph.to_networkx()
    distances = nx.floyd_warshall_numpy(source).astype(int).tolist()
    profiles = [tuple(sorted(row)) for row in distances]
    orbits = nx.utils.UnionFind(range(graph.n))
    generators = []
    for vertex in reversed(range(graph.n)):
        marks = [(profile, *row[:vertex]) for profile, row in zip(profiles, distances, strict=True)]
        for image in range(vertex + 1, graph.n):
            if marks[image] != marks[vertex] or orbits[image] == orbits[vertex]:
                continue
            for copy, pinned in ((source, vertex), (target, image)):
                nx.set_node_attributes(copy, {v: (marks[v], distances[v][pinned]) for v in copy}, "mark")
            if mapping := nx.vf2pp_isomorphism(source, target, node_label="mark"):
                generators.append(tuple(mapping[v] for v in range(graph.n)))
                for pair in mapping.items():
                    orbits.union(*pair)
    return generators


def commuting_swaps(generators: list[Permutation], most: int) -> list[Permutation]:
    """Up to `most` independent symmetries of order two that commute. Each one halves the sectors.

    They are drawn at random, as any choice is correct. Those that move most qubits split most evenly.
    """
    if not generators or most < 1:
        return []
    rng, identity = random.Random(0), tuple(range(len(generators[0])))
    element, found = identity, set(generators)
    for _ in range(_RANDOM_ELEMENTS):
        element = _compose(element, rng.choice(generators))
        found.add(element)
    swaps = sorted(
        set(map(_half_turn, found)) - {identity},
        key=lambda swap: (sum(i == j for i, j in enumerate(swap)), swap),
    )
    return max(
        (_extend(swaps[first:] + swaps[:first], most) for first in range(len(swaps))[:12]),
        key=len,
        default=[],
    )


def permute_states(permutation: Permutation) -> NDArray[np.int32]:
    """The image of every state, where bit q of a state is qubit q."""
    images = np.zeros(1 << len(permutation), dtype=np.int32)
    for qubit, image in enumerate(permutation):
        images[1 << qubit : 2 << qubit] = images[: 1 << qubit] | (1 << image)
    return images


def qubit_images(problem: Problem, part: Graph, vertices: Permutation, colors: Sequence[int]) -> Permutation:
    """Where the qubits of `part`, the graph or a component, go when its vertices and colours go to these."""
    graph, k = problem.graph, problem.k
    images = [vertex * k + color for vertex in vertices for color in colors]
    form = form_named(problem.form)
    if form.edge.has_slack:
        number = {frozenset(edge): graph.n + index for index, edge in enumerate(graph.edges)}
        edges = [number[frozenset((vertices[i], vertices[j]))] for i, j in part.edges]
        images += [edge * k + color for edge in edges for color in colors]
    if form.vertex.has_slack:
        images += [form.first_vertex_slack(graph, k) + vertex for vertex in vertices]
    return tuple(images)


def _compose(first: Permutation, second: Permutation) -> Permutation:
    return tuple([second[i] for i in first])


def _half_turn(element: Permutation) -> Permutation:
    """The power of `element` that has order two, or the identity if its order is odd."""
    cycles = []
    for start in range(len(element)):
        cycle = [start]
        while element[cycle[-1]] != start:
            cycle.append(element[cycle[-1]])
        cycles.append(cycle)
    period = lcm(*map(len, cycles))
    power = 0 if period % 2 else period // 2
    return tuple(cycle[power % len(cycle)] for cycle in cycles)


def _extend(swaps: list[Permutation], most: int) -> list[Permutation]:
    chosen: list[Permutation] = []
    group = {tuple(range(len(swaps[0])))}
    for swap in swaps:
        if swap not in group and all(_compose(swap, other) == _compose(other, swap) for other in chosen):
            chosen.append(swap)
            if len(chosen) == most:
                break
            group |= {_compose(swap, element) for element in group}
    return chosen

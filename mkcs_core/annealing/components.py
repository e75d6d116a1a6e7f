"""A problem's connected components, each with its classical energies. Their spectra add."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import cast

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from mkcs_core import limits
from mkcs_core.annealing.symmetry.group import MOST_MATCHED_VERTICES, Permutation, symmetry_generators
from mkcs_core.annealing.symmetry.sectors import Sector, symmetric_sector
from mkcs_core.arrays import Floats
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.graph import Edge, Graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import Integers, Terms, form_named

_MOST_SPREAD = 600


@dataclass(frozen=True, eq=False)
class ClassicalLevels:
    """Energies above the lowest, and each one's state as a row of the QUBO's variables."""

    energies: Floats
    bits: NDArray[np.int8]


@dataclass(eq=False)
class Component:
    """A connected problem, and for each of its isomorphic copies the vertices it has in the whole graph.

    Its energies list all 2^qubits states, so only the exact engine and the dynamics may ask for them.
    """

    problem: Problem
    copies: list[tuple[int, ...]] = field(default_factory=list)

    @property
    def qubits(self) -> int:
        return self.problem.variable_count

    @property
    def energies(self) -> Floats:
        """Each state's energy above the lowest: exactly 0 for the optima. Bit q of a state is variable q."""
        return self._classical[0]

    @property
    def lowest_energy(self) -> float:
        """The lowest eigenvalue of H_f, the Ising form without its constant."""
        return self._classical[1]

    @property
    def flip_cost(self) -> float:
        """About what a flip costs, for the dynamics' steps. The paper's forms have coefficients up to 2."""
        form = form_named(self.problem.form)
        charges = ((self.problem.c1, form.edge), (self.problem.c2, form.vertex))
        return max(1.0, *(float(c) * max(1, max(map(abs, own[1:5])) / form.unit / 2) for c, own in charges))

    def lowest(self, count: int) -> ClassicalLevels:
        """The lowest `count` states, in no order."""
        states = np.argpartition(self.energies, min(count, len(self.energies)) - 1)[:count]
        return ClassicalLevels(
            self.energies[states], (states[:, None] >> np.arange(self.qubits) & 1).astype(np.int8)
        )

    @cached_property
    def generators(self) -> list[Permutation]:
        return symmetry_generators(self.problem)

    @cached_property
    def symmetric_sector(self) -> Sector:
        return symmetric_sector(self.energies, self.generators)

    @cached_property
    def _classical(self) -> tuple[Floats, float]:
        problem = self.problem
        form, graph, k = form_named(problem.form), problem.graph, problem.k
        h0 = np.bitwise_count(np.arange(1 << self.qubits, dtype=np.int32) & (1 << graph.n * k) - 1)
        h1_values, h1 = _numbered(_tabulate(form.edge_terms(graph, k)))
        h2_values, h2 = _numbered(_tabulate(form.vertex_terms(graph, k)))
        # Few triples (h0, h1, h2) occur, so each one's energy is worked out exactly.
        shape = (int(h0.max()) + 1, len(h1_values), len(h2_values))
        triples = np.ravel_multi_index((h0, h1, h2), shape)
        counts = np.bincount(triples)
        present = np.flatnonzero(counts)
        c1, c2 = problem.c1 / form.unit, problem.c2 / form.unit
        unit = c1.denominator * c2.denominator
        prices = np.array([-unit, int(c1 * unit), int(c2 * unit)], dtype=object)
        colors, on_edges, on_vertices = np.unravel_index(present, shape)
        exact = prices @ np.array([colors, h1_values[on_edges], h2_values[on_vertices]]).astype(object)
        exact -= exact.min()
        table = np.zeros(len(counts))
        table[present] = exact / unit
        # The Ising constant is the mean energy.
        mean = Fraction(exact @ counts[present].astype(object), unit * len(triples))
        return table[triples], -float(mean)


def split_components(problem: Problem) -> list[Component]:
    """The components, one for each isomorphism class. Refuses at once what no engine can take."""
    graph = problem.graph
    links = coo_array((np.ones(len(graph.edges)), tuple(graph.edge_array.T)), shape=(graph.n, graph.n))
    count, labels = connected_components(links, directed=False)
    # Before any graph is built, which takes seconds for the largest: a component has at least these qubits.
    edge_counts = np.bincount(labels[graph.edge_array[:, 0]], minlength=count)
    edge_counts *= form_named(problem.form).edge.has_slack
    _check_estimable(problem, int((np.bincount(labels) + edge_counts).max(initial=0)) * problem.k)
    pieces = sorted(
        (np.flatnonzero(labels == label).tolist() for label in range(count)), key=len, reverse=True
    )
    components: list[Component] = []
    seen: dict[tuple[Edge, ...], tuple[Component, list[int]]] = {}
    for vertices in pieces:
        number = {vertex: i for i, vertex in enumerate(vertices)}
        edges = tuple((number[i], number[j]) for i in vertices for j in problem.graph.neighbors[i] if i < j)
        if edges not in seen:
            piece = replace(problem, graph=Graph(tuple(map(str, range(len(vertices)))), edges))
            seen[edges] = _identify(piece, components)
            _check_estimable(
                problem, sum(c.qubits for c in components if c.qubits > limits.MAX_COMPONENT_QUBITS)
            )
        component, places = seen[edges]
        component.copies.append(tuple(vertices[place] for place in places))
    return components


def _identify(piece: Problem, components: list[Component]) -> tuple[Component, list[int]]:
    """The component that `piece` is a copy of, added if it is new, and where its vertices are in `piece`."""
    degrees = sorted(map(len, piece.graph.neighbors))
    for known in components:
        graph = known.problem.graph
        if (
            graph.n <= MOST_MATCHED_VERTICES
            and sorted(map(len, graph.neighbors)) == degrees
            and (mapping := nx.vf2pp_isomorphism(graph.to_networkx(), piece.graph.to_networkx()))
        ):
            return known, [mapping[vertex] for vertex in range(graph.n)]
    components.append(Component(piece))
    return components[-1], list(range(piece.graph.n))


def _check_estimable(problem: Problem, qubits: int) -> None:
    if qubits > limits.MAX_ESTIMATED_QUBITS:
        raise TooLargeError(
            f"This QUBO has {problem.variable_count:,} qubits; "
            f"even an estimate is limited to {limits.MAX_ESTIMATED_QUBITS}."
        )


def _tabulate(terms: Terms) -> NDArray[np.signedinteger]:
    """The value of `terms` in every state, less its constant, doubling the table for each variable."""
    small = np.abs(terms.linear).sum() + np.abs(terms.weights).sum() < 2**30
    values = np.zeros(1 << len(terms.linear), dtype=np.int32 if small else np.int64)
    states = np.arange(len(values) // 2, dtype=np.int32)
    for variable, linear in enumerate(terms.linear.tolist()):
        size, own = 1 << variable, terms.columns == variable
        pairs = np.bitwise_count(states[:size] & int(np.sum(1 << terms.rows[own]))).astype(values.dtype)
        # A variable's couplers to earlier ones have one weight: all are between colours, or all to a slack.
        values[size : 2 * size] = values[:size] + linear + int(terms.weights[own][:1].sum()) * pairs
    return cast(NDArray[np.signedinteger], values)


def _numbered(table: NDArray[np.signedinteger]) -> tuple[Integers, NDArray[np.signedinteger]]:
    """A short list that holds all values of the table, and each entry's place in it."""
    low, high = int(table.min()), int(table.max())
    if high - low < _MOST_SPREAD:  # sorting would take ten times as long
        return np.arange(low, high + 1), table - low
    return np.unique(table, return_inverse=True)

"""The QUBO as a sparse matrix whose entries are exact and remember which penalty made them."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import numpy as np

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import Integers, form_named

# A coefficient is (p0 + p1·c1 + p2·c2) / denominator for four whole numbers, its "parts".
Parts = tuple[int, int, int, int]
# Couplers have one value for each formula, and another where they reach its slack.
FAMILIES = ("edge", "edge-slack", "color", "color-slack")

CONVENTIONS = {
    "max": "H, to be maximised",
    "energy": "the energy −H, to be minimised",
    "ising": "the energy −H in spins σ = 2x − 1, with h on the diagonal and J beside it",
}
GROUPINGS = ("vertex", "color")


@dataclass(frozen=True, eq=False)
class MatrixParts:
    """The matrix for any penalties, in the model's order of variables, with rows < columns.

    `diagonal` has a row of parts for each variable. `families` has each coupler's place in `FAMILIES`,
    and so in `couplers`.
    """

    diagonal: Integers
    rows: Integers
    columns: Integers
    families: Integers
    couplers: tuple[Parts, ...]
    constant: Parts


def evaluate(parts: Parts, c1: Fraction, c2: Fraction) -> Fraction:
    return (parts[0] + parts[1] * c1 + parts[2] * c2) / parts[3]


def matrix_parts(graph: Graph, k: int, form: str, convention: str) -> MatrixParts:
    if convention not in CONVENTIONS:
        raise InputError(f"The convention must be one of {', '.join(CONVENTIONS)}, not {convention!r}.")
    own = form_named(form)
    h1, h2 = own.edge_terms(graph, k), own.vertex_terms(graph, k)
    rows, columns = np.concatenate([h1.rows, h2.rows]), np.concatenate([h1.columns, h2.columns])
    families = 2 * (np.arange(len(rows)) >= len(h1.rows)) + (columns >= graph.n * k)
    rewarded = np.arange(len(h1.linear)) < graph.n * k
    scale = -4 if convention == "max" else 4  # quarters, so that spins need no fractions
    diagonal = scale * np.column_stack([-own.unit * rewarded.astype(np.intp), h1.linear, h2.linear])
    edge, vertex = own.edge, own.vertex
    couplers = scale * np.array(
        [[0, edge.pair, 0], [0, edge.slack_pair, 0], [0, 0, vertex.pair], [0, 0, vertex.slack_pair]]
    )
    constant = scale * np.array([0, h1.constant, h2.constant])
    if convention == "ising":  # put x = (1 + σ)/2
        diagonal, couplers = diagonal // 2, couplers // 4
        constant += diagonal.sum(axis=0)
        for family, coupler in enumerate(couplers):
            ends = np.concatenate([rows[families == family], columns[families == family]])
            diagonal += np.outer(np.bincount(ends, minlength=len(diagonal)), coupler)
            constant += len(ends) // 2 * coupler
    table = np.pad(np.vstack([couplers, constant, diagonal]), ((0, 0), (0, 1)), constant_values=4 * own.unit)
    *weights, offset = map(as_parts, table[: len(FAMILIES) + 1])
    return MatrixParts(table[len(FAMILIES) + 1 :], rows, columns, families, tuple(weights), offset)


def as_parts(row: Integers) -> Parts:
    return int(row[0]), int(row[1]), int(row[2]), int(row[3])


def grouped_variables(problem: Problem, grouping: str) -> Integers:
    """The variable at each place. The blocks x, s and t stay apart in either grouping."""
    if grouping not in GROUPINGS:
        raise InputError(f"The order must be {' or '.join(GROUPINGS)}, not {grouping!r}.")
    places = np.arange(problem.variable_count)
    if grouping == "color":
        x_end = problem.graph.n * problem.k
        s_end = form_named(problem.form).first_vertex_slack(problem.graph, problem.k)
        for block in places[:x_end], places[x_end:s_end]:
            block[:] = block.reshape(-1, problem.k).T.flatten()
    return places


@dataclass(frozen=True)
class MatrixView:
    """How to write the matrix. A symmetric one has half of each coupler on either side."""

    convention: str = "energy"
    symmetric: bool = False
    grouping: str = "vertex"


@dataclass(frozen=True)
class Matrix:
    """The nonzero entries (row, column, value), row by row. Row i is the model's variable `variables[i]`."""

    variables: tuple[int, ...]
    entries: tuple[tuple[int, int, Fraction], ...]
    constant: Fraction

    def dense_rows(self) -> Iterator[list[Fraction]]:
        """For printing small matrices."""
        values = {(row, column): value for row, column, value in self.entries}
        places = range(len(self.variables))
        return ([values.get((row, column), Fraction(0)) for column in places] for row in places)


def check_term_count(problem: Problem, limit: int) -> None:
    terms = problem.variable_count + problem.coupler_count
    if terms > limit:
        raise TooLargeError(f"This matrix has {terms:,} terms; the limit is {limit:,}.")


def qubo_matrix(problem: Problem, view: MatrixView) -> Matrix:
    """The matrix at the problem's own penalties."""
    check_term_count(problem, limits.MAX_WRITTEN_TERMS)
    parts = matrix_parts(problem.graph, problem.k, problem.form, view.convention)
    variables = grouped_variables(problem, view.grouping)
    place = np.argsort(variables)

    @cache
    def value(of: Parts) -> Fraction:
        return evaluate(of, problem.c1, problem.c2)

    entries = [
        (i, i, own) for i, row in enumerate(parts.diagonal[variables]) if (own := value(as_parts(row)))
    ]
    pairs = np.sort(np.column_stack([place[parts.rows], place[parts.columns]]), axis=1)
    for family, coupler in enumerate(parts.couplers):
        own_pairs = pairs[parts.families == family].tolist()
        weight = value(coupler) / (2 if view.symmetric else 1)
        entries += [(row, column, weight) for row, column in own_pairs]
        if view.symmetric:
            entries += [(column, row, weight) for row, column in own_pairs]
    return Matrix(tuple(variables.tolist()), tuple(sorted(entries)), value(parts.constant))

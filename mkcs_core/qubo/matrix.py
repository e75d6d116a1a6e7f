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
from mkcs_core.qubo.forms import FORMS, Integers

# A coefficient is (p0 + p1·c1 + p2·c2) / PARTS_DENOMINATOR for three whole numbers, its "parts".
PARTS_DENOMINATOR = 4
Parts = tuple[int, int, int]

CONVENTIONS = {
    "max": "H, to be maximised",
    "energy": "the energy −H, to be minimised",
    "ising": "the energy −H in spins σ = 2x − 1, with h on the diagonal and J beside it",
}
ORDERS = ("vertex", "color")


@dataclass(frozen=True, eq=False)
class MatrixParts:
    """The matrix for any penalties, in the model's order of variables, with rows < columns.

    The first `edge_couplers` couplers come from H1 and the rest from H2.
    """

    diagonal: Integers
    rows: Integers
    columns: Integers
    edge_couplers: int
    edge_coupler: Parts
    color_coupler: Parts
    constant: Parts


def evaluate(parts: Parts, c1: Fraction, c2: Fraction) -> Fraction:
    return (parts[0] + parts[1] * c1 + parts[2] * c2) / PARTS_DENOMINATOR


def matrix_parts(graph: Graph, k: int, form: str, convention: str) -> MatrixParts:
    if convention not in CONVENTIONS:
        raise InputError(f"The convention must be one of {', '.join(CONVENTIONS)}, not {convention!r}.")
    h1, h2 = FORMS[form].edge_terms(graph, k), FORMS[form].vertex_terms(graph, k)
    rewarded = np.arange(len(h1.linear)) < graph.n * k
    scale = -PARTS_DENOMINATOR if convention == "max" else PARTS_DENOMINATOR
    diagonal = scale * np.column_stack([-rewarded.astype(np.intp), h1.linear, h2.linear])
    couplers = scale * np.array([[0, h1.weight, 0], [0, 0, h2.weight]])
    constant = scale * np.array([0, h1.constant, h2.constant])
    if convention == "ising":  # put x = (1 + σ)/2
        diagonal, couplers = diagonal // 2, couplers // 4
        constant += diagonal.sum(axis=0)
        for terms, coupler in zip((h1, h2), couplers, strict=True):
            touching = np.bincount(np.concatenate([terms.rows, terms.columns]), minlength=len(diagonal))
            diagonal += np.outer(touching, coupler)
            constant += len(terms.rows) * coupler
    rows, columns = np.concatenate([h1.rows, h2.rows]), np.concatenate([h1.columns, h2.columns])
    edge_coupler, color_coupler, offset = (as_parts(row) for row in (*couplers, constant))
    return MatrixParts(diagonal, rows, columns, len(h1.rows), edge_coupler, color_coupler, offset)


def as_parts(row: Integers) -> Parts:
    return int(row[0]), int(row[1]), int(row[2])


def variable_order(problem: Problem, order: str) -> Integers:
    """The variable at each place. The blocks x, s and t stay apart in either order."""
    if order not in ORDERS:
        raise InputError(f"The order must be {' or '.join(ORDERS)}, not {order!r}.")
    places = np.arange(problem.variable_count)
    if order == "color":
        x_end = problem.graph.n * problem.k
        for block in places[:x_end], places[x_end : x_end + len(problem.graph.edges) * problem.k]:
            block[:] = block.reshape(-1, problem.k).T.flatten()
    return places


@dataclass(frozen=True)
class MatrixView:
    """How to write the matrix. A symmetric one has half of each coupler on either side."""

    convention: str = "energy"
    symmetric: bool = False
    order: str = "vertex"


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
    variables = variable_order(problem, view.order)
    place = np.argsort(variables)

    @cache
    def value(of: Parts) -> Fraction:
        return evaluate(of, problem.c1, problem.c2)

    entries = [
        (i, i, own) for i, row in enumerate(parts.diagonal[variables]) if (own := value(as_parts(row)))
    ]
    pairs = np.sort(np.column_stack([place[parts.rows], place[parts.columns]]), axis=1).tolist()
    split = parts.edge_couplers
    for own_pairs, coupler in (pairs[:split], parts.edge_coupler), (pairs[split:], parts.color_coupler):
        weight = value(coupler) / (2 if view.symmetric else 1)
        entries += [(row, column, weight) for row, column in own_pairs]
        if view.symmetric:
            entries += [(column, row, weight) for row, column in own_pairs]
    return Matrix(tuple(variables.tolist()), tuple(sorted(entries)), value(parts.constant))

"""A problem's QUBO as a dimod model."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import dimod
import numpy as np

from mkcs_core import limits
from mkcs_core.errors import TooLargeError
from mkcs_core.problem import Problem, check_problem
from mkcs_core.qubo.forms import form_named


@dataclass(frozen=True)
class Variable:
    """What a variable stands for: its one or two vertices, and its colour from 1 (None for t)."""

    kind: Literal["x", "s", "t"]
    vertices: tuple[int, ...]
    color: int | None


def describe_variable(problem: Problem, index: int) -> Variable:
    graph = problem.graph
    block, color = divmod(index, problem.k)
    if block < graph.n:
        return Variable("x", (block,), color + 1)
    if index < (first_t := form_named(problem.form).first_vertex_slack(graph, problem.k)):
        return Variable("s", graph.edges[block - graph.n], color + 1)
    return Variable("t", (index - first_t,), None)


def variable_names(problem: Problem) -> list[str]:
    """`x[i,r]`, then `s[i,j,r]` and `t[i]` if the form has them, with vertex labels for i and j."""
    graph, colors, form = problem.graph, range(1, problem.k + 1), form_named(problem.form)
    names = [f"x[{label},{r}]" for label in graph.labels for r in colors]
    if form.edge.has_slack:
        names += [f"s[{edge},{r}]" for edge in _edge_names(graph.labels, graph.edges) for r in colors]
    if form.vertex.has_slack:
        names += [f"t[{label}]" for label in graph.labels]
    return names


def build_qubo(problem: Problem) -> dimod.BinaryQuadraticModel:
    """The problem's QUBO as a dimod model.

    Parameters
    ----------
    problem : Problem
        The graph, the number of colours, the form and the penalties.

    Returns
    -------
    dimod.BinaryQuadraticModel
        The energy −H, constant included: in the paper's forms a colouring of m vertices has energy −m. Its
        variables are `x[i,r]`, and then any slacks `s[i,j,r]` and `t[i]`, with labels for i and j and
        colours r from 1.

    Raises
    ------
    InputError
        If an argument is not valid.
    TooLargeError
        If the QUBO has too many terms.

    Examples
    --------
    >>> from mkcs_core import Problem, build_qubo
    >>> model = build_qubo(Problem("path:2", k=1))
    >>> list(model.variables), float(model.energy({"x[0,1]": 1, "x[1,1]": 0}))
    (['x[0,1]', 'x[1,1]'], -1.0)
    """
    check_problem(problem)
    size = problem.variable_count + problem.coupler_count
    if size > limits.MAX_QUBO_TERMS:
        raise TooLargeError(f"This QUBO has {size:,} terms; the limit is {limits.MAX_QUBO_TERMS:,}.")
    form, graph, k = form_named(problem.form), problem.graph, problem.k
    c1, c2 = problem.c1 / form.unit, problem.c2 / form.unit
    h1, h2 = form.edge_terms(graph, k), form.vertex_terms(graph, k)
    linear = float(c1) * h1.linear + float(c2) * h2.linear
    linear[: graph.n * k] -= 1
    rows, columns = np.concatenate([h1.rows, h2.rows]), np.concatenate([h1.columns, h2.columns])
    weights = np.concatenate([float(c1) * h1.weights, float(c2) * h2.weights])
    return dimod.BinaryQuadraticModel.from_numpy_vectors(
        linear,
        (rows, columns, weights),
        float(c1 * h1.constant + c2 * h2.constant),
        dimod.BINARY,
        variable_order=variable_names(problem),
    )


def _edge_names(labels: Sequence[str], edges: Sequence[tuple[int, int]]) -> list[str]:
    names = [f"{labels[i]},{labels[j]}" for i, j in edges]
    if len(set(names)) == len(names):
        return names
    # The edges "a,b"–"c" and "a"–"b,c" would share their slacks.
    return _edge_names([json.dumps(label, ensure_ascii=False) for label in labels], edges)

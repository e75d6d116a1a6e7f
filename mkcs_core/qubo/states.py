"""States of the x variables, and what they score.

A state is a 0/1 array of shape (n, k). `h_terms` also takes stacks of them, of shape (..., n, k).
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mkcs_core.checks import shown
from mkcs_core.errors import CallError, InputError
from mkcs_core.graphs.graph import Graph
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem, check_problem
from mkcs_core.qubo.forms import Exact, Integers, form_named
from mkcs_core.wording import counted

State = NDArray[np.int8]
# A table, or a dimod sample.
StateLike = ArrayLike | Mapping[str, int]

_X_NAME = re.compile(r"x\[.*,(\d{1,3})\]", re.S)


@dataclass(frozen=True, repr=False)
class Score:
    """What `score` gives: H = h0 − c1·h1 − c2·h2 of one state, at its best slacks.

    Attributes
    ----------
    h0, h1, h2 : int
        The colours given, and what the form charges on the edges and on the vertices. In the paper's forms
        h1 counts the clashes. A form with fractions can make the last two fractions.
    value : fractions.Fraction
        H.
    feasible : bool
    """

    h0: int
    h1: Exact
    h2: Exact
    value: Fraction
    feasible: bool

    def __repr__(self) -> str:
        terms = f"h0 = {self.h0}, h1 = {self.h1}, h2 = {self.h2}"
        kind = "feasible" if self.feasible else "infeasible"
        return f"<Score: H = {format_penalty(self.value)} ({terms}), {kind}>"


def as_state(graph: Graph, given: Any, k: int | None = None) -> State:
    """A checked copy of one state. Without `k` it may have any number of colours."""
    if isinstance(given, tuple):
        given = getattr(given, "sample", given)  # a row of a sample set, such as its `first`
    if isinstance(given, Mapping):
        return _state_of_sample(graph, given, k)
    columns = "" if k is None else f" and a column for each of the k = {k} colours"
    wanted = f"A state must be a table of 0 and 1 with a row for each of the {graph.n} vertices{columns}"
    try:
        state = np.asarray(given)
    except ValueError:
        raise InputError(f"{wanted}; the rows of {shown(given)} differ in length.") from None
    if state.dtype.kind not in "biufO" or not state.ndim:
        raise InputError(f"{wanted}, or a dimod sample, not {shown(given)}.")
    if state.ndim != 2 or len(state) != graph.n or k not in (None, state.shape[1]):
        raise InputError(f"{wanted}; this one has the shape {state.shape}.")
    if (others := state[~np.isin(state, (0, 1))]).size:
        raise InputError(f"{wanted}; this one holds {others[0]}.")
    return state.astype(np.int8)


def _state_of_sample(graph: Graph, sample: Mapping[Any, Any], k: int | None) -> State:
    matches = [match for name in sample if (match := _X_NAME.fullmatch(str(name)))]
    k = k or max([1, *(int(match[1]) for match in matches)])
    names = [f"x[{label},{color}]" for label in graph.labels for color in range(1, k + 1)]
    if missing := [name for name in names if name not in sample]:
        raise InputError(f"The sample lacks the variable {missing[0]}; it is {shown(dict(sample))}.")
    if extra := {match[0] for match in matches}.difference(names):
        size = f"{counted(graph.n, 'vertex', 'vertices')} and k = {k}"
        raise InputError(f"The sample has the variable {min(extra)[:80]}, which a QUBO of {size} lacks.")
    values = [sample[name] for name in names]
    low = -1 if -1 in values else 0
    for name, value in zip(names, values, strict=True):
        if value not in (low, 1):
            raise InputError(f"A sample holds either bits or spins, but its {name} is {value}.")
    return (np.array(values).reshape(graph.n, k) > 0).astype(np.int8)


def either_name(state: StateLike | None, x: StateLike | None) -> StateLike | None:
    """`score` and `repair` take their state under two names."""
    if (state is None) == (x is None):
        raise CallError("Give the state once, as `state` or as `x`.")
    return x if state is None else state


def states_of(problem: Problem, bits: ArrayLike) -> State:
    """The x part of whole assignments, of shape (..., variables) in the model's order."""
    array, n, k = np.asarray(bits, dtype=np.int8), problem.graph.n, problem.k
    return array[..., : n * k].reshape(*array.shape[:-1], n, k)


def clash_count(graph: Graph, x: State) -> Integers:
    first, second = graph.edge_array.T
    return (x[..., first, :] & x[..., second, :]).sum(axis=(-2, -1), dtype=np.intp)


def is_feasible(graph: Graph, x: State) -> NDArray[np.bool_]:
    return (clash_count(graph, x) == 0) & (x.sum(axis=-1, dtype=np.int8) <= 1).all(axis=-1)


def colored_ends(graph: Graph, x: State) -> Integers:
    """The sum of the vertices' degrees over all colours given."""
    return x.sum(axis=-1, dtype=np.intp) @ np.bincount(graph.edge_array.ravel(), minlength=graph.n)


def h_terms(graph: Graph, form: str, x: State) -> tuple[Integers, Integers, Integers]:
    """H0, H1 and H2 at the best slacks. The last two are in whole `Form.unit`ths."""
    charges, held, k = form_named(form), x.sum(axis=-1, dtype=np.intp), x.shape[-1]
    h1 = charges.edge_total(k * len(graph.edges), colored_ends(graph, x), clash_count(graph, x))
    return held.sum(axis=-1), h1, np.array(color_costs(form, k))[held].sum(axis=-1)


def exact_terms(graph: Graph, form: str, x: State) -> tuple[int, Exact, Exact]:
    """H0, H1 and H2 of one state, at its best slacks."""
    h0, h1, h2 = map(int, h_terms(graph, form, x))
    return h0, form_named(form).exact(h1), form_named(form).exact(h2)


def coloring_terms(graph: Graph, k: int, form: str, size: int, ends: int) -> tuple[int, Exact, Exact]:
    """The same for any colouring of `size` vertices whose degrees sum to `ends`."""
    charges, (none, one, *_) = form_named(form), color_costs(form, k)
    h1, h2 = charges.edge_total(k * len(graph.edges), ends, 0), size * one + (graph.n - size) * none
    return size, charges.exact(h1), charges.exact(h2)


def color_costs(form: str, k: int) -> list[int]:
    """H2 of one vertex with 0 to k colours, at the best slack, in whole `Form.unit`ths."""
    return [int(form_named(form).vertex.at_best(m)) for m in range(k + 1)]


def score(problem: Problem, state: StateLike | None = None, *, x: StateLike | None = None) -> Score:
    """The value H = h0 − c1·h1 − c2·h2 of one state.

    Parameters
    ----------
    problem : Problem
        The graph, the number of colours, the form and the penalties.
    state : array_like or mapping
        A table of 0 and 1 with a row for each vertex and a column for each colour. Or a dimod sample of
        bits or spins, with the variables of `build_qubo`.
    x : array_like or mapping
        Another name for `state`.

    Returns
    -------
    Score
        The three terms, the `value`, and whether the state is `feasible`.

    Raises
    ------
    InputError
        If the state does not have the problem's vertices and colours, or holds other values.

    Notes
    -----
    Any slacks take their best values, whatever a sample holds for them. So `value` is minus the
    sample's energy, unless one of its slacks is wrong.

    Examples
    --------
    >>> from mkcs_core import Problem, score
    >>> problem = Problem("path:2", k=1, c1="3/2")
    >>> score(problem, [[1], [1]])
    <Score: H = 0.5 (h0 = 2, h1 = 1, h2 = 0), infeasible>
    >>> score(problem, {"x[0,1]": 1, "x[1,1]": 0}).feasible
    True
    """
    check_problem(problem)
    bits = as_state(problem.graph, either_name(state, x), problem.k)
    h0, h1, h2 = exact_terms(problem.graph, problem.form, bits)
    return Score(h0, h1, h2, h0 - problem.c1 * h1 - problem.c2 * h2, bool(is_feasible(problem.graph, bits)))


def slack_prices(problem: Problem, x: State) -> tuple[Integers, Integers]:
    """What setting each s adds to H1, and each t to H2, in whole `Form.unit`ths. Empty without the slack."""
    form, (first, second) = form_named(problem.form), problem.graph.edge_array.T
    if not form.edge.has_slack:
        first, second = first[:0], second[:0]
    ends = (x[..., first, :] + x[..., second, :]).reshape(*x.shape[:-2], len(first) * problem.k)
    held = x[..., : problem.graph.n * form.vertex.has_slack, :].sum(axis=-1, dtype=np.intp)
    return form.edge.slack_price(np.arange(3))[ends], form.vertex.slack_price(held)


def slack_waste(problem: Problem, bits: NDArray[np.int8]) -> tuple[Integers, Integers]:
    """By how much each slack of whole assignments raises H1 or H2 above its best."""
    of_s, of_t = slack_prices(problem, states_of(problem, bits))
    s, t = np.split(bits[..., problem.graph.n * problem.k :], [of_s.shape[-1]], axis=-1)
    return s * of_s - np.minimum(of_s, 0), t * of_t - np.minimum(of_t, 0)


def wrong_slack_count(problem: Problem, bits: NDArray[np.int8]) -> Integers:
    return np.count_nonzero(np.concatenate(slack_waste(problem, bits), axis=-1), axis=-1)


def with_best_slacks(problem: Problem, x: State) -> NDArray[np.int8]:
    """The whole assignment for one state, or for each of a stack, in the model's order."""
    colors = x.reshape(*x.shape[:-2], problem.graph.n * problem.k)
    slacks = [prices < 0 for prices in slack_prices(problem, x)]
    return np.concatenate([colors, *slacks], axis=-1).astype(np.int8)


def colors_held(x: State) -> list[list[int]]:
    """For each vertex its colours, from 1: the form in which the graph drawing takes a state."""
    return [[r + 1 for r, bit in enumerate(row) if bit] for row in x.tolist()]


def state_from_colors(colors: Sequence[Sequence[int]], k: int) -> State:
    """The inverse of `colors_held`."""
    bits = [[color in held for color in range(1, k + 1)] for held in colors]
    return np.array(bits, dtype=np.int8).reshape(len(colors), k)


def coloring_of(graph: Graph, x: State) -> dict[str, int]:
    """Label → colour from 1, for the coloured vertices of a feasible state."""
    return {label: held[0] for label, held in zip(graph.labels, colors_held(x), strict=True) if held}


def state_of(graph: Graph, k: int, coloring: Mapping[str, int]) -> State:
    """The inverse of `coloring_of`."""
    colors = np.array([coloring.get(label, 0) for label in graph.labels], dtype=np.intp)
    return (colors[:, None] == np.arange(1, k + 1)).astype(np.int8)

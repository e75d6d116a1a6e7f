"""The value that every computation starts from."""

from dataclasses import dataclass
from fractions import Fraction

import networkx as nx

from mkcs_core import limits
from mkcs_core.checks import check_type, check_whole, shown
from mkcs_core.errors import InputError
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_from_name
from mkcs_core.penalty import PenaltyLike, format_penalty, parse_penalty
from mkcs_core.qubo.forms import form_named


def as_graph(graph: Graph | nx.Graph | str) -> Graph:
    """A `Graph` from itself, a NetworkX graph or a name such as "petersen"."""
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str):
        return graph_from_name(graph)
    if isinstance(graph, nx.Graph):
        return Graph.from_networkx(graph)
    raise InputError(
        f"A graph must be a Graph, a NetworkX graph or a name, not {type(graph).__name__}: {shown(graph)}."
    )


def check_color_count(k: int) -> int:
    return check_whole("k", k, 1, limits.MAX_COLORS)


def check_problem(problem: object) -> None:
    check_type("The problem", problem, Problem, 'a Problem, such as Problem("petersen", k=2)')


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """A graph, a number of colours, and the QUBO chosen for them. Immutable and hashable.

    Parameters
    ----------
    graph : Graph, networkx.Graph or str
        The graph, or a name such as "petersen", "cycle:5" or "gnp:8:0.5:3".
    k : int
        The number of colours.
    form : str
        "nonlinear" for the N-QUBO, "linear" for the L-QUBO with its slack variables, or two formulas such as
        "x*y; (m-1)^2". The first is charged on each edge and colour, from the ends' bits x and y and perhaps
        a slack s. The second is charged on each vertex, from its number m of colours and perhaps a slack t.
    c1, c2 : number or str
        The price of an edge whose ends share a colour, and of a vertex with several colours. They are kept
        as exact fractions, and may be text such as "2/3". With both above 1, every optimum of the
        N-QUBO or the L-QUBO is a maximum colouring.

    Raises
    ------
    InputError
        If an argument is not valid.

    Examples
    --------
    >>> from dataclasses import replace
    >>> from mkcs_core import Problem
    >>> problem = Problem("petersen", k=2, c1="3/2")
    >>> problem.variable_count, replace(problem, form="linear").variable_count
    (20, 60)
    >>> replace(problem, form="xy; m(m − 1)/2").form
    'nonlinear'
    """

    graph: Graph
    k: int
    form: str
    c1: Fraction
    c2: Fraction

    def __init__(
        self,
        graph: Graph | nx.Graph | str,
        k: int = 2,
        form: str = "nonlinear",
        *,
        c1: PenaltyLike = 2,
        c2: PenaltyLike = 2,
    ) -> None:
        object.__setattr__(self, "form", form_named(form).name)
        object.__setattr__(self, "graph", as_graph(graph))
        object.__setattr__(self, "k", check_color_count(k))
        object.__setattr__(self, "c1", parse_penalty(c1, "c1"))
        object.__setattr__(self, "c2", parse_penalty(c2, "c2"))

    @property
    def variable_count(self) -> int:
        """The QUBO's number of variables, without building it."""
        return form_named(self.form).variable_count(self.graph, self.k)

    @property
    def coupler_count(self) -> int:
        """The QUBO's number of quadratic terms, without building it."""
        return form_named(self.form).coupler_count(self.graph, self.k)

    def __repr__(self) -> str:
        penalties = f"c1={format_penalty(self.c1)}, c2={format_penalty(self.c2)}"
        return f"Problem({self.graph!r}, k={self.k}, form={self.form!r}, {penalties})"

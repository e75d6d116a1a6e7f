"""The value that every computation starts from."""

from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral

import networkx as nx

from mkcs_core import limits
from mkcs_core.errors import InputError
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_from_name
from mkcs_core.penalty import PenaltyLike, parse_penalty
from mkcs_core.qubo.forms import FORMS


def as_graph(graph: Graph | nx.Graph | str) -> Graph:
    """A `Graph` from itself, a NetworkX graph or a name such as "petersen"."""
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str):
        return graph_from_name(graph)
    if isinstance(graph, nx.Graph):
        return Graph.from_networkx(graph)
    raise InputError(f"A graph must be a Graph, a NetworkX graph or a name, not {type(graph).__name__}.")


def check_color_count(k: int) -> int:
    if isinstance(k, bool) or not isinstance(k, Integral) or not 1 <= k <= limits.MAX_COLORS:
        raise InputError(f"k must be a whole number from 1 to {limits.MAX_COLORS}, not {k!r}.")
    return int(k)


@dataclass(frozen=True, init=False)
class Problem:
    """A graph, a number of colours, and the QUBO chosen for them. Immutable and hashable.

    `c1` prices an edge whose ends share a colour, and `c2` a vertex with several colours. With both
    above 1, every optimum of the QUBO is a maximum colouring. Vary one with `dataclasses.replace`.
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
        if form not in FORMS:
            raise InputError(f"The form must be {' or '.join(FORMS)}, not {form!r}.")
        object.__setattr__(self, "graph", as_graph(graph))
        object.__setattr__(self, "k", check_color_count(k))
        object.__setattr__(self, "form", form)
        object.__setattr__(self, "c1", parse_penalty(c1, "c1"))
        object.__setattr__(self, "c2", parse_penalty(c2, "c2"))

    @property
    def variable_count(self) -> int:
        """The QUBO's number of variables, without building it."""
        return FORMS[self.form].variable_count(self.graph, self.k)

    @property
    def coupler_count(self) -> int:
        """The QUBO's number of quadratic terms, without building it."""
        return FORMS[self.form].coupler_count(self.graph, self.k)

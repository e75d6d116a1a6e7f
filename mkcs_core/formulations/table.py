"""The table of formulations."""

from collections.abc import Callable
from dataclasses import dataclass

import dimod

from mkcs_core.arrays import Bits
from mkcs_core.formulations import models
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo
from mkcs_core.qubo.states import with_best_slacks


@dataclass(frozen=True)
class Formulation:
    """A QUBO for one of the problems "clique", "max-cut", "stable-set" and "colorable-subgraph".

    `formula` is its energy in LaTeX. `build` and `complete` take the graph and k; `complete` adds the
    best counters or slacks to the vertex bits.
    """

    title: str
    problem: str
    formula: str
    remark: str
    build: Callable[[Graph, int], dimod.BinaryQuadraticModel]
    complete: Callable[[Graph, int, Bits], Bits] = lambda graph, k, chosen: chosen


def _linear_qubo(graph: Graph, k: int, penalty: int) -> dimod.BinaryQuadraticModel:
    return build_qubo(Problem(graph, k, "linear", c1=penalty, c2=penalty))


def _with_slacks(graph: Graph, k: int, chosen: Bits) -> Bits:
    return with_best_slacks(Problem(graph, k, "linear"), chosen.reshape(graph.n, k))


# Braces keep each term on one line when a formula wraps.
_COUNTED = r"{-\sum_i x_i} + {(\Delta+2)(K-\sum_i x_i)^2} + {\binom K2} - {\sum_{ij\in E} x_i x_j}"
_LINEAR = (
    r"{-\sum_{i,r} x_{ir}} + {c\sum_{ij\in E,\,r}(x_{ir}+x_{jr}+s_{ijr}-1)^2}"
    r" + {c\sum_i(\sum_r x_{ir}+t_i-1)^2}"
)
_WHERE = r",\enspace\allowbreak"

FORMULATIONS: dict[str, Formulation] = {
    "clique-one-hot": Formulation(
        "One-hot counter",
        "clique",
        _COUNTED + r" + {(\Delta+2)(1-\sum_j y_j)^2}" + _WHERE + r"{K=\sum_{j=2}^{\Delta+1} j\,y_j}",
        "Lucas's form. One extra bit for each possible size says how large the clique is.",
        lambda graph, k: models.one_hot_clique_qubo(graph),
        lambda graph, k, chosen: models.with_one_hot_counter(graph, chosen),
    ),
    "clique-unary": Formulation(
        "Unary counter",
        "clique",
        _COUNTED + _WHERE + r"{K=\sum_{j=1}^{\Delta+1} y_j}",
        "The size is the number of extra bits that are set, which keeps the coefficients smaller.",
        lambda graph, k: models.unary_clique_qubo(graph),
        lambda graph, k, chosen: models.with_unary_counter(graph, chosen),
    ),
    "clique-complement": Formulation(
        "Complement, penalty 2",
        "clique",
        r"-\sum_i x_i + 2\sum_{ij\notin E} x_i x_j",
        "No counter: each missing edge costs more than a vertex earns, so every optimum is a clique.",
        lambda graph, k: models.complement_clique_qubo(graph, penalty=2),
    ),
    "clique-unit": Formulation(
        "Complement, penalty 1",
        "clique",
        r"-\sum_i x_i + \sum_{ij\notin E} x_i x_j",
        "A missing edge costs just what a vertex earns. The value is right; the set may not be a clique.",
        lambda graph, k: models.complement_clique_qubo(graph, penalty=1),
    ),
    "max-cut": Formulation(
        "Maximum cut",
        "max-cut",
        r"\sum_{ij\in E} (2x_i x_j - x_i - x_j)",
        "Every split of the vertices is allowed, so there is no penalty to choose.",
        lambda graph, k: models.max_cut_qubo(graph),
    ),
    "stable-set": Formulation(
        "Stable set, penalty 2",
        "stable-set",
        r"-\sum_i x_i + 2\sum_{ij\in E} x_i x_j",
        "The N-QUBO with one colour. One kind of constraint needs one penalty.",
        lambda graph, k: models.stable_set_qubo(graph, penalty=2),
    ),
    "linear-lasserre": Formulation(
        "L-QUBO, Lasserre's penalty",
        "colorable-subgraph",
        _LINEAR + _WHERE + "{c=nk+1}",
        "The general method needs a penalty above nk. It would also need more slacks than are shown here.",
        lambda graph, k: _linear_qubo(graph, k, graph.n * k + 1),
        _with_slacks,
    ),
    "linear-sharp": Formulation(
        "L-QUBO, the paper's penalty",
        "colorable-subgraph",
        _LINEAR + _WHERE + "{c=1}",
        "The least penalty that gives the right value on every graph. Anything above it also rules out ties.",
        lambda graph, k: _linear_qubo(graph, k, 1),
        _with_slacks,
    ),
}

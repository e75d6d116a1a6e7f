"""The graph that gets embedded: a node for each variable of the QUBO, an edge for each quadratic term."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mkcs_core.hardware.working_graph import Pairs
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named


@dataclass(frozen=True, eq=False)
class Interactions:
    """Variables go by their place in the model's order; `pairs` has rows (u, v) with u < v."""

    variables: int
    pairs: Pairs

    @property
    def degrees(self) -> NDArray[np.intp]:
        return np.bincount(self.pairs.ravel(), minlength=self.variables)


def interactions_of(problem: Problem) -> Interactions:
    """Penalties are positive, so no term ever vanishes and they play no part here."""
    form, graph, k = form_named(problem.form), problem.graph, problem.k
    terms = form.edge_terms(graph, k), form.vertex_terms(graph, k)
    pairs = np.concatenate([np.column_stack([part.rows, part.columns]) for part in terms])
    return Interactions(problem.variable_count, pairs.astype(np.int32))

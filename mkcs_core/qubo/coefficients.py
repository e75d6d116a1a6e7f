"""The few distinct coefficients of a QUBO, found without building it, and what their range costs."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from mkcs_core.graphs.graph import Graph
from mkcs_core.hardware.chips import NOISE_H, Chip, scale_factor
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.matrix import Parts, as_parts, evaluate, matrix_parts

# A vertex's coefficients grow in step with its degree, so one edge and one lone vertex show them all.
_SAMPLE = Graph(("end", "other end", "alone"), ((0, 1),))


@dataclass(frozen=True)
class CoefficientKinds:
    """The distinct entries on and off the diagonal of the upper-triangular matrix."""

    diagonal: tuple[Parts, ...]
    couplers: tuple[Parts, ...]


def coefficient_kinds(graph: Graph, k: int, form: str, convention: str) -> CoefficientKinds:
    sample = matrix_parts(_SAMPLE, k, form, convention)
    alone, per_edge = sample.diagonal[2 * k], sample.diagonal[0] - sample.diagonal[2 * k]
    edge, vertex = form_named(form).edge, form_named(form).vertex
    degrees = np.unique(np.bincount(graph.edge_array.ravel(), minlength=graph.n))
    diagonal = [alone + degree * per_edge for degree in degrees.tolist()]
    if graph.edges and edge.has_slack:
        diagonal.append(sample.diagonal[3 * k])
    if graph.n and vertex.has_slack:
        diagonal.append(sample.diagonal[-1])
    present = (graph.edges, graph.edges, graph.n, graph.n)
    couplers = dict.fromkeys(sample.couplers[each] for each in np.unique(sample.families) if present[each])
    return CoefficientKinds(tuple(dict.fromkeys(map(as_parts, diagonal))), tuple(couplers))


def coefficient_range(problem: Problem, convention: str = "energy") -> tuple[Fraction, Fraction] | None:
    """The smallest and largest size of a nonzero coefficient, or None if there is none."""
    kinds = coefficient_kinds(problem.graph, problem.k, problem.form, convention)
    sizes = {abs(evaluate(parts, problem.c1, problem.c2)) for parts in kinds.diagonal + kinds.couplers} - {0}
    return (min(sizes), max(sizes)) if sizes else None


def scaled_reward(problem: Problem, chip: Chip) -> float:
    """The field that rewards one coloured vertex, once the Ising model fills the chip's ranges.

    That of H0 is 1/2 before scaling. Chains are left out: they depend on the embedding.
    """
    kinds = coefficient_kinds(problem.graph, problem.k, problem.form, "ising")
    h, j = (
        [float(evaluate(parts, problem.c1, problem.c2)) for parts in group]
        for group in (kinds.diagonal, kinds.couplers)
    )
    return scale_factor(h, j, chip) / 2


def drowning_penalty(graph: Graph, k: int, form: str, chip: Chip) -> float | None:
    """The c1 = c2 from which the scaled reward is below the control noise, or None if it never is.

    Every coefficient is linear in the penalty, so each reaches its end of the range at one point.
    """
    kinds, scale = coefficient_kinds(graph, k, form, "ising"), 2 * NOISE_H
    crossings = [
        ((high if p1 + p2 > 0 else low) * denominator / scale - p0) / (p1 + p2)
        for group, (low, high) in ((kinds.diagonal, chip.h_range), (kinds.couplers, chip.extended_j_range))
        for p0, p1, p2, denominator in group
        if p1 + p2
    ]
    return min(crossings, default=None)

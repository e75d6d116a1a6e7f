"""Build formulations on one graph, solve them, and measure what each would ask of an annealer.

In a small model every state is scored, so if no false optimum is reported, none exists. For a larger one the
graph problem is solved, and the model scores that answer. A false optimum is then sought one vertex away from
it, and may be missed.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

import dimod
import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mkcs_core import limits
from mkcs_core.arrays import Bits
from mkcs_core.checks import check_time_limit, check_type, shown
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.formulations.answers import Instance, instance_of
from mkcs_core.formulations.table import FORMULATIONS, Formulation
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import as_graph, check_color_count
from mkcs_core.progress import Progress
from mkcs_core.progress_bar import reporting
from mkcs_core.qubo.forms import FORMS
from mkcs_core.qubo.states import colors_held

Colors = list[list[int]]


@dataclass(frozen=True, repr=False)
class Comparison:
    """One formulation on one graph. `value` is minus the model's energy at `solution`.

    `solution` gives each vertex's colours; a chosen vertex, or one on the far side of a cut, holds
    colour 1. `false_optimum` has the same energy but breaks a constraint. If `enumerated`, every state
    was scored, so None means that there is no such optimum; otherwise, that none was found.
    """

    name: str
    problem: str
    model: dimod.BinaryQuadraticModel = field(compare=False)
    coefficient_range: tuple[float, float]
    value: int
    proved: bool
    enumerated: bool
    solution: Colors
    false_optimum: Colors | None

    def __repr__(self) -> str:
        value = f"{self.problem} {'=' if self.proved else '≥'} {self.value}"
        false = ", with a false optimum" * (self.false_optimum is not None)
        return f"<Comparison {self.name}: {value}, {self.model.num_variables:,} variables{false}>"


def compare_formulations(
    graph: Graph | nx.Graph | str,
    k: int = 1,
    *,
    names: Iterable[str] = tuple(FORMULATIONS),
    time_limit: float = limits.FORMULATION_SECONDS,
    progress: Progress | bool = True,
) -> list[Comparison]:
    """Build the paper's other QUBOs on one graph, and find the optimum of each.

    Parameters
    ----------
    graph : Graph, networkx.Graph or str
        The graph, or a name such as "petersen", "cycle:5" or "gnp:8:0.5:3".
    k : int
        The number of colours, which matters to the two L-QUBOs only.
    names : iterable of str
        Which formulations. By default, all.
    time_limit : float
        In seconds, for each graph problem.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.

    Returns
    -------
    list of Comparison
        One for each name.

    Raises
    ------
    InputError
        If an argument is not valid.
    TooLargeError
        If the graph or a model is too large.

    Notes
    -----
    A small model is minimised by scoring every state. For a larger one, the graph problem is solved and
    its answer is scored by the model.

    Examples
    --------
    >>> from mkcs_core import compare_formulations
    >>> sorted({(each.problem, each.value) for each in compare_formulations("cycle:5")})
    [('clique', 2), ('max-cut', 4), ('stable-set', 2)]
    """
    check_type("The names", names, Iterable, "a list of formulations")
    check_time_limit(time_limit, may_be_zero=True)
    graph, names = as_graph(graph), [names] if isinstance(names, str) else list(names)
    check_formulation_size(graph, check_color_count(k), names)
    with reporting(progress, "Formulations") as report:
        return _compare(graph, k, names, time_limit, report)


def _compare(
    graph: Graph, k: int, names: list[str], time_limit: float, progress: Progress
) -> list[Comparison]:
    solved: dict[tuple[Graph | None, int], tuple[Bits, bool]] = {}
    comparisons: list[Comparison] = []
    for name in names:
        formulation = FORMULATIONS[name]
        progress(len(comparisons) / len(names), formulation.title)
        instance, model = instance_of(graph, formulation.problem, k), formulation.build(graph, k)
        enumerated = model.num_variables <= limits.MAX_ENUMERATED_FORMULATION_VARIABLES
        if enumerated:
            (energy, best, false), proved = _by_enumeration(model, instance), True
        else:
            if (key := (instance.conflicts, instance.k)) not in solved:
                solved[key] = instance.best(time_limit)
            best, proved = solved[key]
            energy, false = _by_scoring(model, instance, formulation, best)
        one_color = formulation.problem == "colorable-subgraph" and k == 1
        comparisons.append(
            Comparison(
                name,
                "stable-set" if one_color else formulation.problem,
                model,
                _coefficient_range(model),
                round(-energy),
                proved,
                enumerated,
                colors_held(best.reshape(graph.n, instance.k)),
                None if false is None else colors_held(false.reshape(graph.n, instance.k)),
            )
        )
    return comparisons


def check_formulation_size(graph: Graph, k: int, names: Iterable[str]) -> None:
    most_vertices = limits.MAX_FORMULATION_VERTICES
    if graph.n > most_vertices:
        raise TooLargeError(f"The graph has {graph.n:,} vertices; formulations take at most {most_vertices}.")
    variables, most = FORMS["linear"].variable_count(graph, k), limits.MAX_FORMULATION_VARIABLES
    for name in names:
        if not isinstance(name, str) or name not in FORMULATIONS:
            raise InputError(f"There is no formulation {shown(name)}; choose from {', '.join(FORMULATIONS)}.")
        if FORMULATIONS[name].problem == "colorable-subgraph" and variables > most:
            raise TooLargeError(
                f"The L-QUBO has {variables:,} variables; formulations take at most {most:,}."
            )


def coefficients(
    model: dimod.BinaryQuadraticModel,
) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.float64]]:
    """Rows, columns and values of the model's upper-triangular matrix, without its zeros."""
    vectors = model.to_numpy_vectors(list(model.variables))
    linear, (first, second, quadratic) = vectors[0], vectors[1]
    diagonal = np.arange(len(linear))
    rows = np.concatenate([diagonal, np.minimum(first, second)]).astype(np.intp)
    columns = np.concatenate([diagonal, np.maximum(first, second)]).astype(np.intp)
    values = np.concatenate([linear, quadratic])
    return rows[values != 0], columns[values != 0], values[values != 0]


def _coefficient_range(model: dimod.BinaryQuadraticModel) -> tuple[float, float]:
    values = coefficients(model)[2]
    return (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)


def _by_enumeration(model: dimod.BinaryQuadraticModel, instance: Instance) -> tuple[float, Bits, Bits | None]:
    """The least energy, a true answer that has it, and a false one if there is any."""
    energies = _all_energies(model)
    optima = np.unique(np.flatnonzero(energies == energies.min()) % 2**instance.bit_count)
    optima = optima[:1] if instance.conflicts is None else optima  # a cut may have millions, all true
    chosen = (optima[:, None] >> np.arange(instance.bit_count) & 1).astype(np.int8)
    allowed = instance.allows(chosen)
    return float(energies.min()), chosen[allowed][0], None if allowed.all() else chosen[~allowed][0]


def _all_energies(model: dimod.BinaryQuadraticModel) -> NDArray[np.float64]:
    """The energy of every state, variable v being bit v of the index. Exact: the coefficients are whole."""
    rows, columns, values = coefficients(model)
    matrix = np.zeros((model.num_variables, model.num_variables))
    matrix[rows, columns] = values
    energies = np.array([float(model.offset)])
    for v in range(model.num_variables):
        cost = matrix[v, v : v + 1]
        for u in range(v):
            cost = np.concatenate([cost, cost + matrix[u, v]])
        energies = np.concatenate([energies, energies + cost])
    return energies


def _by_scoring(
    model: dimod.BinaryQuadraticModel, instance: Instance, formulation: Formulation, best: Bits
) -> tuple[float, Bits | None]:
    """The energy of a true answer, and a false one next to it if the model scores that the same."""

    def energy(chosen: Bits) -> float:
        bits = formulation.complete(instance.graph, instance.k, chosen)
        return float(model.energy((bits[None, :], list(model.variables))))

    rival = instance.with_one_clash(best)
    return energy(best), rival if rival is not None and energy(rival) == energy(best) else None

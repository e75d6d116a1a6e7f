"""The minimum-gap study: Δ_min over small random graphs, sampled or weighted exactly.

Past the exact engine a gap is estimated, and a mean carries the mean of its graphs' error bars. An estimate
that is withheld counts as `too_large`.
"""

import math
import time
from functools import lru_cache
from typing import Any

import networkx as nx
import numpy as np

from mkcs_core import limits
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_from_name
from mkcs_core.problem import Problem
from mkcs_core.progress import silent
from mkcs_core.qubo.forms import form_named
from mkcs_core.studies.experiments.ensembles import class_graph, class_name, class_probabilities
from mkcs_core.studies.grid import Cell, StudyGrid
from mkcs_core.studies.study import Finished, Study
from mkcs_core.studies.tasks import Measurement, Task, Trial

WITH_A_GAP = ("solved", "unconverged", "estimated")
_QUANTILES = {"min": 0.0, "q1": 0.25, "median": 0.5, "q3": 0.75, "max": 1.0}


def _trials(grid: StudyGrid, cell: Cell) -> list[Trial]:
    # With one colour, c2 may multiply nothing but a constant.
    vertex = form_named(cell.form).vertex
    c2 = cell.c2 if cell.k > 1 or vertex.bit or vertex.has_slack else None
    most = limits.MAX_GAP_STUDY_QUBITS

    def task(graph_class: str) -> Task:
        if (qubits := max(_component_qubits(graph_class, cell.k, cell.form))) > most:
            raise TooLargeError(
                f"With k = {cell.k} and n = {cell.n}, the {form_named(cell.form).title} has {qubits} or more "
                f"connected qubits; a study takes at most {most}."
            )
        return Task("gap", graph_class, cell.k, cell.form, cell.c1, c2, grid.schedule)

    if grid.exact:
        return [
            Trial(name, task(name), probability)
            for name, probability in class_probabilities(cell.n, cell.p).items()
        ]
    return [Trial(name, task(_class_of(name))) for name in grid.graph_names(cell)]


@lru_cache(maxsize=4096)
def _class_of(name: str) -> str:
    return class_name(graph_from_name(name))


@lru_cache(maxsize=4096)
def _component_qubits(graph_class: str, k: int, form: str) -> list[int]:
    graph = class_graph(graph_class).to_networkx()
    parts = (Graph.from_networkx(graph.subgraph(part)) for part in nx.connected_components(graph))
    return [form_named(form).variable_count(part, k) for part in parts]


def _seconds(task: Task) -> float:
    """Fitted to the stored runs. More colours bring more ground levels, and so more work a qubit."""
    sizes = _component_qubits(task.graph, task.k, task.form)
    if max(sizes) > limits.MAX_COMPONENT_QUBITS:
        return limits.GAP_STUDY_ESTIMATE_SECONDS
    return 0.02 + sum(2.0 ** (qubits - (16 if task.k == 1 else 13)) for qubits in sizes)


def _measure(task: Task) -> Measurement:
    from mkcs_core.annealing.anneal import DEFAULT_EPSILON, Anneal
    from mkcs_core.annealing.dmrg.solve import estimated_gap
    from mkcs_core.annealing.spectrum import minimum_gap

    problem = Problem(class_graph(task.graph), task.k, task.form, c1=task.c1 or 1, c2=task.c2 or 1)
    try:
        anneal = Anneal.of(problem, str(task.schedule), DEFAULT_EPSILON, None)
        if anneal.most_qubits <= limits.MAX_COMPONENT_QUBITS:
            gap = minimum_gap(problem, str(task.schedule), method="exact")
        else:
            gap = estimated_gap(anneal, limits.GAP_STUDY_ESTIMATE_SECONDS, silent, time.process_time)
    except TooLargeError:  # too many ground levels, which the plan cannot foresee
        return {"outcome": "too_large", "qubits": problem.variable_count}
    if gap.estimated and gap.value is None:
        return {"outcome": "too_large", "qubits": problem.variable_count}
    sizes = {"qubits": problem.variable_count, "gap_level": gap.level}
    if gap.value is None or gap.s_star is None:
        return {"outcome": "no_gap"} | sizes
    found = sizes | {"min_gap": round(abs(gap.value), 6), "s_star": round(gap.s_star, 4)}
    if gap.estimated:
        return {"outcome": "estimated"} | found | {"min_gap_error": round(gap.error, 6)}
    return {"outcome": "solved" if gap.converged else "unconverged"} | found


def _summarize(grid: StudyGrid, finished: Finished) -> dict[str, Any]:
    """`std` estimates the spread of a sampled ensemble, and is the spread of an exact one.

    `mean_error` is the mean of the estimates' error bars, since their errors tend to have one sign.
    """
    solved = [(m["min_gap"], trial.weight) for trial, m in finished if m["outcome"] in WITH_A_GAP]
    counts = {
        name: sum(m["outcome"] == name for _, m in finished)
        for name in ("estimated", "unconverged", "no_gap", "too_large")
    }
    if not solved:
        return counts | dict.fromkeys(["mean", "mean_error", "std", *_QUANTILES])
    gaps, weights = np.array(solved).T
    mean = float(np.average(gaps, weights=weights))
    errors = [m.get("min_gap_error", 0) for _, m in finished if m["outcome"] in WITH_A_GAP]
    means = {"mean": mean, "mean_error": float(np.average(errors, weights=weights))}
    spread = math.sqrt(np.average((gaps - mean) ** 2, weights=weights))
    levels = list(_QUANTILES.values())
    std: float | None
    if grid.exact:
        std, quantiles = spread, np.quantile(gaps, levels, weights=weights, method="inverted_cdf")
    else:
        std = spread * math.sqrt(len(gaps) / (len(gaps) - 1)) if len(gaps) > 1 else None
        quantiles = np.quantile(gaps, levels)
    return counts | means | {"std": std} | dict(zip(_QUANTILES, quantiles.tolist(), strict=True))


_SOLVED = ("qubits", "gap_level", "min_gap", "s_star")
GAP_STUDY = Study(
    dict.fromkeys(WITH_A_GAP, _SOLVED)
    | {"estimated": (*_SOLVED, "min_gap_error"), "no_gap": ("qubits", "gap_level"), "too_large": ("qubits",)},
    _trials,
    _seconds,
    _measure,
    _summarize,
    seeded=False,
)

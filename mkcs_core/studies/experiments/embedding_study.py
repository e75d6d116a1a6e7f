"""The embedding study: the qubits that minorminer needs, with its default settings.

Means are over the runs that embedded. The others are `cannot_fit` (proved), `gave_up` or `timed_out`. The
last is our limit and not the chip's, so no claim rests on it. A run under a shorter limit than the grid's
stands in until its task is run.
"""

import math
import statistics
from collections import Counter
from functools import lru_cache
from typing import Any

import networkx as nx

from mkcs_core.hardware.bounds import why_too_large
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.working_graph import WorkingGraph, working_graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.studies.experiments.cpu_limit import within_cpu_limit
from mkcs_core.studies.grid import Cell, StudyGrid
from mkcs_core.studies.study import Finished, Study
from mkcs_core.studies.tasks import Measurement, Task, Trial

# The ways to end without an embedding: too large for the chip, minorminer's own retreat, the time limit.
FAILURES = ("cannot_fit", "gave_up", "timed_out")
# The (k, p) of the paper's Figures 5 to 12.
PAPER_PANELS = ((1, 0.25), (1, 0.75), (2, 0.5), (5, 0.25))


def expected_size(task: Task) -> tuple[float, float]:
    """The expected variables and couplers of a task's QUBO, without making its graph."""
    _, vertices, p, _ = task.graph.split(":")
    n, k = int(vertices), task.k
    edges = math.comb(n, 2) * float(p)
    edge, vertex = form_named(task.form).edge, form_named(task.form).vertex
    variables = (n + edges * edge.has_slack) * k + n * vertex.has_slack
    return variables, edge.coupler_count(2) * edges * k + n * vertex.coupler_count(k)


def embedding_seconds(task: Task) -> float:
    """A power law in the number of couplers, fitted to the stored runs."""
    (variables, couplers), chip = expected_size(task), CHIPS[str(task.topology)]
    slacks = variables - int(task.graph.split(":")[1]) * task.k
    if slacks + 2 * (couplers - slacks) / (chip.degree - 2) > 1.2 * chip.qubits:
        return 0.1  # refused without a search
    sparse = form_named(task.form).edge.has_slack
    seconds = 0.03 + (couplers / (200 * task.k**0.4 if sparse else 260 * task.k**0.1)) ** 2
    if couplers * task.k**0.4 > 0.75 * chip.qubits:
        seconds *= 8  # likely to fail, which minorminer admits only after ten tries
    return min(seconds, task.time_limit or seconds)


def _trials(grid: StudyGrid, cell: Cell) -> list[Trial]:
    return [
        Trial(
            name,
            Task(
                "embedding",
                name,
                cell.k,
                cell.form,
                topology=cell.topology,
                run=run,
                time_limit=grid.time_limit,
            ),
        )
        for run in range(grid.runs)
        for name in grid.graph_names(cell)
    ]


def find_embedding(
    problem: Problem, chip: WorkingGraph, seed: int, time_limit: float, **options: int
) -> Embedding:
    """One run of minorminer. Without `options` it has its defaults, as in the paper.

    Unlike `embed`, it stays in this process, where its limit can be counted in processor time.
    """
    import minorminer

    if why_too_large(problem, chip):
        return Embedding(chip, "minorminer", "cannot_fit")
    source, target = nx.empty_graph(problem.variable_count), _as_networkx(chip)
    source.add_edges_from(interactions_of(problem).pairs.tolist())
    found, stopped = within_cpu_limit(
        lambda seconds: minorminer.find_embedding(
            source, target, random_seed=seed, timeout=seconds, **options
        ),
        time_limit,
    )
    if not found:
        return Embedding(chip, "minorminer", "timed_out" if stopped else "gave_up")
    chains = tuple(tuple(sorted(found[variable])) for variable in source)
    return Embedding(chip, "minorminer", "found", chains, repeatable=not stopped)


@lru_cache(maxsize=4)
def _as_networkx(chip: WorkingGraph) -> nx.Graph:
    return chip.to_networkx()


def _measure(task: Task) -> Measurement:
    problem, chip = Problem(task.graph, task.k, task.form), working_graph(str(task.topology))
    embedding = find_embedding(problem, chip, task.seed, task.time_limit or math.inf)
    if not embedding.found:
        return {"outcome": embedding.status, "variables": problem.variable_count}
    sizes = {
        "variables": problem.variable_count,
        "qubits": embedding.qubits,
        "max_chain": embedding.max_chain,
    }
    return {"outcome": "embedded"} | sizes


def _summarize(grid: StudyGrid, finished: Finished) -> dict[str, Any]:
    outcomes = Counter(measurement["outcome"] for _, measurement in finished)
    embedded = [measurement for _, measurement in finished if measurement["outcome"] == "embedded"]
    qubits = [measurement["qubits"] for measurement in embedded]
    return {
        "embedded": len(embedded),
        "failed": len(finished) - len(embedded),
        **{failure: outcomes[failure] for failure in FAILURES},
        "mean": statistics.fmean(qubits) if qubits else None,
        "std": statistics.stdev(qubits) if len(qubits) > 1 else None,
        "mean_max_chain": statistics.fmean(m["max_chain"] for m in embedded) if embedded else None,
    }


def _emphasis(cell: Cell) -> float:
    """The paper's own panels, and above all the point whose qubit counts it quotes."""
    if (cell.k, cell.p, cell.n, cell.form) == (1, 0.75, 50, "nonlinear"):
        return 50
    return 10 if (cell.k, cell.p) in PAPER_PANELS else 1


EMBEDDING_STUDY = Study(
    {"embedded": ("variables", "qubits", "max_chain")} | dict.fromkeys(FAILURES, ("variables",)),
    _trials,
    embedding_seconds,
    _measure,
    _summarize,
    _emphasis,
    derived=lambda task, measurement: {"time_limit": task.time_limit},
)

"""The time-to-solution study: how soon a sampler reaches the proved optimum.

Beside that stands the rule of the authors' scripts, which count the reads at the lowest energy seen.

They also set the chain strength to the largest QUBO coefficient, so the emulated annealer takes a second run
for `authors_hits`. The other samplers count the same reads again.

Each graph is embedded once for all penalties: minorminer stops at its first valid embedding, and our
refinement shortens the chains. That is about ten times as fast as its defaults, and on large problems takes
up to a third more qubits. A graph with no embedding or no proved optimum counts as `failed`.

A cell's `tts_us` is the median over its graphs. If half or more never hit the optimum it is null, and
`tts_above_us` is a lower bound, from the top of the Wilson interval.
"""

import math
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import lru_cache, partial
from statistics import fmean, median
from typing import TYPE_CHECKING, Any

from mkcs_core import limits
from mkcs_core.errors import TooLargeError
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.working_graph import WorkingGraph, working_graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.penalties.guarantee import guarantee
from mkcs_core.sampling.samplers import SAMPLERS, Controls
from mkcs_core.sampling.statistics import Share, time_to_solution
from mkcs_core.studies.experiments.cpu_limit import within_cpu_limit
from mkcs_core.studies.experiments.embedding_study import (
    FAILURES,
    embedding_seconds,
    expected_size,
    find_embedding,
)
from mkcs_core.studies.grid import Cell, StudyGrid
from mkcs_core.studies.study import Finished, Study
from mkcs_core.studies.tasks import Measurement, Task, Trial

if TYPE_CHECKING:
    from mkcs_core.sampling.optimum import Optimum

_REFINING_MOVES_PER_QUBIT = 2_000
_MOST_REFINING_MOVES = 1_000_000
_TIME_COLUMNS = ("tts_us", "tts_above_us", "authors_tts_us")


def median_tts(measurements: Sequence[Measurement], reads: int, hits: str = "hits") -> tuple[float, bool]:
    """The median time to solution in µs, and whether it is known or only a lower bound.

    A run with no hit counts at the time that the top of its Wilson interval gives.
    """
    known = [time_to_solution(m[hits] / reads, m["t_run_us"]) for m in measurements]
    at_least = [
        time_to_solution(Share(0, reads).high, m["t_run_us"]) if tts is None else tts
        for tts, m in zip(known, measurements, strict=True)
    ]
    # One hit gives a longer time than that bound, so a median is known wherever most runs had a hit.
    with_misses_last = median(math.inf if tts is None else tts for tts in known)
    if math.isfinite(with_misses_last):
        return with_misses_last, True
    return median(tts or 0.0 for tts in at_least), False


def _trials(grid: StudyGrid, cell: Cell) -> list[Trial]:
    task = Task("tts", "", cell.k, cell.form, cell.c1, cell.c2, topology=cell.topology, sampler=grid.sampler)
    task = replace(task, reads=grid.reads, time_limit=grid.time_limit)
    return [Trial(name, replace(task, graph=name)) for name in grid.graph_names(cell)]


def _seconds(task: Task) -> float:
    sampler, (variables, couplers) = SAMPLERS[str(task.sampler)], expected_size(task)
    spins = variables + (couplers / (14 if task.topology == "chimera" else 30)) ** 1.4 * sampler.on_chip
    runs = 2 if task.sampler == "emulated" else 1
    sampling = runs * (task.reads or 0) * sampler.sweeps * spins * sampler.step_ns * 1e-9
    # A first embedding takes about a fifth of a whole search, and two penalties share it.
    return 0.05 + sampling + (0.1 + embedding_seconds(task) / 10 if sampler.on_chip else 0)


@lru_cache(maxsize=256)
def _optimum(problem: Problem, time_limit: float) -> "Optimum":
    from mkcs_core.exact.solve import solve
    from mkcs_core.qubo.penalties.verdict import judge
    from mkcs_core.sampling.optimum import Optimum

    def search(seconds: float) -> Optimum:
        if guarantee(problem) == "none":
            return Optimum.of(judge(problem, time_limit=seconds))
        found = solve(problem.graph, problem.k, time_limit=seconds)
        return Optimum.guaranteed(problem, found.alpha, found.proved)

    return within_cpu_limit(search, time_limit)[0]


def _measure(task: Task) -> Measurement:
    from mkcs_core.qubo.model import build_qubo
    from mkcs_core.sampling.on_chip import largest_coefficient
    from mkcs_core.sampling.optimum import Optimum
    from mkcs_core.sampling.sample import sample

    problem = Problem(task.graph, task.k, task.form, c1=task.c1 or 1, c2=task.c2 or 1)
    sampler, time_limit = str(task.sampler), task.time_limit or math.inf
    with ExitStack() as stack:
        embedding, device = _on_chip(task, stack)
        if embedding and not embedding.found:
            return {"outcome": embedding.status}
        if guarantee(problem) == "none":
            optimum = _optimum(problem, time_limit)
        else:  # α_k decides the optimum, so all forms and penalties share one search
            shared = _optimum(Problem(problem.graph, task.k), time_limit)
            optimum = Optimum.guaranteed(problem, shared.alpha, shared.alpha_proved)
        if not (optimum.proved and optimum.alpha_proved):
            return {"outcome": "unproved"}
        options: dict[str, Any] = {
            "reads": task.reads or 1,
            "seed": task.seed,
            "embedding": embedding,
            "optimum": optimum,
        }
        take = partial(sample, problem, sampler, device=device, **options)
        try:
            run = theirs = take()
            if sampler == "emulated":  # the others have no chains, or would spend their quota twice
                strength = min(largest_coefficient(build_qubo(problem)), limits.MAX_CHAIN_STRENGTH)
                theirs = take(controls=Controls(chain_strength=strength))
        except TooLargeError:
            return {"outcome": "too_large"}
    their_energies = theirs.scores.energies
    return {
        "outcome": "sampled",
        "alpha": optimum.alpha,
        "qubits": embedding.qubits if embedding else problem.variable_count,
        "hits": run.ground.hits,
        "feasible": run.feasible.hits,
        "optimal_after_repair": run.optimal_after_repair.hits,
        "t_run_us": round(run.t_run_us, 3),
        "authors_hits": int((their_energies == their_energies.min()).sum()),
    }


def _on_chip(task: Task, stack: ExitStack) -> tuple[Embedding | None, Any]:
    """The task's embedding if its sampler needs one, and the open QPU if it uses one."""
    if task.topology is None:
        return None, None
    chip, device = working_graph(task.topology), None
    if task.sampler == "qpu":
        from mkcs_core.sampling.qpu.device import open_qpu, working_graph_of

        device = stack.enter_context(open_qpu(task.topology))
        chip = working_graph_of(device)
    problem = Problem(task.graph, task.k, task.form)
    return _quick_embedding(problem, chip, task.seed, task.time_limit or math.inf), device


@lru_cache(maxsize=64)
def _quick_embedding(problem: Problem, chip: WorkingGraph, seed: int, time_limit: float) -> Embedding:
    """minorminer's first valid embedding, with our shortening of its chains, which is far quicker."""
    from mkcs_core.hardware.refine import refine

    draft = find_embedding(problem, chip, seed, time_limit, chainlength_patience=0)
    if not draft.found:
        return draft
    moves = min(_REFINING_MOVES_PER_QUBIT * draft.qubits, _MOST_REFINING_MOVES)
    source = interactions_of(problem)
    chains, _ = refine(
        source, draft.chains, chip, moves=moves, seed=seed, deadline=math.inf, tick=lambda: None
    )
    return replace(draft, chains=chains)


def _times(task: Task, measurement: Measurement) -> dict[str, float | None]:
    if measurement["outcome"] != "sampled":
        return dict.fromkeys(_TIME_COLUMNS)
    return _median_times([measurement], task.reads or 1)


def _median_times(sampled: Sequence[Measurement], reads: int) -> dict[str, float | None]:
    tts, known = median_tts(sampled, reads)
    recorded = all("authors_hits" in measurement for measurement in sampled)
    by_authors = median_tts(sampled, reads, "authors_hits")[0] if recorded else None
    return dict(zip(_TIME_COLUMNS, (tts if known else None, None if known else tts, by_authors), strict=True))


def _summarize(grid: StudyGrid, finished: Finished) -> dict[str, Any]:
    sampled = [measurement for _, measurement in finished if measurement["outcome"] == "sampled"]
    shares = {"p_ground": "hits", "p_feasible": "feasible", "p_optimal_after_repair": "optimal_after_repair"}
    counts = {"failed": len(finished) - len(sampled), "missed": sum(not m["hits"] for m in sampled)}
    label = {"simulated": grid.sampler != "qpu"}
    if not sampled:
        return counts | dict.fromkeys([*shares, *_TIME_COLUMNS]) | label
    means = {name: fmean(m[count] for m in sampled) / grid.reads for name, count in shares.items()}
    return counts | means | _median_times(sampled, grid.reads) | label


TTS_STUDY = Study(
    {"sampled": ("alpha", "qubits", "hits", "feasible", "optimal_after_repair", "t_run_us")}
    | dict.fromkeys((*FAILURES, "unproved", "too_large"), ()),
    _trials,
    _seconds,
    _measure,
    _summarize,
    lambda cell: 4 if cell.n <= 25 else 1,  # larger graphs mostly give one more bound
    derived=_times,
    optional=("authors_hits",),
)

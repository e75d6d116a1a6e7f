"""The emulated annealer against neal on the same embedded model, and what the Sampling page waits for.

Run from the project's root: python -m benchmarks.emulator
"""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from neal import SimulatedAnnealingSampler

from mkcs_app.pages.sampling.work import take_runs
from mkcs_app.shell.settings.shared import GRAPH
from mkcs_core import Controls, Problem, build_qubo, embed, sample
from mkcs_core.cores import core_count
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.sampling.emulator.reads import freeze_out_beta
from mkcs_core.sampling.on_chip import program
from mkcs_core.sampling.samplers import DEFAULT_READS, SAMPLERS
from mkcs_core.sampling.series import SERIES, Plan

CASES = (
    ("gnp:14:0.5:2", 2, "linear", "pegasus", "minorminer"),
    ("gnp:50:0.75:1", 1, "nonlinear", "pegasus", "clique"),
    ("gnp:50:0.75:1", 1, "nonlinear", "chimera", "clique"),
)
# neal's time is proportional to its reads, so a part of them is enough.
NEAL_READS = 100


def timed(work: Callable[[], object], repeats: int = 3) -> tuple[float, float]:
    """The least processor time, over all threads, and the least time on the clock."""
    times = []
    for _ in range(repeats):
        processor, clock = time.process_time(), time.perf_counter()
        work()
        times.append((time.process_time() - processor, time.perf_counter() - clock))
    return min(first for first, _ in times), min(second for _, second in times)


def against_neal(graph: str, k: int, form: str, topology: str, method: str) -> None:
    """Ours is all of `sample`, with chain flips, noise, votes and scores. neal only sweeps single qubits."""
    problem = Problem(graph, k, form)
    embedding = embed(problem, topology, method=method)
    optimum = sample(problem, "emulated", reads=1, embedding=embedding).optimum
    ising = build_qubo(problem).relabel_variables_as_integers()[0].spin
    model = program(ising, embedding, Controls(), CHIPS[topology]).ising

    def compare(sweeps: int) -> None:
        betas = freeze_out_beta(embedding, Controls()) * np.arange(1, sweeps + 1) / sweeps
        options = {"num_reads": NEAL_READS, "beta_schedule_type": "custom", "beta_schedule": betas}
        neal = timed(lambda: SimulatedAnnealingSampler().sample(model, **options))[0]
        neal *= DEFAULT_READS / NEAL_READS
        processor, clock = timed(
            lambda: sample(problem, "emulated", sweeps=sweeps, embedding=embedding, optimum=optimum)
        )
        print(
            f"{graph}, k = {k}, {form}, {topology}, {embedding.qubits} qubits, {sweeps:,} sweeps: "
            f"neal {neal:.2f} s, ours {processor:.3f} s, {neal / processor:.0f}× for each core; "
            f"{neal / clock:.0f}× on {core_count()} cores"
        )

    compare(SAMPLERS["emulated"].sweeps)
    compare(1_000)


def on_the_page() -> None:
    plan = Plan(Problem(GRAPH.default), "emulated")
    embeddings = ((plan.problem.form, embed(plan.problem, "chimera")),)
    optimum = sample(plan.problem, "emulated", embedding=embeddings[0][1]).optimum
    views: dict[str, tuple[Plan, ...]] = {"a dial": (replace(plan, controls=Controls(noise=2)),)}
    views |= {f"the {name} sweep": tuple(SERIES[name].plans(plan).values()) for name in ("penalty", "chain")}
    for name, plans in views.items():
        known = optimum if plans[0].problem == plan.problem else None
        clock = timed(lambda: take_runs(plans, embeddings, known))[1]  # noqa: B023
        print(f"The default problem, {name}: {1000 * clock:.0f} ms in the worker")


if __name__ == "__main__":
    for case in CASES:
        against_neal(*case)
    on_the_page()

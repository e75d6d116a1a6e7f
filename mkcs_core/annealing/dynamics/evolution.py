"""Closed-system anneals: how the chance of success grows with the anneal time."""

import time
from collections.abc import Callable, Sequence
from math import ceil, inf

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.anneal import DEFAULT_EPSILON, Anneal
from mkcs_core.annealing.components import Component
from mkcs_core.annealing.dynamics.estimate import estimate_seconds, estimated_anneals
from mkcs_core.annealing.dynamics.populations import LevelMeter, PopulationTable
from mkcs_core.annealing.dynamics.propagation import TIMES_PER_RUN, Propagation, first_steps
from mkcs_core.annealing.dynamics.result import RECORDED_INTERVALS, SUCCESS_TOLERANCE, Evolution
from mkcs_core.annealing.eigensolver.cost import check_cost
from mkcs_core.annealing.schedules.curves import DEFAULT_SCHEDULE, Schedule
from mkcs_core.annealing.spectrum import SPECTRUM_METHODS
from mkcs_core.arrays import Floats
from mkcs_core.checks import check_choice, check_time_limit, check_type, is_number, shown
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent
from mkcs_core.progress_bar import reporting
from mkcs_core.threads import single_threaded_blas
from mkcs_core.wording import duration

_MOST_DOUBLINGS = 6


def evolve(
    problem: Problem,
    time_ns: float,
    schedule: Schedule | str = DEFAULT_SCHEDULE,
    *,
    populations: bool = False,
    epsilon: float = DEFAULT_EPSILON,
    chip: str | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    progress: Progress | bool = True,
) -> Evolution:
    """Simulate an anneal from the uniform superposition, with no noise and no heat.

    Parameters
    ----------
    problem : Problem
        The graph, the number of colours, the form and the penalties.
    time_ns : float
        The length of the anneal in nanoseconds.
    schedule : Schedule or str
        "2000q", "advantage", "advantage2", "linear", or a result of `read_schedule`.
    populations : bool
        Whether to record how the state spreads over the levels on the way.
    epsilon : float
        Levels that end within this many GHz of the lowest count as ground.
    chip : {"chimera", "pegasus", "zephyr"}, optional
        Scale the problem into this chip's ranges of h and J, as a QPU does.
    method : {"auto", "exact", "approximate"}
        "exact" gives success to 0.001, and "approximate" an estimate with an error bar. "auto" is exact
        for up to 22 connected qubits.
    time_limit : float, optional
        For how many seconds an estimate may sharpen.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.

    Returns
    -------
    Evolution
        Its `success` is the final probability of the QUBO's exact optima. An estimate that is below 1%
        or too uncertain gives None, and a `reason`.

    Raises
    ------
    InputError
        If an argument is not valid.
    TooLargeError
        At once, if the problem cannot fit the method or the simulation would take too long.

    Examples
    --------
    >>> from mkcs_core import Problem, evolve
    >>> round(evolve(Problem("path:3", k=1), time_ns=1).success, 2)
    0.64
    """
    check_type("populations", populations, int | np.bool_, "True or False")
    with reporting(progress, "Anneal") as report:
        return evolve_many(
            problem,
            (time_ns,),
            schedule,
            populations=populations,
            epsilon=epsilon,
            chip=chip,
            method=method,
            time_limit=time_limit,
            progress=report,
        )[0]


def evolve_many(
    problem: Problem,
    times_ns: Sequence[float],
    schedule: Schedule | str = DEFAULT_SCHEDULE,
    *,
    populations: bool = False,
    epsilon: float = DEFAULT_EPSILON,
    chip: str | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    progress: Progress = silent,
) -> tuple[Evolution, ...]:
    """`evolve` for several times, shortest first. Eight cost no more than the longest of them."""
    check_choice("The method", method, SPECTRUM_METHODS)
    if time_limit is not None:
        check_time_limit(time_limit)
    started, anneal = time.perf_counter(), Anneal.of(problem, schedule, epsilon, chip)
    expected = dynamics_seconds(anneal, times_ns, populations, method)
    if expected > limits.MAX_SPECTRUM_SECONDS:
        raise TooLargeError(
            f"An anneal of {max(times_ns):,g} ns would take about {duration(expected)} to simulate; "
            f"the limit is {duration(limits.MAX_SPECTRUM_SECONDS)}. "
            "Choose a shorter time or smaller penalties."
        )
    if _is_estimated(anneal, method):
        return estimated_anneals(
            anneal, np.concatenate(_batches(times_ns)), populations, time_limit, progress
        )
    s, results, worked = np.linspace(0, 1, RECORDED_INTERVALS + 1), [], 0.0

    def advance(seconds: float) -> None:
        nonlocal worked
        worked += seconds
        progress(min(worked / expected, 0.99), "Integrating the Schrödinger equation")

    with single_threaded_blas():
        progress(0.0, "Finding the levels that the anneal can reach")
        table = PopulationTable(anneal, s) if populations else None
        for times in _batches(times_ns):
            success, error = np.ones(len(times)), np.zeros(len(times))
            for index, component in enumerate(anneal.components):
                own, change = _converge(
                    anneal, component, times, table.meters[index] if table else None, advance
                )
                success *= own ** len(component.copies)
                error += change * len(component.copies)
            shares = table.shares(len(times)) if table else [None] * len(times)
            seconds = time.perf_counter() - started
            for time_ns, probability, doubt, share in zip(
                times.tolist(), success.tolist(), error.tolist(), shares, strict=True
            ):
                results.append(
                    Evolution(time_ns, min(probability, 1.0), doubt, s if table else None, share, seconds)
                )
            progress(min(worked / expected, 0.99), "Integrating the Schrödinger equation", tuple(results))
    return tuple(results)


def dynamics_seconds(
    anneal: Anneal, times_ns: Sequence[float], populations: bool, method: str = "auto"
) -> float:
    """Roughly the time that `evolve_many` takes, or the least that it takes to estimate."""
    if _is_estimated(anneal, method):
        return estimate_seconds(anneal, np.concatenate(_batches(times_ns)))
    anneal.check_listable()
    seconds = 0.01
    if populations:
        seconds += check_cost(anneal, anneal.symmetric_ground_count + 3).seconds
    for times in _batches(times_ns):
        for component in anneal.components:
            steps = _first_steps(anneal, component, times, populations)
            # Two runs always, and now and then a third.
            seconds += 1.5 * sum(_run(anneal, component, times, steps * more).seconds for more in (1, 2))
    return seconds


def _is_estimated(anneal: Anneal, method: str) -> bool:
    most_exact = {"exact": inf, "auto": limits.MAX_COMPONENT_QUBITS, "approximate": 0}[method]
    return anneal.most_qubits > most_exact


def _batches(times_ns: Sequence[float]) -> list[Floats]:
    for time_ns in times_ns:
        if not (is_number(time_ns) and 0 < time_ns <= limits.MAX_ANNEAL_NS):
            raise InputError(
                f"The anneal time must be above 0 and at most {limits.MAX_ANNEAL_NS:,.0f} ns, "
                f"not {shown(time_ns)}."
            )
    times = np.sort(np.array(times_ns, dtype=float))
    return [times[max(end - TIMES_PER_RUN, 0) : end] for end in range(len(times), 0, -TIMES_PER_RUN)][::-1]


def _first_steps(anneal: Anneal, component: Component, times: Floats, recorded: bool) -> int:
    steps = first_steps(anneal, component, times)
    return RECORDED_INTERVALS * ceil(steps / RECORDED_INTERVALS) if recorded else steps


def _run(anneal: Anneal, component: Component, times: Floats, steps: int) -> Propagation:
    return Propagation(
        anneal,
        component.qubits,
        component.symmetric_sector.rows,
        float(component.energies.max()),
        times,
        steps,
    )


def _converge(
    anneal: Anneal,
    component: Component,
    times: Floats,
    meter: LevelMeter | None,
    advance: Callable[[float], None],
) -> tuple[Floats, Floats]:
    """One component's success for each time, halving the step until it settles, and its last change."""
    sector, steps = component.symmetric_sector, _first_steps(anneal, component, times, meter is not None)
    optimal = sector.energies == 0
    allowed = SUCCESS_TOLERANCE / 2 / sum(len(part.copies) for part in anneal.components)
    success = np.full(len(times), np.inf)
    for doubling in range(_MOST_DOUBLINGS + 1):
        run = _run(anneal, component, times, steps)
        for step, state in enumerate(run.states(sector)):
            if meter and doubling and step % (steps // RECORDED_INTERVALS) == 0:
                meter.record(step * RECORDED_INTERVALS // steps, state)
            if step % (steps // 20) == 0:
                advance(run.seconds / 20)
        probabilities = sector.sizes[:, None] * np.abs(state) ** 2
        previous, success = success, probabilities[optimal].sum(axis=0) / probabilities.sum(axis=0)
        change, steps = np.abs(success - previous), 2 * steps
        if change.max() <= allowed or (doubling and 2 * run.seconds > limits.MAX_SPECTRUM_SECONDS):
            break
    return success, change

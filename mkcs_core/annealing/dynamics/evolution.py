"""`evolve`, and closed-system anneals: how the chance of success grows with the anneal time."""

import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import ceil, inf
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.anneal import DEFAULT_EPSILON, Anneal, Hamiltonian, QubitGroup
from mkcs_core.annealing.dynamics.estimate import estimate_seconds, estimated_anneals
from mkcs_core.annealing.dynamics.populations import LevelMeter, PopulationTable
from mkcs_core.annealing.dynamics.propagation import TIMES_PER_RUN, Propagation, first_steps
from mkcs_core.annealing.dynamics.result import RECORDED_INTERVALS, SUCCESS_TOLERANCE, Evolution
from mkcs_core.annealing.eigensolver.cost import check_cost
from mkcs_core.annealing.heat.anneal_with_heat import anneal_with_heat
from mkcs_core.annealing.heat.master_equation import DEFAULT_BATH_COUPLING, Bath
from mkcs_core.annealing.schedules.curves import DEFAULT_SCHEDULE, PacedSchedule, Schedule, as_schedule
from mkcs_core.annealing.schedules.points import AnnealSchedule, as_anneal_schedule
from mkcs_core.annealing.spectrum import SPECTRUM_METHODS
from mkcs_core.annealing.spin_model import SpinModel
from mkcs_core.arrays import Floats
from mkcs_core.checks import check_choice, check_range, check_time_limit, check_type, is_number, shown
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.problem import Problem, check_problem
from mkcs_core.progress import Progress, silent
from mkcs_core.progress_bar import reporting
from mkcs_core.threads import single_threaded_blas
from mkcs_core.wording import duration

if TYPE_CHECKING:
    import dimod

_MOST_DOUBLINGS = 6


def evolve(
    problem: "Problem | dimod.BinaryQuadraticModel",
    time_ns: float | None = None,
    schedule: Schedule | str = DEFAULT_SCHEDULE,
    *,
    populations: bool = False,
    epsilon: float = DEFAULT_EPSILON,
    chip: str | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    progress: Progress | bool = True,
    anneal_schedule: Any = None,
    temperature_mk: float | None = None,
    bath_coupling: float | None = None,
    initial_state: Any = None,
) -> Evolution:
    """Simulate an anneal: an ideal one from the uniform superposition, or with a temperature one with heat.

    Parameters
    ----------
    problem : Problem or dimod.BinaryQuadraticModel
        The graph, the number of colours, the form and the penalties; or a small model, spin or binary.
    time_ns : float, optional
        The length of a plain anneal in nanoseconds. Give either this or `anneal_schedule`.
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
        for up to 22 connected qubits. With heat, "exact" leaves out no level, and takes up to 10.
    time_limit : float, optional
        For how many seconds an estimate may sharpen.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.
    anneal_schedule : list of (float, float), optional
        Ocean's points (time in µs, s), for a pause, a quench or a reverse anneal. With heat, a further call
        that changes only this or `time_ns` reuses the levels.
    temperature_mk : float, optional
        The temperature of a bath on every qubit, such as 15.4. It takes up to 16 connected qubits.
    bath_coupling : float, optional
        How strongly the bath acts. The default, 0.1, fits one recording to within a factor of ten.
    initial_state : dict, optional
        Where a reverse anneal starts, which needs heat: a colouring (label → colour) or a dimod sample.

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
    >>> pause = [[0, 0], [12, 0.6], [112, 0.6], [120, 1]]
    >>> problem = Problem("path:3", k=1, c1=20)
    >>> round(evolve(problem, anneal_schedule=pause, temperature_mk=15.4, chip="chimera").success, 2)
    0.66
    """
    check_type("populations", populations, int | np.bool_, "True or False")
    source = _source_of(problem)
    points = None if anneal_schedule is None else as_anneal_schedule(anneal_schedule)
    if (time_ns is None) == (points is None):
        raise InputError("Give the anneal either a time_ns or an anneal_schedule.")
    with reporting(progress, "Anneal") as report:
        if temperature_mk is not None:
            _check_method(method, time_limit)
            if points is None:
                check_range(
                    "The anneal time", cast(float, time_ns), 0, 1000 * limits.MAX_HEAT_ANNEAL_US, " ns"
                )
            return anneal_with_heat(
                source,
                _hamiltonian(source, schedule, epsilon, chip),
                points or AnnealSchedule.plain(cast(float, time_ns) / 1000),
                Bath(temperature_mk, DEFAULT_BATH_COUPLING if bath_coupling is None else bath_coupling),
                initial_state=initial_state,
                all_levels=method == "exact",
                populations=populations,
                progress=report,
            )
        _refuse_what_needs_heat(points, bath_coupling, initial_state)
        paced = PacedSchedule(as_schedule(schedule), points.points) if points else None
        (result,) = evolve_many(
            source,
            (1000 * points.duration_us if points else cast(float, time_ns),),
            paced or schedule,
            populations=populations,
            epsilon=epsilon,
            chip=chip,
            method=method,
            time_limit=time_limit,
            progress=report,
        )
    return replace(result, s=paced.s_at(result.s)) if paced and result.s is not None else result


def _refuse_what_needs_heat(points: AnnealSchedule | None, coupling: object, state: object) -> None:
    if points and points.is_reverse:
        needy = "A reverse anneal"
    elif state is not None:
        needy = f"A start from {shown(state)}"
    elif coupling is not None:
        needy = f"The bath coupling {shown(coupling)}"
    else:
        return
    raise InputError(f"{needy} is simulated only with heat. Give a temperature, such as 15.4 mK.")


def _source_of(problem: Any) -> Problem | SpinModel:
    # Whoever holds a dimod model has imported dimod, which is slow to load.
    dimod = sys.modules.get("dimod")
    if dimod and isinstance(problem, dimod.BinaryQuadraticModel):
        return SpinModel.of(problem)
    check_problem(problem)
    return cast(Problem, problem)


def _hamiltonian(
    source: Problem | SpinModel, schedule: Schedule | str, epsilon: float, chip: str | None
) -> Hamiltonian:
    if isinstance(source, SpinModel):
        return source.hamiltonian(schedule, epsilon, chip)
    return Anneal.of(source, schedule, epsilon, chip)


def _check_method(method: str, time_limit: float | None) -> None:
    check_choice("The method", method, SPECTRUM_METHODS)
    if time_limit is not None:
        check_time_limit(time_limit)


def evolve_many(
    problem: Problem | SpinModel,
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
    _check_method(method, time_limit)
    started, anneal = time.perf_counter(), _hamiltonian(problem, schedule, epsilon, chip)
    expected = dynamics_seconds(anneal, times_ns, populations, method)
    if expected > limits.MAX_SPECTRUM_SECONDS:
        raise TooLargeError(
            f"An anneal of {max(times_ns):,g} ns would take about {duration(expected)} to simulate; "
            f"the limit is {duration(limits.MAX_SPECTRUM_SECONDS)}. "
            "Choose a shorter time or smaller penalties, or give a temperature."
        )
    if estimated := _to_estimate(anneal, method):
        return estimated_anneals(
            estimated, np.concatenate(_batches(times_ns)), populations, time_limit, progress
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
    anneal: Hamiltonian, times_ns: Sequence[float], populations: bool, method: str = "auto"
) -> float:
    """Roughly the time that `evolve_many` takes, or the least that it takes to estimate."""
    if estimated := _to_estimate(anneal, method):
        return estimate_seconds(estimated, np.concatenate(_batches(times_ns)))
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


def _to_estimate(anneal: Hamiltonian, method: str) -> Anneal | None:
    """The anneal if it is to be estimated, which only a problem's plain one can be."""
    most_exact = {"exact": inf, "auto": limits.MAX_COMPONENT_QUBITS, "approximate": 0}[method]
    if isinstance(anneal, Anneal) and not isinstance(anneal.schedule, PacedSchedule):
        return anneal if anneal.most_qubits > most_exact else None
    if method == "approximate":
        raise InputError("Without heat, a dimod model or an anneal schedule needs the method exact or auto.")
    return None


def _batches(times_ns: Sequence[float]) -> list[Floats]:
    for time_ns in times_ns:
        if not (is_number(time_ns) and 0 < time_ns <= limits.MAX_ANNEAL_NS):
            raise InputError(
                f"The anneal time must be above 0 and at most {limits.MAX_ANNEAL_NS:,.0f} ns, "
                f"not {shown(time_ns)}."
            )
    times = np.sort(np.array(times_ns, dtype=float))
    return [times[max(end - TIMES_PER_RUN, 0) : end] for end in range(len(times), 0, -TIMES_PER_RUN)][::-1]


def _first_steps(anneal: Hamiltonian, component: QubitGroup, times: Floats, recorded: bool) -> int:
    steps = first_steps(anneal, component, times)
    return RECORDED_INTERVALS * ceil(steps / RECORDED_INTERVALS) if recorded else steps


def _run(anneal: Hamiltonian, component: QubitGroup, times: Floats, steps: int) -> Propagation:
    return Propagation(
        anneal,
        component.qubits,
        component.symmetric_sector.rows,
        float(component.energies.max()),
        times,
        steps,
    )


def _converge(
    anneal: Hamiltonian,
    component: QubitGroup,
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

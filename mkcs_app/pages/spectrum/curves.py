"""What the page computes for one problem, and how far that has come."""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import ceil, log10
from typing import Any

from mkcs_app.pages.spectrum.settings import COMPARE, EPSILON, PANEL, SCALING, SCHEDULE, Pin
from mkcs_app.shell.compute import compute
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dynamics.evolution import Evolution, dynamics_seconds, evolve_many
from mkcs_core.annealing.eigensolver.cost import estimate
from mkcs_core.annealing.results import Spectrum
from mkcs_core.annealing.schedules.curves import Schedule
from mkcs_core.annealing.spectrum import spectrum
from mkcs_core.errors import TooLargeError
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import FORMS

_TIMES, _TIMES_PER_DECADE = 16, 6
# Rough early curves help during a long wait, but only flicker in a short one.
_PATIENCE_SECONDS = 1.5


@dataclass(frozen=True)
class Request:
    problem: Problem
    schedule: Schedule
    epsilon: float
    chip: str | None


@dataclass(frozen=True)
class SpectrumResults:
    """`waiting` is set while a progress bar or a Compute button shows; `refusal` says why it is too large."""

    request: Request
    spectrum: Spectrum | None = None
    anneals: tuple[Evolution, ...] = ()
    waiting: bool = False
    refusal: str | None = None


def compute_both(view: View) -> tuple[SpectrumResults, SpectrumResults | None]:
    """Start or look up the jobs of the problem in view and the one it is compared with."""
    request, compared = _requests(view)
    own = _compute_curves(view, request, "The")
    if compared is None or own.refusal:
        return own, None
    if compared == request:
        return own, replace(own, waiting=False)
    return own, _compute_curves(view, compared, "The compared")


def _requests(view: View) -> tuple[Request, Request | None]:
    problem, comparison = view.problem, view[COMPARE]
    own = Request(problem, view[SCHEDULE], view[EPSILON], None if view[SCALING] == "none" else view[SCALING])
    if isinstance(comparison, Pin):
        return own, replace(own, problem=comparison.on(problem))
    if comparison == "form":
        return own, replace(own, problem=replace(problem, form=next(f for f in FORMS if f != problem.form)))
    return own, None


@lru_cache(maxsize=64)
def spectrum_seconds(request: Request) -> float | str:
    """The estimate, or the reason for refusing."""
    try:
        return estimate(request.problem, request.schedule, epsilon=request.epsilon, chip=request.chip).seconds
    except TooLargeError as error:
        return str(error)


def _compute_curves(view: View, request: Request, name: str) -> SpectrumResults:
    """Progress shows here, under labels that start with `name`."""
    seconds = spectrum_seconds(request)
    if isinstance(seconds, str):
        return SpectrumResults(request, refusal=seconds)
    options: dict[str, Any] = {"epsilon": request.epsilon, "chip": request.chip}
    levels = compute(
        spectrum, request.problem, request.schedule, label=f"{name} spectrum", seconds=seconds, **options
    )
    if levels.value is None:
        early = levels.partial if levels.running and seconds > _PATIENCE_SECONDS else None
        return SpectrumResults(request, early, waiting=True)
    if view[PANEL] != "dynamics":
        return SpectrumResults(request, levels.value)
    times, seconds = _anneal_times(request, levels.value.gap.value)
    anneals = compute(
        evolve_many,
        request.problem,
        times,
        request.schedule,
        populations=True,
        label=f"{name} dynamics",
        # What is past the limit is refused at once, which needs no button.
        seconds=seconds if seconds <= limits.MAX_SPECTRUM_SECONDS else 0,
        **options,
    )
    shown = anneals.partial if anneals.running and seconds > _PATIENCE_SECONDS else anneals.value
    return SpectrumResults(request, levels.value, shown or (), waiting=anneals.value is None)


@lru_cache(maxsize=64)
def _anneal_times(request: Request, gap: float | None) -> tuple[tuple[float, ...], float]:
    """Times from a sudden anneal to one slow enough to succeed, as far as is affordable, and their cost."""
    anneal = Anneal.of(request.problem, request.schedule, request.epsilon, request.chip)
    slow_enough = min(max(30 / max(gap or 1, 1e-3) ** 2, 10), 1_000)
    top = ceil(_TIMES_PER_DECADE * log10(slow_enough))
    while True:
        steps = range(top - _TIMES + 1, top + 1)
        times = tuple(float(f"{10 ** (step / _TIMES_PER_DECADE):.2g}") for step in steps)
        seconds = dynamics_seconds(anneal, times, populations=True)
        if seconds <= limits.MAX_PAGE_DYNAMICS_SECONDS or times[-1] <= 1:
            return times, seconds
        top -= 1


def smaller_example(request: Request) -> tuple[str, dict[str, str]]:
    """The nearest problem that is quick, in words and as settings."""
    seconds = spectrum_seconds(replace(request, problem=replace(request.problem, k=1)))
    if not isinstance(seconds, str) and seconds <= limits.QUICK_SECONDS:
        return "this graph with k = 1", {"k": "1"}
    k = "1" if FORMS[request.problem.form].has_slacks else "2"
    return f"the 5-cycle with k = {k}", {"graph": "cycle:5", "k": k}

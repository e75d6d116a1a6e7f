"""What the page computes for one problem, and how far that has come."""

from dataclasses import dataclass, replace
from math import ceil, inf, log10
from typing import Any

from mkcs_app.pages.spectrum.settings import COMPARE, EPSILON, PANEL, SCALING, SCHEDULE, Pin
from mkcs_app.shell.compute import background, compute
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dynamics.estimate import no_dynamics
from mkcs_core.annealing.dynamics.evolution import dynamics_seconds, evolve_many
from mkcs_core.annealing.dynamics.result import Evolution
from mkcs_core.annealing.eigensolver.cost import exact_cost
from mkcs_core.annealing.results import Spectrum
from mkcs_core.annealing.schedules.curves import Schedule
from mkcs_core.annealing.spectrum import animated_spectrum, first_estimate
from mkcs_core.errors import TooLargeError
from mkcs_core.memory import remembered
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named, rival_form

_TIMES, _TIMES_PER_DECADE = 16, 6
# Rough early curves help during a long wait, but only flicker in a short one.
_PATIENCE_SECONDS = 1.5
_FIRST_ANNEALS_SECONDS = 10.0


@dataclass(frozen=True)
class Request:
    problem: Problem
    schedule: Schedule
    epsilon: float
    chip: str | None

    @property
    def options(self) -> dict[str, Any]:
        return {"epsilon": self.epsilon, "chip": self.chip}

    def anneal(self) -> Anneal:
        return Anneal.of(self.problem, self.schedule, self.epsilon, self.chip)


@dataclass(frozen=True)
class SpectrumResults:
    """The best that is known. `refusal` says why the problem is too large for the panel in view.

    `waiting` is set while a progress bar shows under the picture, and `sharpening` while
    a better result is on its way. `offer` is for a Compute button.
    """

    request: Request
    spectrum: Spectrum | None = None
    anneals: tuple[Evolution, ...] = ()
    waiting: bool = False
    sharpening: bool = False
    offer: dict[str, str] | None = None
    refusal: str | None = None
    failed: bool = False

    @property
    def known_anneals(self) -> list[Evolution]:
        """Without the estimates that are withheld."""
        return [anneal for anneal in self.anneals if anneal.success is not None]


def compute_both(view: View) -> tuple[SpectrumResults, SpectrumResults | None]:
    """Start or look up the jobs of the problem in view and the one it is compared with."""
    request, compared = _requests(view)
    own = _compute_curves(view, request, "The")
    if compared is None or own.refusal:
        return own, None
    if compared == request:
        return own, replace(own, waiting=False, offer=None)
    return own, _compute_curves(view, compared, "The compared")


def request_of(view: View) -> Request:
    chip = None if view[SCALING] == "none" else view[SCALING]
    return Request(view.problem, view[SCHEDULE], view[EPSILON], chip)


def _requests(view: View) -> tuple[Request, Request | None]:
    problem, comparison = view.problem, view[COMPARE]
    own = request_of(view)
    if isinstance(comparison, Pin):
        return own, replace(own, problem=comparison.on(problem))
    if comparison != "none":
        rival = rival_form(problem.form, linear=comparison == "linear")
        return own, replace(own, problem=replace(problem, form=rival))
    return own, None


@remembered
def exact_seconds(request: Request, *, or_estimate: bool = False) -> float | str:
    """What the exact engine should take, or the reason for refusing. Infinite if only an estimate can run."""
    anneal = None
    try:
        anneal = request.anneal()
        return exact_cost(anneal).seconds
    except TooLargeError as error:
        return inf if anneal and or_estimate else str(error)


def _compute_curves(view: View, request: Request, name: str) -> SpectrumResults:
    """Progress shows here, under labels that start with `name`."""
    seconds = exact_seconds(request, or_estimate=view[PANEL] != "dynamics" or _is_unlistable(request))
    if isinstance(seconds, str):
        return SpectrumResults(request, refusal=seconds)
    if view[PANEL] == "dynamics":
        if seconds == inf:
            return _estimated_dynamics(request, name)
        return _with_dynamics(_exact(request, name, seconds), name)
    if seconds <= limits.QUICK_SECONDS:
        return _exact(request, name, seconds)
    exact = SpectrumResults(request)
    if seconds < inf:
        exact = _exact(request, name, seconds, behind_estimate=True)
        if exact.spectrum and not exact.spectrum.coarse:
            return exact
    estimate, sharpening = _estimate(request, name, briefly=seconds <= limits.MAX_UNASKED_SPECTRUM_SECONDS)
    sharpening |= exact.waiting
    return replace(exact, spectrum=estimate, sharpening=sharpening, failed=not (estimate or sharpening))


def _exact(request: Request, name: str, seconds: float, *, behind_estimate: bool = False) -> SpectrumResults:
    job = compute(
        animated_spectrum,
        request.problem,
        request.schedule,
        method="exact",
        label=f"{name} exact spectrum" if behind_estimate else f"{name} spectrum",
        seconds=seconds,
        unasked=seconds <= limits.MAX_UNASKED_SPECTRUM_SECONDS,
        button_in_picture=True,
        optional=behind_estimate,
        **request.options,
    )
    if job.value is not None:
        return SpectrumResults(request, job.value)
    if job.offer:
        return SpectrumResults(request, offer=job.offer, failed=job.error is not None and not behind_estimate)
    early = job.partial if job.running and seconds > _PATIENCE_SECONDS else None
    return SpectrumResults(request, early, waiting=True)


def _estimate(request: Request, name: str, *, briefly: bool) -> tuple[Spectrum | None, bool]:
    """The best estimate so far, and whether a better one is coming.

    A brief job draws the first picture, so that it never queues behind other viewers' long ones. If that
    is good enough to read, it is sharpened only where a worker is free.
    """
    arguments = request.problem, request.schedule
    options = {"label": f"{name} estimate", **request.options}
    first, longer = background(first_estimate, *arguments, patience=0.05, **options), None
    if not briefly:
        will_do = first.value is not None and _is_readable(first.value)
        options |= {"method": "approximate", "long": True, "worth_queueing": not will_do}
        longer = background(animated_spectrum, *arguments, **options)
        if longer.value:
            return longer.value, False
    found = [result for result in (first.latest, longer.partial if longer else None) if result]
    best = max(found, key=_sharpness, default=None)
    return best, first.running or bool(longer and longer.running)


def _is_readable(estimate: Spectrum) -> bool:
    return estimate.gap.value is not None or estimate.gap.out_of_reach


def _sharpness(estimate: Spectrum) -> tuple[bool, float]:
    has_levels = estimate.gap_errors is not None
    return has_levels, -estimate.gap.error if has_levels else -estimate.error


def _with_dynamics(levels: SpectrumResults, name: str) -> SpectrumResults:
    request = levels.request
    if levels.spectrum is None or levels.waiting:
        return levels
    times, seconds = _anneal_times(request, levels.spectrum.gap.value)
    anneals = compute(
        evolve_many,
        request.problem,
        times,
        request.schedule,
        populations=True,
        button_in_picture=True,
        label=f"{name} dynamics",
        # What is past the limit is refused at once, which needs no button.
        seconds=seconds if seconds <= limits.MAX_SPECTRUM_SECONDS else 0,
        **request.options,
    )
    shown = anneals.partial if anneals.running and seconds > _PATIENCE_SECONDS else anneals.value
    waiting, failed = anneals.value is None and not anneals.offer, anneals.error is not None
    return replace(levels, anneals=shown or (), waiting=waiting, offer=anneals.offer, failed=failed)


@remembered
def _is_unlistable(request: Request) -> bool:
    try:
        return request.anneal().most_qubits > limits.MAX_COMPONENT_QUBITS
    except TooLargeError:
        return True


def _estimated_dynamics(request: Request, name: str) -> SpectrumResults:
    """The anneal times follow the brief estimate's gap, which does not change once it is there."""
    levels, sharpening = _estimate(request, name, briefly=True)
    if sharpening or levels is None:
        return SpectrumResults(request, sharpening=sharpening, failed=not sharpening)
    if levels.gap.out_of_reach:
        return SpectrumResults(request, refusal=no_dynamics(levels.gap.reason))
    times, _ = _anneal_times(request, levels.gap.value)
    job = background(
        evolve_many,
        request.problem,
        times,
        request.schedule,
        populations=True,
        label=f"{name} dynamics",
        **request.options,
    )
    anneals, failed = job.latest or (), job.error is not None
    return SpectrumResults(request, levels, anneals, sharpening=job.running, failed=failed)


@remembered
def _anneal_times(request: Request, gap: float | None) -> tuple[tuple[float, ...], float]:
    """Times from a sudden anneal to one slow enough to succeed, as far as is affordable, and their cost."""
    anneal = request.anneal()
    slow_enough = min(max(30 / max(gap or 1, 1e-3) ** 2, 10), 1_000)
    # An estimate starts unasked, and must show something soon.
    affordable = _FIRST_ANNEALS_SECONDS if _is_unlistable(request) else limits.MAX_PAGE_DYNAMICS_SECONDS
    top = ceil(_TIMES_PER_DECADE * log10(slow_enough))
    while True:
        steps = range(top - _TIMES + 1, top + 1)
        times = tuple(float(f"{10 ** (step / _TIMES_PER_DECADE):.2g}") for step in steps)
        seconds = dynamics_seconds(anneal, times, populations=True)
        if seconds <= affordable or times[-1] <= 1:
            return times, seconds
        top -= 1


def smaller_example(request: Request) -> tuple[str, dict[str, str]]:
    """The nearest problem that is quick, in words and as settings."""
    seconds = exact_seconds(replace(request, problem=replace(request.problem, k=1)))
    if not isinstance(seconds, str) and seconds <= limits.QUICK_SECONDS:
        return "this graph with k = 1", {"k": "1"}
    k = "1" if form_named(request.problem.form).edge.has_slack else "2"
    return f"the 5-cycle with k = {k}", {"graph": "cycle:5", "k": k}

"""Running each step of a tour unseen to its end, and keeping what its page showed."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

from mkcs_app.frame.rehearsal import run_unseen
from mkcs_app.frame.tour import LIVE_SETTINGS, Step, Tour
from mkcs_app.shell.recording import Recording
from mkcs_app.shell.settings.shared import TOUR, TOUR_STEP
from mkcs_app.shell.streamlit_private import allow_runs_without_a_session, viewer_id
from mkcs_app.shell.view.table import SETTINGS
from mkcs_app.shell.view.view import link_query
from mkcs_app.shell.viewer import ViewerJobs, server_pool
from mkcs_core.progress import Progress

# These change a page's words but start no work, so all their options are recorded for every step.
FREE_CHOICES = {"penalties": ("penalty_view", "noise_chip"), "spectrum": ("gap",)}

_CHECK_SECONDS = 0.05


@dataclass(frozen=True)
class RecordedView:
    query: dict[str, str]
    parts: list[dict[str, Any]]


@dataclass(frozen=True)
class RecordedStep:
    """The step's own view comes first. `omission` says why that could not be computed, and `left_out` names
    the choices that could not."""

    step: Step
    views: list[RecordedView]
    omission: str = ""
    left_out: tuple[str, ...] = ()


def record_tour(tour: Tour, progress: Progress) -> list[RecordedStep]:
    """Call it from a thread that serves no viewer. `progress` may raise to stop it."""
    allow_runs_without_a_session()
    # A viewer of its own, so that no job stops because the lecturer has moved on.
    jobs, count = ViewerJobs(server_pool(), viewer_id(), ahead=True, awaited=True), len(tour.steps)
    running = {TOUR.name: text} if (text := tour.setting_text()) else {}
    try:
        return [
            _record_step(
                step,
                running | {TOUR_STEP.name: str(number)},
                jobs,
                partial(progress, (number - 1) / count, f"step {number} of {count}"),
            )
            for number, step in enumerate(tour.steps, 1)
        ]
    finally:
        jobs.leave_all(unless_held_by=[])


def _record_step(
    step: Step, place: dict[str, str], jobs: ViewerJobs, report: Callable[[], None]
) -> RecordedStep:
    views, left_out = [], []
    for changes in _mixes(step):
        query = link_query(step.settings | changes | place)
        recording = _run_to_the_end(step.page, query, jobs, report)
        view = RecordedView(query, recording.parts)
        if not recording.omissions:
            views.append(view)
        elif changes:
            left_out.append(", ".join(f"{name} = {text[:40]}" for name, text in changes.items()))
        else:
            return RecordedStep(step, [view], omission=" ".join(dict.fromkeys(recording.omissions)))
    return RecordedStep(step, views, left_out=tuple(left_out))


def _run_to_the_end(
    page: str, query: dict[str, str], jobs: ViewerJobs, report: Callable[[], None]
) -> Recording:
    while True:
        report()
        run_unseen(page, query, jobs, recording := Recording())
        if not jobs.waits:
            return recording
        while not any(wait.job.finished.is_set() for wait in jobs.waits):
            report()
            time.sleep(_CHECK_SECONDS)


def _mixes(step: Step) -> Iterator[dict[str, str]]:
    """Each mix of the step's choices, as the settings that differ from its own. So the first is empty."""
    free = {name: tuple(SETTINGS[name].options) for name in FREE_CHOICES.get(step.page, ())}
    choices = {
        name: texts for name, texts in (free | step.choices).items() if name not in LIVE_SETTINGS[step.page]
    }
    own = {name: step.settings.get(name, SETTINGS[name].default_text) for name in choices}
    for mix in product(*(dict.fromkeys([own[name], *texts]) for name, texts in choices.items())):
        yield {name: text for name, text in zip(choices, mix, strict=True) if text != own[name]}

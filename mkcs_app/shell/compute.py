"""How a page asks for long work: `compute` shows its progress, `background` stays out of sight.

A page asks on every run and gets the state of the job for exactly those arguments, so a result is
never shown beside another problem. A job that the page stops asking for is stopped.
"""

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from mkcs_app.jobs.job import Call, Job
from mkcs_app.shell.viewer import viewer_jobs
from mkcs_app.text import markdown_text
from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.wording import duration

T = TypeVar("T")

_POLL_SECONDS = 0.25


@dataclass(frozen=True)
class JobState(Generic[T]):
    """`value` once the work is done; until then `partial`, the last early result that it reported."""

    value: T | None = None
    partial: Any = None
    error: MkcsError | None = None
    running: bool = False

    @property
    def latest(self) -> T | None:
        """For functions whose early results have the type of their result."""
        return self.partial if self.value is None else self.value


def compute(
    function: Callable[..., T],
    *args: Hashable,
    label: str,
    seconds: float = 0.0,
    start: bool = False,
    variant: Hashable = None,
    time_cap: float = limits.MAX_JOB_SECONDS,
    **kwargs: Hashable,
) -> JobState[T]:
    """Run `function(*args, **kwargs)` in a worker, and show progress, Cancel and any failure here.

    Work expected to take more than about three `seconds` waits for a Compute button, or for `start`
    to be true in one run. Calls with another `variant` never share a result.
    """
    call, jobs = Call(function, args, tuple(sorted(kwargs.items())), variant), viewer_jobs()
    long, key = seconds > limits.QUICK_SECONDS, jobs.element_key(label)
    # The call is remembered with the button, so that a click never starts a problem changed since.
    clicked = st.session_state.pop(f"{key}-clicked", None) == call
    job = jobs.request(call, long=long, start=start or clicked, time_cap=time_cap, patience=0.35)
    state = _state_of(job)
    # Always one element, so that what follows keeps its place and its state in the browser.
    with st.container(key=key):
        if job is not None and state.running:
            _progress(job, state.partial, label, key)
        elif isinstance(state.error, InputError):
            st.warning(markdown_text(str(state.error)))
        elif job is None or state.error:
            _offer(call, key, _reason_to_wait(label, seconds, state.error, jobs.was_cancelled(call)))
    return state


def background(
    function: Callable[..., T],
    *args: Hashable,
    variant: Hashable = None,
    patience: float = 0.15,
    **kwargs: Hashable,
) -> JobState[T]:
    """Like `compute`, but starts at once and shows nothing. For work with a time limit of its own.

    Waits `patience` seconds for a new job; the page runs again when there is news.
    """
    call, jobs = Call(function, args, tuple(sorted(kwargs.items())), variant), viewer_jobs()
    retry = jobs.take_retry(call)  # there is no button to do it with
    job = jobs.request(call, long=False, start=retry, time_cap=limits.MAX_JOB_SECONDS, patience=patience)
    state = _state_of(job)
    if job is not None and state.running:
        jobs.unseen.append((job, state.partial))
    return state


def watch_background_jobs() -> None:
    """The frame calls this at the end of every page."""
    if unseen := viewer_jobs().unseen:
        with st.container(key="mkcs-waiting"):
            _rerun_on_news(list(unseen))


def _state_of(job: Job | None) -> JobState[Any]:
    if job is None:
        return JobState()
    if job.finished.is_set():
        return JobState(job.value, job.partial, job.error)
    return JobState(partial=job.partial, running=True)


def _has_news(job: Job, shown_partial: object) -> bool:
    return job.finished.is_set() or job.partial is not shown_partial


@st.fragment(run_every=_POLL_SECONDS)
def _rerun_on_news(jobs: list[tuple[Job, object]]) -> None:
    st.text(time.monotonic())  # hidden; assets/widgets/frame/watchdog.js checks that it keeps changing
    if viewer_jobs().settled and any(_has_news(*entry) for entry in jobs):
        st.rerun()


@st.fragment(run_every=_POLL_SECONDS)
def _progress(job: Job, shown_partial: object, label: str, key: str) -> None:
    jobs = viewer_jobs()
    if jobs.settled and (_has_news(job, shown_partial) or jobs.was_cancelled(job.call)):
        st.rerun()
    if place := jobs.pool.place(job):
        status = f"waiting, number {place} in the queue"
    else:
        status = " · ".join(filter(None, [job.message, f"{job.elapsed:.0f} s elapsed"]))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(min(max(job.fraction or 0.0, 0.0), 1.0), markdown_text(f"{label}: {status}"))
        st.button("Cancel", key=f"{key}-cancel", on_click=jobs.cancel, args=(job,))


def _reason_to_wait(label: str, seconds: float, error: MkcsError | None, cancelled: bool) -> str:
    if cancelled:
        return f"{label}: cancelled."
    if error:
        return f"{label}: {error}"
    return f"{label}: about {duration(seconds)}."


def _offer(call: Call, key: str, reason: str) -> None:
    def remember() -> None:
        st.session_state[f"{key}-clicked"] = call

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Compute", key=f"{key}-start", type="primary", on_click=remember)
        st.markdown(markdown_text(reason))

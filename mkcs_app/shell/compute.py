"""How a page asks for long work: `compute` shows its progress, `background` stays out of sight.

A page asks on every run and gets the state of the job for exactly those arguments, so a result is
never shown beside another problem. A job that the page stops asking for is stopped.
mkcs_app/jobs/results.py says which results are kept, and for whom.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import streamlit as st

from mkcs_app.jobs.job import Call, Job
from mkcs_app.shell.recording import record_omission
from mkcs_app.shell.viewer import Wait, viewer_jobs
from mkcs_app.text import markdown_text
from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.wording import duration

T = TypeVar("T")


@dataclass(frozen=True)
class JobState(Generic[T]):
    """`value` once the work is done; until then `partial`, the last early result that it reported.

    `offer` is set while the job waits for Compute: at first, after Cancel and after a failure. It is
    what assets/widgets/compute/button.js takes, and its "reason" is a sentence to show beside the button.
    """

    value: T | None = None
    partial: Any = None
    error: MkcsError | None = None
    running: bool = False
    offer: dict[str, str] | None = None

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
    unasked: bool = False,
    button_in_picture: bool = False,
    optional: bool = False,
    variant: Hashable = None,
    time_cap: float = limits.MAX_JOB_SECONDS,
    **kwargs: Hashable,
) -> JobState[T]:
    """Run `function(*args, **kwargs)` in a worker, and show progress, Cancel and any failure here.

    Work expected to take more than about three `seconds` waits for a Compute button, or for `start`
    to be true in one run. If it has something to show early, let it start `unasked`. Calls with
    another `variant` never share a result.

    The button belongs in the empty picture that it will fill. If that is a widget, set
    `button_in_picture` and hand it the `offer`. Otherwise call this inside `layout.empty_picture`.
    A tour's HTML file does without `optional` work, which only betters what the page shows anyway.
    """
    call, jobs = Call(function, args, tuple(sorted(kwargs.items())), variant), viewer_jobs()
    long, key = seconds > limits.QUICK_SECONDS, jobs.element_key(label)
    # A click names its call, so that it never starts a problem changed since.
    token = f"{hash(call):x}"
    start = jobs.take_click(token) or start
    unasked = unasked or (jobs.ahead and variant is None and seconds <= limits.MAX_AHEAD_SECONDS)
    job = jobs.request(call, long=long, start=start, time_cap=time_cap, patience=0.35, unasked=unasked)
    state = _state_of(job)
    # Always one element, so that what follows keeps its place and its state in the browser.
    with st.container(key=key):
        if job is not None and state.running:
            with st.container(horizontal=True, vertical_alignment="center"):
                jobs.waits.append(Wait(job, state.partial, label, bar=st.container()))
                st.button("Cancel", key=f"{key}-cancel", on_click=jobs.cancel, args=(job,))
        elif isinstance(state.error, InputError):
            record_omission(str(state.error))
            st.warning(markdown_text(str(state.error)))
        elif job is None or state.error:
            reason = _reason_to_wait(label, seconds, state.error, jobs.was_cancelled(call))
            if not optional:
                record_omission(reason if state.error else f"{reason} Press Compute in the dashboard first.")
            state = replace(state, offer={"token": token, "reason": reason})
            if not button_in_picture:
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.button(
                        "Compute", key=f"{key}-start", type="primary", on_click=jobs.click, args=(token,)
                    )
                    st.markdown(markdown_text(reason))
    return state


def background(
    function: Callable[..., T],
    *args: Hashable,
    label: str = "Work for this page",
    variant: Hashable = None,
    patience: float = 0.15,
    long: bool = False,
    worth_queueing: bool = True,
    **kwargs: Hashable,
) -> JobState[T]:
    """Like `compute`, but starts at once and shows no progress. For work with a time limit of its own.

    Waits `patience` seconds for a new job; the page runs again when there is news. The frame reports
    a failure under `label`, unless it is an `InputError`, which is for the caller to show. `long` work
    queues with the other long jobs, at low priority. Work that is not `worth_queueing` is dropped if it
    has yet to start.
    """
    call, jobs = Call(function, args, tuple(sorted(kwargs.items())), variant), viewer_jobs()
    retry = jobs.take_retry(call)
    job = jobs.request(
        call, long=long, start=retry, time_cap=limits.MAX_JOB_SECONDS, patience=patience, unasked=True
    )
    if job is not None and not worth_queueing and jobs.pool.place(job):
        jobs.cancel(job)
        return JobState()
    state = _state_of(job)
    if job is not None and state.running:
        jobs.waits.append(Wait(job, state.partial, label))
    elif state.error and not isinstance(state.error, InputError):
        jobs.faults[label] = str(state.error)
        record_omission(f"{label}: {state.error}")
    return state


def _state_of(job: Job | None) -> JobState[Any]:
    if job is None:
        return JobState()
    if job.finished.is_set():
        return JobState(job.value, job.partial, job.error)
    return JobState(partial=job.partial, running=True)


def _reason_to_wait(label: str, seconds: float, error: MkcsError | None, cancelled: bool) -> str:
    if cancelled:
        return f"{label}: cancelled."
    if error:
        return f"{label}: {error}"
    return f"{label}: about {duration(seconds)}."

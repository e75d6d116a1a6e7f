"""One viewer's claims on the shared pool of jobs."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from mkcs_app.jobs.job import Call, Job
from mkcs_app.jobs.pool import Pool
from mkcs_app.jobs.shared import shared_pool
from mkcs_app.shell.streamlit_private import is_connected, viewer_id
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.problem import Problem

_AWAY = "Stopped while the connection was down."


@dataclass(frozen=True)
class Wait:
    """An unfinished job, the early result that the page shows of it, and the place for its progress bar."""

    job: Job
    shown_partial: object
    label: str
    bar: Any = None

    @property
    def has_news(self) -> bool:
        return self.job.finished.is_set() or self.job.partial is not self.shown_partial


class ViewerJobs:
    """Keeps what each page last asked for, so a long job goes on while the viewer reads another page.

    `waits` and `faults` (label → message) are those of the latest run. If `ahead`, nobody sees the pages,
    and their jobs have low priority unless they are `awaited`, as for an exported tour.
    """

    def __init__(self, pool: Pool, viewer: str, *, ahead: bool = False, awaited: bool = False) -> None:
        self.pool = pool
        self.viewer = viewer
        self.ahead = ahead
        self.run = 0
        self.settled = True  # false while the whole page is running
        self.waits: list[Wait] = []
        self.faults: dict[str, str] = {}
        self._can_wait = ahead and not awaited
        self._jobs: dict[Call, Job] = {}
        self._cancelled: set[Call] = set()
        self._retried: set[Call] = set()
        self._clicked: set[str] = set()
        self._asked: dict[str, set[Call]] = {}
        self._page = ""
        self._problem: Problem | None = None
        self._labels: Counter[str] = Counter()

    def understudy(self) -> "ViewerJobs":
        """For a page that this viewer has yet to open."""
        return ViewerJobs(self.pool, self.viewer, ahead=True)

    def begin_run(self, page: str, problem: Problem) -> None:
        if self._problem is not None and problem != self._problem:
            for calls in self._asked.values():
                calls -= {call for call in calls if _outdated(call, self._problem, problem)}
        self._page, self._problem, self.settled = page, problem, False
        self._asked[page], self.waits, self.faults, self._labels = set(), [], {}, Counter()
        self.run += 1

    def end_run(self) -> None:
        wanted = set().union(*self._asked.values())
        self._cancelled &= wanted
        self._retried &= wanted
        self._clicked.clear()
        for call in set(self._jobs) - wanted:
            self.pool.leave(self._jobs.pop(call), self.viewer)
        self.settled = True

    def leave_all(self, unless_held_by: Sequence["ViewerJobs"]) -> None:
        """The pool knows a viewer and their understudies by one name, so one of them leaves for all."""
        for call, job in list(self._jobs.items()):
            if not any(call in other._jobs for other in unless_held_by):
                self.pool.leave(job, self.viewer)

    def request(
        self, call: Call, *, long: bool, start: bool, time_cap: float, patience: float, unasked: bool = False
    ) -> Job | None:
        """The job for this call, or None if it waits to be started. `start` also retries a failed one."""
        self._asked[self._page].add(call)
        job = self._jobs.get(call)
        if job is not None and self._stopped_while_away(job):
            if call.variant is None:
                start = True
            else:  # a study or an order to a QPU waits for another click
                job = self._jobs[call] = replace(job, error=MkcsError(_AWAY), watchers={self.viewer})
        if start:
            self._cancelled.discard(call)
        if job is not None and not (start and job.error):
            return (
                job
                if job.finished.is_set()
                else self.pool.join(call, self.viewer, ahead=self._can_wait) or job
            )
        if call in self._cancelled:
            return None
        if start or unasked or not long:
            job = self.pool.submit(call, self.viewer, long=long, ahead=self._can_wait, time_cap=time_cap)
        else:
            job = self.pool.join(call, self.viewer, ahead=self._can_wait)
        if job is not None:
            self._jobs[call] = job
            job.finished.wait(0 if long or self._can_wait else patience)
        return job

    def _stopped_while_away(self, job: Job) -> bool:
        """The pool strikes off a viewer who has gone. A page that runs unseen is no sign of their return."""
        failed = job.error is not None and not isinstance(job.error, InputError)
        return failed and self.viewer not in job.watchers and not self.ahead

    def take_retry(self, call: Call) -> bool:
        """True once for a call that failed by mishap, such as a dead worker or a lost connection."""
        job = self._jobs.get(call)
        if job is None or job.error is None or isinstance(job.error, InputError) or call in self._retried:
            return False
        self._retried.add(call)
        return True

    def allow_retries(self) -> None:
        self._retried.clear()

    def click(self, *tokens: str) -> None:
        self._clicked.update(tokens)

    def take_click(self, token: str) -> bool:
        clicked = token in self._clicked
        self._clicked.discard(token)
        return clicked

    def cancel(self, job: Job) -> None:
        self._cancelled.add(job.call)
        self._jobs.pop(job.call, None)
        self.pool.leave(job, self.viewer, at_once=True)

    def was_cancelled(self, call: Call) -> bool:
        return call in self._cancelled

    def element_key(self, label: str) -> str:
        """A Streamlit key that is the same in every run and differs between jobs with one label."""
        slug = re.sub(r"[^a-z0-9]+", "-", label.lower())
        self._labels[slug] += 1
        return f"job-{slug}-{self._labels[slug]}"


def _outdated(call: Call, old: Problem, new: Problem) -> bool:
    """Whether a change of problem leaves no use for this call. One with a variant may have been paid for."""
    if call.variant is not None:
        return False
    graphs = [arg.graph if isinstance(arg, Problem) else arg for arg in call.args]
    return old in call.args or (old.graph in graphs and (old.graph, old.k) != (new.graph, new.k))


def server_pool() -> Pool:
    return shared_pool(is_connected)


def viewer_jobs() -> ViewerJobs:
    if "viewer_jobs" not in st.session_state:
        st.session_state.viewer_jobs = ViewerJobs(server_pool(), viewer_id())
    jobs: ViewerJobs = st.session_state.viewer_jobs
    return jobs

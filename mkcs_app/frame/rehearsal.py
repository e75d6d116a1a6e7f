"""Running pages with no browser, so that a tour's next steps are computed before they are shown.

A page's own script says which jobs it needs, so there is no second list of them to keep in step.

So a page must not act on the world merely by running. In such a run Streamlit's controls leave nothing in
`st.session_state`, so read their keys with `get`.
"""

import logging
import threading
import time
from collections.abc import Mapping
from urllib.parse import urlencode

import streamlit as st

from mkcs_app.frame.tour import Step, steps_ahead
from mkcs_app.page_table import page_script
from mkcs_app.shell.recording import Recording
from mkcs_app.shell.streamlit_private import allow_runs_without_a_session
from mkcs_app.shell.view.view import View
from mkcs_app.shell.viewer import ViewerJobs
from mkcs_app.site import SITE

_LET_THE_PAGE_ARRIVE_SECONDS = 0.3
_CHECK_SECONDS = 0.1

_one_at_a_time = threading.Lock()


def run_unseen(
    page: str, query: Mapping[str, str], jobs: ViewerJobs, recording: Recording | None = None
) -> None:
    """Run a page once, from a thread that serves no viewer. It is complete if `jobs.waits` is then empty.

    Outside a session Streamlit draws nothing, and all threads share one stand-in for the session's state.
    """
    script = SITE / page_script(page)
    with _one_at_a_time:
        allow_runs_without_a_session()
        st.session_state.viewer_jobs, st.session_state.recording = jobs, recording
        st.query_params.from_dict(query)
        try:
            exec(compile(script.read_bytes(), script, "exec"), {"__name__": "__main__"})
        finally:
            st.session_state.clear()


def look_ahead(view: View, jobs: ViewerJobs) -> None:
    """Have the steps that follow this view computed, and no others."""
    steps = [] if jobs.ahead else steps_ahead(view)
    if steps and "rehearsal" not in st.session_state:
        st.session_state.rehearsal = Rehearsal(jobs)
    if rehearsal := st.session_state.get("rehearsal"):
        rehearsal.plan(steps)


class Rehearsal:
    """One viewer's steps ahead. A thread runs each step's page again until it waits for nothing."""

    def __init__(self, on_stage: ViewerJobs) -> None:
        self._on_stage = on_stage
        self._steps: dict[str, tuple[Step, ViewerJobs]] = {}
        self._lock = threading.Lock()
        self._working = False

    def plan(self, steps: list[Step]) -> None:
        with self._lock:
            wanted = {f"{step.page}?{urlencode(step.query)}": step for step in steps}
            dropped = [jobs for address, (_, jobs) in self._steps.items() if address not in wanted]
            self._steps = {
                address: self._steps.get(address) or (step, self._on_stage.understudy())
                for address, step in wanted.items()
            }
            for jobs in dropped:
                jobs.leave_all(unless_held_by=[self._on_stage, *(kept for _, kept in self._steps.values())])
            if self._unfinished() and not self._working:
                self._working = True
                threading.Thread(target=self._work, name="mkcs-rehearsal", daemon=True).start()

    def _unfinished(self) -> list[tuple[Step, ViewerJobs]]:
        return [(step, jobs) for step, jobs in self._steps.values() if jobs.run == 0 or jobs.waits]

    def _work(self) -> None:
        time.sleep(_LET_THE_PAGE_ARRIVE_SECONDS)
        try:
            while True:
                with self._lock:
                    if not (unfinished := self._unfinished()):
                        self._working = False
                        return
                for step, jobs in unfinished:
                    if jobs.run == 0 or any(wait.job.finished.is_set() for wait in jobs.waits):
                        run_unseen(step.page, step.query, jobs)
                time.sleep(_CHECK_SECONDS)
        except Exception:  # this viewer's steps are then computed when they are shown
            logging.getLogger(__name__).exception("A step of the tour could not be prepared")

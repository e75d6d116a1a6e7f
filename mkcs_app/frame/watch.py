"""The end of every page: following its unfinished jobs, and reporting those that failed out of sight.

While a page waits, the browser polls one fragment, and only when no run is under way. Streamlit's `run_every`
is not used: a tick that arrives as a run ends makes Streamlit drop that run's last messages, the next timer
among them.
"""

import time

import streamlit as st

from mkcs_app.parts.widgets.widget import widget
from mkcs_app.shell.viewer import ViewerJobs, Wait
from mkcs_app.text import markdown_text

_POLL_SECONDS = 0.25
# Most jobs end within their first second, so the browser asks more often then.
_EAGER_POLL_SECONDS = 0.08


def watch_jobs(jobs: ViewerJobs) -> None:
    with st.container(key="mkcs-hidden-watch"):
        if jobs.waits:
            with st.container(key="mkcs-waiting"):
                _follow(jobs, list(jobs.waits), jobs.run)
    if jobs.faults:
        with st.container(key="mkcs-faults", horizontal=True, vertical_alignment="center"):
            st.markdown(markdown_text(" ".join(f"{label}: {fault}" for label, fault in jobs.faults.items())))
            st.button("Try again", on_click=jobs.allow_retries)


@st.fragment
def _follow(jobs: ViewerJobs, waits: list[Wait], run: int) -> None:
    """Runs with the page, and then alone whenever assets/widgets/frame/poll.js asks."""
    # A question that crossed the end of this run may have cost the browser its last messages.
    crossed = st.session_state.pop("polled_after_run", run) != run
    if jobs.settled and (crossed or any(wait.has_news for wait in waits)):
        st.rerun()
    for wait in waits:
        if wait.bar is not None:
            share = min(max(wait.job.fraction or 0.0, 0.0), 1.0)
            wait.bar.progress(share, markdown_text(f"{wait.label}: {_status(jobs, wait)}"))
    eager = any(0 < wait.job.elapsed < 1 for wait in waits)
    data = {"run": run, "pause": _EAGER_POLL_SECONDS if eager else _POLL_SECONDS, "at": time.monotonic()}
    widget("frame/poll", data, key="poll", on={"poll": _note_poll})


def _note_poll(run: object) -> None:
    st.session_state.polled_after_run = run


def _status(jobs: ViewerJobs, wait: Wait) -> str:
    if place := jobs.pool.place(wait.job):
        return f"waiting, number {place} in the queue"
    return " · ".join(filter(None, [wait.job.message, f"{wait.job.elapsed:.0f} s elapsed"]))

from dataclasses import replace

import pytest

from mkcs_app.jobs.job import Call, Job
from mkcs_app.parts.widgets.widget import _deliver
from mkcs_app.shell.viewer import ViewerJobs
from mkcs_core.errors import MkcsError
from mkcs_core.problem import Problem

PROBLEM = Problem("petersen", c1=3)
CALLS = {
    "spectrum": Call(print, (PROBLEM,)),
    "optimum": Call(print, (PROBLEM.graph, 2)),
    "paid": Call(print, (PROBLEM,), variant="order 1"),
    "study": Call(print, ("grid",)),
}


class RecordingPool:
    def __init__(self):
        self.left = []

    def submit(self, call, viewer, *, long, ahead, time_cap):
        return Job(call, viewer, long, time_cap, {viewer})

    def leave(self, job, viewer):
        self.left.append(job.call)


def ask(jobs, call):
    return jobs.request(call, long=True, start=True, time_cap=1, patience=0)


@pytest.mark.parametrize(
    ("page", "change", "stopped"),
    [
        ("matrix", {}, set()),
        ("matrix", {"c1": 5}, {"spectrum"}),
        ("matrix", {"k": 3}, {"spectrum", "optimum"}),
        ("spectrum", {}, set(CALLS)),
    ],
)
def test_a_job_goes_on_behind_other_pages_while_it_has_a_use(page, change, stopped):
    jobs = ViewerJobs(RecordingPool(), "ann")
    jobs.begin_run("spectrum", PROBLEM)
    for call in CALLS.values():
        ask(jobs, call)
    jobs.end_run()
    jobs.begin_run(page, replace(PROBLEM, **change))
    jobs.end_run()
    assert set(jobs.pool.left) == {CALLS[name] for name in stopped}


def test_a_mishap_earns_one_retry():
    jobs, call = ViewerJobs(RecordingPool(), "ann"), CALLS["spectrum"]
    jobs.begin_run("spectrum", PROBLEM)
    job = ask(jobs, call)
    assert not jobs.take_retry(call)
    job.error = MkcsError("The worker died.")
    assert [jobs.take_retry(call), jobs.take_retry(call)] == [True, False]


@pytest.mark.parametrize(
    ("name", "unseen", "error"),
    [("spectrum", False, None), ("paid", False, "connection was down"), ("spectrum", True, "Cancelled")],
)
def test_work_stopped_in_a_viewers_absence_starts_again_unless_it_is_paid_for(name, unseen, error):
    jobs = ViewerJobs(RecordingPool(), "ann", ahead=unseen)
    jobs.begin_run("spectrum", PROBLEM)
    stopped = ask(jobs, CALLS[name])
    stopped.watchers.clear()
    stopped.error = MkcsError("Cancelled.")
    stopped.finished.set()
    job = jobs.request(CALLS[name], long=True, start=False, time_cap=1, patience=0)
    assert job.finished.is_set() == bool(error)
    assert error in str(job.error) if error else job.error is None


def test_a_message_from_a_widget_that_has_gone_is_dropped():
    _deliver("poll", "poll", pytest.fail)

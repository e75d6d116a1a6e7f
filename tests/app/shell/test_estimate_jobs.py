"""Which jobs the Spectrum page waits for, when the places for long work are all taken."""

from types import SimpleNamespace

import pytest

from mkcs_app.jobs.job import Job
from mkcs_app.pages.spectrum import curves
from mkcs_app.shell import compute
from mkcs_app.shell.viewer import ViewerJobs
from mkcs_core.annealing.results import Gap
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.problem import Problem


class PoolOfBriefEstimates:
    """Quick jobs end at once with `estimate`. Long ones stay at `place` in the queue, where 0 is running."""

    def __init__(self, estimate, place):
        self.estimate, self.place, self.left = estimate, lambda job: place, []

    def submit(self, call, viewer, *, long, ahead, time_cap):
        job = Job(call, viewer, long, time_cap, {viewer}, value=None if long else self.estimate)
        if not long:
            job.finished.set()
        return job

    def leave(self, job, viewer, at_once=False):
        self.left.append(job)


@pytest.mark.parametrize(("value", "place", "waits"), [(1.0, 3, False), (1.0, 0, True), (None, 3, True)])
def test_an_estimate_that_can_be_read_does_not_queue_to_be_sharpened(value, place, waits, monkeypatch):
    first = SimpleNamespace(gap=Gap(10, value, 0.4, 0.3, "approximate"), gap_errors=[0.3])
    jobs, problem = ViewerJobs(PoolOfBriefEstimates(first, place), "ann"), Problem("cycle:5", 2, "linear")
    monkeypatch.setattr(compute, "viewer_jobs", lambda: jobs)
    jobs.begin_run("spectrum", problem)
    request = curves.Request(problem, SCHEDULES["2000q"], 1, None)
    assert curves._estimate(request, "The", briefly=False) == (first, waits)
    assert (len(jobs.waits), len(jobs.pool.left)) == (waits, not waits)

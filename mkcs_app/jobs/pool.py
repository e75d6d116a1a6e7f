"""The queue of jobs, the workers that run them, and the results that all viewers share.

Quick and long jobs have separate places, so that a slider never waits behind a study. So have the
jobs that look ahead in a tour. A job lives while somebody watches it.

Everybody's first job comes before anybody's second. A quick job that overruns drops to low priority and frees
its place; if there are too many such jobs, the next starts again in the long queue. A job stops when it is
cancelled, when its problem changes or soon after its tab closes, unless another viewer waits for it.

Threads would not do: minorminer holds the interpreter lock and cannot be interrupted. The pool is our own
because it needs progress, priorities, fair turns and killing of whole process trees together, and because
`multiprocessing` would run the page script again in each child.
"""

import logging
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import psutil

from mkcs_app.jobs.capacity import Capacity, machine_capacity
from mkcs_app.jobs.disk_cache import DiskCache
from mkcs_app.jobs.job import Call, Job
from mkcs_app.jobs.processes import own_bytes, start_module
from mkcs_app.jobs.results import FinishedJobs
from mkcs_app.jobs.worker import DIED, Worker
from mkcs_core import limits
from mkcs_core.errors import MkcsError

_PATROL_SECONDS = 0.25
_STARVED_BELOW = 0.4  # of one core


class Pool:
    def __init__(
        self,
        *,
        warm_up: Sequence[Call] = (),
        disk: DiskCache | None = None,
        is_present: Callable[[str], bool] = lambda viewer: True,
        capacity: Capacity | None = None,
        absence_seconds: float = limits.CLOSED_TAB_SECONDS,
    ) -> None:
        self._warm_up = list(warm_up)
        self._is_present = is_present
        self._capacity = capacity or machine_capacity()
        self._absence_seconds = absence_seconds
        self._finished = FinishedJobs(disk)
        self._jobs: dict[Call, Job] = {}
        self._workers: list[Worker] = []
        self._absent_since: dict[str, float] = {}
        self._last_busy = time.monotonic()
        self._lock = threading.RLock()
        self._closed = threading.Event()
        self._guardian = start_module("mkcs_app.jobs.guardian")
        self._dispatch()
        threading.Thread(target=self._patrol, name="mkcs-jobs", daemon=True).start()

    def join(self, call: Call, viewer: str, *, ahead: bool = False) -> Job | None:
        """The finished or unfinished job for this call, if there is one."""
        with self._lock:
            job = self._find(call, viewer, ahead)
        return job or self._finished.load(call, viewer)

    def submit(
        self,
        call: Call,
        viewer: str,
        *,
        long: bool = False,
        ahead: bool = False,
        time_cap: float = limits.MAX_JOB_SECONDS,
    ) -> Job:
        if job := self.join(call, viewer, ahead=ahead):
            return job
        with self._lock:
            if job := self._find(call, viewer, ahead):  # it came while the disk was read
                return job
            job = self._jobs[call] = Job(call, viewer, long, time_cap, {viewer}, ahead)
            self._dispatch()
            return job

    def leave(self, job: Job, viewer: str, *, at_once: bool = False) -> None:
        """Stop watching. A quick job that nobody watches may finish: a new worker would cost more."""
        with self._lock:
            job.watchers.discard(viewer)
            if not job.watchers and (at_once or job.long or job.started_at is None):
                self._stop(job, "Cancelled.")
                self._dispatch()

    def place(self, job: Job) -> int:
        """The job's place in its queue from 1, or 0 if it is not waiting."""
        with self._lock:
            waiting = self._waiting(job.lane)
            return waiting.index(job) + 1 if job in waiting else 0

    def add_warm_up(self, call: Call) -> None:
        """Have every worker, present and future, make this call when it is idle."""
        with self._lock:
            self._warm_up.append(call)
            for worker in self._workers:
                worker.add_warm_up(call)

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            for job in list(self._jobs.values()):
                self._stop(job, "The server is stopping.")
            for worker in list(self._workers):
                self._retire(worker)
        self._guardian.communicate()

    def _find(self, call: Call, viewer: str, ahead: bool) -> Job | None:
        if (job := self._finished.recall(call, viewer)) is None and (job := self._jobs.get(call)):
            job.watchers.add(viewer)
            if job.ahead and not ahead:
                job.ahead = False
                self._dispatch()
        return job

    def _waiting(self, lane: str) -> list[Job]:
        """In turn: everybody's first job comes before anybody's second."""
        jobs = [job for job in self._jobs.values() if job.lane == lane]
        earlier = Counter(job.owner for job in jobs if job.started_at is not None)
        turns = {}
        for job in jobs:
            if job.started_at is None:
                turns[job] = earlier[job.owner]
                earlier[job.owner] += 1
        return sorted(turns, key=turns.__getitem__)

    def _dispatch(self) -> None:
        if self._closed.is_set():
            return
        for worker in [worker for worker in self._workers if not worker.alive]:
            if worker.job:
                self._stop(worker.job, DIED)
            else:
                self._retire(worker)
        running = [(worker.job.lane, worker.slowed) for worker in self._workers if worker.job]
        # A quick job that overran was slowed, and no longer holds a quick place.
        places = {
            "quick": self._capacity.quick_jobs - running.count(("quick", False)),
            "long": limits.LONG_JOBS - running.count(("long", True)),
            "ahead": limits.AHEAD_JOBS - running.count(("ahead", True)),
        }
        for lane, free in places.items():
            for job in self._waiting(lane)[: max(free, 0)]:
                if chosen := self._idle_worker(slowed=lane != "quick"):
                    job.started_at, job.began_ahead, job.starved = time.monotonic(), lane == "ahead", False
                    chosen.start(job)
        ready = sum(not worker.slowed for worker in self._workers)
        for _ in range(self._capacity.quick_jobs - ready):
            if self._make_room():
                self._add_worker()

    def _idle_worker(self, *, slowed: bool) -> Worker | None:
        if slowed and not self._may_slow_another():
            return None
        idle = [worker for worker in self._workers if worker.job is None]
        if fitting := [worker for worker in idle if slowed or not worker.slowed]:
            chosen = min(fitting, key=lambda worker: (not worker.slowed, len(worker.warm_up)))
        elif self._make_room():
            chosen = self._add_worker()
        else:
            return None
        if slowed:
            chosen.slow_down()
        return chosen

    def _may_slow_another(self) -> bool:
        """Work at low priority never takes the workers that quick jobs need."""
        busy = sum(worker.slowed and worker.job is not None for worker in self._workers)
        return busy < self._capacity.workers - self._capacity.quick_jobs

    def _make_room(self) -> bool:
        """Whether another worker fits, if need be in the place of a spare one."""
        if len(self._workers) >= self._capacity.workers and (spare := self._spare_worker()):
            self._retire(spare)
        return len(self._workers) < self._capacity.workers

    def _spare_worker(self) -> Worker | None:
        return next((worker for worker in self._workers if worker.slowed and worker.job is None), None)

    def _add_worker(self) -> Worker:
        worker = Worker(self._warm_up, self._finish)
        self._workers.append(worker)
        if self._guardian.poll() is None and self._guardian.stdin:
            self._guardian.stdin.write(b"%d\n" % worker.process.pid)
            self._guardian.stdin.flush()
        return worker

    def _finish(self, worker: Worker, job: Job, value: Any, error: MkcsError | None) -> None:
        weighed = worker.slowed or self._capacity.tight  # weighing delays the answer a little
        bloated = weighed and worker.usage()[0] > self._capacity.idle_worker_bytes
        with self._lock:
            if worker not in self._workers:  # stopped just as it answered
                return
            # One slowed worker is kept for the next job at low priority, which spares a new one's imports.
            surplus = worker.slowed and self._spare_worker() is not None
            worker.job = None
            job.value, job.partial, job.error = value, None, error
            self._finished.remember(job)
            self._conclude(job, error)
            if surplus or bloated:
                self._retire(worker)
            self._dispatch()
        self._finished.save(job)

    def _stop(self, job: Job, reason: str) -> None:
        if not job.finished.is_set():
            for worker in [worker for worker in self._workers if worker.job is job]:
                self._retire(worker)
            self._conclude(job, MkcsError(reason))

    def _conclude(self, job: Job, error: MkcsError | None) -> None:
        job.error = error
        del self._jobs[job.call]
        job.finished.set()

    def _retire(self, worker: Worker) -> None:
        self._workers.remove(worker)
        worker.kill()

    def _patrol(self) -> None:
        while not self._closed.wait(_PATROL_SECONDS):
            try:
                self._inspect()
            except Exception:  # such as no memory for a new worker; the next round tries again
                logging.getLogger(__name__).exception("The workers could not be tended")

    def _inspect(self) -> None:
        # Outside the lock: walking the process table is slow.
        usage = [(worker, worker.job, *worker.usage()) for worker in list(self._workers) if worker.job]
        others = [psutil.Process(), *(worker.process for worker in list(self._workers) if not worker.job)]
        room = self._capacity.memory * limits.MAX_TOTAL_MEMORY_SHARE - own_bytes(others)
        with self._lock:
            self._drop_absent_viewers()
            for worker, job, used_bytes, cpu_seconds in sorted(usage, key=lambda row: row[2]):
                if job and job is worker.job and worker in self._workers:
                    self._enforce_caps(worker, job, used_bytes, cpu_seconds, room)
                    room -= used_bytes  # smallest first, so that it is the largest job that finds no room
            self._end_spare_worker()
            self._dispatch()

    def _end_spare_worker(self) -> None:
        if self._jobs:
            self._last_busy = time.monotonic()
        unused = time.monotonic() - self._last_busy > limits.SPARE_WORKER_SECONDS
        if self._capacity.tight and unused and (spare := self._spare_worker()):
            self._retire(spare)

    def _drop_absent_viewers(self) -> None:
        now = time.monotonic()
        viewers = {viewer for job in self._jobs.values() for viewer in job.watchers}
        self._absent_since = {v: self._absent_since.get(v, now) for v in viewers if not self._is_present(v)}
        for viewer, since in self._absent_since.items():
            if now - since >= self._absence_seconds:
                for job in [job for job in self._jobs.values() if viewer in job.watchers]:
                    self.leave(job, viewer)

    def _enforce_caps(
        self, worker: Worker, job: Job, used_bytes: int, cpu_seconds: float, room: float
    ) -> None:
        if used_bytes > self._capacity.job_bytes:
            self._stop(job, f"Stopped at the memory limit of {self._capacity.job_bytes / 2**30:.1f} GB.")
        elif used_bytes > room:
            self._stop(
                job, f"Stopped, as the server's {self._capacity.memory / 2**30:.1f} GB of memory are full."
            )
        elif job.elapsed > job.time_cap:
            self._stop(job, f"Stopped at the time limit of {job.time_cap:,.0f} s.")
        elif not job.watchers and job.elapsed > limits.QUICK_SECONDS:
            self._stop(job, "Cancelled.")
        elif job.began_ahead:
            job.starved = cpu_seconds < _STARVED_BELOW * (job.elapsed - _PATROL_SECONDS)
            if job.starved and not job.ahead:  # a viewer now waits for it, and its priority cannot rise
                self._restart(worker, job)
        elif cpu_seconds > limits.QUICK_SECONDS:  # not the clock: a busy machine makes every job late
            self._demote(worker, job)

    def _demote(self, worker: Worker, job: Job) -> None:
        """Free the quick place of a job that overran. If too many have, it starts again as a long job."""
        overrun = sum(
            other.slowed and other.job is not None and other.job.lane == "quick" for other in self._workers
        )
        if worker.slowed or (overrun < limits.OVERRUN_JOBS and self._may_slow_another()):
            worker.slow_down()
        else:
            job.long = True
            self._restart(worker, job)

    def _restart(self, worker: Worker, job: Job) -> None:
        self._retire(worker)
        job.started_at = None

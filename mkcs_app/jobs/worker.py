"""The server's handle on one worker process."""

import contextlib
import logging
import math
import queue
import threading
from collections.abc import Callable, Sequence
from typing import Any

import psutil

from mkcs_app.jobs import processes, wire
from mkcs_app.jobs.job import Call, Job
from mkcs_core.errors import MkcsError

DIED = "The worker process stopped unexpectedly, perhaps for lack of memory. Nothing else is affected."

# Called with the worker, its job, and the value or error.
Finish = Callable[["Worker", Job, Any, MkcsError | None], None]


class Worker:
    """Runs one job at a time. While it has none it makes the `warm_up` calls, one by one."""

    def __init__(self, warm_up: Sequence[Call], finish: Finish) -> None:
        self._popen = processes.start_module("mkcs_app.jobs.worker_main")
        self.process = psutil.Process(self._popen.pid)
        self.job: Job | None = None
        self.slowed = False
        self.warm_up = list(warm_up)
        self._family: list[psutil.Process] = []
        self._cpu_before_job = math.inf
        self._finish = finish
        self._inbox: queue.SimpleQueue[Job | Call | None] = queue.SimpleQueue()
        threading.Thread(target=self._serve, name="mkcs-worker", daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._popen.poll() is None

    def start(self, job: Job) -> None:
        self.job = job
        self._inbox.put(job)

    def add_warm_up(self, call: Call) -> None:
        self._inbox.put(call)

    def usage(self) -> tuple[int, float]:
        """The bytes in use, and the CPU seconds that the present job has taken."""
        # Remembered, because the children of a worker that has died can no longer be found.
        self._family = processes.family(self.process) if self.alive else self._family
        spent = max(0.0, processes.cpu_seconds(self._family) - self._cpu_before_job)
        return processes.own_bytes(self._family), spent

    def slow_down(self) -> None:
        """For good: a process may not raise its priority again."""
        if not self.slowed:
            self.slowed = True
            processes.lower_priority(processes.family(self.process))

    def kill(self) -> None:
        processes.kill([*processes.family(self.process), *self._family])
        self._inbox.put(None)

    def _serve(self) -> None:
        try:
            while True:
                while self.warm_up and self._inbox.empty():
                    self._exchange(self.warm_up.pop(0), None)
                if (received := self._inbox.get()) is None:
                    break
                if isinstance(received, Call):
                    self.warm_up.append(received)
                else:
                    self._run(received)
        except (EOFError, OSError):
            pass
        except Exception:
            logging.getLogger(__name__).exception("A message to or from a worker could not be passed")
        # The pool notices the death, and fails the job if there is one.
        self.kill()
        with contextlib.suppress(OSError, ValueError):
            self._popen.communicate()

    def _run(self, job: Job) -> None:
        # The whole family: in a Windows venv our process is a launcher, and its child does the work.
        self._cpu_before_job = processes.cpu_seconds(processes.family(self.process))
        answer = self._exchange(job.call, job)
        self._cpu_before_job = math.inf
        self._finish(self, job, *answer)

    def _exchange(self, call: Call, job: Job | None) -> tuple[Any, MkcsError | None]:
        assert self._popen.stdin and self._popen.stdout
        wire.send(self._popen.stdin, call)
        while True:
            kind, content = wire.receive(self._popen.stdout)
            if kind == "value":
                return content, None
            if kind == "error":
                return None, content
            if job is not None:
                job.fraction, job.message, partial = content
                job.partial = job.partial if partial is None else partial

"""Where tasks run: in this process, on local cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import Any

from threadpoolctl import threadpool_limits

from mkcs_core.errors import MkcsError
from mkcs_core.studies.table import STUDIES
from mkcs_core.studies.tasks import Measurement, Task

# Finished tasks as they come, and None now and then while there is none.
Outcomes = Generator[tuple[Task, Measurement] | None, None, None]

_POOL_ATTEMPTS = 3
# Processor time is counted for a whole process, and a Dask worker may have several threads.
_one_task_at_a_time = threading.Lock()


class _Spawner(SpawnContext):
    """Remembers a pool's processes, to tell them from other children of the caller."""

    def __init__(self) -> None:
        self.processes: list[SpawnProcess] = []

    def Process(self, *args: Any, **kwargs: Any) -> SpawnProcess:  # type: ignore[override]
        self.processes.append(SpawnProcess(*args, **kwargs))
        return self.processes[-1]


def run_task(task: Task) -> Measurement:
    """Measure one task, and the processor time it takes."""
    with _one_task_at_a_time, threadpool_limits(1):
        start = time.process_time()
        measurement = STUDIES[task.study].measure(task)
        return measurement | {"cpu_seconds": round(time.process_time() - start, 3)}


def in_this_process(tasks: Iterator[Task]) -> Outcomes:
    for task in tasks:
        yield task, run_task(task)


def on_local_cores(tasks: Iterator[Task], workers: int) -> Outcomes:
    """Run tasks in worker processes. If one dies, the unfinished tasks go to a new pool."""
    deaths = 0
    while True:
        running: dict[Future[Measurement], Task] = {}
        spawner = _Spawner()
        pool = ProcessPoolExecutor(workers, spawner, _follow_parent)
        try:
            yield from keep_busy(tasks, running, lambda task: _submit(pool, task), lambda: workers + 1)  # noqa: B023
            return
        except BrokenProcessPool:
            deaths += 1
            if deaths == _POOL_ATTEMPTS:
                raise MkcsError(
                    "Worker processes keep dying, perhaps for lack of memory. Try fewer workers."
                ) from None
            tasks = chain(list(running.values()), tasks)
        finally:
            for process in filter(SpawnProcess.is_alive, spawner.processes):
                process.kill()  # shutdown alone would wait for a task that may take an hour
            pool.shutdown(cancel_futures=True)


def keep_busy(
    tasks: Iterator[Task],
    running: dict[Future[Measurement], Task],
    submit: Callable[[Task], Future[Measurement]],
    capacity: Callable[[], int],
) -> Outcomes:
    """Hand tasks out only as room frees up, so that their order and a time budget both hold."""
    while True:
        for task in islice(tasks, max(capacity() - len(running), 0)):
            running[submit(task)] = task
        if not running:
            return
        done, _ = wait(running, timeout=1.0, return_when=FIRST_COMPLETED)
        if not done:
            yield None
        for future in sorted(done, key=lambda future: future.exception() is not None):  # keep what succeeded
            measurement = future.result()
            yield running.pop(future), measurement


def _submit(pool: ProcessPoolExecutor, task: Task) -> Future[Measurement]:
    try:
        return pool.submit(run_task, task)
    except BrokenProcessPool as error:  # as a failed future, the task is not lost
        failed: Future[Measurement] = Future()
        failed.set_exception(error)
        return failed


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and exit if it is killed."""

    def exit_with_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()

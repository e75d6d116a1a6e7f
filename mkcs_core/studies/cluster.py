"""Run tasks on an existing Dask cluster. Dask is optional, so it is imported only here, and late."""

import re
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from typing import Any

from mkcs_core.errors import InputError, MkcsError
from mkcs_core.studies.execution import Outcomes, keep_busy, run_task
from mkcs_core.studies.tasks import Task

# With no host, Dask would start a cluster of its own or look for a network interface.
_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9a-fA-F:.]+\]):(?P<port>\d{1,5})/?")
_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 60
_RECOUNT_SECONDS = 5


def check_scheduler_address(address: str) -> None:
    match = _ADDRESS.fullmatch(address)
    if not match or not 0 < int(match["port"]) < 2**16:
        raise InputError(f"The scheduler must be an address such as tcp://HOST:8786, not {address[:60]!r}.")


def on_cluster(tasks: Iterator[Task], address: str) -> Outcomes:
    """The scheduler gives a lost worker's tasks to another. Only this process writes results."""
    try:
        import distributed
    except ImportError:
        raise MkcsError("A scheduler needs Dask: install this project with its [cluster] extra.") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, RuntimeError, TypeError) as error:
        raise MkcsError(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise MkcsError(f"The Dask scheduler at {address} has no workers.") from None
        executor = client.get_executor(pure=False)
        try:
            yield from keep_busy(tasks, {}, lambda task: executor.submit(run_task, task), _capacity(client))
        except distributed.KilledWorker:
            raise MkcsError(
                "A task killed several Dask workers in turn, perhaps for lack of memory."
            ) from None
        except ImportError as error:
            raise MkcsError(f"The Dask scheduler and workers need mkcs installed too: {error}") from None
        except (CancelledError, OSError, distributed.client.ClosedClientError):
            raise MkcsError(f"The Dask scheduler at {address} went away before the study ended.") from None


def _capacity(client: Any) -> Callable[[], int]:
    """Two tasks for each worker, counted again now and then because clusters grow and shrink."""
    workers, recount_at = 1, 0.0

    def capacity() -> int:
        nonlocal workers, recount_at
        if time.monotonic() >= recount_at and client.status == "running":
            workers, recount_at = max(len(client.nthreads()), 1), time.monotonic() + _RECOUNT_SECONDS
        return 2 * workers

    return capacity

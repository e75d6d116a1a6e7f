"""Work on all cores, without spinning.

OpenMP and BLAS threads spin while they wait, which collapses when other jobs share the cores. So
BLAS runs single-threaded here, and ordinary threads, which sleep, share out calls that release the GIL.
"""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

from mkcs_core.cores import core_count

Item = TypeVar("Item")
Result = TypeVar("Result")

# A shorter run of rows is done before a sleeping thread has woken.
ROWS_PER_TASK = 2**15
_THREAD_NAME = "mkcs-numerics"


def parallel_map(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """`map` on all cores. Inside another `parallel_map` it runs in place, as the cores are taken."""
    work = list(items)
    if len(work) < 2 or core_count() < 2 or threading.current_thread().name.startswith(_THREAD_NAME):
        return [function(item) for item in work]
    return list(_pool(os.getpid()).map(function, work))


def map_rows(function: Callable[[slice], Result], rows: int) -> list[Result]:
    """Call `function` on runs of rows. The runs do not depend on the cores, so neither does rounding."""
    tasks = max(1, rows // ROWS_PER_TASK)
    return parallel_map(function, (slice(rows * i // tasks, rows * (i + 1) // tasks) for i in range(tasks)))


@contextmanager
def single_threaded_blas() -> Iterator[None]:
    with _controller().limit(limits=1, user_api="blas"):
        yield


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool for each process: a forked child inherits the pool but not its threads."""
    return ThreadPoolExecutor(core_count(), _THREAD_NAME)


@cache
def _controller() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  (it brings its own BLAS, which must be loaded to be found)

    return ThreadpoolController()

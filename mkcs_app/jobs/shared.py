"""The server's one pool."""

import atexit
import threading
from collections.abc import Callable, Hashable
from typing import TypeVar

from mkcs_app.jobs import warm_up
from mkcs_app.jobs.capacity import machine_capacity
from mkcs_app.jobs.disk_cache import DiskCache, code_version
from mkcs_app.jobs.job import Call
from mkcs_app.jobs.pool import Pool
from mkcs_core.data_folder import cache_folder
from mkcs_core.errors import InputError
from mkcs_core.memory import memory

T = TypeVar("T")

_SERVER = "server"  # stands in for a viewer, and never leaves

_lock = threading.Lock()
_pool: Pool | None = None


def shared_pool(is_present: Callable[[str], bool]) -> Pool:
    global _pool
    with _lock:
        if _pool is None:
            capacity = machine_capacity()
            memory.budget_bytes = capacity.cache_bytes
            _pool = Pool(
                capacity=capacity,
                warm_up=warm_up.IMPORTS if capacity.tight else (*warm_up.IMPORTS, warm_up.LARGE_IMPORT),
                disk=DiskCache(cache_folder(), code_version()),
                is_present=lambda viewer: viewer == _SERVER or is_present(viewer),
            )
            atexit.register(_pool.close)
            threading.Thread(target=_compile_kernels, args=(_pool,), daemon=True).start()
        return _pool


def in_worker(function: Callable[..., T], *args: Hashable) -> T:
    """For work that a page cannot go on without. The caller waits, but no other viewer does.

    Where no server runs, or the worker fails, the work is done here.
    """
    if _pool is not None:
        job = _pool.submit(Call(function, args), _SERVER)
        job.finished.wait()
        if job.error is None:
            value: T = job.value
            return value
        if isinstance(job.error, InputError):
            raise type(job.error)(str(job.error))  # a new one: the kept one would collect tracebacks
    return function(*args)


def _compile_kernels(pool: Pool) -> None:
    """One worker compiles, as a long job. Only then do the others load, which no longer holds them up."""
    job = pool.submit(warm_up.KERNELS, _SERVER, long=True)
    job.finished.wait()
    if job.error is None:
        pool.add_warm_up(warm_up.KERNELS)

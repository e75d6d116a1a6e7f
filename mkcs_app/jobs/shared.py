"""The server's one pool."""

import atexit
import threading
from collections.abc import Callable

from mkcs_app.jobs import warm_up
from mkcs_app.jobs.disk_cache import DiskCache, cache_folder, code_version
from mkcs_app.jobs.pool import Pool

_SERVER = "server"  # stands in for a viewer, and never leaves

_lock = threading.Lock()
_pool: Pool | None = None


def shared_pool(is_present: Callable[[str], bool]) -> Pool:
    global _pool
    with _lock:
        if _pool is None:
            _pool = Pool(
                warm_up=warm_up.IMPORTS,
                disk=DiskCache(cache_folder(), code_version()),
                is_present=lambda viewer: viewer == _SERVER or is_present(viewer),
            )
            atexit.register(_pool.close)
            threading.Thread(target=_compile_kernels, args=(_pool,), daemon=True).start()
        return _pool


def _compile_kernels(pool: Pool) -> None:
    """One worker compiles, as a long job. Only then do the others load, which no longer holds them up."""
    job = pool.submit(warm_up.KERNELS, _SERVER, long=True)
    job.finished.wait()
    if job.error is None:
        pool.add_warm_up(warm_up.KERNELS)

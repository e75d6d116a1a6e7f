"""The server's one pool, and what its workers prepare while they are idle."""

import atexit
import threading
from collections.abc import Callable
from importlib import import_module

from mkcs_app.jobs.job import Call
from mkcs_app.jobs.pool import Pool

# In the order in which a first visitor needs them.
_MODULES = (
    "mkcs_core.qubo.verdict",
    "mkcs_core.annealing.spectrum",
    "mkcs_core.hardware.embedding",
    "mkcs_core.sampling.sample",
    "ortools.sat.python.cp_model",
    "dwave.system",
)

_lock = threading.Lock()
_pool: Pool | None = None


def shared_pool(is_present: Callable[[str], bool]) -> Pool:
    global _pool
    with _lock:
        if _pool is None:
            _pool = Pool(warm_up=[Call(_load, (name,)) for name in _MODULES], is_present=is_present)
            atexit.register(_pool.close)
        return _pool


def _load(name: str) -> None:
    try:
        import_module(name)
    except ImportError:
        pass

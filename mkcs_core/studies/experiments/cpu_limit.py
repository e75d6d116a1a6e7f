"""A limit on processor time for searches that only know the wall clock."""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

# A search on an idle core gets nearly, never quite, all of the time that passes.
_FAIR_SHARE = 0.9


def within_cpu_limit(search: Callable[[float], T], seconds: float) -> tuple[T, bool]:
    """Call `search(wall_seconds)`; give its result, and whether the limit stopped it.

    If the clock runs out while other programs have the processor, the search starts again with more
    time. A busy machine therefore makes a study slower, but never makes it record a failure.
    """
    allowed = seconds
    while True:
        wall, cpu = time.monotonic(), time.process_time()
        result = search(allowed)
        wall, cpu = time.monotonic() - wall, time.process_time() - cpu
        if wall < _FAIR_SHARE * allowed:
            return result, False
        if cpu >= _FAIR_SHARE * seconds:
            return result, True
        allowed *= min(max(1.2 * seconds / max(cpu, 1e-3), 1.5), 50)

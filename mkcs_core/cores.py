"""How much of the machine this process may use. In a container that is less than the machine has."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

from mkcs_core import limits

_SYSTEM_ROOT = Path("/")


def core_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return math.ceil(min(cores, _core_quota()))


@cache
def memory_bytes() -> int:
    import psutil  # most commands do without it

    bounds = [psutil.virtual_memory().total]
    for folder in _control_groups("memory"):
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):  # the last is version 1's
            bounds += _numbers(folder / name)
    return int(min(bounds))


def workers_that_fit() -> int:
    """How many worker processes the memory holds, beside the process that starts them."""
    return max(1, (memory_bytes() - limits.SERVER_BYTES) // limits.WORKER_BYTES)


def study_workers() -> int:
    """One for each core if they fit, beside the dashboard's worker that runs the study and one more."""
    return max(1, min(core_count(), workers_that_fit() - 2))


@cache
def _core_quota() -> float:
    quotas = [math.inf]
    for folder in _control_groups("cpu"):
        version_1 = _numbers(folder / "cpu.cfs_quota_us") + _numbers(folder / "cpu.cfs_period_us")
        match _numbers(folder / "cpu.max") or version_1:
            case [allowed, period]:
                quotas.append(allowed / period)
    return min(quotas)


def _control_groups(controller: str) -> Iterator[Path]:
    """The folders of Linux's groups that hold this process. A limit on any of them applies.

    A container may see its own group as the top one, and still be told the host's longer name for it.
    """
    with suppress(OSError, ValueError):
        for line in (_SYSTEM_ROOT / "proc/self/cgroup").read_bytes().splitlines():
            _, controllers, name = os.fsdecode(line).split(":", 2)
            if not controllers or controller in controllers.split(","):  # version 2 names none
                top = _SYSTEM_ROOT / "sys/fs/cgroup" / (controllers and controller)
                group = PurePosixPath(name.lstrip("/"))
                yield from (top / folder for folder in (group, *group.parents))


def _numbers(path: Path) -> list[int]:
    """The positive numbers in a file. No limit is written as `max` or as -1."""
    try:
        return [int(word) for word in path.read_bytes().split() if word.isdigit() and int(word)]
    except OSError:
        return []

"""What the pool may use of the cores and the memory that it has.

From two cores and 2.8 GB up, every kind of job has its places. With less there are fewer workers, and work at
low priority shares those that quick jobs leave. On Linux, affinity and a container's limits count.

                         1 GB   2 GB, two cores   4 GB, one core   4 GB, two cores
workers at most             2                 5                4                 8
quick jobs at once          1                 2                1                 2
workers kept when idle      1                 2                1                 3
"""

from dataclasses import dataclass

from mkcs_core import limits
from mkcs_core.cores import core_count, memory_bytes, workers_that_fit


@dataclass(frozen=True)
class Capacity:
    """`workers` is the most that live at once, and `memory` the bytes for them and the server."""

    workers: int
    quick_jobs: int
    memory: int

    @property
    def tight(self) -> bool:
        """If so, memory counts for more than the second that a worker takes to start."""
        return self.workers < limits.MAX_WORKERS

    @property
    def job_bytes(self) -> int:
        return min(limits.MAX_JOB_BYTES, int(self.memory * limits.MAX_JOB_MEMORY_SHARE))

    @property
    def idle_worker_bytes(self) -> int:
        return limits.WORKER_BYTES if self.tight else limits.MAX_IDLE_WORKER_BYTES

    @property
    def cache_bytes(self) -> int:
        return min(limits.CACHE_BYTES, int(self.memory * limits.MAX_CACHE_MEMORY_SHARE))


def machine_capacity() -> Capacity:
    """Never fewer than two workers, or a slider would wait behind a study."""
    workers = max(2, min(limits.MAX_WORKERS, limits.WORKERS_PER_CORE * core_count(), workers_that_fit()))
    return Capacity(workers, min(limits.QUICK_JOBS, core_count(), workers // 2), memory_bytes())

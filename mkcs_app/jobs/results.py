"""Which finished jobs are kept, where, and for whom.

A result that its own time limit cut short depends on how busy the machine was. It says so with a true
attribute or property named `cut_short`, and a list or tuple of results is cut short if any of them is.
Such a result is kept only for the viewers who waited for it, and never on disk.

A call with a `variant` is wanted for more than its value, as a study or a run on a QPU is. It is not
kept on disk either. Of failures only an `InputError` is kept, as any other may pass.
"""

from mkcs_app.jobs.disk_cache import DiskCache
from mkcs_app.jobs.job import Call, Job
from mkcs_core.errors import InputError
from mkcs_core.memory import memory


def is_cut_short(value: object) -> bool:
    results = value if type(value) in (list, tuple) else [value]
    return any(getattr(result, "cut_short", False) for result in results)  # type: ignore[attr-defined]


class FinishedJobs:
    def __init__(self, disk: DiskCache | None) -> None:
        self._disk = disk
        self._shelf = object()  # sets our keys apart from all others in the memory

    def recall(self, call: Call, viewer: str) -> Job | None:
        job: Job | None = memory.get((self._shelf, call)) or memory.get((self._shelf, call, viewer))
        return job

    def remember(self, job: Job) -> None:
        if not is_cut_short(job.value):
            if job.error is None or isinstance(job.error, InputError):
                memory.put((self._shelf, job.call), job)
        elif not job.starved:
            for viewer in job.watchers:
                memory.put((self._shelf, job.call, viewer), job)

    def load(self, call: Call, viewer: str) -> Job | None:
        """From the disk, which is slow enough that no lock should be held."""
        if self._disk is None or call.variant is not None or (value := self._disk.get(call)) is None:
            return None
        job = Job(call, viewer, long=False, time_cap=0.0, value=value)
        job.finished.set()
        self.remember(job)
        return job

    def save(self, job: Job) -> None:
        if self._disk and job.call.variant is None and job.error is None and not is_cut_short(job.value):
            self._disk.put(job.call, job.value)

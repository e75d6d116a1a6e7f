"""What must be known to carry an order on and to fetch a job's answer, on disk before the job is sent."""

import json
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from filelock import FileLock

from mkcs_core.data_folder import write_whole
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress
from mkcs_core.sampling.qpu.paid_files import READS
from mkcs_core.sampling.sample_sets.description import (
    controls_from_json,
    embedding_from_json,
    embedding_to_json,
    problem_from_json,
    problem_to_json,
)
from mkcs_core.sampling.samplers import Controls

# Only an order with an anneal schedule needs version 3, which keeps an older MkCS from dropping the schedule.
_VERSION, _VERSION_WITHOUT_SCHEDULE = 3, 2
_PLAIN_FIELDS = (
    *("reads", "seed", "solver", "chain_strength", "scale"),
    *("label", "problem_id", "region", "waiting"),
)
_LOCK_TICK_SECONDS = 0.25


@dataclass
class Receipt:
    """An open order of `reads` reads, and its latest job, which is `waiting` until its answer is on disk.

    `label` is our name for that job, by which it can be found if D-Wave's `problem_id` never arrived.
    """

    path: Path
    problem: Problem
    controls: Controls
    embedding: Embedding
    reads: int
    seed: int
    solver: str
    chain_strength: float
    scale: float
    label: str = ""
    problem_id: str | None = None
    region: str | None = None
    waiting: bool = False

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            values = json.loads(path.read_bytes())
            if values["version"] == 1:  # such a receipt existed only while its job was waiting
                values |= {"region": None, "waiting": True}
            elif values["version"] not in (_VERSION, _VERSION_WITHOUT_SCHEDULE):
                raise ValueError(f"it has version {values['version']}, and this MkCS reads up to {_VERSION}")
            return cls(
                path,
                problem_from_json(values),
                controls_from_json(values["controls"]),
                embedding_from_json(values["embedding"]),
                **{name: values[name] for name in _PLAIN_FIELDS},
            )
        except (AttributeError, LookupError, OSError, TypeError, ValueError) as error:
            raise InputError(f"The receipt {path} cannot be read ({error}). Move it away to go on.") from None

    @property
    def reads_path(self) -> Path:
        return self.path.with_suffix(READS)

    @property
    def job_name(self) -> str:
        """What `mkcs fetch` takes."""
        return self.problem_id or self.label

    @property
    def reads_kept(self) -> int:
        try:
            return int(json.loads(self.reads_path.read_bytes())["num_rows"])
        except (LookupError, OSError, TypeError, ValueError):  # whoever opens the reads names any damage
            return 0

    def begin_job(self, region: str | None) -> None:
        self.label, self.problem_id = f"MkCS-{uuid.uuid4().hex[:12]}", None
        self.region, self.waiting = region, True
        try:
            self._write()
        except OSError as error:
            raise unwritable(self.path, error) from None

    def note_id(self, problem_id: str | None) -> None:
        if problem_id and problem_id != self.problem_id:
            self.problem_id = problem_id
            with suppress(OSError):  # the label on disk still finds it
                self._write()

    def end_job(self) -> None:
        self.waiting = False
        if not self.reads_path.exists():  # nothing was paid for, so there is nothing to carry on
            close_order(self.path)
            return
        with suppress(OSError):  # the job is then asked about once more, which costs nothing
            self._write()

    def _write(self) -> None:
        values = {
            "version": _VERSION if self.controls.anneal_schedule else _VERSION_WITHOUT_SCHEDULE,
            **{name: getattr(self, name) for name in _PLAIN_FIELDS},
            **problem_to_json(self.problem),
            "controls": asdict(self.controls),
            "embedding": embedding_to_json(self.embedding),
        }
        write_whole(self.path, json.dumps(values, default=lambda number: number.item()).encode())


def close_order(path: Path) -> None:
    """Its reads stay."""
    for leftover in (path, path.with_suffix(".lock")):
        with suppress(OSError):  # Windows keeps a lock that is held, which `attending` then removes
            leftover.unlink()


@contextmanager
def attended(path: Path, progress: Progress) -> Iterator[None]:
    """Take charge of an order, once no other process has it."""
    while True:
        with attending(path, _LOCK_TICK_SECONDS) as ours:
            if ours:
                yield
                return
        progress(None, "Another process is at work on the same order")


@contextmanager
def attending(path: Path, patience: float = 0.0) -> Iterator[bool]:
    """Take charge of an order. False if another process still has it after `patience` seconds."""
    lock = FileLock(path.with_suffix(".lock"))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=patience)
    except TimeoutError:
        pass
    except OSError as error:
        raise unwritable(path, error) from None
    try:
        yield lock.is_locked
    finally:
        if lock.is_locked:
            lock.release()
            if not path.exists():  # with no receipt, nobody will come for this order again
                with suppress(OSError):
                    Path(lock.lock_file).unlink()


def unwritable(path: Path, error: OSError) -> MkcsError:
    return MkcsError(
        f"Paid reads cannot be written to {path.parent} ({error.strerror}). "
        "Make room, or set MKCS_DATA_FOLDER to another folder."
    )

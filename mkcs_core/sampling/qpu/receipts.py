"""What must be known to fetch a job's answer and make sense of it, on disk before the job is sent."""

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
from mkcs_core.sampling.qpu.paid_files import READS
from mkcs_core.sampling.sample_sets.description import (
    controls_from_json,
    embedding_from_json,
    embedding_to_json,
    problem_from_json,
    problem_to_json,
)
from mkcs_core.sampling.samplers import Controls

_VERSION = 1
_PLAIN_FIELDS = ("reads", "seed", "solver", "chain_strength", "scale", "label", "problem_id")


@dataclass
class Receipt:
    """An order of `reads` reads, and its one job that is under way.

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

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            values = json.loads(path.read_bytes())
            if values["version"] != _VERSION:
                raise ValueError(f"it has version {values['version']}, and this MkCS reads {_VERSION}")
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

    def begin_job(self) -> None:
        self.label, self.problem_id = f"MkCS-{uuid.uuid4().hex[:12]}", None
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
        self.path.unlink(missing_ok=True)

    def _write(self) -> None:
        values = {
            "version": _VERSION,
            **{name: getattr(self, name) for name in _PLAIN_FIELDS},
            **problem_to_json(self.problem),
            "controls": asdict(self.controls),
            "embedding": embedding_to_json(self.embedding),
        }
        write_whole(self.path, json.dumps(values, default=lambda number: number.item()).encode())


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

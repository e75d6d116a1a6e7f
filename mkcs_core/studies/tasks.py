"""The unit of work, and how a cell's trials refer to it."""

import hashlib
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from mkcs_core.penalty import format_penalty

# What a task measured, as plain JSON values. It always has "outcome" and "cpu_seconds".
Measurement = dict[str, Any]


@dataclass(frozen=True)
class Task:
    """Everything that decides one measurement, and nothing else. What a study does not use is None."""

    study: str
    graph: str
    k: int
    form: str
    c1: Fraction | None = None
    c2: Fraction | None = None
    schedule: str | None = None
    topology: str | None = None
    run: int | None = None
    sampler: str | None = None
    reads: int | None = None
    time_limit: float | None = None

    @cached_property
    def key(self) -> str:
        """The task's name in a results file. Its spelling is part of the file format."""
        names = ("k", "c1", "c2", "schedule", "topology", "run", "sampler", "reads", "time_limit")
        given = [(name, getattr(self, name)) for name in names if getattr(self, name) is not None]
        return " ".join([self.graph, self.form, *(f"{name}={_spelled(value)}" for name, value in given)])

    @property
    def seed(self) -> int:
        """The seed of the task's searches and sampler. Penalties are left out, so they share an embedding."""
        text = f"{self.graph} {self.k} {self.form} {self.topology} {self.run or 0}"
        return int.from_bytes(hashlib.sha256(text.encode()).digest()[:4], "big") >> 1


@dataclass(frozen=True)
class Trial:
    """One observation in a cell. Trials on isomorphic graphs may share a task.

    `weight` is the graph's probability in an exact ensemble, and 1 in a sampled one.
    """

    graph: str
    task: Task
    weight: float = 1.0


def split_limit(key: str) -> tuple[str, float]:
    """A task's key without its time limit, and that limit, or 0 if it has none."""
    name, _, limit = key.partition(" time_limit=")
    try:
        return name, float(limit)
    except ValueError:
        return key, 0


def _spelled(value: object) -> str:
    if isinstance(value, Fraction):
        return format_penalty(value)
    return f"{value:g}" if isinstance(value, float) else str(value)

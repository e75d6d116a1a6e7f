"""A call to make in a worker, and what has become of it."""

import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

from mkcs_core.errors import MkcsError


@dataclass(frozen=True)
class Call:
    """A module-level function and its arguments. Equal calls share one job and one result.

    `variant` tells apart calls that must not share, such as two runs on a QPU.
    """

    function: Callable[..., Any]
    args: tuple[Any, ...] = ()
    kwargs: tuple[tuple[str, Any], ...] = ()
    variant: Hashable = None


@dataclass(eq=False)
class Job:
    """`ahead` holds until a viewer looks at it: so far it is wanted only for a later step of a tour.

    Such a job is `starved` if the machine is too busy to give it much time at its low priority.
    """

    call: Call
    owner: str
    long: bool
    time_cap: float
    watchers: set[str] = field(default_factory=set)
    ahead: bool = False
    began_ahead: bool = False
    starved: bool = False
    started_at: float | None = None
    fraction: float | None = None
    message: str = ""
    partial: Any = None
    value: Any = None
    error: MkcsError | None = None
    finished: threading.Event = field(default_factory=threading.Event)

    @property
    def lane(self) -> str:
        return "long" if self.long else "ahead" if self.ahead else "quick"

    @property
    def elapsed(self) -> float:
        return 0.0 if self.started_at is None else time.monotonic() - self.started_at

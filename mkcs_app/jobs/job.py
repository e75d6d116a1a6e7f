"""A call to make in a worker, and what has become of it."""

import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

from mkcs_core.errors import MkcsError
from mkcs_core.graphs.nameless import nameless


@dataclass(frozen=True)
class Call:
    """A module-level function and its arguments. Equal calls share one job and one result.

    Graphs go in without their names and positions, so no result can carry them to another viewer.
    `variant` tells apart calls that must not share. If it is text, it is the ticket of one viewer's
    order to a QPU. Such a call keeps its names, for the files that it writes.
    """

    function: Callable[..., Any]
    args: tuple[Any, ...] = ()
    kwargs: tuple[tuple[str, Any], ...] = ()
    variant: Hashable = None

    def __post_init__(self) -> None:
        if not isinstance(self.variant, str):
            object.__setattr__(self, "args", nameless(self.args))
            object.__setattr__(self, "kwargs", nameless(self.kwargs))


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

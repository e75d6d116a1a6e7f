"""What each of the three studies must provide."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mkcs_core.studies.grid import Cell, StudyGrid
from mkcs_core.studies.tasks import Measurement, Task, Trial

Finished = Sequence[tuple[Trial, Measurement]]


@dataclass(frozen=True)
class Study:
    """How a study lists, prices, runs and sums up its work.

    `outcomes` gives, for each way a task can end, the numbers that its measurement then holds.
    `seconds` is a task's rough processor time. `emphasis` moves the cells that matter most up the queue.
    `derived` gives further columns of the tidy table. A study that is not `seeded` has no repeats.
    `optional` names the numbers that a measurement in format version 1 lacks.
    """

    outcomes: Mapping[str, tuple[str, ...]]
    trials: Callable[[StudyGrid, Cell], list[Trial]]
    seconds: Callable[[Task], float]
    measure: Callable[[Task], Measurement]
    summarize: Callable[[StudyGrid, Finished], dict[str, Any]]
    emphasis: Callable[[Cell], float] = lambda cell: 1.0
    derived: Callable[[Task, Measurement], Mapping[str, Any]] = lambda task, measurement: {}
    seeded: bool = True
    optional: tuple[str, ...] = ()

    @property
    def measured(self) -> list[str]:
        """The names that a measurement can hold, in the order of the CSV."""
        numbers = dict.fromkeys(name for names in self.outcomes.values() for name in names)
        return ["outcome", *numbers, *self.optional, "cpu_seconds"]

    def faulty_field(self, measurement: Measurement) -> str | None:
        """What keeps a measurement read from a file from being summed up and drawn, if anything."""
        outcome = measurement.get("outcome")
        if not isinstance(outcome, str) or outcome not in self.outcomes:
            return "outcome"
        for name in (*self.outcomes[outcome], *(measurement.keys() & self.optional), "cpu_seconds"):
            if not (isinstance(number := measurement.get(name), int | float) and 0 <= number < 1e15):
                return name
        return None

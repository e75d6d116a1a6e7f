"""A study's results, whole or partial, and their two tables."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from mkcs_core.checks import check_type
from mkcs_core.csv_text import csv_text
from mkcs_core.sampling.emulator.calibration import EMULATOR_VERSION
from mkcs_core.studies.grid import Cell, StudyGrid
from mkcs_core.studies.plan import tasks_of, trials_of
from mkcs_core.studies.study import Finished
from mkcs_core.studies.table import STUDIES
from mkcs_core.studies.tasks import Measurement, Task, split_limit
from mkcs_core.wording import duration

if TYPE_CHECKING:
    import pandas

TableRow = dict[str, Any]


@dataclass(frozen=True)
class Start:
    """One start of a study: on what grid, when (ISO 8601, UTC), and with which software."""

    grid: StudyGrid
    started: str
    versions: Mapping[str, str]

    @property
    def emulator(self) -> str | None:
        """The model of the emulated annealer, if the study uses it. The first did not record its number."""
        return str(self.versions.get("emulator", 1)) if self.grid.emulated else None


@dataclass(frozen=True, eq=False, repr=False)
class StudyResults:
    """A grid, and the measurements of its finished tasks by task key."""

    grid: StudyGrid
    measurements: Mapping[str, Measurement]
    starts: tuple[Start, ...] = ()

    def __repr__(self) -> str:
        return f"<StudyResults {self.grid.study}{self.label}: {self.tasks_done} of {self.task_count} tasks>"

    @cached_property
    def pending(self) -> list[Task]:
        """The tasks still to run, in the order in which they will."""
        return [task for task in tasks_of(self.grid) if task.key not in self.measurements]

    @cached_property
    def stand_ins(self) -> dict[Task, Task]:
        """For each pending task that was run under a shorter time limit, that run. It is shown meanwhile."""
        runs = sorted(map(split_limit, self.measurements))  # so that a task's longest limit wins
        shorter = {name: limit for name, limit in runs if 0 < limit < self.grid.time_limit}
        return {
            task: replace(task, time_limit=shorter[name])
            for task in (self.pending if shorter else ())
            if (name := split_limit(task.key)[0]) in shorter
        }

    @cached_property
    def task_count(self) -> int:
        return len(tasks_of(self.grid))

    @property
    def tasks_done(self) -> int:
        return self.task_count - len(self.pending)

    @cached_property
    def cpu_seconds(self) -> float:
        return sum(measurement["cpu_seconds"] for measurement in self.measurements.values())

    @property
    def simulated(self) -> bool:
        """Whether these are times to solution from anything but a real QPU."""
        return self.grid.study == "tts" and self.grid.sampler != "qpu"

    @property
    def other_emulator(self) -> bool:
        """Whether these come from another model of the emulated annealer than the installed one."""
        return any(start.emulator not in (None, str(EMULATOR_VERSION)) for start in self.starts)

    @property
    def label(self) -> str:
        """What must be said wherever these results are shown, to follow their name."""
        return ", simulated" * self.simulated + " by another model of the emulator" * self.other_emulator

    def coverage(self) -> str:
        """Which part of the grid these results hold, and what it cost."""
        cells = sum(row["done"] > 0 for row in self.by_cell.values())
        hurried = f" and {len(self.stand_ins):,} with less time" if self.stand_ins else ""
        part = f"{self.tasks_done:,} of {self.task_count:,} tasks{hurried}, "
        part += f"in {cells:,} of {len(self.by_cell):,} cells"
        whole = f"all {self.task_count:,} tasks of {cells:,} cells"
        return (
            f"{part if self.pending else whole}; {duration(self.cpu_seconds, short=True)} of processor time"
        )

    def finished(self, cell: Cell) -> Finished:
        trials, known = trials_of(self.grid)[cell], self.measurements
        if stand_ins := self.stand_ins:
            trials = [replace(t, task=stand_ins[t.task]) if t.task in stand_ins else t for t in trials]
        return [(trial, known[trial.task.key]) for trial in trials if trial.task.key in known]

    @cached_property
    def by_cell(self) -> dict[Cell, TableRow]:
        """Each cell's statistics. Those that its finished trials cannot give are None."""
        summarize, rows = STUDIES[self.grid.study].summarize, {}
        for cell, trials in trials_of(self.grid).items():
            finished = self.finished(cell)
            rows[cell] = {"planned": len(trials), "done": len(finished)} | summarize(self.grid, finished)
        return rows

    def summary(self) -> list[TableRow]:
        """The statistics of each cell of the grid.

        Returns
        -------
        list of dict
            A row for each cell. What its finished trials cannot give is None.

        Examples
        --------
        >>> from mkcs_core import stored_results
        >>> stored_results("gap").summary()[0]["planned"]
        100
        """
        return [cell.columns() | row for cell, row in self.by_cell.items()]

    def rows(self) -> list[TableRow]:
        """The tidy table: a row for each finished trial."""
        study, rows = STUDIES[self.grid.study], []
        measured, label = study.measured, {"simulated": self.simulated} if self.grid.study == "tts" else {}
        for cell in trials_of(self.grid):
            for trial, measurement in self.finished(cell):
                task = trial.task
                given = {
                    "schedule": task.schedule,
                    "run": task.run,
                    "sampler": task.sampler,
                    "reads": task.reads,
                }
                rows.append(
                    cell.columns()
                    | {"graph": trial.graph}
                    | {name: value for name, value in given.items() if value is not None}
                    | ({"seed": task.seed} if study.seeded else {"weight": trial.weight})
                    | {name: measurement.get(name) for name in measured}
                    | dict(study.derived(task, measurement))
                    | label
                )
        return rows

    def to_dataframe(self, *, summary: bool = False) -> "pandas.DataFrame":
        """The results as a table.

        Parameters
        ----------
        summary : bool
            Whether to give a row for each cell of the grid, instead of one for each finished trial.

        Returns
        -------
        pandas.DataFrame

        Raises
        ------
        InputError
            If an argument is not valid.

        Examples
        --------
        >>> from mkcs_core import stored_results
        >>> sorted(set(stored_results("gap").to_dataframe(summary=True).c1.tolist()))
        [1.0, 2.0, 5.0]
        """
        import pandas

        check_type("summary", summary, bool, "True or False")
        return pandas.DataFrame(self.summary() if summary else self.rows())


def rows_csv(rows: list[TableRow]) -> str:
    return csv_text([rows[0].keys(), *(row.values() for row in rows)]) if rows else ""

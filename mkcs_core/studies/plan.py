"""From a grid to its trials, its queue of tasks, and the time they will take."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from mkcs_core.studies.grid import Cell, StudyGrid
from mkcs_core.studies.table import STUDIES
from mkcs_core.studies.tasks import Task, Trial


@lru_cache(maxsize=8)
def trials_of(grid: StudyGrid) -> Mapping[Cell, list[Trial]]:
    return {cell: STUDIES[grid.study].trials(grid, cell) for cell in grid.cells()}


@lru_cache(maxsize=8)
def tasks_of(grid: StudyGrid) -> tuple[Task, ...]:
    """The distinct tasks, ordered so that a study stopped at any point has the most to show.

    Cheap tasks come first, and each further repeat of a cell waits longer, so the figures gain new
    points before the old ones gain precision.
    """
    study, urgency = STUDIES[grid.study], dict[Task, float]()
    for cell, trials in trials_of(grid).items():
        emphasis = study.emphasis(cell)
        for repeat, trial in enumerate(trials, 1):
            delay = repeat**2 if study.seeded else 1
            urgency[trial.task] = study.seconds(trial.task) * delay / emphasis
    return tuple(sorted(urgency, key=urgency.__getitem__))


def estimate_seconds(tasks: Iterable[Task], workers: int = 1) -> float:
    """A rough waiting time, from timings on one core of an AMD EPYC."""
    seconds = [STUDIES[task.study].seconds(task) for task in tasks]
    return max(sum(seconds) / workers, *seconds) if seconds else 0.0

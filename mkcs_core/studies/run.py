"""Run a study, or what is left of it."""

import math
import time
from collections.abc import Iterator
from contextlib import closing, nullcontext, suppress
from itertools import takewhile
from pathlib import Path

from mkcs_core.cores import core_count
from mkcs_core.errors import InputError
from mkcs_core.progress import Progress, silent
from mkcs_core.studies import journal
from mkcs_core.studies.cluster import check_scheduler_address, on_cluster
from mkcs_core.studies.execution import Outcomes, in_this_process, on_local_cores
from mkcs_core.studies.grid import StudyGrid
from mkcs_core.studies.journal import Folder, results_path
from mkcs_core.studies.plan import estimate_seconds, tasks_of
from mkcs_core.studies.results import StudyResults, rows_csv
from mkcs_core.studies.table import STUDIES
from mkcs_core.studies.tasks import Task

# Below this much work, starting processes costs more than it saves.
_WORTH_A_POOL_SECONDS = 4.0
_REPORT_SECONDS = 0.5


def earlier_results(grid: StudyGrid, folder: Folder | None) -> StudyResults:
    """What `folder` already holds of this grid. A grid may grow, but never leave finished work out."""
    _check_folder(folder)
    if folder is None or not (path := results_path(folder, grid.study)).is_file() or not path.stat().st_size:
        return StudyResults(grid, {})
    saved = journal.read_results(path)
    if saved.other_emulator:
        raise InputError(
            f"{path} holds results of another model of the emulated annealer, which cannot be mixed with "
            "this one's. Choose another folder; --show still opens the file."
        )
    outside = saved.measurements.keys() - {task.key for task in tasks_of(grid)}
    if outside:
        raise InputError(
            f"{path} holds {len(outside):,} results that are not part of this grid. "
            "Give the same grid or a larger one, or choose another folder."
        )
    return StudyResults(grid, saved.measurements, saved.starts)


def _check_folder(folder: Folder | None) -> None:
    if folder is not None and Path(folder).is_file():
        raise InputError(f"{folder} is a file; results are written to a folder.")


def check_workers(workers: int | None, scheduler: str | None) -> None:
    if workers is not None and workers < 1:
        raise InputError(f"The number of workers must be at least 1, not {workers}.")
    if scheduler is not None:
        check_scheduler_address(scheduler)


def run_study(
    grid: StudyGrid,
    *,
    out: Folder | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    budget_seconds: float = math.inf,
    progress: Progress = silent,
) -> StudyResults:
    """Run the tasks of `grid` that the folder `out` does not hold yet, and record each as it ends.

    They run on `workers` local processes (all cores by default) or on the Dask cluster at `scheduler`.
    No task starts once the results have cost `budget_seconds` of processor time, earlier starts included.
    `progress` gets the results so far as its partial result.
    """
    check_workers(workers, scheduler)
    tasks_of(grid)  # a grid that cannot be planned must leave no folder behind
    _check_folder(out)
    with nullcontext() if out is None else journal.sole_writer(out, grid.study):
        recorder = _Recorder(earlier_results(grid, out), out, progress)
        pending = recorder.results().pending
        queue = takewhile(lambda task: recorder.cpu_seconds < budget_seconds, pending)
        try:
            recorder.begin()
            if pending:
                with closing(_outcomes(queue, pending, workers, scheduler)) as outcomes:
                    recorder.record(outcomes)
        finally:
            recorder.write_tables(recorder.results())
    return recorder.results()


def _outcomes(
    queue: Iterator[Task], pending: list[Task], workers: int | None, scheduler: str | None
) -> Outcomes:
    if scheduler is not None:
        return on_cluster(queue, scheduler)
    if workers is None:
        workers = core_count() if estimate_seconds(pending) > _WORTH_A_POOL_SECONDS else 1
    workers = min(workers, len(pending))
    return on_local_cores(queue, workers) if workers > 1 else in_this_process(queue)


class _Recorder:
    """Keeps the results so far, in memory and in the folder."""

    def __init__(self, earlier: StudyResults, out: Folder | None, progress: Progress) -> None:
        self._grid, self._starts, self._progress = earlier.grid, earlier.starts, progress
        self._measurements = dict(earlier.measurements)
        self._path = None if out is None else results_path(out, earlier.grid.study)
        self._expected = estimate_seconds(tasks_of(earlier.grid))
        self._expected_left = estimate_seconds(earlier.pending)
        self.cpu_seconds = earlier.cpu_seconds

    def results(self) -> StudyResults:
        return StudyResults(self._grid, dict(self._measurements), self._starts)

    def begin(self) -> None:
        start = journal.new_start(self._grid)
        if self._starts and (self._starts[-1].grid, self._starts[-1].versions) == (
            start.grid,
            start.versions,
        ):
            return
        self._starts = (*self._starts, start)
        if self._path:
            journal.append(self._path, journal.header_line(start))

    def record(self, outcomes: Outcomes) -> None:
        report_at = 0.0
        for outcome in outcomes:
            if outcome is not None:
                task, measurement = outcome
                if self._path:
                    journal.append(self._path, journal.task_line(task.key, measurement))
                self._measurements[task.key] = measurement
                self.cpu_seconds += measurement["cpu_seconds"]
                self._expected_left -= STUDIES[task.study].seconds(task)
            if (now := time.monotonic()) >= report_at:
                self._report()
                report_at = now + max(_REPORT_SECONDS, 100 * (time.monotonic() - now))  # 1% of the time

    def _report(self) -> None:
        results = self.results()
        with suppress(PermissionError):  # Windows locks a table that is open in a spreadsheet
            self.write_tables(results)
        fraction = min(max(1 - self._expected_left / self._expected, 0.0), 1.0)
        message = f"{len(self._measurements):,} of {results.task_count:,} tasks done"
        self._progress(fraction, message, results)

    def write_tables(self, results: StudyResults) -> None:
        if self._path is None or not self._path.is_file():
            return
        for suffix, rows in ((".csv", results.rows()), ("-summary.csv", results.summary())):
            table = self._path.with_name(self._grid.study + suffix)
            draft = table.with_suffix(".tmp")
            draft.write_text(rows_csv(rows), encoding="utf-8")
            draft.replace(table)

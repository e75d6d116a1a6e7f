"""Run a study, or what is left of it."""

import math
import time
from collections.abc import Iterator
from contextlib import closing, nullcontext, suppress
from itertools import takewhile
from numbers import Integral
from os import PathLike
from pathlib import Path

from mkcs_core.checks import check_type, is_number, shown
from mkcs_core.cores import study_workers
from mkcs_core.errors import InputError
from mkcs_core.progress import Progress
from mkcs_core.progress_bar import reporting
from mkcs_core.sampling.qpu.batches import Batch, close_orders_named, one_batch
from mkcs_core.studies import journal
from mkcs_core.studies.cluster import check_scheduler_address, on_cluster
from mkcs_core.studies.execution import Outcomes, in_this_process, on_local_cores
from mkcs_core.studies.grid import StudyGrid
from mkcs_core.studies.journal import Folder, results_path
from mkcs_core.studies.plan import estimate_seconds, tasks_of
from mkcs_core.studies.results import StudyResults, rows_csv
from mkcs_core.studies.table import STUDIES
from mkcs_core.studies.tasks import Task, split_limit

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
    # A run under a shorter time limit belongs to the grid, as a stand-in for its task.
    allowed = dict(split_limit(task.key) for task in tasks_of(grid))
    outside = [name for name, limit in map(split_limit, saved.measurements) if limit > allowed.get(name, -1)]
    if outside:
        raise InputError(
            f"{path} holds {len(outside):,} results that are not part of this grid. "
            "Give the same grid or a larger one, or choose another folder."
        )
    return StudyResults(grid, saved.measurements, saved.starts)


def _check_folder(folder: Folder | None) -> None:
    check_type("The folder", folder, str | PathLike | None, "text or a Path")
    if folder is not None and Path(folder).is_file():
        raise InputError(f"{folder} is a file; results are written to a folder.")


def check_workers(workers: int | None, scheduler: str | None) -> None:
    check_type("The number of workers", workers, Integral | None, "a whole number")
    check_type("The scheduler", scheduler, str | None, "an address such as tcp://HOST:8786")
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
    progress: Progress | bool = True,
) -> StudyResults:
    """Run a study, or what is left of it.

    Parameters
    ----------
    grid : StudyGrid
        From `study_grid`.
    out : str or os.PathLike, optional
        A folder that records each task as it ends. Tasks that it already holds are not run again.
    workers : int, optional
        How many local processes. By default one a core, if memory allows and the work is worth it.
        A study on a real QPU runs in this process, whatever this and `scheduler` say.
    scheduler : str, optional
        The address of a Dask cluster to run on instead.
    budget_seconds : float
        No task starts once the results have cost this much processor time, earlier starts included.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.

    Returns
    -------
    StudyResults

    Raises
    ------
    InputError
        If an argument is not valid, or `out` holds results that are not part of the grid.

    Examples
    --------
    >>> from mkcs_core import run_study, study_grid
    >>> grid = study_grid("gap", k=1, n=2, form="nonlinear", c1=2, graphs=4)
    >>> run_study(grid).summary()[0]["done"]
    4
    """
    check_type("The grid", grid, StudyGrid, 'a StudyGrid, such as study_grid("gap")')
    if not (is_number(budget_seconds) and budget_seconds >= 0):
        raise InputError(f"The budget must be zero or more seconds, not {shown(budget_seconds)}.")
    check_workers(workers, scheduler)
    tasks_of(grid)  # a grid that cannot be planned must leave no folder behind
    _check_folder(out)
    if grid.sampler == "qpu":  # a worker that dies has its task run again, and its jobs are not cancelled
        workers, scheduler = 1, None
    with (
        one_batch() as paid,
        reporting(progress, "Study") as report,
        nullcontext() if out is None else journal.sole_writer(out, grid.study),
    ):
        recorder = _Recorder(earlier_results(grid, out), out, report)
        pending = recorder.results().pending
        queue = takewhile(lambda task: recorder.cpu_seconds < budget_seconds, pending)
        try:
            recorder.begin()
            if pending:
                with closing(_outcomes(queue, pending, workers, scheduler)) as outcomes:
                    recorder.record(outcomes, paid)
        finally:
            recorder.write_tables(recorder.results())
    return recorder.results()


def _outcomes(
    queue: Iterator[Task], pending: list[Task], workers: int | None, scheduler: str | None
) -> Outcomes:
    if scheduler is not None:
        return on_cluster(queue, scheduler)
    if workers is None:
        workers = study_workers() if estimate_seconds(pending) > _WORTH_A_POOL_SECONDS else 1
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
        if self._grid.sampler == "qpu":  # the last start may have died just after it recorded a task
            close_orders_named([measurement.get("order") for measurement in self._measurements.values()])
        start = journal.new_start(self._grid)
        if self._starts and (self._starts[-1].grid, self._starts[-1].versions) == (
            start.grid,
            start.versions,
        ):
            return
        self._starts = (*self._starts, start)
        if self._path:
            journal.append(self._path, journal.header_line(start))

    def record(self, outcomes: Outcomes, paid: Batch) -> None:
        report_at = 0.0
        for outcome in outcomes:
            if outcome is not None:
                task, measurement = outcome
                if self._path:
                    measurement |= {"order": paid.filled[-1].stem} if paid.filled else {}
                    journal.append(self._path, journal.task_line(task.key, measurement))
                    paid.close_orders()  # from here on, the journal keeps the task from being run again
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

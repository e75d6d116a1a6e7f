"""Studies started from the page. Each is journalled on disk, so Cancel or a restart loses nothing."""

import hashlib
import json
import os
import shutil
from collections import Counter
from functools import lru_cache
from importlib import metadata
from pathlib import Path

from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.progress import Progress, silent
from mkcs_core.studies.grid import StudyGrid
from mkcs_core.studies.journal import results_path
from mkcs_core.studies.results import StudyResults
from mkcs_core.studies.run import earlier_results, run_study

_PREFIX = "study-"

# How often each grid's results were thrown away. It keeps a new run apart from the finished job before it.
restarts: Counter[StudyGrid] = Counter()


def runs_folder() -> Path:
    if chosen := os.environ.get("MKCS_STUDY_FOLDER"):
        return Path(chosen)
    cache = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(cache, "mkcs", "studies")


def run_from_page(grid: StudyGrid, *, progress: Progress = silent) -> bool:
    """Runs in a worker, and gives only True: the page reads the results from the disk."""
    shown = ""

    def announce(fraction: float | None, message: str, partial: object = None) -> None:
        nonlocal shown
        progress(fraction, message, message if message != shown else None)  # a new partial redraws the page
        shown = message

    try:
        oldest_first = sorted(runs_folder().glob(f"{_PREFIX}*"), key=lambda folder: folder.stat().st_mtime)
        for folder in oldest_first[: -limits.MAX_KEPT_PAGE_STUDIES]:
            if folder != _folder(grid):
                shutil.rmtree(folder, ignore_errors=True)
        run_study(grid, out=_folder(grid), progress=announce)
    except OSError as error:
        raise MkcsError(f"Results cannot be written ({error.strerror}). Set MKCS_STUDY_FOLDER.") from None
    return True


def results_so_far(grid: StudyGrid) -> StudyResults:
    try:
        status = results_path(_folder(grid), grid.study).stat()
        return _read(grid, (status.st_mtime_ns, status.st_size))
    except InputError:  # only a damaged file can be refused here
        shutil.rmtree(_folder(grid), ignore_errors=True)
    except OSError:
        pass
    return _read(grid, None)


def discard(grid: StudyGrid) -> None:
    shutil.rmtree(_folder(grid), ignore_errors=True)
    restarts[grid] += 1


@lru_cache(maxsize=8)
def _read(grid: StudyGrid, stamp: tuple[int, int] | None) -> StudyResults:
    return earlier_results(grid, _folder(grid) if stamp else None)


@lru_cache(maxsize=64)
def _folder(grid: StudyGrid) -> Path:
    identity = json.dumps([metadata.version("mkcs"), grid.study, grid.to_json()])
    return runs_folder() / (_PREFIX + hashlib.sha256(identity.encode()).hexdigest()[:16])

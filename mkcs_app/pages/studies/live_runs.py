"""Studies started from the page. Each is journalled on disk, so Cancel or a restart loses nothing.

All viewers share the first run of a grid, and none can delete it. Whoever runs it again does so under an
`attempt` of their own, and can discard only that.
"""

import hashlib
import json
import os
import secrets
import shutil
from collections import Counter
from pathlib import Path

from mkcs_core import limits
from mkcs_core.data_folder import cache_folder, usual_cache_folder
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.memory import remembered
from mkcs_core.progress import Progress, silent
from mkcs_core.release import __version__
from mkcs_core.sampling.emulator.calibration import EMULATOR_VERSION
from mkcs_core.studies.grid import StudyGrid
from mkcs_core.studies.journal import results_path
from mkcs_core.studies.results import StudyResults
from mkcs_core.studies.run import earlier_results, run_study

SHARED = ""
_PREFIX = "study-"

# How often a job for each grid has ended. It keeps a new job apart from the finished one before it.
restarts: Counter[StudyGrid] = Counter()


def runs_folder() -> Path:
    if chosen := os.environ.get("MKCS_STUDY_FOLDER"):
        return Path(chosen)
    usual = usual_cache_folder() / "studies"
    return usual if os.access(usual, os.W_OK) else cache_folder() / "studies"  # runs stay where they began


def run_from_page(grid: StudyGrid, attempt: str, *, progress: Progress = silent) -> bool:
    """Runs in a worker, and gives only True: the page reads the results from the disk."""
    shown = ""

    def announce(fraction: float | None, message: str, partial: object = None) -> None:
        nonlocal shown
        progress(fraction, message, message if message != shown else None)  # a new partial redraws the page
        shown = message

    try:
        oldest_first = sorted(runs_folder().glob(f"{_PREFIX}*"), key=lambda folder: folder.stat().st_mtime)
        for folder in oldest_first[: -limits.MAX_KEPT_PAGE_STUDIES]:
            if folder != _folder(grid, attempt):
                shutil.rmtree(folder, ignore_errors=True)
        run_study(grid, out=_folder(grid, attempt), progress=announce)
    except OSError as error:
        raise MkcsError(f"Results cannot be written ({error.strerror}). Set MKCS_STUDY_FOLDER.") from None
    return True


def results_so_far(grid: StudyGrid, attempt: str) -> StudyResults:
    folder = _folder(grid, attempt)
    try:
        status = results_path(folder, grid.study).stat()
        return _read(grid, folder, (status.st_mtime_ns, status.st_size))
    except InputError:  # only a damaged file can be refused here
        shutil.rmtree(folder, ignore_errors=True)
    except OSError:
        pass
    return _read(grid, None, None)


def next_attempt(grid: StudyGrid, attempt: str) -> str:
    """Discard `attempt`, unless it is the shared one, and name a new one."""
    if attempt != SHARED:
        shutil.rmtree(_folder(grid, attempt), ignore_errors=True)
    return secrets.token_hex(8)


@remembered
def _read(grid: StudyGrid, folder: Path | None, stamp: tuple[int, int] | None) -> StudyResults:
    return earlier_results(grid, folder)


def _folder(grid: StudyGrid, attempt: str) -> Path:
    return runs_folder() / (_PREFIX + _digest(grid) + attempt)


@remembered
def _digest(grid: StudyGrid) -> str:
    identity = [__version__, grid.study, grid.to_json(), *[EMULATOR_VERSION] * grid.emulated]
    return hashlib.sha256(json.dumps(identity).encode()).hexdigest()[:16]

"""The results file: JSON lines that are only ever appended, so a kill costs at most the line being written.

A header line opens each start of the study, with its grid and software versions. Every other line is one
finished task.

A line that is not whole JSON is passed over, and its task runs again. The keys of version 2:

header      format, version, study, grid, started, and versions with `emulator`, the number of its model
any task    task (its name), outcome, cpu_seconds
gap         qubits, gap_level, min_gap in GHz, s_star; and min_gap_error if the outcome is `estimated`
embedding   variables, qubits, max_chain
tts         alpha, qubits (or variables, with no chip), t_run_us, and the counts of reads hits, feasible,
            optimal_after_repair and authors_hits

Version 1 lacks estimates, the grid's `past_paper`, `authors_hits` and `emulator`, which then counts as 1. Its
classical times may be too low if the machine was busy.
"""

import json
import os
import platform
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from mkcs_core import limits
from mkcs_core.checks import check_type
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.release import __version__
from mkcs_core.sampling.emulator.calibration import EMULATOR_VERSION
from mkcs_core.studies.grid import StudyGrid
from mkcs_core.studies.presets import study_grid
from mkcs_core.studies.results import Start, StudyResults
from mkcs_core.studies.table import STUDIES
from mkcs_core.studies.tasks import Measurement

FORMAT = "mkcs-study"
VERSION = 2
_LIBRARIES = ("numpy", "scipy", "networkx", "dimod", "minorminer", "dwave-samplers", "dwave-system")
_LOCK_SECONDS = 1.0  # for a run that was just stopped to let go

Folder = str | os.PathLike[str]


def results_path(folder: Folder, study: str) -> Path:
    return Path(folder) / f"{study}.jsonl"


def new_start(grid: StudyGrid) -> Start:
    versions = {"python": platform.python_version(), "platform": f"{platform.system()} {platform.machine()}"}
    versions["mkcs"] = __version__
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    if grid.emulated:
        versions["emulator"] = str(EMULATOR_VERSION)
    return Start(grid, datetime.now(UTC).isoformat(timespec="seconds"), versions)


def header_line(start: Start) -> str:
    header = {"format": FORMAT, "version": VERSION, "study": start.grid.study, "grid": start.grid.to_json()}
    return _line(header | {"started": start.started, "versions": start.versions})


def task_line(key: str, measurement: Measurement) -> str:
    return _line({"task": key} | measurement)


def results_text(results: StudyResults) -> str:
    """Results as the text of a results file."""
    tasks = (task_line(key, measurement) for key, measurement in results.measurements.items())
    return "".join([*map(header_line, results.starts), *tasks])


def append(path: Path, line: str) -> None:
    """Add a line and force it to disk."""
    with path.open("a+b") as file:
        if file.tell():
            file.seek(-1, os.SEEK_END)
            if file.read(1) != b"\n":  # the last writer was killed in mid-line
                line = "\n" + line
        file.write(line.encode())
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def sole_writer(folder: Folder, study: str) -> Iterator[None]:
    """Keep other runs of this study out of the folder. The system lifts the lock however the process ends."""
    path = results_path(folder, study)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        held = FileLock(path.with_suffix(".lock")).acquire(timeout=_LOCK_SECONDS)
    except Timeout:
        raise InputError(f"Another run is writing {path}. Let it end, or choose another folder.") from None
    with held:
        yield


def read_results(source: str | os.PathLike[str] | bytes) -> StudyResults:
    """Open a study's results file.

    Parameters
    ----------
    source : str, os.PathLike or bytes
        The .jsonl file that `run_study` or `mkcs study --out` wrote, or its bytes.

    Returns
    -------
    StudyResults
        The grid is that of the file's last start.

    Raises
    ------
    InputError
        If this is not a results file, or it is damaged.
    OSError
        If the file cannot be opened.

    Examples
    --------
    >>> from mkcs_core import read_results, run_study, study_grid
    >>> _ = run_study(study_grid("gap", k=1, n=2, c1=2, graphs=4), out="results")
    >>> len(read_results("results/gap.jsonl").summary())
    2
    """
    check_type("The source", source, str | os.PathLike | bytes, "a path or bytes")
    if not isinstance(source, bytes):
        with Path(source).open("rb") as file:
            source = file.read(limits.MAX_STUDY_FILE_BYTES + 1)
    if len(source) > limits.MAX_STUDY_FILE_BYTES:
        raise TooLargeError(f"A results file may have at most {limits.MAX_STUDY_FILE_BYTES >> 20} MB.")
    starts: list[Start] = []
    measurements: dict[str, Measurement] = {}
    for number, entry in _entries(source):
        if entry.get("format") == FORMAT:
            starts.append(_start(entry, number, starts))
        elif not starts:
            break
        else:
            key = entry.pop("task", None)
            field = STUDIES[starts[0].grid.study].faulty_field(entry) if isinstance(key, str) else "task"
            if field:
                raise InputError(f"Line {number} of the results file has no valid {field!r}.")
            measurements.setdefault(key, entry)
    if not starts:
        raise InputError("This is not a results file. Open the .jsonl file that `mkcs study --out` wrote.")
    if len({start.emulator for start in starts} - {None}) > 1:
        raise InputError("The results file mixes two models of the emulated annealer.")
    return StudyResults(starts[-1].grid, measurements, tuple(starts))


def _line(entry: dict[str, Any]) -> str:
    return json.dumps(entry, separators=(",", ":"), allow_nan=False) + "\n"


def _entries(data: bytes) -> Iterator[tuple[int, dict[str, Any]]]:
    """The lines that are whole. A torn one is passed over, which leaves its task to be run again."""
    for number, line in enumerate(data.decode(json.detect_encoding(data), "replace").splitlines(), 1):
        try:
            entry = json.loads(line)
        except (ValueError, RecursionError):
            continue
        if isinstance(entry, dict):
            yield number, entry


def _start(header: dict[str, Any], number: int, earlier: list[Start]) -> Start:
    match header:
        case {"version": int(version)} if version > VERSION:
            raise InputError(
                f"The results file has format version {version}, and this mkcs reads up to {VERSION}. "
                "Update mkcs."
            )
        case {
            "version": 1 | 2,
            "study": str(study),
            "grid": dict(grid),
            "started": str(at),
            "versions": dict(used),
        }:
            if earlier and study != earlier[0].grid.study:
                raise InputError(f"Line {number} of the results file starts another study.")
            try:
                return Start(study_grid(study, "paper").changed(grid), at, used)
            except InputError as error:
                raise type(error)(f"Line {number} of the results file: {error}") from None
    raise InputError(
        f"Line {number} of the results file is not a header with a version number, "
        "study, grid, start and versions."
    )

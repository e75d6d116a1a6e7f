"""Runs from sample sets on disk: the reads that were paid for, and files that viewers have opened.

An opened file is copied to the data folder and named in the link, so it outlasts a reload and a restart.
"""

import hashlib
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from mkcs_app.pages.sampling.local_runs import known_optimum
from mkcs_app.pages.sampling.settings import FILE_NAME, PICK, SAMPLE_FILE, SHOW
from mkcs_app.pages.sampling.status import RunStatus
from mkcs_app.pages.sampling.work import open_runs
from mkcs_app.shell.compute import background
from mkcs_app.shell.settings.setting import Setting
from mkcs_app.shell.settings.shared import PROBLEM_SETTINGS
from mkcs_app.shell.view.long_values import shorten
from mkcs_app.shell.view.state import change
from mkcs_app.shell.view.table import SETTINGS
from mkcs_app.text import markdown_text
from mkcs_core import limits
from mkcs_core.data_folder import cache_folder, can_write, data_folder, write_whole
from mkcs_core.errors import MkcsError
from mkcs_core.files.size import check_file_size
from mkcs_core.sampling.qpu.paid_files import READS, paid_files, paid_folder, title_of
from mkcs_core.sampling.sample_sets.mismatch import OtherProblemError
from mkcs_core.sampling.sample_sets.reading import read_sample_set
from mkcs_core.sampling.sample_sets.scoring import problem_of
from mkcs_core.sampling.series import Plan

_CLOSE = {"label": "Close the file", "commit": {SAMPLE_FILE.name: None, PICK.name: None}}


def opened_run(plan: Plan, name: str) -> RunStatus:
    """The run in the file that the link names."""
    paths = (folder / f"{name}{READS}" for folder in (_opened_folder(), paid_folder()))
    if not (path := next((path for path in paths if path.is_file()), None)):
        notice = (
            "The file is not on this computer",
            "A link only names it. Open it again under Saved reads.",
        )
        return RunStatus(notice=notice, buttons=[_CLOSE])
    # Of the plan only the problem counts, so that no other setting has the file read again.
    status = runs_in_files([(Plan(plan.problem), path)])
    title = title_of(path) if path.parent == paid_folder() else name.rpartition("_")[0]
    notes = [note for result in status.results for note in result.run.notes]
    return replace(
        status,
        results=[replace(result, plan=plan) for result in status.results],
        remark=" ".join([f"File: {title}.", *notes]),
        buttons=[*status.buttons, _CLOSE],
    )


def runs_in_files(files: Sequence[tuple[Plan, Path]]) -> RunStatus:
    problems = {plan.problem for plan, _ in files}
    optimum = known_optimum(*problems)[0] if len(problems) == 1 else None
    sizes = tuple(path.stat().st_size for _, path in files)  # a paid file grows while its order is under way
    outcome = background(
        open_runs, tuple(files), optimum, variant=sizes, label="The saved reads", patience=0.35
    )
    if outcome.value:
        return RunStatus(outcome.value.done)
    if isinstance(outcome.error, OtherProblemError) and outcome.error.changes:
        texts = {name: shorten(SETTINGS[name].format(value)) for name, value in outcome.error.changes.items()}
        button = {"label": "Switch to their problem", "commit": texts, "primary": True}
        return RunStatus(notice=("The file was not opened", str(outcome.error)), buttons=[button])
    if outcome.error:
        return RunStatus(notice=("The file was not opened", str(outcome.error)))
    return RunStatus(notice=("Opening the saved reads", "They are scored against the true optimum."))


def saved_reads_controls() -> None:
    st.file_uploader(
        "A dimod sample set, as JSON or CSV",
        key="sample_upload",
        on_change=_open_upload,
        help="From this page, `mkcs sample --dimod`, or your script's `to_serializable()` or data frame.",
    )
    if st.session_state.get("sample_upload") and (message := st.session_state.get("sample_upload_error")):
        st.warning(markdown_text(message))
    newest = paid_files(READS)[: limits.MAX_LISTED_PAID_RUNS]
    paid = {path.stem: title_of(path) for path in newest if FILE_NAME.fullmatch(path.stem)}
    st.selectbox(
        "Reads that were paid for on this computer",
        list(paid),
        index=None,
        format_func=lambda name: paid.get(name, name),
        placeholder="Choose a run" if paid else "None yet",
        disabled=not paid,
        key="sample_paid",
        on_change=_open_paid,
    )


def _open_upload() -> None:
    st.session_state.sample_upload_error = None
    if upload := st.session_state.sample_upload:
        try:
            check_file_size(upload.size)
            change(_showing(_keep(upload.name, upload.getvalue())))
        except MkcsError as error:
            st.session_state.sample_upload_error = str(error)


def _open_paid() -> None:
    """With its own problem, as whoever picks a run from the list means that run."""
    name, st.session_state.sample_paid = st.session_state.sample_paid, None
    if not name or not FILE_NAME.fullmatch(name):
        return
    changes = _showing(name)
    with suppress(MkcsError):  # the page says what is wrong with the file
        problem = problem_of(read_sample_set(paid_folder() / f"{name}{READS}"))
        changes |= {setting: getattr(problem, setting.name) for setting in PROBLEM_SETTINGS}
    change(changes)


def _showing(name: str) -> dict[Setting[Any], Any]:
    return {SAMPLE_FILE: name, SHOW: "run", PICK: ""}


def _opened_folder() -> Path:
    return (data_folder() if can_write(data_folder()) else cache_folder()) / "opened"


def _keep(filename: str, content: bytes) -> str:
    """Gives the copy's name. The viewer has the original, so the oldest copies may go."""
    plain = re.sub(r"[^\w.-]+", "-", filename).strip(".-")[:40] or "reads"
    name = f"{plain}_{hashlib.sha256(content).hexdigest()[:16]}"
    try:
        write_whole(_opened_folder() / f"{name}{READS}", content)
    except OSError as error:
        raise MkcsError(f"The file cannot be kept ({error.strerror}). Set MKCS_DATA_FOLDER.") from None
    with suppress(OSError):  # another viewer may be doing the same
        copies = sorted(_opened_folder().glob(f"*{READS}"), key=lambda path: -path.stat().st_mtime)
        for path in copies[limits.MAX_OPENED_SAMPLE_FILES :]:
            path.unlink()
    return name

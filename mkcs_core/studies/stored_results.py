"""The results that ship with the package. Each file's headers record its grid and versions."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from mkcs_core.checks import check_type
from mkcs_core.studies.journal import read_results, results_path
from mkcs_core.studies.presets import study_grid
from mkcs_core.studies.results import StudyResults

_FOLDER = Path(__file__).with_name("stored")


def stored_results(study: str, *, exact: bool = False) -> StudyResults:
    """The results that ship with MkCS: the paper's grid, as far as it was run.

    Parameters
    ----------
    study : {"gap", "embedding", "tts"}
        The minimum gap, the qubits of an embedding, or the time to solution.
    exact : bool
        For the gap: take every graph, weighted by its probability, instead of a random sample.

    Returns
    -------
    StudyResults

    Raises
    ------
    InputError
        If an argument is not valid.

    Examples
    --------
    >>> from mkcs_core import stored_results
    >>> stored_results("gap").grid.n
    (5,)
    """
    study_grid(study)  # refuses an unknown name
    check_type("exact", exact, bool, "True or False")
    return _read(study, exact)


@cache
def _read(study: str, exact: bool) -> StudyResults:
    results = read_results(results_path(_FOLDER, study))
    changes: dict[str, Any] = {"exact": True} if exact else {}
    if study == "gap":
        changes["past_paper"] = True
    if study == "tts":  # it was run with a shorter limit on each search
        changes["time_limit"] = results.grid.time_limit
    return replace(results, grid=study_grid(study, "paper", **changes))

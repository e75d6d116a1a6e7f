"""Each study's two ready grids: the paper's, and a part of it that takes about half a minute."""

from typing import Any

from mkcs_core.checks import check_choice, shown
from mkcs_core.errors import InputError
from mkcs_core.studies.grid import StudyGrid

_DENSITIES = (0.25, 0.5, 0.75)
_SIZES = tuple(range(5, 51, 5))
_CHIPS = ("chimera", "pegasus")

_PAPER = {
    "gap": StudyGrid("gap", (1, 2), (5,), _DENSITIES, graphs=100).changed({"c1": (1, 2, 5)}),
    "embedding": StudyGrid("embedding", (1, 2, 5), _SIZES, _DENSITIES, graphs=5, topology=_CHIPS, runs=10),
    # The paper does not say how many graphs stand behind a point; these are the embedding study's.
    "tts": StudyGrid("tts", (2,), _SIZES, (0.25, 0.75), graphs=5, topology=_CHIPS).changed({"c1": (1, 5)}),
}
_QUICK: dict[str, dict[str, Any]] = {
    "gap": {"p": 0.25},
    "embedding": {"k": 1, "p": 0.25, "n": (5, 10, 15, 20, 25), "graphs": 3, "runs": 2},
    "tts": {"p": 0.25, "n": (5, 10, 15), "graphs": 5},
}
PRESETS = ("quick", "paper")


def study_grid(study: str, preset: str = "quick", **changes: Any) -> StudyGrid:
    """Say what one of the paper's three studies is to cover.

    Parameters
    ----------
    study : {"gap", "embedding", "tts"}
        The minimum gap, the qubits of an embedding, or the time to solution.
    preset : {"quick", "paper"}
        A part that takes about half a minute, or the paper's whole grid.
    **changes
        Other values for the fields of `StudyGrid`, such as `k`, `n`, `p`, `c1` and `graphs`. An axis
        takes one value or several.

    Returns
    -------
    StudyGrid
        For `run_study`.

    Raises
    ------
    InputError
        If an argument is not valid.
    TooLargeError
        If the grid has too many trials or vertices.

    Examples
    --------
    >>> from mkcs_core import study_grid
    >>> study_grid("embedding", n=[10, 20]).n
    (10, 20)
    """
    check_choice("The study", study, _PAPER)
    if preset not in PRESETS:
        raise InputError(f"The preset must be {' or '.join(PRESETS)}, not {shown(preset)}.")
    return _PAPER[study].changed((_QUICK[study] if preset == "quick" else {}) | changes)

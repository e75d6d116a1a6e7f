"""The dashboard's live widgets in a notebook, each as a stand-alone page in a frame."""

import html
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from mkcs_app.parts.chip.data import lattice_data
from mkcs_app.parts.graph import graph_data
from mkcs_app.parts.verdict_data import PenaltyAnalysis, point_data, verdict_data
from mkcs_app.parts.widgets.standalone import standalone_html
from mkcs_app.reports.embedding import panel_data
from mkcs_app.reports.gaps import GAP_KINDS, missing_gap
from mkcs_app.reports.matrix_data import matrix_data
from mkcs_app.reports.penalty_map import standalone_map
from mkcs_app.reports.problem import problem_text
from mkcs_app.reports.run_data import run_detail
from mkcs_app.reports.sampling import origin
from mkcs_app.reports.spectrum_data import schedule_data, spectrum_caption, spectrum_data
from mkcs_core import limits
from mkcs_core.annealing.results import Spectrum
from mkcs_core.checks import check_whole, shown
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.penalties.map_search import penalty_map
from mkcs_core.qubo.penalties.penalty_map import PenaltyMap
from mkcs_core.sampling.diagnosis import diagnose
from mkcs_core.sampling.run import Run
from mkcs_core.wording import counted


@dataclass(frozen=True, repr=False)
class Picture:
    """What `show` gives. A notebook draws it, and `save` makes it a file.

    Attributes
    ----------
    title : str
    html : str
        A whole web page, which needs neither server nor network.
    height : int
        In pixels.
    """

    title: str
    html: str
    height: int

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture as one HTML file that works offline.

        Parameters
        ----------
        path : str or os.PathLike

        Raises
        ------
        OSError
            If the file cannot be written.

        Examples
        --------
        >>> from mkcs_app import show
        >>> from mkcs_core import Problem
        >>> show(Problem("cycle:5")).save("matrix.html")
        """
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # A frame keeps each picture's styles, keys and penalties from the notebook and from other pictures.
        return (
            f'<iframe title="{html.escape(self.title)}" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: {self.height}px; border: 0" '
            f'srcdoc="{html.escape(self.html)}"></iframe>'
            # An untrusted notebook strips the frame and the style, and so uncovers the line.
            "<style>iframe ~ .mkcs-stand-in { display: none }</style>"
            f'<p class="mkcs-stand-in">The live picture of {html.escape(self.title)} is not drawn here. '
            "Trust this notebook, or run the cell again.</p>"
        )

    def __repr__(self) -> str:
        return f"<Picture of {self.title}: a trusted notebook draws it, and save() writes it as a web page>"


def show(thing: Problem | PenaltyMap | Spectrum | Embedding | Run, *, height: int = 620) -> Picture:
    """Draw a problem or a result with the dashboard's live widgets. No server is needed.

    Parameters
    ----------
    thing : Problem, PenaltyMap, Spectrum, Embedding or Run
        A problem is drawn as its matrix, beside its graph and sliders for the penalties.
    height : int
        In pixels.

    Returns
    -------
    Picture
        A notebook draws it if it is the last value of a cell, or is passed to `display`.

    Raises
    ------
    InputError
        If `thing` is of another kind.
    TooLargeError
        If a problem's matrix has too many terms to draw.

    Notes
    -----
    What is changed in a picture stays in it, and never reaches Python.

    Examples
    --------
    >>> from mkcs_app import show
    >>> from mkcs_core import penalty_map
    >>> show(penalty_map("petersen", k=1)).title
    'a penalty map'
    """
    height = check_whole("The height", height, 200, 10_000)
    match thing:
        case Problem():
            return Picture("a problem", _problem_page(thing), height)
        case PenaltyMap():
            page = standalone_map(Problem(thing.graph, thing.k, thing.form), thing)
            return Picture("a penalty map", page, height)
        case Spectrum(problem=Problem() as problem):
            title = "an estimated spectrum" if thing.gap.estimated else "a spectrum"
            return Picture(title, _spectrum_page(problem, thing), height)
        case Embedding(problem=Problem() as problem):
            return Picture("an embedding", _embedding_page(problem, thing), height)
        case Run():
            return Picture("a run", _run_page(thing), height)
    raise InputError(
        f"show draws a Problem, or the result of penalty_map, spectrum, embed or sample, not {shown(thing)}. "
        "A graph goes into a Problem first, and figure draws a study."
    )


def _problem_page(problem: Problem) -> str:
    graph, terms = problem.graph, problem.variable_count + problem.coupler_count
    if terms > limits.MAX_DRAWN_TERMS:
        raise TooLargeError(f"This matrix has {terms:,} terms; up to {limits.MAX_DRAWN_TERMS:,} are drawn.")
    found = penalty_map(graph, problem.k, problem.form, time_limit=limits.QUICK_SECONDS)
    data = {
        "matrix": matrix_data(graph, problem.k, problem.form) | {"graph": graph_data(graph), "longTexts": {}},
        "penalties": verdict_data(problem, PenaltyAnalysis(found)) | point_data(problem),
    }
    size = f"{counted(problem.variable_count, 'variable')} and {counted(problem.coupler_count, 'coupler')}"
    caption = f"{problem_text(problem, penalties=False)}: {size}."
    return standalone_html("notebook/problem", data, title="The QUBO", caption=caption)


def _spectrum_page(problem: Problem, result: Spectrum) -> str:
    missing = {kind: missing_gap(result, kind) for kind in GAP_KINDS}
    own = {
        "form": form_named(problem.form).kind,
        "spectrum": spectrum_data(result),
        "missing": missing,
        "anneals": [],
    }
    data = {
        "graph": graph_data(problem.graph),
        "k": problem.k,
        "schedule": schedule_data(result.schedule, result.s, result.a, result.b),
        "own": own | {"name": "", "key": ""},
        "other": None,
        "waiting": 0,
        "settings": {"spectrum_panel": "levels", "gap": "ground", "energy_axis": "relative", "s": None},
    }
    title = "The spectrum, estimated" if result.gap.estimated else "The spectrum"
    return standalone_html("spectrum/scene", data, title=title, caption=spectrum_caption(problem, result))


def _embedding_page(problem: Problem, embedding: Embedding) -> str:
    chip = embedding.chip.ideal()
    data = {
        "graph": graph_data(problem.graph),
        "k": problem.k,
        "busy": False,
        "lattices": {chip.title: lattice_data(chip)},
        "panels": [panel_data(problem, chip, embedding) | {"failed": False}],  # no buttons for other problems
    }
    caption = f"{problem_text(problem, penalties=False)}, on {chip.title}."
    return standalone_html("embedding/scene", data, title="The embedding", caption=caption)


def _run_page(run: Run) -> str:
    data = {
        "run": run_detail(run) | {"origin": ""},  # the caption has it, with more room
        "lattice": run.chip and lattice_data(run.chip.embedding.chip.ideal()),
        "graph": graph_data(run.problem.graph),
        "k": run.problem.k,
        "pick": "",
    }
    caption = " ".join([f"{origin(run)}. {problem_text(run.problem)}. {diagnose(run).finding}.", *run.notes])
    return standalone_html("notebook/run", data, title=counted(run.reads, "read"), caption=caption)

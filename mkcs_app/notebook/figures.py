"""Results as Plotly figures, for the user to restyle."""

import html

import numpy as np
import plotly.graph_objects as go

from mkcs_app import palette
from mkcs_app.notebook.stand_in import NotebookFigure
from mkcs_app.parts.figures.template import INK, new_figure
from mkcs_app.parts.studies.panels import TESTS, panels_of, study_figure
from mkcs_app.reports.gaps import gap_text, place_text
from mkcs_app.reports.sampling import origin
from mkcs_core.annealing.results import Spectrum
from mkcs_core.checks import check_choice, shown
from mkcs_core.errors import InputError
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.sampling.histogram import histogram
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.scored import Kind
from mkcs_core.studies.results import StudyResults
from mkcs_core.wording import counted, percent


def figure(thing: Spectrum | Embedding | Run | StudyResults, panel: str | None = None) -> go.Figure:
    """Draw a result as a Plotly figure.

    Parameters
    ----------
    thing : Spectrum, Embedding, Run or StudyResults
        These give the levels and the gap, the chain lengths, the energies of the reads, and the figures
        of the Studies page.
    panel : str, optional
        Which of a study's figures, such as "k:2;n:5" or "k:1;p:0.25". By default the first.

    Returns
    -------
    plotly.graph_objects.Figure
        A new one at each call, to restyle at will.

    Raises
    ------
    InputError
        If `thing` is of another kind, or has no such panel. The message lists those that it has.

    Examples
    --------
    >>> from mkcs_app import figure
    >>> from mkcs_core import stored_results
    >>> figure(stored_results("gap"), "k:2;n:5").update_layout(font_size=18).layout.font.size
    18
    """
    return NotebookFigure(_drawn(thing, panel))


def _drawn(thing: Spectrum | Embedding | Run | StudyResults, panel: str | None) -> go.Figure:
    if isinstance(thing, StudyResults):
        return _study(thing, panel)
    if panel is not None:
        raise InputError(f"Only a study's results have panels, so leave out {shown(panel)}.")
    match thing:
        case Spectrum():
            return _spectrum(thing)
        case Embedding(found=True):
            return _chain_lengths(thing)
        case Run():
            return _energies(thing)
    raise InputError(
        f"figure draws a Spectrum, a found Embedding, a Run or StudyResults, not {shown(thing)}."
    )


def _study(results: StudyResults, panel: str | None) -> go.Figure:
    names = [name for name in panels_of(results.grid) if name != TESTS]
    panel = names[0] if panel is None else panel
    check_choice("The panel", panel, names)
    return study_figure(results, panel)


def _titled(title: str, *traces: object, **layout: object) -> go.Figure:
    heading = {"text": html.escape(title, quote=False), "x": 0.01, "y": 0.97, "yanchor": "top"}
    return new_figure(*traces, title=heading, margin={"t": 72}, **layout)


def _spectrum(result: Spectrum) -> go.Figure:
    gap, s, heights = result.gap, result.s, (result.levels - result.levels[:, :1]).T
    d = gap.level or len(heights)
    what = "Estimated spectrum" if gap.estimated else "Spectrum" + ", not converged" * (not result.converged)
    minimum = "no gap" if gap.value is None else f"minimum gap {gap_text(gap)} at {place_text(gap)}"
    drawn = _titled(
        f"{what}: {minimum}",
        xaxis_title="Anneal fraction s",
        yaxis_title="Energy above the ground level (GHz)",
    )
    for number, height in enumerate(heights):
        name, color = ("Ground band", palette.REWARD) if number < d else ("Higher levels", palette.NEUTRAL)
        line, listed = {"color": color, "width": 1.2}, number in (0, d)
        drawn.add_scatter(
            x=s, y=height, name=name, legendgroup=name, showlegend=listed, mode="lines", line=line
        )
    if (curve := result.gap_curves().get("gap")) is not None:
        if (errors := result.gap_errors) is not None:
            drawn.add_scatter(
                x=np.concatenate([s, s[::-1]]),
                y=np.concatenate([curve + errors, (curve - errors)[::-1]]),
                name="Error bar",
                mode="none",
                fill="toself",
                fillcolor=palette.translucent(palette.ACCENT, 0.25),
            )
        drawn.add_scatter(x=s, y=curve, name="Gap", mode="lines", line={"color": palette.ACCENT, "width": 3})
    if gap.value is not None:
        bar = {"array": [gap.error], "visible": gap.estimated}
        marker = {"color": INK, "size": 10, "symbol": "diamond"}
        drawn.add_scatter(
            x=[gap.s_star], y=[gap.value], name="Minimum", mode="markers", marker=marker, error_y=bar
        )
    return drawn


def _chain_lengths(embedding: Embedding) -> go.Figure:
    lengths = embedding.chain_lengths
    return _titled(
        f"{counted(embedding.qubits, 'qubit')} on {embedding.chip.title}",
        go.Bar(x=list(lengths), y=list(lengths.values()), name="Chains", width=0.8),
        xaxis={"title": "Chain length (qubits)", "dtick": 1 + embedding.max_chain // 20},
        yaxis_title="Chains",
    )


def _energies(run: Run) -> go.Figure:
    columns = histogram(run)
    bars = [
        go.Bar(
            x=columns.tops,
            y=np.bincount(columns.columns[run.kinds == kind], minlength=len(columns.tops)),
            name=kind.name.capitalize(),
            marker={"color": palette.STATE_COLORS[kind.name.lower()], "pattern_shape": pattern},
        )
        for kind, pattern in zip(Kind, ("", "", "/"), strict=True)
    ]
    doubt = "" if run.optimum.proved else ", optimum unproved"
    return _titled(
        f"{origin(run)}: success {percent(run.ground.p, 1)}{doubt}",
        *bars,
        barmode="stack",
        xaxis_title="Energy −H" + ", at the top of each bin" * columns.binned,
        yaxis_title="Reads",
    )

"""The animation as one HTML file that works offline."""

from mkcs_app.pages.spectrum import words
from mkcs_app.pages.spectrum.curves import SpectrumResults
from mkcs_app.pages.spectrum.scene import scene_data
from mkcs_app.pages.spectrum.settings import PANEL
from mkcs_app.parts.widgets.standalone import standalone_html
from mkcs_app.shell.view.view import View
from mkcs_core.graphs.names import graph_title
from mkcs_core.penalty import format_penalty
from mkcs_core.qubo.forms import FORMS


def animation_html(
    view: View, own: SpectrumResults, other: SpectrumResults | None, names: tuple[str, str]
) -> str:
    problem, result = view.problem, own.spectrum
    assert result is not None
    how = "Simulated and estimated" if result.gap.estimated else "Simulated"
    caption = (
        f"{graph_title(problem.graph)}, k = {problem.k}, {FORMS[problem.form].title}, "
        f"c1 = {format_penalty(problem.c1)}, c2 = {format_penalty(problem.c2)}. "
        f"{how} with the schedule {result.schedule} and ε = {result.epsilon:g} GHz"
        + ("." if result.scale == 1 else f", scaled by {result.scale:.4g}.")
    )
    data = scene_data(view, own, None if other and other.refusal else other, names)
    return standalone_html("spectrum/scene", data, title=words.QUESTIONS[view[PANEL]], caption=caption)

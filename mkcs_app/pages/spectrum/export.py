"""The animation as one HTML file that works offline."""

from mkcs_app.pages.spectrum import words
from mkcs_app.pages.spectrum.curves import SpectrumResults
from mkcs_app.pages.spectrum.scene import scene_data
from mkcs_app.pages.spectrum.settings import PANEL
from mkcs_app.parts.widgets.standalone import standalone_html
from mkcs_app.reports.spectrum_data import spectrum_caption
from mkcs_app.shell.view.view import View


def animation_html(
    view: View, own: SpectrumResults, other: SpectrumResults | None, names: tuple[str, str]
) -> str:
    assert own.spectrum is not None
    caption = spectrum_caption(view.problem, own.spectrum)
    data = scene_data(view, own, None if other and other.refusal else other, names)
    return standalone_html("spectrum/scene", data, title=words.QUESTIONS[view[PANEL]], caption=caption)

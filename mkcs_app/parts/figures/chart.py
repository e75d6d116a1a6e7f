"""Putting a Plotly figure on a page."""

from typing import Any

import plotly.graph_objects as go
import plotly.io as pio
import streamlit as st

from mkcs_app.parts.figures.template import TEMPLATE
from mkcs_app.shell.recording import record
from mkcs_app.shell.settings.shared import PRESENT
from mkcs_app.shell.view.view import View

# This spares the server a copy of Plotly's large stock template. A notebook keeps its own default.
pio.templates.default = TEMPLATE

_CONFIG = {"displayModeBar": False, "responsive": True}
_CLEAR = "rgba(0,0,0,0)"


def chart(
    view: View, figure: go.Figure, *, key: str, description: str, share: int = 100, **extra: Any
) -> Any:
    """Show a figure at `share` percent (a multiple of 10) of the height left for the main picture.

    The frame adds SVG and PNG downloads, named after `key`. Extra keywords go to `st.plotly_chart`.
    """
    figure.update_layout(font_size=19 if view[PRESENT] else 14, paper_bgcolor=_CLEAR, plot_bgcolor=_CLEAR)
    record("chart", key=f"stage{share}-{key}", figure=figure, config=_CONFIG, description=description)
    with st.container(key=f"stage{share}-{key}", height=400, border=False):
        return st.plotly_chart(
            figure, key=key, theme=None, height="stretch", config=_CONFIG, alt=description, **extra
        )

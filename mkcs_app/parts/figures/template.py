"""The one Plotly template, for light and dark alike."""

from typing import Any

import plotly.graph_objects as go
import plotly.io as pio

from mkcs_app import palette

# The server does not know the viewer's theme; assets/page/streamlit.css swaps this colour for its ink.
INK = "rgb(120, 130, 150)"
_CLEAR = "rgba(0,0,0,0)"
_AXIS = {
    "automargin": True,
    "gridcolor": palette.translucent(palette.NEUTRAL, 0.2),
    "linecolor": palette.translucent(palette.NEUTRAL, 0.7),
    "showline": True,
    "ticklabelstandoff": 4,
    "title": {"standoff": 8},
    "zeroline": False,
}

TEMPLATE = "mkcs"
pio.templates[TEMPLATE] = go.layout.Template(
    layout={
        "colorway": [
            palette.ACCENT,
            palette.EDGE_PENALTY,
            palette.REWARD,
            palette.COLOR_PENALTY,
            palette.SLACK,
        ],
        "font": {"color": INK, "family": '"Source Sans", system-ui, sans-serif'},
        "hoverlabel": {"bgcolor": "#1a2233", "bordercolor": palette.NEUTRAL, "font": {"color": "#ffffff"}},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "bgcolor": _CLEAR},
        "margin": {"l": 8, "r": 12, "t": 32, "b": 8},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
)


def new_figure(*traces: Any, **layout: Any) -> go.Figure:
    return go.Figure(list(traces), {"template": TEMPLATE, **layout})

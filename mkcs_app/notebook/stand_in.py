"""A line in the place of a Plotly figure, for readers of a notebook that cannot draw one."""

import html
import sys
from typing import Any

import plotly.graph_objects as go
import plotly.io as pio

_PLOTLY_ONLY = {"application/vnd.plotly.v1+json"}
_ADVICE = (
    "is not drawn here. Open the notebook in JupyterLab, or run it with "
    '<code>plotly.io.renderers.default = "notebook"</code> before you export it.'
)


class NotebookFigure(go.Figure):
    """By default Plotly stores a figure in a form of its own alone, which `nbconvert` silently drops."""

    def _ipython_display_(self) -> None:
        if pio.renderers.render_on_display and pio.renderers.default:
            self.show()
        else:
            super()._ipython_display_()

    def show(self, *args: Any, **kwargs: Any) -> None:
        notebook = sys.modules.get("IPython.display")  # not imported: only a notebook has it
        if args or kwargs or not notebook or set(bundle := self._repr_mimebundle_()) != _PLOTLY_ONLY:
            super().show(*args, **kwargs)
            return
        title = html.escape(html.unescape(self.layout.title.text or ""))
        line = f"<p>{f'The figure “{title}”' if title else 'A figure'} {_ADVICE}</p>"
        notebook.display(bundle | {"text/html": line}, raw=True)

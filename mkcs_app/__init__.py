"""What people touch: the dashboard, the command line, and pictures for notebooks.

The names here are public, and described in docs/python.md. The modules below are private.
Each is imported on first use, so that commands and workers do without Plotly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mkcs_app.notebook.figures import figure as figure
    from mkcs_app.notebook.links import link as link
    from mkcs_app.notebook.pictures import Picture as Picture
    from mkcs_app.notebook.pictures import show as show

_HOMES = {"Picture": "pictures", "figure": "figures", "link": "links", "show": "pictures"}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.notebook.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

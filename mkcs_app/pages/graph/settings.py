"""The settings of the Graph page."""

from mkcs_app.shell.settings.setting import choice

GRAPH_TAB = choice(
    "graph_tab", {"examples": "Examples", "random": "Random", "file": "File", "edges": "Edges"}, "examples"
)

IN_LINK = (GRAPH_TAB,)

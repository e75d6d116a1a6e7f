"""The server's side of the top bar, the problem rail and the tour bar (assets/widgets/frame)."""

import base64
import binascii
import logging
import uuid
from functools import cache
from typing import Any

import streamlit as st

from mkcs_app.page_table import PAGES, page_path
from mkcs_app.palette import css_variables
from mkcs_app.parts.graph import graph_data
from mkcs_app.parts.verdict import rail_data
from mkcs_app.parts.widgets.bundle import read_asset
from mkcs_app.parts.widgets.widget import note_widget_code_sent, send_widget_code, widget
from mkcs_app.shell.frame.opening import open_file
from mkcs_app.shell.frame.tour import tour_data
from mkcs_app.shell.settings.shared import PRESENT
from mkcs_app.shell.view import long_values
from mkcs_app.shell.view.saved import view_to_file
from mkcs_app.shell.view.state import current_view
from mkcs_app.shell.view.view import View
from mkcs_app.shell.viewer import viewer_jobs
from mkcs_core import limits
from mkcs_core.errors import MkcsError
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_title
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import FORMS
from mkcs_core.wording import counted

_THUMBNAIL_EDGES = 600


def show_chrome(view: View) -> None:
    query = view.query()
    _back_up_long_values(query)
    data = {
        "page": view.page,
        "pages": [{"name": name, "title": title, "path": page_path(name)} for name, title in PAGES.items()],
        "given": st.query_params.to_dict(),
        "query": query,
        "tooLong": [name for name, text in query.items() if long_values.is_fingerprint(text)],
        "missing": view.missing,
        "notices": view.notices,
        "present": view[PRESENT],
        "problem": _problem_data(view.problem),
        "penalties": rail_data(view.problem),
        "tour": tour_data(view),
        "orders": st.session_state.setdefault("orders", []),
        "maxFileBytes": limits.MAX_FILE_BYTES,
    }
    with st.container(key="mkcs-hidden-frame"):
        send_widget_code()
        widget("styles/styles", {"css": _page_styles()}, key="styles")
        handlers = {"save": _save, "open": _open, "restore": _restore, "compute": _compute}
        widget("frame/frame", data, key="frame", on=handlers)


def note_delivery() -> None:
    """Code and orders are repeated until a run ends, since an interrupted run may not reach the browser."""
    note_widget_code_sent()
    st.session_state.orders = []


def _order(kind: str, **details: Any) -> None:
    """Have the browser do something once."""
    st.session_state.setdefault("orders", []).append({"id": uuid.uuid4().hex, "kind": kind, **details})


@cache
def _page_styles() -> str:
    sheets = (
        "page/tokens.css",
        "page/streamlit.css",
        "page/parts.css",
        "lib/download.css",
    )
    return css_variables() + "\n".join(map(read_asset, sheets))


def _problem_data(problem: Problem) -> dict[str, Any]:
    graph = problem.graph
    return {
        "graph": _thumbnail(graph),
        "title": graph_title(graph),
        "size": f"{counted(graph.n, 'vertex', 'vertices')}, {counted(len(graph.edges), 'edge')}",
        "k": problem.k,
        "maxK": limits.MAX_COLORS,
        "form": problem.form,
        "forms": [
            {
                "name": name,
                "title": form.title,
                "size": counted(form.variable_count(graph, problem.k), "variable"),
            }
            for name, form in FORMS.items()
        ],
    }


def _thumbnail(graph: Graph) -> dict[str, Any]:
    try:
        return graph_data(graph, max_edges=_THUMBNAIL_EDGES)
    except Exception:  # or the rail would go on showing the previous problem
        logging.getLogger(__name__).exception("The graph could not be drawn")
        return graph_data(Graph(()))


def _back_up_long_values(query: dict[str, str]) -> None:
    """The browser keeps a copy of each, so that a reload survives a restart of the server."""
    sent = st.session_state.setdefault("backed_up", set())
    for text in query.values():
        if long_values.is_fingerprint(text) and text not in sent:
            sent.add(text)
            _order("keep", fingerprint=text, text=long_values.expand(text))


def _restore(texts: object) -> None:
    for text in texts if isinstance(texts, list) else ():
        if isinstance(text, str) and len(text) <= limits.MAX_FILE_BYTES:
            long_values.shorten(text)


def _compute(tokens: object) -> None:
    if isinstance(tokens, list):
        viewer_jobs().click(*map(str, tokens))


def _save(_: object) -> None:
    view = current_view()
    _order("download", name=f"mkcs-{view.page}.json", text=view_to_file(view))


def _open(encoded: object) -> None:
    try:
        view = open_file(base64.b64decode(str(encoded)), current_view())
    except (MkcsError, binascii.Error) as error:
        _order("notice", text=f"The file was not opened. {error}")
    else:
        _order("go", path=page_path(view.page), query=view.query())

"""The server's side of the top bar, the problem rail and the tour bar (assets/widgets/frame)."""

import base64
import binascii
import logging
from collections.abc import Callable
from typing import Any

import streamlit as st

from mkcs_app.frame import drafts
from mkcs_app.frame.errands import go_to, notice_on_failure, open_errands, send_errand
from mkcs_app.frame.export import cancel_export, follow_export, start_export
from mkcs_app.frame.opening import open_file
from mkcs_app.frame.sharing import give_qr_code, sharing_data
from mkcs_app.frame.tour import tour_data
from mkcs_app.page_table import PAGES, page_path
from mkcs_app.parts.graph import graph_data
from mkcs_app.parts.verdict import rail_data
from mkcs_app.parts.widgets.bundle import page_styles
from mkcs_app.parts.widgets.widget import note_widget_code_sent, send_widget_code, widget
from mkcs_app.shell.settings.shared import OWN_FORM, PRESENT
from mkcs_app.shell.view import long_values
from mkcs_app.shell.view.saved import view_to_file
from mkcs_app.shell.view.state import current_view
from mkcs_app.shell.view.view import View
from mkcs_app.shell.viewer import viewer_jobs
from mkcs_core import limits
from mkcs_core.errors import InputError
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_title
from mkcs_core.qubo.forms import FORMS, ONE_HOT, form_named
from mkcs_core.wording import counted

_THUMBNAIL_EDGES = 600


def show_chrome(view: View) -> None:
    query = view.query()
    _back_up_long_values(query)
    data = {
        "session": viewer_jobs().viewer,
        "page": view.page,
        "pages": [{"name": name, "title": title, "path": page_path(name)} for name, title in PAGES.items()],
        "given": st.query_params.to_dict(),
        "query": query,
        "tooLong": [name for name, text in query.items() if long_values.is_fingerprint(text)],
        "missing": view.missing,
        "notices": view.notices,
        "present": view[PRESENT],
        "problem": _problem_data(view),
        "penalties": rail_data(view.problem),
        "tour": tour_data(view),
        "maxTourSteps": limits.MAX_TOUR_STEPS,
        "sharing": sharing_data(view),
        "export": follow_export(),
        "errands": open_errands(),
        "maxFileBytes": limits.MAX_FILE_BYTES,
    }
    with st.container(key="mkcs-hidden-frame"):
        send_widget_code()
        widget("styles/styles", {"css": page_styles()}, key="styles")
        widget("frame/frame", data, key="frame", on=_HANDLERS)


def note_delivery() -> None:
    """Code and errands are repeated until a run ends, since an interrupted run may not reach the browser."""
    note_widget_code_sent()
    open_errands().clear()


def _problem_data(view: View) -> dict[str, Any]:
    problem, graph = view.problem, view.problem.graph
    typed = [name for name in (problem.form, view[OWN_FORM]) if name and form_named(name).is_custom]
    return {
        "graph": _thumbnail(graph),
        "title": graph_title(graph),
        "size": f"{counted(graph.n, 'vertex', 'vertices')}, {counted(len(graph.edges), 'edge')}",
        "k": problem.k,
        "maxK": limits.MAX_COLORS,
        "form": problem.form,
        "hasOwnForm": bool(typed),
        "forms": [
            {
                "name": form.name,
                "title": form.full_title,
                "size": counted(form.variable_count(graph, problem.k), "variable"),
            }
            for form in (*FORMS.values(), form_named([*typed, ONE_HOT][0]))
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
            send_errand("keep", fingerprint=text, text=long_values.expand(text))


def _restore(texts: object) -> None:
    for text in texts if isinstance(texts, list) else ():
        if isinstance(text, str) and len(text) <= limits.MAX_FILE_BYTES:
            long_values.shorten(text)


def _compute(tokens: object) -> None:
    if isinstance(tokens, list):
        viewer_jobs().click(*map(str, tokens))


def _save(_: object) -> None:
    view = current_view()
    send_errand("download", name=f"mkcs-{view.page}.json", text=view_to_file(view), type="application/json")


def _open(encoded: object) -> None:
    with notice_on_failure("The file was not opened."):
        try:
            data = base64.b64decode(str(encoded))
        except binascii.Error:
            raise InputError("It did not arrive whole.") from None
        go_to(open_file(data, current_view()))


# What the frame's widget may send.
_HANDLERS: dict[str, Callable[[Any], None]] = {
    "save": _save,
    "open": _open,
    "restore": _restore,
    "compute": _compute,
    "qr": give_qr_code,
    "view": drafts.give_view,
    "tables": drafts.give_tables,
    "tour": drafts.give_tour,
    "rehearse": drafts.try_draft,
    "draft": drafts.save_draft,
    "export": start_export,
    "cancel": cancel_export,
}

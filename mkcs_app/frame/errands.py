"""Having the browser do something once. assets/widgets/frame/frame.js knows the kinds of errand."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from mkcs_app.page_table import page_path
from mkcs_app.shell.view.view import View
from mkcs_core.errors import MkcsError


def send_errand(kind: str, **details: Any) -> None:
    open_errands().append({"id": uuid.uuid4().hex, "kind": kind, **details})


def open_errands() -> list[dict[str, Any]]:
    errands: list[dict[str, Any]] = st.session_state.setdefault("errands", [])
    return errands


def go_to(view: View) -> None:
    send_errand("go", path=page_path(view.page), query=view.query())


@contextmanager
def notice_on_failure(outcome: str) -> Iterator[None]:
    """Tell the viewer the `outcome` and its cause, if what they asked for fails."""
    try:
        yield
    except MkcsError as error:
        send_errand("notice", text=f"{outcome} {error}")

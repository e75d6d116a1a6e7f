"""Showing a widget on a page."""

import json
from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Any

import streamlit as st

from mkcs_app.parts.widgets.bundle import all_widgets, library_script
from mkcs_app.shell.recording import record

# Streamlit loads components in any order, so whichever comes first makes the promise of the library.
_MEETING_POINT = """
const library = (globalThis.mkcsLibrary ??= {});
library.render ??= new Promise((resolve) => (library.provide = resolve));
"""
_PROVIDE = """
if (library.provided) location.reload(); // the server came back with other code
library.provided = true;
library.provide(render);
export default () => {};
"""
_ASK_IF_MISSING = """
export default ({ setTriggerValue }) => void (library.provided || setTriggerValue("missing", true));
"""
_SENT = "widget_code_sent"


def send_widget_code() -> None:
    """All widgets' code, until a run has delivered it. From then on the browser says if it has none."""
    if st.session_state.get(_SENT):
        _receipt()(key="widget-code-receipt", on_missing_change=lambda: st.session_state.pop(_SENT, None))
    else:
        _library()(key="widget-code")


def note_widget_code_sent() -> None:
    st.session_state[_SENT] = True


def widget(
    entry: str,
    data: Mapping[str, Any],
    *,
    key: str,
    on: Mapping[str, Callable[[Any], None]] | None = None,
) -> None:
    """Show the module assets/widgets/<entry>.js with JSON `data`.

    `on` maps the names that the widget passes to `send(name, value)` to callbacks, which run before
    the page does. A value comes from the browser, so check it.
    """
    record("widget", entry=entry, key=key, data=data)
    handlers = {f"on_{name}_change": partial(_deliver, key, name, call) for name, call in (on or {}).items()}
    # As text, because Streamlit would walk a mapping in search of data frames.
    _component(entry)(
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).encode(), key=key, **handlers
    )


@cache
def _library() -> Callable[..., Any]:
    script = library_script(all_widgets()) + _MEETING_POINT + _PROVIDE
    return st.components.v2.component("mkcs_library", js=script)


@cache
def _receipt() -> Callable[..., Any]:
    return st.components.v2.component("mkcs_receipt", js=_MEETING_POINT + _ASK_IF_MISSING)


@cache
def _component(entry: str) -> Callable[..., Any]:
    render = f"export default async (component) => (await library.render)({entry!r}, component);"
    return st.components.v2.component("mkcs_" + entry.replace("/", "_"), js=_MEETING_POINT + render)


def _deliver(key: str, name: str, call: Callable[[Any], None]) -> None:
    # A message may arrive just after a run that no longer showed its widget.
    message = st.session_state.get(key, {}).get(name)
    if isinstance(message, dict):
        call(message.get("value"))

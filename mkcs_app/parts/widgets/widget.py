"""Showing a widget on a page."""

import json
from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Any

import streamlit as st

from mkcs_app.parts.widgets.bundle import widget_script, widget_styles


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
    handlers = {f"on_{name}_change": partial(_deliver, key, name, call) for name, call in (on or {}).items()}
    # As text, because Streamlit would walk a mapping in search of data frames.
    _component(entry)(
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).encode(), key=key, **handlers
    )


@cache
def _component(entry: str) -> Callable[..., Any]:
    path = f"widgets/{entry}.js"
    return st.components.v2.component(
        "mkcs_" + entry.replace("/", "_"),
        js=widget_script(path) + "export default render;\n",
        css=widget_styles(path),
    )


def _deliver(key: str, name: str, call: Callable[[Any], None]) -> None:
    message = st.session_state[key].get(name)
    if isinstance(message, dict):
        call(message.get("value"))

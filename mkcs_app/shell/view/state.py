"""Reading and changing the view of the running page. The address bar is the only copy."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from mkcs_app.shell.settings.setting import Setting
from mkcs_app.shell.settings.shared import PROBLEM_SETTINGS
from mkcs_app.shell.view.view import View


def current_view() -> View:
    return View.read(st.session_state.get("page", "start"), st.query_params.to_dict())


def change(changes: Mapping[Setting[Any], Any]) -> None:
    """Make one step in the browser's history. Call it in a callback, or follow it with `st.rerun()`."""
    st.query_params.from_dict(current_view().changed(changes).query())


def change_problem(**changes: Any) -> None:
    """`change` for any of graph (a Graph or a name), k, form, c1 and c2."""
    settings = {setting.name: setting for setting in PROBLEM_SETTINGS}
    change(
        {
            settings[name]: settings[name].parse(value) if isinstance(value, str) else value
            for name, value in changes.items()
        }
    )

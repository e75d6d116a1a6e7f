"""Streamlit's controls, bound to view settings. Extra keywords go to the Streamlit function."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from mkcs_app.shell.settings.setting import Setting
from mkcs_app.shell.view.state import change
from mkcs_app.shell.view.view import View

T = TypeVar("T")
Number = TypeVar("Number", int, float)


def segmented(view: View, setting: Setting[str], label: str, **extra: Any) -> str:
    return _bound(st.segmented_control, view, setting, label, _options(setting) | {"required": True} | extra)


def select(view: View, setting: Setting[str], label: str, **extra: Any) -> str:
    return _bound(st.selectbox, view, setting, label, _options(setting) | extra)


def toggle(view: View, setting: Setting[bool], label: str, **extra: Any) -> bool:
    return _bound(st.toggle, view, setting, label, extra)


def number_box(view: View, setting: Setting[Number], label: str, **extra: Any) -> Number:
    return _bound(st.number_input, view, setting, label, _bounds(setting) | extra)


def _options(setting: Setting[str]) -> dict[str, Any]:
    return {"options": list(setting.options), "format_func": setting.options.__getitem__}


def _bounds(setting: Setting[Any]) -> dict[str, Any]:
    assert setting.bounds, f"{setting.name} has no bounds"
    low, high = map(type(setting.default), setting.bounds)
    return {"min_value": low, "max_value": high}


def _bound(
    control: Callable[..., Any], view: View, setting: Setting[T], label: str, extra: dict[str, Any]
) -> T:
    key = extra.pop("key", f"setting-{setting.name}")

    def commit() -> None:
        if st.session_state[key] is not None:
            change({setting: st.session_state[key]})

    st.session_state[key] = view[setting]
    control(label, key=key, on_change=commit, **extra)
    return view[setting]

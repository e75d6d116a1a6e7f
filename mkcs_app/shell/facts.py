"""What a page has found out in this run, such as the gap, for the goal of an exercise to be held against."""

from typing import Any

import streamlit as st


def note_fact(name: str, value: float, error: float = 0.0) -> None:
    """Only for a finished result. mkcs_app/frame/goals.py lists the names."""
    noted_facts()[name] = {"value": value, "error": error}


def noted_facts() -> dict[str, Any]:
    facts: dict[str, Any] = st.session_state.setdefault("facts", {})
    return facts

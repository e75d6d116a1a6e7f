"""Noting what a page shows while it runs unseen, so that an HTML file can show the same.

The pieces that pages are laid out from call `record`. assets/widgets/player/stage.js draws each kind.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import streamlit as st


@dataclass
class Recording:
    """`omissions` say why the page lacks something that it would show."""

    parts: list[dict[str, Any]] = field(default_factory=list)
    omissions: list[str] = field(default_factory=list)
    column: dict[str, Any] | None = None


def record(kind: str, **details: Any) -> None:
    if recording := st.session_state.get("recording"):
        recording.parts.append({"kind": kind, "column": recording.column, **details})


def record_omission(reason: str) -> None:
    if recording := st.session_state.get("recording"):
        recording.omissions.append(reason)


@contextmanager
def recorded_column(place: int, share: float) -> Iterator[None]:
    recording = st.session_state.get("recording") or Recording()
    recording.column = {"place": place, "share": share}
    try:
        yield
    finally:
        recording.column = None

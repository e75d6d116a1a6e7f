"""The pieces that pages are laid out from. Text is shown as text, unless it is `Markup`."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import streamlit as st
from markupsafe import Markup

from mkcs_app.page_table import PAGES, page_path
from mkcs_app.parts.glossary import explained
from mkcs_app.shell.recording import record, record_omission, recorded_column
from mkcs_app.shell.view.state import change_problem
from mkcs_app.text import markdown_text


def heading(question: str, answer: str) -> None:
    """The page's question and its computed answer, which has room for two lines.

    For bold or subscripts pass `Markup("α<sub>{}</sub> = <b>{}</b>").format(k, alpha)`.
    """
    template = Markup('<div class="mkcs-heading"><h1>{}</h1><p data-testid="answer">{}</p></div>')
    markup = template.format(question, _explained(answer))
    record("heading", html=markup)
    st.html(markup)


def prose(text: str) -> None:
    """A small paragraph, with its terms explained."""
    st.html(Markup('<p class="mkcs-prose">{}</p>').format(_explained(text)))


def caption(text: str) -> None:
    """A line under a picture, on where it comes from."""
    record("caption", text=text)
    st.caption(markdown_text(text))


def titled_formula(title: str, latex: str) -> None:
    record("formula", title=title, latex=latex)
    st.markdown(f"**{title}**\n\n${latex}$")


def side_by_side(shares: Sequence[float], **extra: Any) -> list[AbstractContextManager[None]]:
    """`st.columns` for the main picture, which a tour's HTML file lays out alike. Enter each once."""

    @contextmanager
    def enter(column: Any, place: int) -> Iterator[None]:
        with column, recorded_column(place, shares[place]):
            yield

    return [enter(column, place) for place, column in enumerate(st.columns(shares, **extra))]


def too_large(reason: str, example: str, **problem: Any) -> None:
    """Say why the page cannot take this problem, and offer `example`: a click on it changes `problem`."""
    record_omission(reason)
    with st.container(border=True, key="too-large"):
        st.markdown(markdown_text(reason))
        st.button(markdown_text(example), type="primary", on_click=change_problem, kwargs=problem)


@contextmanager
def empty_picture() -> Iterator[None]:
    """Holds the main picture's place around a `compute`, for as long as that shows anything."""
    with st.container(key="empty-picture"):
        yield


@contextmanager
def toolbar(*, following: str | None = None) -> Iterator[None]:
    """The row under the main picture, for popovers (The mathematics, Settings, Download) and Next."""
    with st.container(horizontal=True, vertical_alignment="center", key="toolbar"):
        yield
        names = list(PAGES)
        following = following or names[(names.index(st.session_state.page) + 1) % len(names)]
        link = Markup('<a class="mkcs-next" href=".{0}" data-go="{0}">Next: {1} →</a>')
        st.html(link.format(page_path(following), PAGES[following]))


def _explained(text: str) -> Markup:
    return explained(text, st.session_state.explained_terms)

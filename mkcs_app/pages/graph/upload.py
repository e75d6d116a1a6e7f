"""A viewer's uploaded or pasted graph. It is read in a worker, so that no file can stall the server."""

import base64
from dataclasses import asdict, dataclass, replace
from typing import Any

import streamlit as st

from mkcs_app.parts.graph import graph_data
from mkcs_app.shell.compute import background
from mkcs_app.shell.view.state import change_problem
from mkcs_core import limits
from mkcs_core.graphs.files.draft import Choice
from mkcs_core.graphs.files.read import FORMATS, ParsedGraph, graph_size, parse_graph
from mkcs_core.graphs.graph import Graph

_KEY = "graph_upload"
_THUMBNAIL_EDGES = 600


@dataclass(frozen=True)
class Upload:
    """Being read, until it has a `reading` or an `error`. The content is kept for other `answers`."""

    name: str
    content: bytes
    stamp: str
    answers: tuple[tuple[str, str], ...] = ()
    reading: ParsedGraph | None = None
    error: str = ""
    shown_with: Graph | None = None  # the graph that was read, or that stayed


def receive_file(message: Any) -> None:
    """Takes {name, content in base64, stamp} from the editor, or None to forget the file."""
    try:
        name = str(message["name"])[: limits.MAX_LABEL_LENGTH]
        st.session_state[_KEY] = Upload(name, base64.b64decode(message["content"]), str(message["stamp"]))
    except (TypeError, KeyError, ValueError):
        st.session_state.pop(_KEY, None)


def receive_answers(answers: Any) -> None:
    if (upload := st.session_state.get(_KEY)) and isinstance(answers, dict):
        pairs = tuple(sorted((key, str(value)) for key, value in answers.items()))
        st.session_state[_KEY] = Upload(upload.name, upload.content, upload.stamp, pairs)


def upload_data(graph: Graph) -> dict[str, Any] | None:
    """Carry the reading forward, and describe it for as long as it concerns the graph on show."""
    upload: Upload | None = st.session_state.get(_KEY)
    if upload and not upload.reading and not upload.error:
        upload = _advance(upload, graph)
    if not upload or upload.shown_with not in (None, graph):
        return None
    data = {
        "name": upload.name,
        "stamp": upload.stamp,
        "answers": dict(upload.answers),
        "error": upload.error,
    }
    if not (reading := upload.reading):
        return data | {"reading": not upload.error}
    return data | {
        "summary": f"{graph_size(graph)}, read as {FORMATS[reading.format].title}.",
        "doubt": reading.doubt,
        "notes": [note for note in reading.notes if note != reading.doubt],
        "choices": [asdict(choice) | {"drawings": _drawings(reading, choice)} for choice in reading.choices],
    }


def _drawings(reading: ParsedGraph, choice: Choice) -> list[dict[str, Any]]:
    """The graph taken and its closest rival, in an order that does not change with the answer."""
    rival = next((rival for rival in reading.rivals if rival.key == choice.key), None)
    graphs = {choice.chosen: reading.graph, rival.value: rival.graph} if rival else {}
    return [
        {"value": value, "graph": graph_data(graphs[value], max_edges=_THUMBNAIL_EDGES)}
        for value in sorted(graphs)
    ]


def _advance(upload: Upload, graph: Graph) -> Upload:
    outcome = background(parse_graph, upload.content, upload.name, upload.answers, patience=0.3)
    if outcome.value:
        # The title stands beside the results on every page, and goes into links.
        title = f"Doubtful reading of {upload.name}" if outcome.value.doubt else upload.name
        change_problem(graph=replace(outcome.value.graph, title=title[: limits.MAX_LABEL_LENGTH]))
        st.session_state[_KEY] = replace(upload, reading=outcome.value, shown_with=outcome.value.graph)
        st.rerun()
    if outcome.error:
        upload = st.session_state[_KEY] = replace(upload, error=str(outcome.error), shown_with=graph)
    return upload

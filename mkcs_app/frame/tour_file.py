"""A tour as one HTML file: what its pages showed, their widgets, and assets/widgets/player to play it."""

import base64
import gzip
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from latex2mathml.converter import convert
from markupsafe import Markup, escape
from plotly.offline import get_plotlyjs

from mkcs_app.frame.offline_goals import needs_dashboard
from mkcs_app.frame.tour import LIVE_SETTINGS, Tour, goal_data
from mkcs_app.frame.tour_recording import RecordedStep, RecordedView, record_tour
from mkcs_app.page_table import PAGES, page_path
from mkcs_app.parts.glossary import explained
from mkcs_app.parts.widgets.bundle import library_script, page_styles, read_asset
from mkcs_app.parts.widgets.standalone import filled_template
from mkcs_app.shell.streamlit_private import font_file
from mkcs_app.shell.view.table import SETTINGS
from mkcs_core.progress import Progress

_PLAYER = "player/player"
_BREAK = re.compile(r"(?<=\}) (?=[+-] \{)|\\allowbreak")  # between the braced terms of a formula
_FRAME = "frame/frame"
_NEED_A_SERVER = (_FRAME, "frame/poll", "styles/styles")


@dataclass(frozen=True)
class TourFile:
    """`missing` has the reason for each step that shows only its words, by its number.

    `unsolvable` has the numbers of the exercises that need the dashboard.
    """

    html: str
    missing: dict[int, str]
    unsolvable: list[int]
    notes: list[str]


def tour_file(tour: Tour, progress: Progress) -> TourFile:
    """Computes what the steps show, and so takes seconds or minutes. See `record_tour`."""
    recorded = record_tour(tour, progress)
    shelf: dict[str, int] = {}
    steps = [_step_data(tour, each, shelf) for each in recorded]
    unsolvable = [number for number, step in enumerate(steps, 1) if step["needsDashboard"]]
    parts = [part for step in steps for view in step["views"] for part in view["parts"]]
    contents = {
        "title": tour.title,
        "steps": steps,
        "shelf": list(shelf),
        "defaults": {name: setting.default_text for name, setting in SETTINGS.items()},
        "plotly": get_plotlyjs() if any(part["kind"] == "chart" for part in parts) else None,
    }
    entries = sorted({part["entry"] for part in parts if part["kind"] == "widget"})
    words = Markup("<li><h2>{}</h2><p>{}</p></li>")
    html = filled_template(
        "page/tour_file.html",
        title=escape(tour.title),
        styles=_font_face() + page_styles() + read_asset("page/tour_file.css"),
        words="".join(words.format(step.title, step.text) for step in tour.steps),
        contents=base64.b64encode(gzip.compress(json.dumps(contents).encode(), mtime=0)).decode(),
        script=library_script([_PLAYER, *entries]),
    )
    missing = {number: each.omission for number, each in enumerate(recorded, 1) if each.omission}
    notes = [note for entry in enumerate(recorded, 1) for note in _notes(*entry, entry[0] in unsolvable)]
    # JSON can hold half a surrogate pair, which no file can.
    return TourFile(html.encode(errors="replace").decode(), missing, unsolvable, notes)


def _notes(number: int, recorded: RecordedStep, unsolvable: bool) -> Iterator[str]:
    name = f"Step {number}, “{' '.join(recorded.step.title.split())[:80]}”,"
    if recorded.omission:
        yield f"{name} has no picture. {recorded.omission}"
    elif recorded.left_out:
        yield f"{name} could not be computed for {'; '.join(recorded.left_out)}."
    if unsolvable:
        yield f"{name} has a goal that the file cannot reach. It needs the dashboard, or more choices."


def _step_data(tour: Tour, recorded: RecordedStep, shelf: dict[str, int]) -> dict[str, Any]:
    step = recorded.step
    return {
        "title": step.title,
        "html": explained(step.text),
        "page": step.page,
        "pageTitle": PAGES[step.page],
        "path": page_path(step.page),
        "id": tour.exercise_id(step),
        "goal": goal_data(step),
        "needsDashboard": needs_dashboard(recorded),
        "live": LIVE_SETTINGS[step.page],
        "views": [_view_data(view, recorded.omission, shelf) for view in recorded.views],
    }


def _view_data(view: RecordedView, omission: str, shelf: dict[str, int]) -> dict[str, Any]:
    frame = next(part["data"] for part in view.parts if part.get("entry") == _FRAME)
    # Half a page could pass for a result.
    shown = [{"kind": "omission", "text": omission}] if omission else view.parts
    return {
        "query": view.query,
        "rail": _shelved({name: frame[name] for name in ("problem", "penalties")}, shelf),
        "parts": [_part_data(part, shelf) for part in shown if part.get("entry") not in _NEED_A_SERVER],
    }


def _part_data(part: dict[str, Any], shelf: dict[str, int]) -> dict[str, Any]:
    if part["kind"] == "widget":
        return part | {"data": _shelved(part["data"], shelf)}
    if part["kind"] == "chart":
        return part | {"figure": _shelved(json.loads(part["figure"].to_json()), shelf)}
    if part["kind"] == "formula":
        terms = _BREAK.sub(r"\n{}", part["latex"]).splitlines()  # MathML breaks no lines by itself
        return part | {"mathml": " ".join(map(convert, terms))}
    return part


def _shelved(data: dict[str, Any], shelf: dict[str, int]) -> dict[str, int]:
    """Each value as its place on the shelf of JSON texts. Views that differ a little share the rest."""
    texts = {name: json.dumps(value, separators=(",", ":"), allow_nan=False) for name, value in data.items()}
    return {name: shelf.setdefault(text, len(shelf)) for name, text in texts.items()}


def _font_face() -> str:
    if not (font := font_file()):
        return ""
    source = f"url(data:font/woff2;base64,{base64.b64encode(font.read_bytes()).decode()})"
    return f'@font-face {{ font-family: "Source Sans"; font-weight: 200 900; src: {source}; }}\n'

"""Opening a file from the top bar: a saved view or a tour."""

from typing import Any

from mkcs_app.frame.tour import TOUR_FORMAT, tour_view
from mkcs_app.shell.view.saved import view_from_contents
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.files.json_text import json_value


def open_file(data: bytes, current: View) -> View:
    """The view that the file leads to."""
    contents = json_object(data)
    if contents.get("format") != TOUR_FORMAT:
        return view_from_contents(contents)
    return tour_view(contents, 1, current)


def json_object(data: bytes) -> dict[str, Any]:
    if len(data) > limits.MAX_FILE_BYTES:
        raise TooLargeError(f"It is larger than {limits.MAX_FILE_BYTES // 2**20} MB.")
    contents = json_value(data, "It", "A graph file goes in on the Graph page.")
    if not isinstance(contents, dict):
        raise InputError("It is neither a saved view nor a tour.")
    return contents

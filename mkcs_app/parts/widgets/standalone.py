"""Exporting a widget as a page of its own."""

import html
from collections.abc import Mapping
from typing import Any

from mkcs_app.palette import css_variables
from mkcs_app.parts.widgets.bundle import library_script, read_asset, script_json


def standalone_html(entry: str, data: Mapping[str, Any], *, title: str, caption: str = "") -> str:
    """The widget as one HTML file that needs neither server nor network."""
    parts = {
        "title": html.escape(title),
        "caption": html.escape(caption),
        "styles": css_variables() + read_asset("page/tokens.css"),
        "script": f"{library_script([entry])}const [entry, data] = {script_json([entry, data])};",
    }
    pieces = read_asset("page/standalone.html").split("%%")
    return "".join(parts[piece] if index % 2 else piece for index, piece in enumerate(pieces))

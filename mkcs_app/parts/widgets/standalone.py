"""Exporting a widget as a page of its own."""

import html
from collections.abc import Mapping
from typing import Any

from mkcs_app.palette import css_variables
from mkcs_app.parts.widgets.bundle import library_script, read_asset, script_json


def standalone_html(entry: str, data: Mapping[str, Any], *, title: str, caption: str = "") -> str:
    """The widget as one HTML file that needs neither server nor network."""
    return filled_template(
        "page/standalone.html",
        title=html.escape(title),
        caption=html.escape(caption),
        styles=css_variables() + read_asset("page/tokens.css"),
        script=f"{library_script([entry])}const [entry, data] = {script_json([entry, data])};",
    )


def filled_template(path: str, **parts: str) -> str:
    """An asset with each %%name%% replaced. The parts go in as they are, so escape them."""
    pieces = read_asset(path).split("%%")
    return "".join(parts[piece] if index % 2 else piece for index, piece in enumerate(pieces))

"""The saved-view file: a page and its settings in full, so it holds a graph of any size."""

import json
from typing import Any

from mkcs_app.page_table import PAGES
from mkcs_app.shell.view.view import View
from mkcs_core.errors import InputError

_FORMAT = "mkcs-view"
_VERSION = 1


def view_to_file(view: View) -> str:
    contents = {"format": _FORMAT, "version": _VERSION, "page": view.page, "settings": view.settings()}
    return json.dumps(contents, indent=2) + "\n"


def view_from_contents(contents: dict[str, Any]) -> View:
    check_format(contents, _FORMAT, _VERSION, "saved view")
    return checked_view(contents.get("page"), contents.get("settings", {}))


def check_format(contents: dict[str, Any], name: str, newest: int, what: str) -> None:
    if contents.get("format") != name:
        raise InputError(f'This is not a {what}: it lacks "format": "{name}".')
    if str(contents.get("version")).removesuffix(".0") not in map(str, range(1, newest + 1)):
        given = str(contents.get("version"))[:20]
        raise InputError(f"This {what} has version {given}, and this MkCS reads up to version {newest}.")


def setting_text(value: object) -> str:
    """A value from JSON or Python as a link holds it. JSON does not tell 2.0 from 2."""
    is_whole = isinstance(value, bool) or (isinstance(value, float) and value.is_integer())
    return f"{value:.0f}" if is_whole else str(value)


def checked_view(page: object, settings: object) -> View:
    """Unlike a link, a file is taken whole or not at all."""
    if not isinstance(page, str) or page not in PAGES:
        raise InputError(f"The page must be one of {', '.join(PAGES)}, not {str(page)[:40]!r}.")
    if not isinstance(settings, dict):
        raise InputError('"settings" must be an object of names and values.')
    texts = {name: setting_text(value) for name, value in settings.items()}
    view = View.read(page, texts)
    if view.notices:
        raise InputError(view.notices[0])
    return view

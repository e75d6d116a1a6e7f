"""Widgets' ES modules and style sheets as one script, for the dashboard and for stand-alone files.

Streamlit takes a component as a single text, in which relative imports mean nothing. So the modules
travel as data, and assets/lib/link.js turns them back into modules in the browser.
"""

import json
import posixpath
import re
from collections.abc import Iterable
from functools import cache

from mkcs_app.palette import css_variables
from mkcs_app.site import ASSETS

_IMPORT = re.compile(r"""(\bfrom\s+)["'](\.\.?/[^"']+\.js)["']""")
_DEFAULT_EXPORT = re.compile(r"^export default ", re.M)


def read_asset(path: str) -> str:
    return (ASSETS / path).read_text(encoding="utf-8")


@cache
def page_styles() -> str:
    """The style sheet of all that lies outside the widgets."""
    sheets = ("page/tokens.css", "page/streamlit.css", "page/parts.css", "lib/download.css")
    return css_variables() + "\n".join(map(read_asset, sheets))


def all_widgets() -> list[str]:
    """The entry of each widget, such as "matrix/scene"."""
    return [
        f"{path.parent.name}/{path.stem}"
        for path in sorted(ASSETS.glob("widgets/*/*.js"))
        if _DEFAULT_EXPORT.search(path.read_text(encoding="utf-8"))
    ]


def library_script(entries: Iterable[str]) -> str:
    """Statements that define `render(entry, { data, parentElement, setTriggerValue })` for these widgets.

    Each module and sheet is there once. A widget gets the sheets in the folders of its own modules.
    """
    modules: dict[str, str] = {}
    _collect("lib/mount.js", modules)
    folders = {}
    for entry in entries:
        own: dict[str, str] = {}
        _collect(f"widgets/{entry}.js", own)
        folders[entry] = list(dict.fromkeys(["lib", *map(posixpath.dirname, own)]))
        modules |= own
    sheets = {folder: _sheets_in(folder) for used in folders.values() for folder in used}
    library = {"modules": list(modules.items()), "sheets": sheets, "widgets": folders}
    return f"{read_asset('lib/link.js')}\nconst render = link({script_json(library)});\n"


def script_json(value: object) -> str:
    """JSON that is safe inside a <script> element."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def _sheets_in(folder: str) -> str:
    return "\n".join(sheet.read_text(encoding="utf-8") for sheet in sorted((ASSETS / folder).glob("*.css")))


def _collect(path: str, modules: dict[str, str]) -> None:
    """Add a module after all that it imports, with those imports rewritten to `asset:<path>`."""

    def rewrite(match: re.Match[str]) -> str:
        imported = posixpath.normpath(posixpath.join(posixpath.dirname(path), match[2]))
        _collect(imported, modules)
        return f'{match[1]}"asset:{imported}"'

    if path not in modules:
        modules[path] = _IMPORT.sub(rewrite, read_asset(path))

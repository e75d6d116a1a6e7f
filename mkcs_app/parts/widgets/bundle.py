"""A widget's ES modules and style sheets as one script, put together when the server first needs it.

Streamlit takes a component as a single text, in which relative imports mean nothing. So the modules
travel as data, and assets/lib/link.js turns them back into modules in the browser.
"""

import json
import posixpath
import re
from functools import cache

from mkcs_app.site import ASSETS

_IMPORT = re.compile(r"""(\bfrom\s+)["'](\.\.?/[^"']+\.js)["']""")
_MOUNT = "lib/mount.js"


def read_asset(path: str) -> str:
    return (ASSETS / path).read_text(encoding="utf-8")


@cache
def widget_script(entry: str) -> str:
    """Statements that define `render`, the function that Streamlit calls with a component's data."""
    modules: dict[str, str] = {}
    _collect(_MOUNT, modules)
    _collect(entry, modules)
    return (
        f"{read_asset('lib/link.js')}\n"
        f"const urls = link({script_json(list(modules.items()))});\n"
        f"const {{ mount }} = await import(urls[{_MOUNT!r}]);\n"
        f"const render = mount((await import(urls[{entry!r}])).default);\n"
    )


@cache
def widget_styles(entry: str) -> str:
    """The shared style sheets, then every one in the folders of the widget's own modules."""
    modules: dict[str, str] = {}
    _collect(entry, modules)
    folders = dict.fromkeys(["lib", *map(posixpath.dirname, modules)])
    sheets = [sheet for folder in folders for sheet in sorted((ASSETS / folder).glob("*.css"))]
    return "\n".join(sheet.read_text(encoding="utf-8") for sheet in sheets)


def script_json(value: object) -> str:
    """JSON that is safe inside a <script> element."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def _collect(path: str, modules: dict[str, str]) -> None:
    """Add a module after all that it imports, with those imports rewritten to `asset:<path>`."""

    def rewrite(match: re.Match[str]) -> str:
        imported = posixpath.normpath(posixpath.join(posixpath.dirname(path), match[2]))
        _collect(imported, modules)
        return f'{match[1]}"asset:{imported}"'

    if path not in modules:
        modules[path] = _IMPORT.sub(rewrite, read_asset(path))

"""The one table of settings behind links, saved views and their validation."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from mkcs_app.page_table import PAGES
from mkcs_app.settings.shared import PROBLEM_SETTINGS
from mkcs_app.view.setting import Setting


def _declared_in(name: str) -> tuple[Setting[Any], ...]:
    """The settings that settings/<name>.py defines or imports."""
    module = f"mkcs_app.settings.{name}"
    members = vars(import_module(module)).values() if find_spec(module) else ()
    return tuple(member for member in members if isinstance(member, Setting))


ALWAYS_IN_LINK = PROBLEM_SETTINGS
PAGE_SETTINGS = {page: _declared_in(page) for page in PAGES}

SETTINGS: dict[str, Setting[Any]] = {}
for _group in (_declared_in("shared"), *PAGE_SETTINGS.values()):
    for _setting in _group:
        if SETTINGS.setdefault(_setting.name, _setting) is not _setting:
            raise RuntimeError(f"Two settings are named {_setting.name!r}.")

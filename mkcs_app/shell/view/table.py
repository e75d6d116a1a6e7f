"""The one table of settings behind links, saved views and their validation."""

from importlib import import_module
from typing import Any

from mkcs_app.page_table import PAGES
from mkcs_app.shell.settings.setting import Setting
from mkcs_app.shell.settings.shared import PROBLEM_SETTINGS, SHARED_SETTINGS

ALWAYS_IN_LINK = PROBLEM_SETTINGS
# Each page lists its settings as IN_LINK. Links keep the order in which settings are first listed.
PAGE_SETTINGS: dict[str, tuple[Setting[Any], ...]] = {
    page: import_module(f"mkcs_app.pages.{page}.settings").IN_LINK for page in PAGES
}

SETTINGS: dict[str, Setting[Any]] = {}
for _group in (SHARED_SETTINGS, *PAGE_SETTINGS.values()):
    for _setting in _group:
        if SETTINGS.setdefault(_setting.name, _setting) is not _setting:
            raise RuntimeError(f"Two settings are named {_setting.name!r}.")

"""A checked snapshot of all settings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, TypeVar

from mkcs_app.shell.settings.setting import Setting
from mkcs_app.shell.settings.shared import C1, C2, FORM, GRAPH, K
from mkcs_app.shell.view import long_values
from mkcs_app.shell.view.table import ALWAYS_IN_LINK, PAGE_SETTINGS, SETTINGS
from mkcs_core.errors import MkcsError
from mkcs_core.problem import Problem

T = TypeVar("T")

LINK_VERSION = "1"
_FOREIGN_NAMES = re.compile(r"utm_.*|fbclid|gclid|embed|embed_options")  # added to links by other programs


@dataclass(frozen=True)
class View:
    """`values` and `texts` hold the settings that were given; the others have their defaults.

    `notices` say what was unusable, and `missing` lists the long values that this server lacks.
    """

    page: str
    values: Mapping[str, Any]
    texts: Mapping[str, str]
    notices: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()

    @classmethod
    def read(cls, page: str, query: Mapping[str, str]) -> Self:
        """Never fails: a bad setting falls back to its default, with a notice."""
        values, texts, notices, missing = {}, {}, [], []
        for name, given in query.items():
            if name == "v":
                if given != LINK_VERSION:
                    notices.append("It comes from a newer version of MkCS, and may not open as it was meant.")
            elif name not in SETTINGS:
                if not _FOREIGN_NAMES.fullmatch(name):
                    notices.append(f"There is no setting named {name[:40]!r}.")
            elif (text := long_values.expand(given)) is None:
                missing.append(given)
                notices.append(f"Its {name} was too large for a link. Open the saved-view file instead.")
            else:
                try:
                    values[name], texts[name] = SETTINGS[name].parse(text), text
                except MkcsError as error:
                    notices.append(str(error))
        return cls(page, values, texts, tuple(notices), tuple(missing))

    def __getitem__(self, setting: Setting[T]) -> T:
        value: T = self.values.get(setting.name, setting.default)
        return value

    @cached_property
    def problem(self) -> Problem:
        return Problem(self[GRAPH], self[K], self[FORM], c1=self[C1], c2=self[C2])

    def changed(self, changes: Mapping[Setting[Any], Any]) -> Self:
        texts = {setting.name: setting.format(value) for setting, value in changes.items()}
        values = {setting.name: setting.parse(texts[setting.name]) for setting in changes}
        return type(self)(self.page, {**self.values, **values}, {**self.texts, **texts})

    def settings(self) -> dict[str, str]:
        """The problem, all of this page's settings, and any other that differs from its default."""
        always = {*ALWAYS_IN_LINK, *PAGE_SETTINGS[self.page]}
        written = {}
        for name, setting in SETTINGS.items():
            default = setting.default_text
            text = self.texts.get(name, default)
            if text != default or (text and setting in always):
                written[name] = text
        return written

    def query(self) -> dict[str, str]:
        return link_query(self.settings())


def link_query(settings: Mapping[str, str]) -> dict[str, str]:
    """Settings as the address bar holds them."""
    return {**{name: long_values.shorten(text) for name, text in settings.items()}, "v": LINK_VERSION}

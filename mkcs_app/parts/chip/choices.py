"""A setting in the form that assets/widgets/chip/choices.js turns into a row of buttons."""

from typing import Any

from mkcs_app.shell.settings.setting import Setting
from mkcs_app.shell.view.view import View


def choice_data(view: View, setting: Setting[str]) -> dict[str, Any]:
    return {"name": setting.name, "value": view[setting], "options": list(setting.options.items())}

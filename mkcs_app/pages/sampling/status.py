"""The status of the runs that a view asks for."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mkcs_app.pages.sampling.results import Result


@dataclass(frozen=True)
class RunStatus:
    """`notice` is a title and a text, for when some are missing.

    `remark` and `buttons` stand in the empty picture, or above it once there is one. The buttons are as
    assets/widgets/sampling/buttons.js takes them. `rows` counts the lines of progress on the page.
    """

    results: Sequence[Result] = ()
    notice: tuple[str, str] | None = None
    remark: str = ""
    buttons: Sequence[dict[str, Any]] = ()
    rows: int = 0
    too_large: bool = False

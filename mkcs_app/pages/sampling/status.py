"""The status of the runs that a view asks for."""

from collections.abc import Sequence
from dataclasses import dataclass

from mkcs_app.pages.sampling.results import Result


@dataclass(frozen=True)
class RunStatus:
    """`notice` is a title and a text, for when some are missing.

    `rows` counts the lines of progress or buttons that were put on the page.
    """

    results: Sequence[Result] = ()
    notice: tuple[str, str] | None = None
    rows: int = 0
    too_large: bool = False

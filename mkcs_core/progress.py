"""How long computations report on themselves."""

from typing import Protocol


class Progress(Protocol):
    """A function `(fraction, message, partial=None)` that a long call reports to.

    It takes the share done (None if unknown), what is going on, and at times an early result.
    """

    def __call__(self, fraction: float | None, message: str, partial: object = None) -> None: ...


def silent(fraction: float | None, message: str, partial: object = None) -> None:
    """Reports to nobody."""

"""How long computations report on themselves."""

from typing import Protocol


class Progress(Protocol):
    """Takes the share done (None if unknown), what is going on, and optionally an early result."""

    def __call__(self, fraction: float | None, message: str, partial: object = None) -> None: ...


def silent(fraction: float | None, message: str, partial: object = None) -> None:
    """The default `Progress`: reports to nobody."""

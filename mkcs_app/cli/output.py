"""What commands print: the result on standard output, all else on standard error."""

import argparse
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mkcs_core.errors import InputError
from mkcs_core.wording import percent


@dataclass(frozen=True)
class Report:
    """A command's result, as the object for `--json` and as readable text."""

    data: dict[str, Any]
    text: str
    is_file: bool = False  # the text is in a format that takes no remark


def with_doubt(report: Report, args: argparse.Namespace) -> Report:
    """A result on a doubtful reading says so itself, since standard error is often not kept."""
    if "reading_doubt" not in args or report.is_file:
        return report
    text = report.text
    if doubt := args.reading_doubt:
        headline, *details = text.split("\n")
        text = "\n".join([f"{headline} (on a doubtful reading)", *details, f"doubtful reading: {doubt}"])
    return Report(report.data | {"doubtful_reading": doubt or None}, text)


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def check_output_paths(*paths: Path | None) -> None:
    """Call before the work, so that a mistyped folder does not cost a long or paid-for result."""
    for path in paths:
        if path and (path.is_dir() or not path.parent.is_dir()):
            raise InputError(f"Cannot write {path}: name a file in a folder that exists.")


class ConsoleProgress:
    """A `Progress` that writes a line now and then, and nothing for quick work."""

    def __init__(self, every_seconds: float = 2.0) -> None:
        self._every_seconds = every_seconds
        self._last = time.monotonic()

    def __call__(self, fraction: float | None, message: str, partial: object = None) -> None:
        if time.monotonic() - self._last >= self._every_seconds:
            self._last = time.monotonic()
            note(message if fraction is None else f"{percent(fraction, most_digits=0):>4} {message}")

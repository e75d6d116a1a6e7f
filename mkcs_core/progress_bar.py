"""A tqdm bar for calls that turn out long, in a terminal or a notebook."""

import math
import multiprocessing
import os
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from mkcs_core.checks import shown
from mkcs_core.errors import InputError
from mkcs_core.progress import Progress, silent

_DELAY_SECONDS = 2.0
_REDRAW_SECONDS = 0.3

_hidden = ContextVar("hidden", default=False)


@contextmanager
def without_bars() -> Iterator[None]:
    """For programs that report progress in their own way."""
    token = _hidden.set(True)
    try:
        yield
    finally:
        _hidden.reset(token)


@contextmanager
def reporting(progress: Progress | bool, title: str) -> Iterator[Progress]:
    """The `progress` argument of a public function as a `Progress`. Calls within it draw no second bar."""
    if not isinstance(progress, bool) and not callable(progress):
        raise InputError(f"progress must be True, False or a function, not {shown(progress)}.")
    bar = _Bar(title) if progress is True and _is_watched() else None
    try:
        with without_bars():
            yield bar or (silent if isinstance(progress, bool) else progress)
    finally:
        if bar:
            bar.close()


def _is_watched() -> bool:
    if _hidden.get() or os.environ.get("MKCS_PROGRESS") == "0":
        return False
    if multiprocessing.parent_process() or threading.current_thread() is not threading.main_thread():
        return False
    return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())


class _Bar:
    """A thread draws it, since some searches report nothing for many seconds."""

    def __init__(self, title: str) -> None:
        self._title, self._fraction, self._message = title, 0.0, ""
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._draw, name="mkcs-progress", daemon=True)
        self._thread.start()

    def __call__(self, fraction: float | None, message: str, partial: object = None) -> None:
        self._message = message
        if fraction is not None and math.isfinite(fraction):
            self._fraction = min(max(fraction, 0.0), 1.0)

    def close(self) -> None:
        self._ended.set()
        self._thread.join()

    def _draw(self) -> None:
        if self._ended.wait(_DELAY_SECONDS):
            return
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "IProgress")  # without ipywidgets, a bar of text does as well
            from tqdm.auto import tqdm

        layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
        with tqdm(total=100, desc=self._title, bar_format=layout, leave=False) as bar:
            bar.start_t -= _DELAY_SECONDS
            while True:
                bar.n = int(100 * self._fraction)
                bar.set_postfix_str(self._message)
                if self._ended.wait(_REDRAW_SECONDS):
                    bar.n = 100  # or a notebook keeps the bar, as that of a failure
                    return

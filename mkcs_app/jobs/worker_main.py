"""The program that a worker runs: take a call, report its progress, answer."""

import contextlib
import inspect
import os
import threading
import time
import traceback
from pathlib import Path
from typing import IO, Any

import psutil

from mkcs_app.jobs import wire
from mkcs_app.jobs.job import Call
from mkcs_app.jobs.processes import family, kill
from mkcs_core import limits
from mkcs_core.errors import MkcsError
from mkcs_core.memory import memory
from mkcs_core.progress_bar import without_bars

_REPORT_EVERY_SECONDS = 0.1


class _PipeProgress:
    def __init__(self, pipe: IO[bytes]) -> None:
        self._pipe = pipe
        self._lock = threading.Lock()  # solvers report from their own threads
        self._last = 0.0

    def __call__(self, fraction: float | None, message: str, partial: object = None) -> None:
        with self._lock:
            if partial is not None or time.monotonic() - self._last >= _REPORT_EVERY_SECONDS:
                self._last = time.monotonic()
                wire.send(self._pipe, ("progress", (fraction, message, partial)))


def _answer(call: Call, replies: IO[bytes]) -> None:
    kwargs: dict[str, Any] = dict(call.kwargs)
    try:
        if "progress" in inspect.signature(call.function).parameters:
            kwargs["progress"] = _PipeProgress(replies)
        wire.send(replies, ("value", call.function(*call.args, **kwargs)))
    except BrokenPipeError:
        raise
    except MkcsError as error:
        wire.send(replies, ("error", error))
    except MemoryError:
        wire.send(replies, ("error", MkcsError("The computation ran out of memory. Try a smaller problem.")))
    except Exception as error:
        traceback.print_exc()
        message = f"The computation failed ({type(error).__name__}); the server's log has the details."
        wire.send(replies, ("error", MkcsError(message)))


def main() -> None:
    # Libraries print and child processes read, so the pipes move off the standard streams.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    with contextlib.suppress(OSError):  # when memory runs out, Linux is to kill a worker and not the server
        Path("/proc/self/oom_score_adj").write_bytes(b"1000")
    memory.budget_bytes = limits.WORKER_CACHE_BYTES
    with contextlib.suppress(EOFError, OSError, KeyboardInterrupt), without_bars():
        while True:
            _answer(wire.receive(requests), replies)
    kill(family(psutil.Process())[1:])
    os._exit(0)


if __name__ == "__main__":
    main()

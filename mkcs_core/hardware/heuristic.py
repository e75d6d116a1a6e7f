"""minorminer's search, in this process or beside it."""

import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Self

import minorminer
import numpy as np

from mkcs_core.errors import MkcsError
from mkcs_core.hardware.interactions import Interactions
from mkcs_core.hardware.working_graph import Chains, Pairs

# Up to this many variables and terms together, a search takes a few tenths of a second.
_QUICK_SIZE = 200
# minorminer reads its clock only between passes; this long after its time it is stopped from outside.
_GRACE_SECONDS = 1.5
_NO_TIMEOUT = 10**8
_PROGRAM = Path(__file__).with_name("minorminer_process.py")


class MinorminerCall:
    """One call of `minorminer.find_embedding`, used as a context manager.

    That call holds the interpreter lock and can overrun its timeout by many seconds. So a long one
    with a time limit runs from the start in a process of its own, which can be raced and stopped.
    Any other runs here when its result is asked for. The chains are the same either way.
    """

    def __init__(
        self, source: Interactions, couplers: Pairs, seed: int, time_limit: float, **options: int
    ) -> None:
        isolated = np.flatnonzero(source.degrees == 0).tolist()
        self._source = source.pairs.tolist() + [[v, v] for v in isolated]  # or an edge list loses them
        self._target = couplers.tolist()
        self._time_limit = time_limit
        self._options = {"random_seed": seed, "timeout": min(time_limit, _NO_TIMEOUT), **options}
        self._beside = source.variables + len(source.pairs) > _QUICK_SIZE and math.isfinite(time_limit)
        self._process: subprocess.Popen[bytes] | None = None
        self._started = time.monotonic()
        self.seconds = 0.0

    def __enter__(self) -> Self:
        if self._beside:
            with suppress(OSError), tempfile.TemporaryFile() as question:  # on a full disk it runs here
                question.write(json.dumps([self._source, self._target, self._options]).encode())
                question.seek(0)
                self._process = subprocess.Popen(
                    [sys.executable, "-P", str(_PROGRAM)],
                    stdin=question,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                )
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            with self._process as process:
                process.kill()

    @property
    def timed_out(self) -> bool:
        return self.seconds >= self._time_limit

    def result(self, tick: Callable[[], None]) -> Chains | None:
        """Wait for the chains, calling `tick` several times a second if the search runs beside us."""
        if self._process:
            return self._answer(self._process, tick)
        started = time.monotonic()
        found = minorminer.find_embedding(self._source, self._target, **self._options)
        self.seconds = time.monotonic() - started
        return tuple(tuple(found[variable]) for variable in sorted(found)) or None

    def _answer(self, process: "subprocess.Popen[bytes]", tick: Callable[[], None]) -> Chains | None:
        while True:
            try:
                output = process.communicate(timeout=0.2)[0]
                break
            except subprocess.TimeoutExpired:
                self.seconds = time.monotonic() - self._started
                if self.seconds > self._time_limit + _GRACE_SECONDS:
                    return None
                tick()
        if process.returncode:
            raise MkcsError(f"minorminer stopped unexpectedly, with exit status {process.returncode}.")
        chains, self.seconds = json.loads(output)
        return tuple(map(tuple, chains)) or None

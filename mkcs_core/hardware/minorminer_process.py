"""The program that `heuristic.MinorminerCall` starts: one call of minorminer, from standard input to output.

It imports nothing of this package, so that it starts in a few hundredths of a second.
"""

import json
import logging
import os
import sys
import time

import minorminer


class _Heartbeat(logging.Handler):
    """Ends this process after its parent. Log records are the only Python that runs during the search."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            os.write(sys.stdout.fileno(), b" ")
        except OSError:
            os._exit(1)


def main() -> None:
    source, target, options = json.load(sys.stdin)
    logging.basicConfig(level=logging.INFO, handlers=[_Heartbeat()])
    started = time.monotonic()
    chains = minorminer.find_embedding(source, target, verbose=3, **options)
    json.dump([[chains[variable] for variable in sorted(chains)], time.monotonic() - started], sys.stdout)


if __name__ == "__main__":
    main()

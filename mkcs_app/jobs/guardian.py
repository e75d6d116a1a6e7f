"""A process that kills the workers when the server ends, however it ends.

It reads their pids until its input closes. A worker cannot watch for that itself: minorminer holds
the interpreter lock for minutes.
"""

import contextlib
import sys

import psutil

from mkcs_app.jobs.processes import family, kill


def main() -> None:
    workers: list[psutil.Process] = []
    with contextlib.suppress(KeyboardInterrupt):
        for line in sys.stdin:
            with contextlib.suppress(psutil.Error):
                workers = [psutil.Process(int(line)), *filter(psutil.Process.is_running, workers)]
    kill([process for worker in workers for process in family(worker)])


if __name__ == "__main__":
    main()

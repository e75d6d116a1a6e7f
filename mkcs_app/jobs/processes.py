"""Starting, slowing and killing processes, the same way on every platform."""

import contextlib
import os
import subprocess
import sys
from collections.abc import Iterable

import psutil

_LOW_NICENESS = 12  # yields to viewers, yet still advances while they keep every core busy


def start_module(name: str) -> subprocess.Popen[bytes]:
    """Run a module with pipes for its standard streams.

    multiprocessing would import `__main__` again, which under Streamlit is the page being shown.
    """
    return subprocess.Popen(
        [sys.executable, "-P", "-m", name],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        process_group=None if os.name == "nt" else 0,  # Ctrl+C is for the server alone
    )


def family(process: psutil.Process) -> list[psutil.Process]:
    """A process and its descendants."""
    try:
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def kill(processes: Iterable[psutil.Process]) -> None:
    for process in processes:
        with contextlib.suppress(psutil.Error):
            process.kill()


def own_bytes(processes: Iterable[psutil.Process]) -> int:
    """Resident memory, less the libraries that all workers share where the system tells those apart."""
    total = 0
    for process in processes:
        with contextlib.suppress(psutil.Error):
            used = process.memory_info()
            total += used.rss - getattr(used, "shared", 0)
    return total


def cpu_seconds(processes: Iterable[psutil.Process]) -> float:
    total = 0.0
    for process in processes:
        with contextlib.suppress(psutil.Error):
            total += sum(process.cpu_times()[:4])  # its own, and that of children that have ended
    return total


def lower_priority(processes: Iterable[psutil.Process]) -> None:
    for process in processes:
        with contextlib.suppress(psutil.Error):
            if psutil.LINUX:  # each thread has its own priority there
                for thread in process.threads():
                    psutil.Process(thread.id).nice(_LOW_NICENESS)
            else:
                process.nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", _LOW_NICENESS))

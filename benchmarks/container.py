"""The memory of the built-in tour and of an idle viewer: in a container of 1 GB, and on the whole machine.

    python -m benchmarks.container [--megabytes 1024]

Linux only. The server reads its limit from imitated cgroup files, so nothing but the server enforces it.
Other programs that share its libraries make the figures smaller.
"""

import argparse
import asyncio
import contextlib
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

from benchmarks.socket_viewer import SocketViewer
from mkcs_app.frame.tour import load_tour
from mkcs_app.jobs.processes import cpu_seconds, family
from mkcs_app.page_table import page_path
from mkcs_core import limits
from tests.browser.driver import Server

SECONDS_ON_A_STEP = 4.0
PATIENCE_SECONDS = 180.0


@dataclass
class Weights:
    idle: int = 0
    peak: int = 0
    after: int = 0
    waiting_seconds: float = 0.0
    faults: int = 0


def tree_bytes(server: psutil.Process) -> int:
    """The proportional set size of a process and its descendants, or outside Linux their resident size."""
    total = 0
    for process in family(server):
        with contextlib.suppress(psutil.Error):
            total += process.memory_full_info().pss if psutil.LINUX else process.memory_info().rss
    return total


def imitate_container(root: Path, megabytes: int) -> dict[str, str]:
    """The environment in which every Python process finds this limit."""
    files = {
        "proc/self/cgroup": "0::/",
        "sys/fs/cgroup/memory.max": str(megabytes * 2**20),
        "sitecustomize.py": f"from mkcs_core import cores; cores._SYSTEM_ROOT = cores.Path({str(root)!r})",
    }
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    return {"PYTHONPATH": f"{root}:{Path(__file__).parents[1]}"}


async def watch_peak(server: psutil.Process, weights: Weights) -> None:
    while True:
        weights.peak = max(weights.peak, tree_bytes(server))
        await asyncio.sleep(0.2)


async def idle_bytes(server: psutil.Process) -> int:
    """Once the workers have long been still."""
    spent = None
    while (now := cpu_seconds(family(server)[1:])) != spent:
        spent = now
        await asyncio.sleep(limits.SPARE_WORKER_SECONDS)
    return tree_bytes(server)


async def weigh_the_tour(env: dict[str, str]) -> Weights:
    weights = Weights()
    with Server(env=env) as server:
        process = psutil.Process(server.process.pid)
        watcher = asyncio.create_task(watch_peak(process, weights))
        viewer = await SocketViewer.join(server.port)
        await viewer.open("", {})
        await viewer.finish(PATIENCE_SECONDS)
        weights.idle = await idle_bytes(process)
        for number, step in enumerate(load_tour("").steps, 1):
            asked = time.monotonic()
            await viewer.open(page_path(step.page)[1:], {**step.query, "tour_step": number})
            weights.faults += not await viewer.finish(PATIENCE_SECONDS)
            weights.waiting_seconds += time.monotonic() - asked
            weights.faults += any(b"Stopped" in element.SerializeToString() for element in viewer.elements)
            await asyncio.sleep(SECONDS_ON_A_STEP)
        weights.after = await idle_bytes(process)
        weights.faults += server.log().count("Traceback")
        watcher.cancel()
        await viewer.leave()
    return weights


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabytes", type=int, default=1024)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as root:
        small = asyncio.run(weigh_the_tour(imitate_container(Path(root), args.megabytes)))
    whole = asyncio.run(weigh_the_tour({}))
    print(f"{'':<26}{'container':>10}{'machine':>10}")
    for title, inside, outside in (
        ("one idle viewer, MB", small.idle / 2**20, whole.idle / 2**20),
        ("peak of the tour, MB", small.peak / 2**20, whole.peak / 2**20),
        ("idle after the tour, MB", small.after / 2**20, whole.after / 2**20),
        ("waiting for all steps, s", small.waiting_seconds, whole.waiting_seconds),
    ):
        print(f"{title:<26}{inside:10.0f}{outside:10.0f}  {inside / outside:.2f}×")
    print(f"{'faults':<26}{small.faults:10}{whole.faults:10}")


if __name__ == "__main__":
    main()

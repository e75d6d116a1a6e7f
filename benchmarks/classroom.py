"""A class on one laptop: response times of 30 viewers, without and with two long jobs.

    python -m benchmarks.classroom [--viewers 30] [--seconds 45]

It starts its own servers on loopback, one for each class, and stops by itself.
"""

import argparse
import asyncio
import json
import random
import statistics
import time
from dataclasses import dataclass, field

import psutil

from benchmarks.socket_viewer import SocketViewer
from mkcs_app.jobs.processes import family, resident_bytes
from mkcs_app.page_table import PAGES, page_path
from tests.browser.driver import Server

GRAPHS = ("cycle:5", "path:4", "complete:4", "paw", "cycle:6")
PENALTIES = ("0.5", "1", "1.5", "2", "3", "5")
THINKING_SECONDS = (2.0, 6.0)
LONG_JOBS = (
    ("spectrum", {"graph": "petersen", "k": 2}),
    (
        "embedding",
        {
            "graph": "gnp:50:0.75:1",
            "k": 2,
            "topology": "pegasus",
            "embedding_compare": "none",
            "embedding_seconds": 300,
        },
    ),
)


@dataclass
class Record:
    seconds: list[float] = field(default_factory=list)
    errors: int = 0
    foreign_views: int = 0
    long_jobs_running: int = 0
    peak_bytes: int = 0

    @property
    def p95(self) -> float:
        return statistics.quantiles(self.seconds, n=20)[-1]


async def student(port: int, seed: int, until: float, record: Record) -> None:
    """Every few seconds, changes the page or moves a slider."""
    rng = random.Random(seed)
    viewer, page = await SocketViewer.join(port), ""
    settings = {"graph": rng.choice(GRAPHS), "c1": "2", "c2": "2"}
    await viewer.watch(rng.uniform(0, THINKING_SECONDS[1]))
    while time.monotonic() < until:
        if rng.random() < 0.5:
            page = page_path(rng.choice(list(PAGES)))[1:]
        else:
            settings[rng.choice(["c1", "c2"])] = rng.choice(PENALTIES)
        record.seconds.append(await viewer.open(page, settings))
        frame = next(e.bidi_component for e in viewer.elements if "frame" in e.bidi_component.component_name)
        record.foreign_views += not settings.items() <= json.loads(frame.bytes)["query"].items()
        record.errors += sum(
            e.HasField("exception") or "could not be drawn" in e.alert.body for e in viewer.elements
        )
        await viewer.watch(rng.uniform(*THINKING_SECONDS))
    await viewer.leave()


async def researcher(port: int, page: str, settings: dict[str, object], until: float, record: Record) -> None:
    viewer = await SocketViewer.join(port)
    await viewer.open(page, settings)
    await viewer.click("Compute")
    await viewer.watch(until - time.monotonic())
    record.long_jobs_running += any(element.button.label == "Cancel" for element in viewer.elements)
    await viewer.leave()


async def weigh(server: psutil.Process, until: float, record: Record) -> None:
    while time.monotonic() < until:
        record.peak_bytes = max(record.peak_bytes, resident_bytes(family(server)))
        await asyncio.sleep(1)


async def hold_class(viewers: int, seconds: float, *, long_jobs: bool) -> Record:
    record = Record()
    with Server() as server:
        lecturer = await SocketViewer.join(server.port)
        for page in PAGES:
            await lecturer.open(page_path(page)[1:], {})
            await lecturer.watch(1.5)
        until = time.monotonic() + seconds
        await asyncio.gather(
            weigh(psutil.Process(server.process.pid), until, record),
            *(student(server.port, seed, until, record) for seed in range(viewers)),
            *(researcher(server.port, *job, until, record) for job in LONG_JOBS if long_jobs),
        )
        await lecturer.leave()
        record.errors += server.log().count("Traceback")
    return record


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--viewers", type=int, default=30, choices=range(2, 101), metavar="2..100")
    parser.add_argument("--seconds", type=int, default=45, choices=range(10, 301), metavar="10..300")
    args = parser.parse_args()
    calm, busy = (asyncio.run(hold_class(args.viewers, args.seconds, long_jobs=on)) for on in (False, True))
    for name, record in (("no long jobs", calm), ("two long jobs", busy)):
        print(
            f"{name}: {len(record.seconds)} changes, "
            f"median {statistics.median(record.seconds) * 1000:.0f} ms, "
            f"95th percentile {record.p95 * 1000:.0f} ms, {record.errors} errors, "
            f"{record.foreign_views} views of another viewer, "
            f"peak memory {record.peak_bytes / 2**30:.1f} GB, "
            f"{record.long_jobs_running} long jobs still running at the end"
        )
    print(f"ratio of the 95th percentiles: {busy.p95 / calm.p95:.2f}")


if __name__ == "__main__":
    main()

"""A class on one laptop: how long 30 viewers wait for the finished picture, without and with two long jobs.

    python -m benchmarks.classroom [--viewers 30] [--seconds 45]

It starts its own servers on loopback, one for each class, and stops by itself.
"""

import argparse
import asyncio
import json
import random
import statistics
import time
from collections import defaultdict
from dataclasses import dataclass, field

import psutil

from benchmarks.container import tree_bytes
from benchmarks.socket_viewer import SocketViewer
from mkcs_app.page_table import PAGES, page_path
from mkcs_core.qubo.forms import FORMS
from tests.browser.driver import Server

GRAPHS = ("cycle:5", "path:4", "complete:4", "paw", "cycle:6")
PENALTIES = ("0.5", "1", "1.5", "2", "3", "5")
THINKING_SECONDS = (2.0, 6.0)
PATIENCE_SECONDS = 60.0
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
    """For each change, the seconds until the page has run and until it waits for no worker either."""

    page_seconds: list[float] = field(default_factory=list)
    finished_seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    unfinished: int = 0
    errors: int = 0
    foreign_views: int = 0
    long_jobs_running: int = 0
    peak_bytes: int = 0

    @property
    def all_finished(self) -> list[float]:
        return [seconds for times in self.finished_seconds.values() for seconds in times]


def p95(times: list[float]) -> float:
    return statistics.quantiles(times, n=20, method="inclusive")[-1] if len(times) > 1 else times[0]


def summary(times: list[float]) -> str:
    median = statistics.median(times)
    return f"{len(times):4} changes, median {median:6.3f} s, 95th percentile {p95(times):6.3f} s"


async def student(port: int, seed: int, until: float, record: Record) -> None:
    """Every few seconds, changes the page, a penalty or the form, and waits for all of the picture."""
    rng = random.Random(seed)
    viewer, page = await SocketViewer.join(port), rng.choice(list(PAGES))
    settings = {"graph": rng.choice(GRAPHS), "form": rng.choice(list(FORMS)), "c1": "2", "c2": "2"}
    await asyncio.sleep(rng.uniform(0, THINKING_SECONDS[1]))
    while time.monotonic() < until:
        if (choice := rng.random()) < 0.5:
            page = rng.choice(list(PAGES))
        elif choice < 0.6:
            settings["form"] = next(form for form in FORMS if form != settings["form"])
        else:
            settings[rng.choice(["c1", "c2"])] = rng.choice(PENALTIES)
        asked = time.monotonic()
        record.page_seconds.append(await viewer.open(page_path(page)[1:], settings))
        if not await viewer.finish(PATIENCE_SECONDS):
            record.unfinished += 1
        # The L-QUBO's spectrum is estimated, which takes far longer than any other picture.
        kind = "spectrum, L-QUBO" if (page, settings["form"]) == ("spectrum", "linear") else page
        record.finished_seconds[kind].append(time.monotonic() - asked)
        record.foreign_views += not settings.items() <= json.loads(viewer.frame.bytes)["query"].items()
        record.errors += sum(
            e.HasField("exception") or "could not be drawn" in e.alert.body for e in viewer.elements
        )
        await asyncio.sleep(rng.uniform(*THINKING_SECONDS))
    await viewer.leave()


async def researcher(port: int, page: str, settings: dict[str, object], until: float, record: Record) -> None:
    viewer = await SocketViewer.join(port)
    await viewer.open(page, settings)
    await viewer.compute()
    if not await viewer.finish(until - time.monotonic()):
        record.long_jobs_running += 1
    await viewer.leave()


async def weigh(server: psutil.Process, until: float, record: Record) -> None:
    while time.monotonic() < until:
        record.peak_bytes = max(record.peak_bytes, tree_bytes(server))
        await asyncio.sleep(1)


async def hold_class(viewers: int, seconds: float, *, long_jobs: bool) -> Record:
    record = Record()
    with Server() as server:
        lecturer = await SocketViewer.join(server.port)
        for page in PAGES:
            await lecturer.open(page_path(page)[1:], {})
            await lecturer.finish(PATIENCE_SECONDS)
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
            f"{name}: {record.errors} errors, {record.foreign_views} views of another viewer, "
            f"{record.unfinished} pictures unfinished after {PATIENCE_SECONDS:.0f} s, "
            f"peak memory {record.peak_bytes / 2**30:.1f} GB, "
            f"{record.long_jobs_running} long jobs still running at the end"
        )
        rows = {"page has run": record.page_seconds, "finished picture": record.all_finished}
        rows |= {f"  {kind}": times for kind, times in sorted(record.finished_seconds.items())}
        for title, times in rows.items():
            print(f"  {title:<20}{summary(times)}")
    ratio = p95(busy.all_finished) / p95(calm.all_finished)
    print(f"ratio of the finished picture's 95th percentiles: {ratio:.2f}")


if __name__ == "__main__":
    main()

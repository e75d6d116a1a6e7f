"""Qubits and time of the embedding methods, and the frame rate of the chip picture.

    python -m benchmarks.embedding [--seeds 3] [--cases dense,sparse,linear,small]
    python -m benchmarks.embedding --frames

`best` gets exactly the time that minorminer took at the same seed, or one second if that is more.
"""

import argparse
import statistics
import time
from typing import NamedTuple

from mkcs_app.cli.text_table import text_table
from mkcs_core.hardware.embedding import embed
from mkcs_core.problem import Problem

CASES = {
    "dense": Problem("gnp:50:0.75:1", 1),
    "sparse": Problem("gnp:50:0.25:1", 1),
    "linear": Problem("gnp:14:0.5:2", 2, "linear"),
    "small": Problem("gnp:14:0.5:2", 2),
}
TOPOLOGIES = ("chimera", "pegasus")

# The times between frames, first at rest and then while every frame pans or zooms.
FRAME_TIMES = """async (surface) => {
  const box = surface.getBoundingClientRect();
  const middle = { clientX: box.left + box.width / 2, clientY: box.top + box.height / 2, cancelable: true };
  const move = (frame) => surface.dispatchEvent(frame % 2
    ? new WheelEvent("wheel", { ...middle, deltaY: frame % 40 < 20 ? -20 : 20 })
    : new KeyboardEvent("keydown", { key: frame % 8 < 4 ? "ArrowLeft" : "ArrowRight" }));
  const measure = async (act) => {
    const times = [];
    for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < 160; frame++) {
      act(frame);
      const now = await new Promise(requestAnimationFrame);
      times.push(now - last);
      last = now;
    }
    return times;
  };
  return [await measure(() => {}), await measure(move)];
}"""


class MethodResults(NamedTuple):
    minorminer: int
    clique: int
    best: int
    minorminer_seconds: float
    best_seconds: float
    first_seconds: float


def trial(problem: Problem, topology: str, seed: int) -> MethodResults:
    baseline = embed(problem, topology, method="minorminer", seed=seed, time_limit=600)
    arrivals = []

    def watch(fraction: float | None, message: str, partial: object = None) -> None:
        if partial:
            arrivals.append(time.monotonic())

    started = time.monotonic()
    best = embed(problem, topology, seed=seed, time_limit=max(1.0, baseline.seconds), progress=watch)
    clique = embed(problem, topology, method="clique")
    return MethodResults(
        baseline.qubits, clique.qubits, best.qubits, baseline.seconds, best.seconds, arrivals[0] - started
    )


def compare_methods(cases: list[str], seeds: int) -> None:
    rows = [
        [
            "case",
            "chip",
            "minorminer",
            "clique",
            "best",
            "saved",
            "least",
            "minorminer s",
            "time ÷",
            "first ÷",
        ]
    ]
    for topology in TOPOLOGIES:
        embed(CASES["small"], topology)  # imports and compiles
        for case in cases:
            trials = [trial(CASES[case], topology, seed) for seed in range(1, seeds + 1)]
            mean = MethodResults(*map(statistics.mean, zip(*trials, strict=True)))
            rows.append(
                [
                    case,
                    topology,
                    *(f"{qubits:.0f}" if qubits else "none" for qubits in mean[:3]),
                    f"{1 - mean.best / mean.minorminer:.1%}",
                    f"{min(1 - each.best / each.minorminer for each in trials):.1%}",
                    f"{mean.minorminer_seconds:.1f}",
                    f"{mean.best_seconds / mean.minorminer_seconds:.2f}",
                    f"{mean.first_seconds / mean.minorminer_seconds:.3f}",
                ]
            )
    print(text_table(rows))


def measure_frames() -> None:
    from playwright.sync_api import sync_playwright

    from tests.browser.driver import Dashboard, Server, launch_chromium

    with Server() as server, sync_playwright() as playwright:
        dashboard = Dashboard(launch_chromium(playwright), server.url)
        view = {"topology": "pegasus", "method": "clique", "embedding_compare": "none"}
        page = dashboard.open("/embedding", graph="complete:150", k=1, **view)
        page.get_by_role("button", name="Show the whole chip").click()
        page.wait_for_timeout(1000)
        resting, moving = page.get_by_role("application").evaluate(FRAME_TIMES)
    for name, summary in (
        ("median", statistics.median),
        ("95th percentile", lambda times: sorted(times)[151]),
    ):
        print(f"{name} frame: {summary(moving):.1f} ms moving, {summary(resting):.1f} ms at rest")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--cases", default=",".join(CASES))
    parser.add_argument("--frames", action="store_true", help="pan and zoom all of Pegasus in Chromium")
    args = parser.parse_args()
    if args.frames:
        measure_frames()
    else:
        compare_methods(args.cases.split(","), args.seeds)


if __name__ == "__main__":
    main()

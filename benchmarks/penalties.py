"""Speed of the penalty map, the QUBO's construction and the two pages, each against a baseline in this run.

Run from the project's root: python -m benchmarks.penalties [--no-browser]
"""

import argparse
import json
import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import dimod

from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo
from mkcs_core.qubo.penalties.map_search import penalty_map
from mkcs_core.qubo.penalties.penalty_map import PenaltyMap

_FRAME_MS = 1000 / 60

# Sends events to an element and gives the median time until its changes are laid out.
_TIME_EVENTS = """async (element, [kind, events]) => {
  const { left, top, width, height } = element.getBoundingClientRect();
  const times = [];
  for (const { x = 0.5, y = 0.5, ...rest } of events) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    const Event = { keydown: KeyboardEvent, wheel: WheelEvent }[kind] ?? PointerEvent;
    element.dispatchEvent(new Event(kind, { clientX: left + x * width, clientY: top + y * height, ...rest }));
    if (kind === "wheel") await new Promise(requestAnimationFrame);
    element.getBoundingClientRect();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}"""


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The least processor time of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def map_of(problem: Problem, **options: Any) -> PenaltyMap:
    return penalty_map(problem.graph, problem.k, problem.form, **options)


def small_maps() -> None:
    baseline = seconds(partial(dimod.ExactSolver().sample, build_qubo(Problem("petersen"))), 1)
    print(f"Baseline, dimod's ExactSolver at one point with 20 variables: {baseline * 1000:.0f} ms")
    for graph, k in ("petersen", 2), ("gnp:24:0.5:1", 1), ("gnp:12:0.5:1", 2), ("gnp:8:0.5:1", 3):
        problem = Problem(graph, k)
        took = seconds(partial(map_of, problem))
        print(f"  whole map of {graph}, k = {k}: {took * 1000:.0f} ms, {took / baseline:.3f} × baseline")


def search(problem: Problem) -> tuple[float, float, PenaltyMap]:
    """Processor seconds until the border was settled and until the end, and the map."""
    start, reports = time.process_time(), []
    found = map_of(problem, progress=lambda *_: reports.append(time.process_time() - start))
    return reports[-1], time.process_time() - start, found


def large_maps() -> None:
    map_of(Problem("cycle:13"))  # compiles
    print("30 vertices, k = 2, three seeds each; the baseline is the 10 s limit")
    for density in 0.1, 0.25, 0.5, 0.75, 0.9:
        borders, totals, maps = zip(
            *(search(Problem(f"gnp:30:{density}:{seed}")) for seed in range(3)), strict=True
        )
        proved = statistics.mean(statistics.mean(piece.proved for piece in found.pieces) for found in maps)
        print(
            f"  p = {density}: {sum(found.complete for found in maps)} of 3 borders proved, the slowest in "
            f"{max(borders):.2f} s ({max(borders) / 10:.3f} × baseline); done in {max(totals):.1f} s, "
            f"with the optimum proved on {proved:.0%} of the pieces"
        )


def construction() -> None:
    costs = []
    for n in 125, 2000:
        problem = Problem(f"cycle:{n}", 8, "linear")
        terms = problem.variable_count + problem.coupler_count
        costs.append(seconds(partial(build_qubo, problem)) / terms)
        ratio = costs[-1] / costs[0]
        print(f"L-QUBO of {terms:,} terms: {costs[-1] * 1e6:.2f} µs a term, {ratio:.2f} × the first")


def pages() -> None:
    from playwright.sync_api import sync_playwright

    from mkcs_app.pages.matrix.scene import scene_data
    from mkcs_app.shell.view.view import View
    from tests.browser.driver import Dashboard, Server, launch_chromium

    large = {"graph": "cycle:1000", "form": "linear"}
    sent = len(json.dumps(scene_data(View.read("matrix", large)), separators=(",", ":")))
    print(f"5,000 variables are sent in {sent / 1000:.0f} kB, {sent / (8 * 5000**2):.4f} × a dense matrix")
    steps = "keydown", [{"key": key, "shiftKey": True} for key in ["ArrowLeft"] * 30]
    sweep = "pointermove", [{"x": i / 40, "y": i / 40} for i in range(1, 31)]
    zooms = "wheel", [{"deltaY": -5, "x": 0.1, "y": 0.1}] * 30
    cases = [
        ("a step of c1, Petersen", "/penalties", {"graph": "petersen", "c1": "0.7"}, "[role=slider]", steps),
        (
            "a step of c1, 30 vertices",
            "/penalties",
            {"graph": "gnp:30:0.5:1", "c1": "0.7"},
            "[role=slider]",
            steps,
        ),
        ("a step of c1, 5,000 variables", "/matrix", large, "[role=slider]", steps),
        ("pointing, 5,000 variables", "/matrix", large, "[data-testid=heatmap]", sweep),
        ("zooming (to the next frame), 5,000 variables", "/matrix", large, "[data-testid=heatmap]", zooms),
    ]
    with Server() as server, sync_playwright() as playwright:
        dashboard = Dashboard(launch_chromium(playwright), server.url)
        for title, path, settings, target, events in cases:
            took = dashboard.open(path, **settings).locator(target).first.evaluate(_TIME_EVENTS, events)
            print(f"  {path}, {title}: {took:.1f} ms, {took / _FRAME_MS:.2f} × a frame at 60 Hz")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-browser", action="store_true", help="leave out the pages")
    args = parser.parse_args()
    small_maps()
    large_maps()
    construction()
    if not args.no_browser:
        pages()


if __name__ == "__main__":
    main()

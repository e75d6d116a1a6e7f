"""Changing a setting with a warm cache, on each page and on a bare Streamlit page with one chart.

    python -m benchmarks.latency

Times are taken in Chromium, from the change until the run has ended and the next frame is drawn.
Then the tour is walked twice on a new server: the first walk should be as quick as the second.
"""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from mkcs_app.frame.tour import load_tour
from mkcs_app.page_table import PAGES, page_path
from tests.browser.driver import SETTLED, Dashboard, Server, launch_chromium

REPEATS = 20
VALUES = ("2", "3")
SECONDS_ON_A_STEP = 5

BARE_PAGE = """
import plotly.graph_objects as go
import streamlit as st

c1 = float(st.query_params.get("c1", 2))
st.plotly_chart(go.Figure(go.Scatter(x=list(range(100)), y=[x**c1 for x in range(100)])), key="chart")
"""
# The same server settings as the dashboard, so that only the pages differ.
BARE_FLAGS = (
    *("--server.port", "{port}", "--server.address", "127.0.0.1", "--server.headless", "true"),
    *(
        "--browser.gatherUsageStats",
        "false",
        "--runner.postScriptGC",
        "false",
        "--server.fileWatcherType",
        "none",
    ),
)

_TIME_ONE_CHANGE = """async (c1) => {
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const answered = () => document.getElementById("mkcs-frame")
    ? new URLSearchParams(document.getElementById("mkcs-frame").dataset.shown).get("c1") === c1
    : document.querySelector(".js-plotly-plot")?.data?.[0].y[2] === 2 ** c1;
  const start = performance.now();
  history.pushState({}, "", `?c1=${c1}`);
  dispatchEvent(new PopStateEvent("popstate"));
  while (!answered() || !document.querySelector("[data-test-script-state=notRunning]")) {
    if (performance.now() - start > 20000) throw new Error("The page did not run");
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  await frame();
  return performance.now() - start;
}"""


_TIME_ONE_STEP = f"""async () => {{
  const start = performance.now();
  dispatchEvent(new KeyboardEvent("keydown", {{ key: "PageDown" }}));
  while (!({SETTLED})([true, -1])) await new Promise((resolve) => setTimeout(resolve, 2));
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}}"""


def walk_the_tour(browser: Browser) -> None:
    steps, walks = load_tour("").steps, []
    with Server() as server:
        viewer = Dashboard(browser, server.url)
        for pause in (SECONDS_ON_A_STEP, 0.5):
            viewer.go(page_path(steps[0].page), **steps[0].query, tour_step=1)
            times = []
            for _ in steps[1:]:
                viewer.page.wait_for_timeout(1000 * pause)
                times.append(viewer.page.evaluate(_TIME_ONE_STEP))
            walks.append(times)
        viewer.close()
    for step, first, again in zip(steps[1:], *walks, strict=True):
        print(f"{step.title:<40} {first:5.0f} ms, cached {again:5.0f} ms  {first / again:.2f}×")


def median_milliseconds(viewer: Dashboard) -> float:
    times = []
    for number in range(REPEATS):
        viewer.page.wait_for_timeout(150)
        times.append(viewer.page.evaluate(_TIME_ONE_CHANGE, VALUES[number % 2]))
    return float(statistics.median(times))


def main() -> None:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder, Server() as server:
        browser = launch_chromium(playwright)
        dashboard, times = Dashboard(browser, server.url), {}
        for name in PAGES:
            for value in VALUES:
                dashboard.go(page_path(name), c1=value)
        for name, title in PAGES.items():
            dashboard.go(page_path(name), c1=VALUES[1])
            times[title] = median_milliseconds(dashboard)
        dashboard.close()

        Path(folder, "bare.py").write_text(BARE_PAGE)
        command = [sys.executable, "-m", "streamlit", "run", "bare.py", *BARE_FLAGS]
        with Server(command=command, cwd=folder) as bare:
            viewer = Dashboard(browser, bare.url)
            viewer.page.goto(f"{bare.url}/?c1={VALUES[1]}")
            viewer.page.wait_for_selector(".js-plotly-plot")
            baseline = median_milliseconds(viewer)
            viewer.close()
        print(f"{'Bare page':<13} {baseline:4.0f} ms")
        for title, milliseconds in times.items():
            print(f"{title:<13} {milliseconds:4.0f} ms  {milliseconds / baseline:.2f}×")
        walk_the_tour(browser)


if __name__ == "__main__":
    main()

"""How soon the Sampling page shows reads of each example, and how soon they are final.

    python -m benchmarks.first_samples [--no-final]

The server's workers are warm and its cache is empty. Times are taken in Chromium. The baseline is
the same example once it is cached.
"""

import sys
import time

from playwright.sync_api import sync_playwright

from mkcs_core.graphs.presets import PRESETS
from tests.browser.driver import Dashboard, Server, launch_chromium

_TIME_TO_BARS = """async (query) => {
  const roots = [...document.querySelectorAll("*")].map((each) => each.shadowRoot);
  const scene = roots.find((root) => root?.querySelector(".run-view"));
  const earlier = scene.querySelector(".run-view .number");
  const start = performance.now();
  history.pushState({}, "", `?${new URLSearchParams(query)}`);
  dispatchEvent(new PopStateEvent("popstate"));
  while (scene.querySelector(".run-view .number") === earlier) {
    if (performance.now() - start > 60000) throw new Error("No reads were shown");
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  return (performance.now() - start) / 1000;
}"""
_ELSEWHERE = {"graph": "path:2", "reads": 10}


def main() -> None:
    with Server() as server, sync_playwright() as playwright:
        dashboard = Dashboard(launch_chromium(playwright), server.url)
        for graph in ("cycle:7", "gnp:14:0.4:1"):
            dashboard.open("/sampling", graph=graph)
        print(f"{'example':12}{'first reads':>12}{'final':>9}{'cached':>9}{'first ÷ cached':>16}")
        for name, preset in PRESETS.items():
            query = {"graph": name, "k": preset.k, "c1": preset.c1, "c2": preset.c2}
            page, started = dashboard.go("/sampling", **_ELSEWHERE), time.perf_counter()
            first = page.evaluate(_TIME_TO_BARS, query)
            if "--no-final" in sys.argv:
                print(f"{name:12}{first:10.2f} s", flush=True)
                continue
            dashboard.settle()
            final = time.perf_counter() - started
            cached = dashboard.go("/sampling", **_ELSEWHERE).evaluate(_TIME_TO_BARS, query)
            print(f"{name:12}{first:10.2f} s{final:7.1f} s{cached:7.2f} s{first / cached:16.1f}", flush=True)


if __name__ == "__main__":
    main()

"""Every page, a drag and a drawn edge in the two engines other than Chromium's."""

import json
import os
import time

import pytest

from mkcs_app.page_table import PAGES, page_path
from mkcs_app.reports.penalty_map import standalone_map
from mkcs_app.shell.settings.graph_text import graph_from_text
from mkcs_core import Problem
from mkcs_core.qubo.penalties.map_search import penalty_map
from tests.browser.driver import SETTLED
from tests.browser.resilience.engines import Firefox, WebKit

HELPERS = """void (() => {
  window.faults = [];
  addEventListener("error", (event) => faults.push(event.message));
  addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
  const log = console.error;
  console.error = (...parts) => (faults.push(parts.join(" ")), log(...parts));
  window.all = (selector, root = document) => [
    ...root.querySelectorAll(selector),
    ...[...root.querySelectorAll("*")].flatMap(({ shadowRoot: own }) => (own ? all(selector, own) : [])),
  ];
  window.centre = (node) => {
    const box = node.getBoundingClientRect();
    return [box.x + box.width / 2, box.y + box.height / 2];
  };
})()"""
# The height of each widget of the page proper; 0 for one that has not been drawn.
HEIGHTS = """[...document.querySelectorAll("[data-testid=stBidiComponentIsolated]")]
  .filter((host) => !host.closest("[class*=st-key-mkcs-hidden]"))
  .map((host) => host.shadowRoot?.querySelector(".widget")?.offsetHeight ?? 0)"""
VERDICT = 'all("[role=status]").map((node) => node.textContent).join()'
VERTICES = 'all("[role=application] [data-vertex]")'


@pytest.fixture(params=[WebKit, Firefox])
def engine(request, tmp_path):
    if not request.param.is_installed() and not os.environ.get("MKCS_ALL_BROWSERS"):
        pytest.skip(
            f"This needs {' and '.join(request.param.programs)}; as root on Debian, ./check gets them."
        )
    with request.param(tmp_path) as started:
        yield started


def wait_for(engine, condition):
    deadline = time.monotonic() + 90
    while not engine.evaluate(condition):
        assert time.monotonic() < deadline, (condition, engine.evaluate("document.body.innerText"))
        time.sleep(0.1)


def go(engine, address):
    engine.evaluate(f"history.pushState({{}}, '', {json.dumps(address)})")
    engine.evaluate("(window.idleSince = null, dispatchEvent(new PopStateEvent('popstate')))")
    assert_drawn(engine)


def assert_drawn(engine):
    wait_for(engine, f"({SETTLED})([true, 150])")
    assert "Error" not in engine.evaluate("document.body.innerText")
    wait_for(engine, f"({HEIGHTS}).length && ({HEIGHTS}).every((height) => height > 20)")
    assert engine.evaluate("faults") == []


def drag_c1_down(engine):
    wait_for(engine, f"{VERDICT}.startsWith('Exact')")
    x, y = engine.evaluate("""centre(all("[role=slider][aria-label^=c1]")[0])""")
    engine.drag((x, y), (x - 120, y))
    wait_for(engine, f"{VERDICT}.startsWith('Broken')")


def test_every_page_a_drag_an_edge_and_an_exported_file(engine, server, tmp_path):
    logged = len(server.log())
    engine.open(f"{server.url}/formulations")  # four of one widget, which load at the same moment
    engine.evaluate(HELPERS)
    assert_drawn(engine)
    assert len(engine.evaluate(HEIGHTS)) == 4
    for name in PAGES:
        go(engine, f"{page_path(name)}?graph=path:3")

    go(engine, "/penalties?graph=cycle:5")
    drag_c1_down(engine)
    wait_for(engine, "Number(new URLSearchParams(location.search).get('c1')) < 1")

    go(engine, "/graph?graph=path:3")
    wait_for(engine, f"{VERTICES}.length === 3")  # drawn at the next frame, which a busy machine puts off
    first, _, last = engine.evaluate(f"{VERTICES}.map(centre)")
    engine.drag(first, last)
    wait_for(engine, "all('[data-testid=graph-size]')[0].textContent === '3 vertices, 3 edges'")
    assert (0, 2) in graph_from_text(
        engine.evaluate("new URLSearchParams(location.search).get('graph')")
    ).edges
    assert engine.evaluate("faults") == [] and "Traceback" not in server.log()[logged:]

    exported = tmp_path / "map.html"
    exported.write_text(standalone_map(Problem("cycle:5"), penalty_map("cycle:5")), encoding="utf-8")
    engine.open(exported.as_uri())
    engine.evaluate(HELPERS)
    drag_c1_down(engine)

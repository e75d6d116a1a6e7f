"""A viewer whose connection drops, and returns to a server that still knows them or has forgotten them."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from mkcs_app.shell.settings.shared import GRAPH
from mkcs_core import Graph
from tests.browser.driver import LIGHT_MKCS, Server
from tests.browser.resilience.relay import away


@pytest.fixture(scope="module")
def forgetful():
    with Server(command=LIGHT_MKCS, env={"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "0"}) as running:
        yield running
        assert "Traceback" not in running.log(), running.log()


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def is_greyed(page):
    return "grayscale" in page.get_by_test_id("stMain").evaluate("main => getComputedStyle(main).filter")


@pytest.mark.parametrize("which", ["server", "forgetful"])
def test_what_was_done_meanwhile_is_marked_and_then_caught_up(which, request, connect):
    viewer, relay = connect(request.getfixturevalue(which))
    page = viewer.go("/graph", graph="petersen")
    with away(viewer, relay) as banner:
        assert not is_greyed(page)
        button(page, "More colours").click()
        expect(banner).to_contain_text("greyed out")
        assert is_greyed(page)
    expect(viewer.answer).to_contain_text("10 of 10")
    assert not is_greyed(page)

    with page.expect_download() as arrival, away(viewer, relay):
        page.get_by_role("navigation").get_by_role("link", name="Matrix").click()
        button(page, "Save").click()
    saved = json.loads(Path(arrival.value.path()).read_text())
    assert (saved["page"], saved["settings"]["k"]) == ("matrix", "3")

    viewer.go("/", tour_step=1)
    with away(viewer, relay):
        button(page, "Save").click()
        page.keyboard.press("PageDown")
        page.keyboard.press("PageDown")
    expect(page.get_by_test_id("tour-position")).to_contain_text("3 of")
    expect(page.get_by_test_id("notice")).to_contain_text("make it again")


def test_every_page_still_gives_its_downloads(forgetful, connect):
    viewer, relay = connect(forgetful)
    for path in (
        "graph",
        "penalties",
        "matrix",
        "spectrum",
        "embedding",
        "sampling",
        "studies",
        "formulations",
    ):
        page = viewer.go(f"/{path}", graph="path:3", k=1, sampler="sa")
        with away(viewer, relay):
            pass
        if path != "penalties":
            button(page, "Download").click()
        assert viewer.download(page.get_by_test_id("stDownloadButton").get_by_role("button").first), path
        page.keyboard.press("Escape")


def test_silence_is_reported_and_a_file_sent_into_it_arrives(forgetful, connect):
    viewer, relay = connect(forgetful)
    page = viewer.go("/graph")
    page.clock.install()
    relay.stall()
    page.get_by_label("Graph file").set_input_files({"name": "a.txt", "mimeType": "", "buffer": b"a b"})
    banner = page.get_by_test_id("connection")
    expect(banner).to_contain_text("No answer")
    page.clock.fast_forward(30_000)
    expect(banner).to_contain_text("No connection")
    relay.cut()
    relay.restore()
    expect(page.get_by_test_id("graph-title")).to_have_text("a.txt")


def test_a_click_on_streamlits_own_control_that_is_lost_is_reported(forgetful, connect):
    viewer, relay = connect(forgetful)
    page = viewer.go("/penalties")
    download = page.get_by_test_id("stDownloadButton").get_by_role("button").first
    expect(download).to_be_enabled()
    relay.stall()
    download.click()
    with away(viewer, relay):
        expect(download).to_be_disabled()
    expect(page.get_by_test_id("notice")).to_contain_text("make it again")
    assert viewer.download(download)


@pytest.mark.parametrize("which", ["server", "forgetful"])
def test_a_running_job_is_followed_again(which, request, connect):
    viewer, relay = connect(request.getfixturevalue(which))
    page = viewer.go("/penalties", jobs=False, graph="gnp:300:0.1:6", k=3, c1=1)
    progress = page.get_by_text("s elapsed")
    expect(progress).to_be_visible()
    with away(viewer, relay):
        pass
    expect(page.get_by_test_id("notice")).to_have_count(int(which == "forgetful"))
    expect(progress).not_to_have_text(progress.text_content())
    button(page, "Cancel").click()
    expect(viewer.answer).to_contain_text("was cancelled")


def test_a_page_whose_code_could_not_load_meanwhile_loads_again(forgetful, connect):
    viewer, relay = connect(forgetful)
    page = viewer.go("/graph")
    relay.stall()
    button(page, "Download").click()
    with page.expect_event("load"), away(viewer, relay):
        expect(page.get_by_text("Failed to fetch").first).to_be_visible()
    viewer.settle()
    viewer.faults.clear()
    button(page, "Download").click()
    assert viewer.download(page.get_by_test_id("stDownloadButton").get_by_role("button").first)


# Holds back the next message to the server until `release()`.
HOLD_ONE_MESSAGE = """() => {
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (message) {
    WebSocket.prototype.send = send;
    const copy = message.slice();
    window.release = () => send.call(this, copy);
  };
}"""


def test_a_click_that_later_runs_overtake_downloads_what_was_on_the_screen(dashboard):
    page = dashboard.go("/graph", graph="path:3")
    button(page, "Download").click()
    page.evaluate(HOLD_ONE_MESSAGE)
    with page.expect_download() as arrival:
        page.get_by_role("button", name="DIMACS").click()
        dashboard.go("/graph", graph="path:4")
        page.evaluate("release()")
    assert "p edge 3 2" in Path(arrival.value.path()).read_text()


def test_a_view_that_comes_back_while_several_answers_are_on_their_way(dashboard):
    sockets, held = [], None

    def relay(socket):
        sockets.append(socket)
        socket.connect_to_server().on_message(
            lambda message: socket.send(message) if held is None else held.append(message)
        )

    def runs_held():
        return sum(ForwardMsg.FromString(message).HasField("script_finished") for message in held)

    dashboard.page.route_web_socket("**/_stcore/stream", relay)
    for k in (5, 4, 3, 2, 1):  # so that no run waits for a job later
        page = dashboard.go("/graph", graph="path:2", k=k)
    held = []
    for runs, name in enumerate(["More colours"] * 4 + ["Fewer colours"] * 4, 1):
        button(page, name).click()
        while runs_held() < runs:
            page.wait_for_timeout(20)
    for message in held:
        sockets[0].send(message)
    held = None
    expect(dashboard.settle().get_by_test_id("k")).to_have_text("1")

    sockets[0].send("text, at which Streamlit gives up for good")
    expect(page.get_by_test_id("connection")).to_contain_text("Reload the page")
    assert not [fault for fault in dashboard.faults if "message type" not in fault]
    dashboard.faults.clear()


def test_a_shared_result_is_downloaded_under_the_viewers_own_names(forgetful, open_dashboard):
    viewer, graph = open_dashboard(forgetful), Graph("xyz", [(0, 1)])
    for title, x in (("first.csv", 0.25), ("second.csv", 0.75)):
        own = replace(graph, title=title, positions=[(0, 0), (x, 0.5), (1, 1)])
        page = viewer.go("/sampling", graph=GRAPH.format(own), sampler="sa")
        button(page, "Download").click()
        written = json.loads(viewer.download(button(page, "Samples as dimod JSON")))["info"]["mkcs"]["graph"]
        assert (written["title"], written["positions"][1]) == (title, [x, 0.5])
        page.keyboard.press("Escape")
    cached = b"".join(path.read_bytes() for path in forgetful.folder.glob("results-*/**/*") if path.is_file())
    assert b"Results" in cached and b"first.csv" not in cached

"""What pages say when their jobs fail, and that they neither stall nor wait where they need not."""

import re
import sys
import time

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from mkcs_app.shell.settings.packing import pack
from tests.browser.driver import Server

FAULTY = (sys.executable, "-m", "tests.browser.resilience.faulty_server")
AS_IF_SEARCHED = re.compile(r"found neither|search ended|Searching|goes on|, proved|narrows to|embeds in")


@pytest.fixture(scope="module")
def shared_faulty():
    with Server(command=FAULTY) as running:
        yield running


@pytest.fixture
def faulty(shared_faulty):
    for name in ("faults", "submitted"):
        (shared_faulty.folder / name).write_text("")
    return shared_faulty


def test_a_failed_job_of_any_kind_is_called_a_failure(faulty, open_dashboard):
    dashboard = open_dashboard(faulty)
    (faulty.folder / "faults").write_text("jobs")
    large = {"graph": "gnp:310:0.05:1", "c1": "0.9"}
    for path, settings in [
        ("/", {"graph": "cycle:7"}),
        ("/graph", large),
        ("/penalties", large),
        ("/matrix", large),
        ("/spectrum", {"graph": "path:4"}),
        ("/embedding", {"graph": "path:4"}),
        ("/embedding", {"graph": "sudoku", "k": 4}),
        ("/sampling", {"graph": "path:4", "sampler": "sa"}),
        ("/sampling", {"graph": "path:4", "sampler": "emulated"}),
        ("/studies", {"study_source": "quick"}),
        ("/formulations", {"graph": "path:4"}),
    ]:
        page = dashboard.go(path, **settings)
        if path == "/studies":  # it may wait for the button
            for button in page.get_by_role("button", name="Compute").all():
                button.click()
        expect(page.get_by_text("The computation failed").first, path).to_be_visible()
        expect(page.get_by_text(AS_IF_SEARCHED).filter(visible=True), path).to_have_count(0, timeout=5_000)

    page = dashboard.go("/graph", graph="path:4")
    page.get_by_label("Graph file").set_input_files({"name": "a.txt", "mimeType": "", "buffer": b"a b"})
    expect(page.get_by_text("The computation failed").first).to_be_visible()
    expect(page.get_by_test_id("graph-title")).to_have_text("Path on 4")

    page = dashboard.go("/", graph="cycle:7")
    (faulty.folder / "faults").write_text("")
    page.get_by_role("button", name="Try again").click()
    expect(dashboard.answer).to_contain_text("6 of the 7 vertices")


def test_a_cancelled_search_is_no_finding_either(dashboard):
    page = dashboard.go("/penalties", jobs=False, graph="gnp:300:0.1:5", k=3, c1=1)
    page.get_by_role("button", name="Cancel").click()
    expect(dashboard.answer).to_contain_text("was cancelled")
    expect(page.get_by_role("status")).to_contain_text("was cancelled")


def test_a_verdict_that_throws_takes_the_previous_one_with_it(faulty, open_dashboard):
    dashboard = open_dashboard(faulty)
    page = dashboard.go("/graph", graph="cycle:5", c1="0.2")
    expect(page.get_by_role("status")).to_contain_text("Broken")
    (faulty.folder / "faults").write_text("verdict")
    dashboard.go("/graph", graph="empty:3", c1="0.3")
    expect(page.get_by_role("status")).to_have_text(re.compile("^Unknown.*failed"))
    expect(page.get_by_role("slider", name="c1")).to_have_attribute("aria-valuenow", "0.3")


def test_the_next_steps_of_any_tour_are_computed_ahead_and_found_after_a_restart(faulty, open_dashboard):
    problem = {"graph": "path:3", "k": 2, "c1": "2.5"}
    pages = ["graph", "spectrum", "formulations", "embedding"]
    steps = [{"title": page, "text": "", "page": page, "settings": problem} for page in pages]
    tour = pack({"format": "mkcs-tour", "version": 1, "steps": steps})
    submitted, dashboard = faulty.folder / "submitted", open_dashboard(faulty)
    page = dashboard.go("/graph", tour=tour, tour_step=1, **problem)
    deadline = time.monotonic() + 240
    while submitted.read_text().count("place ahead") < 2:
        assert time.monotonic() < deadline, submitted.read_text()
        page.wait_for_timeout(100)
    for title in pages[1:3]:
        page.keyboard.press("PageDown")
        expect(page.get_by_role("region", name="Tour", exact=True)).to_contain_text(title)
        dashboard.settle()
    assert "shown" not in submitted.read_text() and "family_cards ahead" in submitted.read_text()
    assert "ScriptRunContext" not in faulty.log()
    answer = dashboard.answer.text_content()

    submitted.write_text("")
    with Server(command=FAULTY, env={"MKCS_CACHE_FOLDER": str(faulty.folder)}) as tomorrow:
        again = open_dashboard(tomorrow)
        again.go("/formulations", **problem)
        expect(again.answer).to_have_text(answer)
        again.page.close()
    assert "family_cards" not in submitted.read_text()


def test_a_result_arrives_even_if_a_poll_displaces_a_run(dashboard):
    """Does what Streamlit does when a poll crosses the end of a run: drops all that the run sent."""
    state = {"held": None, "dropping": False, "displaced": 0, "timers": 0}

    def relay(browser):
        server = browser.connect_to_server()

        def upward(data):
            request = BackMsg.FromString(data)
            if request.rerun_script.fragment_id and not state["displaced"]:
                state.update(held=data, dropping=True, displaced=1)
                request.rerun_script.ClearField("fragment_id")
                request.rerun_script.ClearField("widget_states")
            server.send(request.SerializeToString())

        def downward(data):
            kind = ForwardMsg.FromString(data).WhichOneof("type")
            state["timers"] += kind == "auto_rerun"
            if not state["dropping"]:
                browser.send(data)
            elif kind == "script_finished":
                state["dropping"] = False
                server.send(state["held"])

        browser.on_message(upward)
        server.on_message(downward)

    dashboard.page.route_web_socket(re.compile("_stcore/stream"), relay)
    dashboard.open("/embedding", graph="petersen", seed=77)
    expect(dashboard.answer).to_contain_text("times as many")
    expect(dashboard.answer).not_to_contain_text("so far")
    assert (state["displaced"], state["timers"]) == (1, 0)

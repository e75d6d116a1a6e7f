"""Making a tour on the page, and handing a view to others."""

import io
import json
import re
import sys
from urllib.parse import urlsplit
from xml.etree import ElementTree

import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from mkcs_app.frame.tour import load_tour, read_tour
from tests.browser.driver import LIGHT_MKCS, Server

# Listens on loopback, but believes that it listens on a laptop's wireless address. Nothing connects to that.
CLASS_SERVER = """
from mkcs_app import addresses
from tests.browser.light_server import serve

real = addresses.network_roots
addresses.network_roots = lambda host, port, prefix: real("192.0.2.7", port, prefix)
serve()
"""


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def add_step(editor, title, text):
    count = editor.locator(".step-head").count()
    button(editor, "Add this view to my tour").click()
    expect(editor.locator(".step-head")).to_have_count(count + 1)
    editor.page.keyboard.type(title)
    editor.get_by_label("Words of the step").fill(text)


def test_a_tour_is_made_reordered_tried_and_saved_and_survives_a_reload(dashboard):
    page = dashboard.open("/matrix", graph="path:3", convention="ising")
    editor = page.get_by_role("region", name="My tour")
    titles = editor.locator(".step-head span")
    button(page, "My tour").click()
    expect(button(editor, "Save tour")).to_be_disabled()
    add_step(editor, "r <b>c</b>", "Spins.")
    dashboard.go("/penalties", graph="cycle:7", c1=0.5)
    add_step(editor, "Cheap", "A clash pays.")
    button(editor, "Move earlier").click()
    expect(titles).to_have_text(["Cheap", "r <b>c</b>"])
    button(editor, "Delete").click()
    expect(titles).to_have_text(["r <b>c</b>"])
    page.keyboard.press("Control+z")
    editor.get_by_label("Title of the tour").fill("Two steps")
    assert dashboard.serious_accessibility_faults() == []

    page.reload()
    expect(titles).to_have_text(["Cheap", "r <b>c</b>"])
    titles.last.drag_to(titles.first)
    dashboard.go("/matrix", graph="path:4", convention="ising")
    button(editor, "Use this view").click()
    dashboard.settle()
    saved = read_tour(json.loads(dashboard.download(button(editor, "Save tour"))))
    assert saved.title == "Two steps"
    assert [(step.title, step.text, step.page, step.settings["graph"]) for step in saved.steps] == [
        ("r <b>c</b>", "Spins.", "matrix", "path:4"),
        ("Cheap", "A clash pays.", "penalties", "cycle:7"),
    ]

    button(editor, "Try").click()
    expect(page.get_by_role("region", name="Tour", exact=True)).to_contain_text("r <b>c</b>Spins.")
    page.keyboard.press("PageDown")
    expect(page.get_by_role("status")).to_contain_text("Broken")
    assert b"<title>Two steps</title>" in dashboard.download(button(editor, "Save as a web page"))

    button(editor, "the built-in tour").click()
    expect(titles).to_have_count(len(load_tour("").steps))
    assert read_tour(json.loads(dashboard.download(button(editor, "Save tour")))) == load_tour("")
    button(editor, "nothing").click()
    expect(titles).to_have_count(0)
    for _ in range(2):
        button(editor, "Undo").click()
    expect(titles).to_have_text(["r <b>c</b>", "Cheap"])


def test_on_loopback_the_link_is_called_local_and_a_web_page_is_offered(dashboard, tmp_path):
    page = dashboard.open("/matrix", graph="cycle:7", present=1)
    button(page, "Copy link").click()
    expect(page.get_by_test_id("notice")).to_contain_text("works on this computer only")
    expect(button(page, "The tour as a web page")).to_be_visible()
    (tmp_path / "view.html").write_bytes(dashboard.download(button(page, "This view as a web page")))
    page.goto((tmp_path / "view.html").as_uri())
    expect(dashboard.answer).to_contain_text("14 variables")


def test_writing_a_web_page_shows_its_progress_and_can_be_cancelled(open_dashboard):
    with Server(command=LIGHT_MKCS) as without_results:  # or the page might be written before the click
        dashboard = open_dashboard(without_results)
        page, downloads = dashboard.open("/"), []
        page.on("download", lambda download: downloads.append(download))
        button(page, "Save as a web page").click()
        expect(page.get_by_text(re.compile("Writing the web page: step"))).to_be_visible()
        button(page, "Cancel").click()
        dashboard.settle()
        expect(page.get_by_label("Steps written")).to_be_hidden()
        assert downloads == []
        page.close()


def test_the_qr_code_holds_the_view_at_the_network_address(open_dashboard):
    with Server("--base-path", "/class", command=(sys.executable, "-c", CLASS_SERVER)) as server:
        dashboard = open_dashboard(server, permissions=["clipboard-read", "clipboard-write"])
        page = dashboard.page
        page.goto(f"{server.url}/class/penalties?graph=petersen&c1=2/3&present=1")
        expect(dashboard.answer).to_be_visible()
        button(page, "Copy link").click()
        code = page.get_by_alt_text("QR code of the link")
        expect(code).to_be_visible()
        assert code.bounding_box()["height"] > 600
        root = f"http://192.0.2.7:{server.port}/class/penalties"
        assert zxingcpp.read_barcode(Image.open(io.BytesIO(code.screenshot()))).text == (
            f"{root}?graph=petersen&c1=2%2F3&v=1"
        )
        assert page.evaluate("navigator.clipboard.readText()") == f"{root}?{urlsplit(page.url).query}"
        assert dashboard.serious_accessibility_faults() == []
        page.close()


def test_a_downloaded_figure_names_its_problem_and_has_its_legend(dashboard):
    def words_of(name):
        source = dashboard.download(dashboard.page.get_by_label(f"Download the {name} as SVG").last)
        return re.sub(r"\s+", " ", " ".join(ElementTree.fromstring(source).itertext()))

    dashboard.go("/matrix", graph="petersen", c1=1.5)
    matrix = words_of("matrix")
    assert matrix.startswith("Matrix (Energy): Petersen graph, k = 2, N-QUBO, c1 = 1.5, c2 = 2")
    assert matrix.endswith("reward: −1 edge penalty: 1.5 colour penalty: 2 constant: 0")
    dashboard.go("/embedding", graph="path:3")
    chip = words_of("embedding")
    assert chip.startswith("L-QUBO on Chimera") and "N-QUBO" not in chip and "chain coupler" in chip

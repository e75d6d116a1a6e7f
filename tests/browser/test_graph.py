"""The Graph page: drawing by mouse, keyboard and touch, the edge list, generators, files and exports."""

import math

import networkx as nx
import pytest
from playwright.sync_api import expect

from mkcs_app.shell.settings.graph_text import graph_from_text
from mkcs_core.graphs.files.read import parse_graph
from mkcs_core.graphs.names import graph_from_name


class Editor:
    def __init__(self, dashboard, **settings):
        self.dashboard = dashboard
        self.page = dashboard.go("/graph", **settings)
        self.canvas = self.page.get_by_role("application")
        self.vertices = self.canvas.locator("[data-vertex]")
        self.graph()

    def graph(self):
        """The graph in the address bar, as the server reads it, once the server has answered."""
        expect(self.page.locator(".editor")).to_have_attribute("data-answered", "true")
        return graph_from_text(self.dashboard.query["graph"])

    def edges(self):
        graph = self.graph()
        return " ".join(f"{graph.labels[i]}-{graph.labels[j]}" for i, j in graph.edges)

    def spot(self, x, y):
        box = self.canvas.bounding_box()
        return box["x"] + x * box["width"], box["y"] + y * box["height"]

    def center(self, vertex):
        box = self.vertices.nth(vertex).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=2)
        self.page.mouse.up()

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).click()

    def expect_answer(self, text):
        expect(self.dashboard.answer).to_contain_text(text)


def test_drawing_with_the_mouse_loses_no_stroke(dashboard):
    # The server's answers are held back while the strokes are made, then arrive all at once.
    held, holding = [], False

    def relay(socket):
        upstream = socket.connect_to_server()
        upstream.on_message(
            lambda message: held.append((socket, message)) if holding else socket.send(message)
        )

    dashboard.page.route_web_socket("**/_stcore/stream", relay)
    editor = Editor(dashboard, graph="empty:0", k=2)
    page = editor.page
    spots = [editor.spot(0.5 + 0.25 * math.sin(a), 0.5 - 0.35 * math.cos(a)) for a in (0, 1.3, 2.5, 3.8, 5)]
    holding = True
    for spot in spots:
        page.mouse.click(*spot)
    expect(editor.vertices).to_have_count(5)
    for i in range(5):
        editor.drag(spots[i], spots[(i + 1) % 5])
        if i == 2:
            while held:
                socket, message = held.pop(0)
                socket.send(message)
            holding = False
    assert editor.graph() == graph_from_name("cycle:5")
    editor.expect_answer("4 of 5 vertices")
    expect(editor.canvas.locator(".rim.left-out")).to_have_count(1)
    assert all(math.dist(editor.center(v), spots[v]) < 2 for v in range(5))

    editor.drag(spots[0], editor.spot(0.1, 0.15))
    assert editor.edges() == "0-1 0-4 1-2 2-3 3-4" and math.dist(editor.center(0), editor.spot(0.1, 0.15)) < 2
    page.mouse.dblclick(*spots[1])
    page.get_by_label("Vertex name").fill("2")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Another vertex is called 2.")).to_be_visible()
    page.get_by_label("Vertex name").fill("<b>Zoë")
    page.keyboard.press("Enter")
    page.mouse.click(*[(a + b) / 2 for a, b in zip(spots[2], spots[3], strict=True)])
    editor.click("Delete")
    page.mouse.click(*spots[4], button="right")
    assert editor.edges() == "0-<b>Zoë <b>Zoë-2"
    editor.expect_answer("4 of 4 vertices")

    editor.click("Clear")
    expect(editor.vertices).to_have_count(0)
    editor.click("Undo")
    page.keyboard.press("Control+z")
    assert editor.edges() == "0-<b>Zoë 0-4 <b>Zoë-2 3-4"
    editor.click("Redo")
    assert editor.edges() == "0-<b>Zoë <b>Zoë-2"
    page.go_back()
    expect(editor.vertices).to_have_count(5)
    drawn = editor.graph()
    editor.click("Tidy")
    assert editor.graph() == drawn and editor.graph().positions is None


def test_keyboard_edge_list_examples_and_generators(dashboard):
    editor = Editor(dashboard, graph="path:3", k=1, graph_tab="edges")
    page, edge_list = editor.page, editor.page.get_by_label("Edge list")
    editor.canvas.focus()
    for key in ("ArrowRight", "Enter", "ArrowRight", "ArrowRight", "Enter", "n", "r", "x", "Enter"):
        page.keyboard.press(key)
    expect(edge_list).to_have_value("0 - 1\n0 - 2\n1 - 2\nx\n")
    before = editor.center(3)
    page.keyboard.press("Shift+ArrowUp")
    assert editor.center(3) == pytest.approx((before[0], before[1] - 12), abs=0.5)
    page.keyboard.press("Delete")
    editor.expect_answer("1 of 3 vertices")

    edge_list.fill('0 1\n1, New York\n"a-b" - 0')
    editor.expect_answer("2 of 4 vertices")
    assert editor.edges() == "0-1 0-a-b 1-New York"
    expect(edge_list).to_have_value('0 1\n1, New York\n"a-b" - 0')
    edge_list.fill("[(7, 8)]")
    expect(page.get_by_text("The graph is unchanged.")).to_contain_text("Line 1")
    assert editor.graph().n == 4
    editor.click("Read it as a file")
    editor.expect_answer("1 of 2 vertices")

    editor.click("Examples", "tab")
    editor.click("Triangle with a pendant")
    editor.expect_answer("3 of 4 vertices")
    expect(page.locator(".lesson")).to_contain_text("counterexample for c2 < 1")
    assert (dashboard.query["graph"], dashboard.query["c2"]) == ("paw", "0.5")

    editor.click("Random", "tab")
    editor.click("Re-roll")
    editor.expect_answer("of 8 vertices")
    seed = page.get_by_role("spinbutton", name="Seed").input_value()
    assert seed != "1" and editor.graph().name == f"gnp:8:0.5:{seed}"
    editor.click("Wi-Fi")
    editor.expect_answer("of 16 access points")
    dashboard.settle()  # the answer can come before the drawing
    editor.drag(editor.center(0), editor.spot(0.03, 0.5))
    moved = editor.graph()
    assert moved.radius and not moved.neighbors[0]


def test_files_are_reported_and_exported(dashboard):
    editor = Editor(dashboard, graph="cube")
    page, report = editor.page, editor.page.locator(".report")

    def upload(name, text):
        file = {"name": name, "mimeType": "text/plain", "buffer": text.encode("utf-16")}
        page.get_by_label("Graph file").set_input_files(file)

    for _ in range(2):
        upload("bad.col", "p edge 2 1\ne 1 9")
        expect(report).to_contain_text("Line 2: there is no vertex 9")
    assert editor.graph().name == "cube"

    upload("pets.csv", "cat;dog\nAnn;Bob\nBob;Ann\nBob;Zoë\nDee")
    expect(report).to_contain_text("6 vertices and 3 edges")
    expect(report).to_contain_text("Merged 1 edge")
    readings = page.get_by_role("group", name="a header?").get_by_role("button")
    expect(readings).to_contain_text(["6 vertices, 3 edges", "4 vertices, 2 edges"])
    expect(readings.last.locator("[data-vertex]")).to_have_count(4)
    expect(report).to_contain_text("Doubtful reading. The file can also be read as another graph")
    assert editor.graph().title == "Doubtful reading of pets.csv"
    readings.first.click()
    expect(report).not_to_contain_text("Doubtful")
    readings.last.click()
    expect(readings.last).to_have_attribute("aria-pressed", "true")
    expect(readings.last).to_be_focused()
    editor.expect_answer("4 of 4 vertices")
    assert (editor.edges(), editor.graph().title) == ("Ann-Bob Bob-Zoë", "pets.csv")
    assert not dashboard.serious_accessibility_faults()

    page.get_by_test_id("stPopover").get_by_role("button", name="Download").click()
    files = {
        name: dashboard.download(page.get_by_role("button", name=f"{name}")) for name in ("DIMACS", "GraphML")
    }
    assert parse_graph(files["DIMACS"]).graph == editor.graph()
    assert list(nx.isolates(nx.parse_graphml(files["GraphML"]))) == ["Dee"]
    page.keyboard.press("Escape")

    large = Editor(dashboard, graph="path:400")
    large.page.mouse.click(*large.spot(0.02, 0.5))
    expect(page.get_by_text("Only graphs of up to 300 vertices")).to_be_visible()
    assert large.graph().name == "path:400"


def test_drawing_by_touch(server, open_dashboard):
    dashboard = open_dashboard(server, width=390, height=800, has_touch=True)
    editor = Editor(dashboard, graph="empty:0")
    spots = [editor.spot(0.3, 0.3), editor.spot(0.7, 0.6)]
    for spot in spots:
        editor.page.touchscreen.tap(*spot)
    screen = dashboard.context.new_cdp_session(editor.page)
    for kind, touches in (("touchStart", spots[:1]), ("touchMove", spots[1:]), ("touchEnd", [])):
        screen.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in touches]}
        )
    editor.expect_answer("2 of 2 vertices")
    assert editor.edges() == "0-1"

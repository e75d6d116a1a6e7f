"""The view through page changes, Back, reload, files and a restart of the server."""

import hashlib
import json
from pathlib import Path

import networkx as nx
from playwright.sync_api import expect

from mkcs_app.shell.settings.shared import GRAPH
from mkcs_app.shell.view.saved import view_to_file
from mkcs_app.shell.view.view import View
from mkcs_core.graphs.graph import Graph
from tests.browser.driver import LIGHT_MKCS, Server

STORED = Path(__file__).parents[1] / "app/stored"


def open_file(page, contents):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open", exact=True).click()
    chooser.value.set_files({"name": "view.json", "mimeType": "application/json", "buffer": contents})


def test_the_problem_survives_page_changes_back_and_reload(dashboard, server, open_dashboard):
    page = dashboard.open("/", graph="petersen", c1="oops")
    expect(page.get_by_test_id("notice")).to_contain_text("c1 must be a number")
    expect(dashboard.answer).to_contain_text("7 of the 10 vertices")
    assert dashboard.query == {
        "graph": "petersen",
        "k": "2",
        "form": "nonlinear",
        "c1": "2",
        "c2": "2",
        "findings": "0",
        "v": "1",
    }

    page.get_by_label("More colours").click()
    expect(dashboard.answer).to_contain_text("10 of the 10 vertices")
    dashboard.settle()  # if a run of the old page crosses a page change, Streamlit adds two steps for Back
    dashboard.visit("Matrix")
    page.get_by_role("complementary").get_by_role("button", name="L-QUBO").click()
    dashboard.settle()
    page.reload()
    expect(page.get_by_role("complementary").get_by_role("button", pressed=True)).to_have_text(
        "L-QUBO85 variables"
    )
    expect(page.get_by_test_id("k")).to_have_text("3")

    other = open_dashboard(server)
    expect(other.open("/").get_by_test_id("k")).to_have_text("2")

    for _ in range(3):
        page.go_back()
        dashboard.settle()
    expect(dashboard.answer).to_contain_text("7 of the 10 vertices")
    expect(page.get_by_test_id("k")).to_have_text("2")


def test_links_files_reset_and_figures(dashboard):
    dashboard.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page = dashboard.open("/", graph="cycle:7", k=1)
    page.get_by_role("button", name="Copy link").click()
    expect(page.get_by_test_id("notice")).to_contain_text("Link copied")
    assert "graph=cycle:7&k=1" in page.evaluate("navigator.clipboard.readText()")

    saved = dashboard.download(page.get_by_role("button", name="Save", exact=True))
    assert json.loads(saved)["settings"]["graph"] == "cycle:7"
    assert dashboard.download(page.get_by_label("Download the graph as SVG")).count(b"data-vertex") == 7
    assert dashboard.download(page.get_by_label("Download the graph as PNG")).startswith(b"\x89PNG")

    page.get_by_role("button", name="Reset").click()
    expect(dashboard.answer).to_contain_text("4 of the 5 vertices")
    open_file(page, b"not a view")
    expect(page.get_by_test_id("notice")).to_contain_text("not JSON")
    open_file(page, saved)
    expect(dashboard.answer).to_contain_text("3 of the 7 vertices")

    open_file(page, (STORED / "tour-1.json").read_bytes())
    tour = page.get_by_role("region", name="Tour", exact=True)
    expect(tour).to_contain_text("Seven <b>vertices</b>One must stay out. <img src=x")
    page.keyboard.press("PageDown")
    expect(page.get_by_role("status")).to_contain_text("Broken")
    expect(page.get_by_test_id("tour-position")).to_have_text("2 of 2")


def test_the_start_page_scores_a_colouring(dashboard):
    page = dashboard.open("/", graph="path:3", k=2, c1=1.5, c2=3, tour_step=1)
    for vertex in (0, 1):
        page.get_by_role("button", name=f"Vertex {vertex}: left out").click()
    page.get_by_role("button", name="Vertex 0, colour 2", exact=True).click()
    expect(page.get_by_test_id("score")).to_have_text("3bits on−1.5×1clashes−3×1doubles=−1.5score H")
    page.get_by_role("button", name="Anneal").click()
    expect(page.get_by_test_id("ruling")).to_have_text("3 coloured: the most possible.")


def test_even_a_graph_too_large_for_a_link_survives_a_restart(open_dashboard):
    labels = tuple(hashlib.sha256(bytes(number)).hexdigest() for number in range(620))
    large = Graph(labels, tuple(nx.complete_bipartite_graph(60, 60).edges))
    contents = view_to_file(View.read("start", {}).changed({GRAPH: large})).encode()
    with Server(command=LIGHT_MKCS) as first:
        dashboard = open_dashboard(first)
        page = dashboard.open("/")
        open_file(page, contents)
        expect(page.get_by_test_id("graph-size")).to_have_text("620 vertices, 3,600 edges")
        page.get_by_role("button", name="Copy link").click()
        expect(page.get_by_test_id("notice")).to_contain_text("too large for a link")
        link = page.evaluate("location.href")
        page.goto("about:blank")
    with Server(command=LIGHT_MKCS, port=first.port):
        page.goto(link)
        expect(page.get_by_test_id("graph-size")).to_have_text("620 vertices, 3,600 edges")
        expect(page.get_by_test_id("notice")).to_have_count(0)
        page.close()

"""From a graph file to samples, as a new user would go, with the numbers on the screen checked."""

import math
import re

import networkx as nx
import pytest
from playwright.sync_api import expect


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def number_in(locator, pattern):
    return float(re.search(pattern, locator.text_content())[1].replace(",", ""))


def test_from_a_graph_file_to_a_time_to_solution(dashboard, tmp_path):
    # The Grötzsch graph, which the DIMACS collection calls myciel3.
    edges = [f"e {i + 1} {j + 1}" for i, j in nx.mycielski_graph(4).edges]
    (tmp_path / "myciel3.col").write_text("\n".join(["p edge 11 20", *edges]))
    page = dashboard.open("/")
    rail, verdict = page.get_by_role("complementary"), page.get_by_role("status")

    dashboard.visit("Graph")
    page.get_by_label("Graph file").set_input_files(tmp_path / "myciel3.col")
    expect(dashboard.answer).to_contain_text("8 of 11 vertices")
    expect(page.locator("[data-vertex][data-colors='']")).to_have_count(3)

    dashboard.visit("Penalties")
    expect(verdict).to_have_text(re.compile("^Exact"))
    for typed, word in (("1", "Tied"), ("0.5", "Broken"), ("2", "Exact")):
        rail.get_by_role("textbox").first.fill(typed)
        page.keyboard.press("Enter")
        expect(verdict).to_have_text(re.compile(f"^{word}"))
    page.get_by_role("slider", name="c2").press("Home")
    expect(verdict).to_have_text(re.compile("^Broken"))
    rail.get_by_role("textbox").last.fill("2")
    page.keyboard.press("Enter")

    dashboard.visit("Matrix")
    expect(dashboard.answer).to_contain_text("N-QUBO has 22 variables and 51 couplers")
    rail.get_by_role("button", name="L-QUBO").click()
    expect(dashboard.answer).to_contain_text("L-QUBO has 73 variables and 153 couplers")
    rail.get_by_role("button", name="N-QUBO").click()

    dashboard.visit("Embedding")
    button(page, "Chimera and Pegasus").click()
    panels = page.locator(".panel")
    expect(panels.last).to_contain_text("N-QUBO on Pegasus P16")
    dashboard.settle()
    chimera, pegasus = (number_in(panel, r"Qubits(\d+)") for panel in panels.all())
    assert 22 <= pegasus < chimera

    dashboard.visit("Sampling")
    button(page, "Simulated annealing").click()
    tile = page.locator(".number", has_text="Time to solution")
    expect(tile).not_to_contain_text("20 µs/read")
    dashboard.settle()
    expect(dashboard.answer).to_contain_text("a colouring of 8 of the 11 vertices")
    p = number_in(dashboard.answer, r"([\d,]+) of 1,000 reads") / 1000
    (tts, tts_unit), (run, run_unit) = re.findall(r"([\d.]+) (µs|ms)", tile.text_content())
    runs = float(tts) / float(run) * (1 if tts_unit == run_unit else 1000)
    assert runs == pytest.approx(max(1, math.log(0.05) / math.log(1 - p)) if p < 1 else 1, rel=0.02)

    dashboard.visit("Graph")
    page.get_by_role("tab", name="Examples").click()
    page.get_by_role("button", name="Pentagon").click()
    dashboard.visit("Spectrum")
    # 1.8888 GHz by dense diagonalisation with D-Wave's table, of which the built-in schedule is a fit.
    assert number_in(dashboard.answer, r"([\d.]+) GHz") == pytest.approx(1.8888, abs=0.003)
    page.get_by_label("Anneal fraction s").fill("0.9")
    page.get_by_role("button", name="Play").click()
    expect(page.get_by_text("s = 1.000")).to_be_visible()
    expect(page.get_by_text("100% optimal")).to_be_visible()

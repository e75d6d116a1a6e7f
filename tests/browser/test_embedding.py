import json

from playwright.sync_api import expect

from mkcs_core.hardware.embedding import embed
from mkcs_core.problem import Problem


def test_the_picture_is_tied_to_the_graph_and_outlives_a_change_of_penalty(dashboard):
    page = dashboard.open("/embedding")
    expected = [embed(Problem("cycle:5", 2, form), "chimera") for form in ("nonlinear", "linear")]
    panels, surface = page.locator(".panel"), page.get_by_role("application").first
    for panel, embedding in zip(panels.all(), expected, strict=True):
        expect(dashboard.answer).to_contain_text(f"{embedding.qubits} qubits")
        expect(panel.locator(".cost dd").last).to_have_text(str(embedding.max_chain))
        assert (
            sum(path.get_attribute("d").count("M") for path in panel.locator(".qubits").all())
            == embedding.qubits
        )

    page.locator('.graph-box [data-vertex="3"]').hover()
    expect(panels.first.locator("[data-lit]")).to_have_attribute("data-lit", "2")  # x[3,1] and x[3,2]
    expect(panels.last.locator("[data-lit]")).to_have_attribute("data-lit", "3")  # and t[3]
    label = panels.first.locator(".sharp text", has_text="4").first.bounding_box()
    page.mouse.move(label["x"] + label["width"] / 2, label["y"] + label["height"] / 2)
    expect(page.locator(".graph-box [data-lit]")).to_have_attribute("data-lit", "4")
    page.mouse.move(0, 0)
    surface.press("n")
    expect(page.locator(".readout")).to_contain_text("x[0,1]: vertex 0 has colour 1")

    view = panels.first.locator(".chip-view")
    fitted = view.get_attribute("data-zoom")
    assert fitted == panels.last.locator(".chip-view").get_attribute("data-zoom")
    surface.press("+")
    expect(view).not_to_have_attribute("data-zoom", fitted)
    zoomed = view.get_attribute("data-zoom")
    dashboard.go("/embedding", jobs=False, c1="0.37")
    assert page.get_by_role("progressbar").count() == 0 and view.get_attribute("data-zoom") == zoomed

    page.get_by_role("button", name="Download", exact=True).click()
    chains = json.loads(dashboard.download(page.get_by_role("button", name="N-QUBO on Chimera C16, JSON")))
    assert list(chains.values()) == list(map(list, expected[0].chains))
    page.keyboard.press("Escape")

    page.get_by_role("button", name="Chimera and Pegasus").click()
    expect(panels.last).to_contain_text("N-QUBO on Pegasus P16")


def test_a_long_search_shows_its_first_embedding_and_a_hopeless_one_is_refused(dashboard):
    page = dashboard.go("/embedding", jobs=False, graph="gnp:50:0.75:1", k=1, embedding_seconds=600)
    expect(page.locator(".panel").first).to_contain_text("verified, still improving")
    page.locator(".panel").last.get_by_role("button", name="Compute").click()  # it has no first embedding
    expect(page.get_by_role("button", name="Cancel")).to_have_count(2)
    expect(dashboard.answer).to_contain_text("so far")
    page.get_by_role("button", name="Cancel").first.click()
    expect(page.locator(".panel").first).to_contain_text("verified, stopped early")

    dashboard.go("/embedding", graph="complete:70", k=1, embedding_compare="none")
    expect(page.locator(".notice")).to_contain_text("Cannot fit")
    expect(page.locator(".qubits")).to_have_count(0)
    page.get_by_role("button", name="Show the Petersen graph").click()
    expect(dashboard.answer).to_contain_text("20 variables, embeds in")

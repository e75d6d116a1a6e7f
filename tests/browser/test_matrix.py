import json
from fractions import Fraction

import dimod
from playwright.sync_api import expect

from mkcs_core.problem import Problem
from mkcs_core.qubo.matrix import MatrixView, qubo_matrix
from mkcs_core.qubo.matrix_files import FILE_FORMATS
from mkcs_core.qubo.model import build_qubo, variable_names

# Each printed number, with the row and column that it stands in.
READ_CELLS = """(surface, size) => {
  const { left, top, width } = surface.getBoundingClientRect();
  return [...surface.parentElement.querySelectorAll('.family text')].map((text) => {
    const box = text.getBoundingClientRect();
    const place = (offset) => Math.floor((offset * size) / width);
    const lit = text.parentElement.hasAttribute('data-lit');
    const [row, column] = [box.top + box.height / 2 - top, box.left + box.width / 2 - left].map(place);
    return [row, column, text.textContent, lit];
  });
}"""


def cells(page, size, *, lit_only=False):
    found = page.get_by_test_id("heatmap").evaluate(READ_CELLS, size)
    return sorted(
        (row, column, Fraction(text.replace("−", "-")))
        for row, column, text, lit in found
        if lit or not lit_only
    )


def at(page, size, row, column):
    step = page.get_by_test_id("heatmap").bounding_box()["width"] / size
    return {"position": {"x": (column + 0.5) * step, "y": (row + 0.5) * step}}


def expect_score(page, *values):
    for name, value in zip(("H0", "H1", "H2", "H"), values, strict=True):
        expect(page.get_by_test_id(name)).to_have_text(str(value).replace("-", "−"))


def test_the_matrix_in_every_convention_with_states_and_downloads(dashboard):
    problem = Problem("path:3", 2, "linear", c1=3, c2=5)
    names, size = variable_names(problem), problem.variable_count
    page = dashboard.open("/matrix", graph="path:3", form="linear", c1=3, c2=5)
    heatmap, origin = page.get_by_test_id("heatmap"), page.get_by_test_id("origin")
    expect(dashboard.answer).to_contain_text("13 variables and 21 couplers")
    expect(page.get_by_test_id("comparison").locator("td[style]")).to_have_text(
        ["6", "7", "1 to 5", "13", "21", "3 to 12"]
    )

    heatmap.hover(**at(page, size, 2, 2))
    expect(origin.locator("b")).to_have_text(["−12", "−1", "−2·c1", "−c2"])
    heatmap.hover(**at(page, size, names.index("x[2,1]"), names.index("s[1,2,1]")))
    expect(origin).to_contain_text("edge 1–2: (x[1,1] + x[2,1] + s[1,2,1] − 1)²")
    lit = page.get_by_test_id("tried-state").locator("[data-lit]")
    assert sorted(lit.evaluate_all("nodes => nodes.map((node) => node.dataset.lit)")) == ["1", "2"]

    for vertex in (0, 1):
        page.get_by_role("button", name=f"Vertex {vertex}").click()
    page.get_by_role("button", name="Colour 2", exact=True).click()
    page.get_by_role("button", name="Vertex 1").press("Enter")
    expect_score(page, 3, 1, 1, -5)
    assert sum(value for *_, value in cells(page, size, lit_only=True)) + build_qubo(problem).offset == 5
    heatmap.click(**at(page, size, *[names.index("t[1]")] * 2))
    expect_score(page, 3, 1, 4, -20)
    assert (dashboard.query["matrix_state"], dashboard.query["matrix_slacks"]) == ("0.1-1.1.2", "5.1")

    views = {
        "Energy": MatrixView(),
        "By colour": MatrixView(grouping="color"),
        "Maximise H": MatrixView("max", grouping="color"),
        "Symmetric": MatrixView("max", True, "color"),
        "Ising": MatrixView("ising", True, "color"),
    }
    for button, view in views.items():
        page.get_by_role("button", name=button, exact=True).click()
        matrix = qubo_matrix(problem, view)
        assert cells(page, size) == list(matrix.entries)
        assert (
            Fraction(page.get_by_test_id("constant").locator("dd").inner_text().replace("−", "-"))
            == matrix.constant
        )
        expect(origin.locator("b").first).to_have_text("−20" if view.convention == "max" else "20")

    page.get_by_role("button", name="Best slacks").click()
    expect_score(page, 3, 1, 1, -5)
    dashboard.settle()
    page.get_by_role("button", name="Best state").click()
    expect_score(page, 3, 0, 0, 3)

    dashboard.settle()
    page.get_by_role("button", name="Download", exact=True).click()
    assert dashboard.download(page.get_by_role("button", name="CSV")).decode() == FILE_FORMATS["csv"].write(
        problem, view
    )
    saved = json.loads(dashboard.download(page.get_by_role("button", name="dimod JSON")))
    assert dimod.BinaryQuadraticModel.from_serializable(saved) == build_qubo(problem)
    page.keyboard.press("Escape")

    # 5,000 variables: a handful of elements, and numbers again once zoomed in by keyboard.
    dashboard.go("/matrix", graph="cycle:1000", form="linear", jobs=False)
    expect(page.get_by_test_id("constant")).to_contain_text("6000")
    assert page.locator(".heatmap svg *").count() < 100
    for key in ["+"] * 9 + ["ArrowRight"]:
        heatmap.press(key)
    expect(origin).to_contain_text("x[0,1] · x[0,2]")
    expect(page.locator(".family.reward text").first).to_have_text("−7")

    dashboard.go("/matrix", graph="complete:200", k=3, form="linear", jobs=False)
    page.get_by_role("button", name="Show the Petersen graph").click()
    expect(dashboard.answer).to_contain_text("85 variables")

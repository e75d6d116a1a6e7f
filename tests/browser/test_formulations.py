from playwright.sync_api import expect


def test_formulations_side_by_side(dashboard):
    page = dashboard.go("/formulations", graph="cycle:5")
    expect(dashboard.answer).to_contain_text("clique size of 2")
    expect(page.locator("[data-formulation=clique-one-hot] .measures")).to_contain_text(
        "7Coefficients−24 to 62"
    )
    strict, unit = (page.locator(f"[data-formulation=clique-{name}]") for name in ("complement", "unit"))
    expect(unit.locator(".outcome")).to_have_text("Optimum 23 vertices, not a clique")
    expect(unit.locator(".missing")).to_have_count(1)
    expect(strict.locator(".missing")).to_have_count(0)

    unit.get_by_role("img", name="Matrix").focus()
    for _ in range(2):
        page.keyboard.press("ArrowRight")
    expect(page.get_by_role("tooltip")).to_have_text("1 · x[0] · x[2]")
    expect(unit.locator("[data-lit]")).to_have_count(2)

    page.get_by_text("Show a false optimum").click()
    expect(unit.locator(".outcome")).to_contain_text("2 vertices, a clique")

    dashboard.go("/formulations", graph="petersen", k=2, formulation_family="penalty")
    expect(dashboard.answer).to_contain_text("colour 7 of the 10 vertices")
    expect(dashboard.answer).to_contain_text("c = 21")
    page.get_by_role("radio", name="Cut and stable set").click()
    expect(dashboard.answer).to_contain_text("takes 12 of the 15 edges")
    page.get_by_role("button", name="Download", exact=True).click()
    terms = dashboard.download(page.get_by_role("button", name="Maximum cut (CSV)")).decode().splitlines()
    assert (terms[1], len(terms)) == ("x[0],x[0],-3.0", 1 + 10 + 15 + 1)
    page.keyboard.press("Escape")

    dashboard.go("/formulations", graph="path:601")
    page.get_by_role("button", name="Use the Petersen graph").click()
    expect(dashboard.answer).to_contain_text("clique size of 2")

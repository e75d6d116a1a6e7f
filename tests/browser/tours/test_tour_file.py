"""A tour's HTML file, opened from the disk with no network."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

from mkcs_app.frame.tour import load_tour
from tests.browser.driver import MKCS, ROOT, Dashboard
from tests.browser.resilience.test_engines import HELPERS, drag_c1_down, engine, wait_for  # noqa: F401

STORED = Path(__file__).parents[2] / "app/stored"
STEPS = load_tour("").steps
# Presses each control that is not marked as fixed, and names those that the file then refused.
PRESS_EVERYTHING = """async () => {
  const refused = [];
  const usable = () => all("button:enabled, [role=button], [role=slider], input[type=range]:enabled").filter(
    (node) => node.checkVisibility() && !node.closest("[inert], .top-bar, .tour-bar, .figure-downloads"));
  for (let index = 0; index < usable().length; index++) {
    const control = usable()[index];
    const fire = (Kind, ...types) =>
      types.forEach((type) => control.dispatchEvent(new Kind(type, { bubbles: true, key: "End" })));
    if (control.matches("input")) {
      control.value = control.max;
      fire(Event, "input", "change");
    } else if (control.role === "slider") fire(KeyboardEvent, "keydown", "keyup");
    else fire(MouseEvent, "click");
    await new Promise(requestAnimationFrame);
    if (all("[data-testid=notice]").length) refused.push(control.ariaLabel ?? control.textContent);
    all("[data-testid=notice] button")[0]?.click();
  }
  return refused;
}"""


def export(folder, cache, *words):
    out = folder / "tour.html"
    env = os.environ | cache | dict.fromkeys(("MKCS_DATA_FOLDER", "MKCS_STUDY_FOLDER"), str(folder))
    done = subprocess.run(
        [*MKCS, "tour", *words, "--html", out, "--json"],
        cwd=ROOT,
        env=env,
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0 and "Traceback" not in done.stderr and "streamlit" not in done.stderr, (
        done.stderr
    )
    return out, json.loads(done.stdout), done.stderr


@pytest.fixture(scope="module")
def built_in(tmp_path_factory, shared_cache):
    path, report, notes = export(tmp_path_factory.mktemp("tour"), shared_cache)
    assert report["missing"] == [] and "Step" not in notes
    assert report["bytes"] == path.stat().st_size < 8_000_000
    return path


@pytest.fixture
def reader(browser):
    viewer = Dashboard(browser, "file:", offline=True)
    yield viewer
    viewer.close()
    assert viewer.faults == []


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def arrive(page, number):
    expect(page.locator("body")).to_have_attribute("data-step", str(number))


def open_step(page, words):
    (number,) = [number for number, step in enumerate(STEPS, 1) if words in step.text]
    page.get_by_label("Go to a step").select_option(str(number))
    arrive(page, number)


def test_a_clicker_walks_the_file_and_every_control_works_or_is_fixed(built_in, reader):
    page = reader.page
    page.goto(built_in.as_uri())
    button(page, "Present").click()
    page.evaluate(HELPERS)
    for number, step in enumerate(STEPS, 1):
        arrive(page, number)
        expect(page.get_by_role("region", name="Tour", exact=True)).to_contain_text(step.text)
        expect(reader.answer).to_be_visible()
        assert page.locator("#root").evaluate("main => main.scrollHeight <= main.clientHeight"), step.title
        assert page.evaluate(PRESS_EVERYTHING) == [], step.title
        page.keyboard.press("PageDown")
    page.reload()
    arrive(page, len(STEPS))
    button(page, "Dark").click()
    expect(page.locator("body")).to_have_css("background-color", "rgb(16, 20, 29)")
    assert reader.serious_accessibility_faults() == []


def test_what_the_steps_tell_the_reader_to_do_works(built_in, reader):
    page, answer = reader.page, reader.answer
    page.goto(built_in.as_uri())
    page.get_by_role("button", name="Vertex 0: left out").click()
    expect(page.get_by_test_id("ruling")).to_contain_text("1 coloured")

    open_step(page, "Change k")
    before = answer.text_content()
    page.get_by_label("More colours").click()
    expect(answer).not_to_have_text(before)

    open_step(page, "choose the L-QUBO")
    page.get_by_role("complementary").get_by_role("button", name="L-QUBO").click()
    expect(answer).to_contain_text("the L-QUBO has 13 variables")
    expect(page.locator(".edge-penalty[data-lit]")).to_have_count(1)
    button(page, "Clear").click()
    expect(page.locator(".edge-penalty[data-lit]")).to_have_count(0)

    open_step(page, "Drag the pause")
    chart, found = page.get_by_role("group", name="Success against the place").bounding_box(), []
    pause = page.get_by_role("slider", name="Pause along the anneal")
    pause.hover()
    page.mouse.down()
    for step in range(15, 95, 2):
        page.mouse.move(chart["x"] + chart["width"] * step / 100, chart["y"] + chart["height"] / 2)
        page.evaluate("new Promise(requestAnimationFrame)")
        text = page.get_by_test_id("heat-success").text_content()
        found.append((int(text[8:-1]), float(pause.get_attribute("aria-valuenow"))))
    page.mouse.up()
    assert {value for value, s in found if not 0.49 < s < 0.6} <= {37, 38, 39}
    assert max(found)[0] > 55 and 0.515 < max(found)[1] < 0.545

    open_step(page, "Drag c1")
    for typed, verdict in {"0.7": "Exact", "2/3": "Tied", "0.6": "Broken"}.items():
        page.get_by_label("Type the value of c1").fill(typed)
        page.keyboard.press("Enter")
        expect(page.get_by_role("status")).to_contain_text(verdict)

    open_step(page, "Step through Algorithm 1")
    page.locator(".repair .steps button").nth(1).click()
    expect(page.locator(".trail li")).to_have_count(2)

    open_step(page, "Every state starts out")
    expect(page.locator(".penalty.c1")).to_have_attribute(
        "data-fixed", "This is fixed in this file. It needs the dashboard."
    )
    button(page, "Play").click()
    expect(page.get_by_label("Anneal fraction s")).not_to_have_value("0")

    open_step(page, "Choose a shorter anneal")
    before = page.get_by_test_id("success").text_content()
    page.locator(".time-card input").press("Home")
    expect(page.get_by_test_id("success")).not_to_have_text(before)

    open_step(page, "Zoom in, and Measure")
    button(page, "Zoom").click()
    expect(button(page, "Zoom")).to_have_attribute("aria-pressed", "true")
    button(page, "Measure").click()
    expect(page.get_by_text("Measured:")).to_be_visible()

    open_step(page, "switch to Pegasus")
    button(page, "Pegasus").click()
    expect(answer).to_contain_text("On Pegasus")
    page.locator(".graph-box [data-vertex]").first.hover()
    expect(page.locator(".readout")).to_contain_text("Vertex 0N-QUBO: 2 qubits")

    open_step(page, "Compare their time to solution")
    button(page, "Open run L-QUBO").click()
    page.locator("rect.bar[aria-label*=nfeasible]").last.press("Enter")
    expect(page.get_by_role("region", name="One sample")).to_contain_text("nfeasible")

    open_step(page, "1 mK")
    expect(answer).to_contain_text("Large penalties hurt")
    page.get_by_role("slider", name="Temperature").press("Home")
    expect(page.get_by_role("slider", name="Temperature")).to_have_attribute("aria-valuetext", "1 mK")
    expect(answer).to_contain_text("Only a slight decline")


def test_every_step_is_drawn_in_the_other_engines(built_in, engine):  # noqa: F811
    engine.open(built_in.as_uri())
    engine.evaluate(HELPERS)
    page_down = [{"type": kind, "value": "\ue00f"} for kind in ("keyDown", "keyUp")]
    for number, step in enumerate(STEPS, 1):
        wait_for(engine, f"document.body.dataset.step === '{number}'")
        assert engine.evaluate("document.querySelector('.part.widget').offsetHeight") > 300, step.title
        if "Drag c1" in step.text:
            drag_c1_down(engine)
        engine.perform([{"type": "key", "id": "clicker", "actions": page_down}])
    assert engine.evaluate("faults") == []


def test_text_stays_text_charts_work_and_a_step_that_cannot_be_computed_is_named(
    reader, tmp_path, shared_cache
):
    tour = json.loads((STORED / "tour-2.json").read_bytes())
    tour["steps"][1:] = [
        {
            "title": "Huge",
            "text": "Still said.",
            "page": "spectrum",
            "settings": {"graph": "complete:200", "k": 16},
        },
        {"title": "Studies", "text": "", "page": "studies"},
        {"title": "Cliques", "text": "", "page": "formulations"},
        {
            "title": "Gap",
            "text": "",
            "page": "spectrum",
            "settings": {"graph": "path:2", "k": 1},
            "choices": {"c1": [0.5, 5]},
        },
    ]
    (tmp_path / "tour.json").write_text(json.dumps(tour), encoding="utf-16")
    path, report, notes = export(tmp_path, shared_cache, tmp_path / "tour.json")
    assert [each["step"] for each in report["missing"]] == [2] and "Step 2, “Huge”, has no picture" in notes

    page = reader.page
    page.goto(path.as_uri())
    words = page.get_by_role("region", name="Tour", exact=True)
    expect(words).to_contain_text("Seven <b>vertices</b>Raise k to 3: α₃ = 7.\n</script><img src=x")
    assert page.title() == tour["title"] and page.locator("img").count() == 0
    expect(page.get_by_label("Fewer colours")).to_be_disabled()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#root")).to_contain_text(f"could not be computed{report['missing'][0]['reason']}")
    expect(words).to_contain_text("Still said.")
    page.get_by_role("link", name="Studies").click()
    assert b"Cycle on" not in reader.download(page.get_by_label("Download the gap study as SVG"))
    expect(page.locator(".js-plotly-plot .trace").first).to_be_attached()
    page.get_by_role("link", name="Formulations").click()
    expect(page.locator(".column:has(math) .matrix:visible")).to_have_count(4)
    page.keyboard.press("PageDown")
    arrive(page, 5)
    before = reader.answer.text_content()
    page.get_by_role("slider", name="c1").press("ArrowLeft")  # on to the next value that was computed
    expect(page.get_by_label("Type the value of c1")).to_have_value("0.5")
    expect(reader.answer).not_to_have_text(before)

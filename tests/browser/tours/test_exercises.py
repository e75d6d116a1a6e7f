"""Each built-in exercise starts unsolved, resists the obvious cheat, and is solved as a student would."""

import json
import re

import networkx as nx
from playwright.sync_api import expect

from mkcs_app.frame.tour import load_tour, read_tour
from mkcs_app.shell.settings.graph_text import graph_to_text
from mkcs_core import Graph, solve
from tests.browser.test_penalties import type_in
from tests.browser.tours.test_tour_file import arrive, button, export, reader  # noqa: F401

STEPS = load_tour("exercises").steps
NOT_YET = re.compile("^Not yet")
SMALL_DECOY = nx.complete_multipartite_graph(3, 5)
SMALL_DECOY.add_edges_from([(3, 4), (4, 5), (3, 5), (6, 7)])


def color_petersen(viewer):
    for label, color in solve("petersen", 2).coloring.items():
        for _ in range(color):
            viewer.page.get_by_role("button", name=f"Vertex {label}:").click()


def penalties(**values):
    return lambda viewer: [type_in(viewer.page, name, text) for name, text in values.items()]


def clicks(*names):
    return lambda viewer: [
        viewer.page.get_by_role("button", name=re.compile(f"^{name}")).click() for name in names
    ]


def draws(graph, then=None):
    def draw(viewer):
        viewer.go("/graph", **viewer.query | {"graph": graph_to_text(Graph.from_networkx(graph))})
        if then:
            expect(viewer.page.get_by_label("Conditions")).to_contain_text(f"see {then}")
            viewer.visit(then)

    return draw


def types_a_form(viewer):
    viewer.page.get_by_label("Edge formula", exact=True).fill("3xy")
    viewer.page.get_by_label("Vertex formula", exact=True).fill("2m(m-1)")


def presses(slider, key):
    return lambda viewer: viewer.page.get_by_role("slider", name=slider).press(key)


def lowers_c1(viewer):
    if viewer.url != "file:":
        return type_in(viewer.page, "c1", "1.25")
    for _ in range(2):  # the file's slider stops at the values that it holds
        viewer.page.get_by_role("slider", name="c1").press("ArrowLeft")


def moves_the_pause(viewer):
    pause = viewer.page.get_by_role("slider", name="Pause along the anneal")
    expect(viewer.page.get_by_label("Conditions")).to_contain_text("now 38")
    pause.hover()
    x, y = (pause.bounding_box()[name] for name in "xy")
    viewer.page.mouse.down()
    while float(pause.get_attribute("aria-valuenow")) > 0.533:
        viewer.page.mouse.move(x := x - 6, y)
        viewer.page.evaluate("new Promise(requestAnimationFrame)")
    viewer.page.mouse.up()


SEVEN_ALIKE = "-".join(f"{vertex}.1" for vertex in range(7))
# For each exercise: settings that would do but for one condition, and what a student does.
PLAYS = {
    "Colour the Petersen graph": ({"graph": "empty:10", "start_state": SEVEN_ALIKE}, color_petersen),
    "Leave exactly one vertex out": ({"graph": "empty:10"}, clicks("More colours", "More colours")),
    "Find where this graph breaks": ({"graph": "cycle:5", "c1": 1}, penalties(c1="1/3")),
    "Break it with a large c1": ({"c1": 0.5}, penalties(c2="0.9")),
    "Be exact with tiny penalties": (
        {"graph": "empty:0", "c1": 0.1, "c2": 0.1},
        penalties(c1="0.4", c2="0.4"),
    ),
    "Draw a forgiving graph": ({"graph": "empty:5"}, draws(nx.star_graph(4))),
    "Fit on a chip without chains": ({"k": 1, "form": "nonlinear"}, clicks("N-QUBO", "Pegasus")),
    "Mend the one-hot form": ({"form": "nonlinear"}, penalties(c1="5")),
    "Narrow the gap with a safe penalty": ({"c1": 1.1, "epsilon": 0}, lowers_c1),
    "Beat the default chain strength": ({"temperature_mk": 1}, presses("Chain strength", "ArrowLeft")),
    "Rescue the decoy with a pause": ({"pause_s": 0.527, "pause_us": 150}, moves_the_pause),
    "Write a form of your own": ({"c1": 2, "c2": 2}, types_a_form),
    "Build a small hard problem": ({"graph": "empty:8"}, draws(SMALL_DECOY, then="Spectrum")),
}


def test_each_is_unsolved_uncheatable_and_solvable_and_the_sheet_opens_them(
    dashboard, open_dashboard, server, tmp_path
):
    page = dashboard.open("/")
    goal = page.get_by_test_id("goal")
    button(page, "Exercises").click()
    assert [step.title for step in STEPS] == list(PLAYS)
    for number, step in enumerate(STEPS, 1):
        cheat, play = PLAYS[step.title]
        expect(page.get_by_test_id("tour-position")).to_contain_text(f"{number} of")
        dashboard.settle()
        start, path = dashboard.query, page.evaluate("location.pathname")
        expect(goal).to_have_text("Not yet")
        assert dashboard.overflow() == 0, step.title
        dashboard.go(path, **start | cheat)
        expect(page.locator(".conditions [data-state=unmet]"), step.title).to_have_count(1)
        expect(goal).to_have_text("Not yet")
        dashboard.go(path, **start)
        play(dashboard)
        expect(goal, step.title).to_have_text("Solved")
        expect(page.locator(".goal-words")).to_have_text(step.solved)
        expect(button(page, f"My solutions: {number} of {len(STEPS)}")).to_be_visible()
        page.keyboard.press("PageDown")
    assert dashboard.serious_accessibility_faults() == []

    (tmp_path / "sheet.html").write_bytes(dashboard.download(page.get_by_role("button", name="My solutions")))
    button(page, "Finish").click()
    expect(page.get_by_label("Solved:")).to_have_count(len(STEPS))
    lecturer = open_dashboard(server)
    lecturer.page.goto((tmp_path / "sheet.html").as_uri())
    links = lecturer.page.get_by_role("link", name="Open the solution")
    expect(links).to_have_count(len(STEPS))
    lecturer.page.get_by_label("The links open").fill(server.url.removeprefix("http://"))
    links.first.click()
    expect(lecturer.page.get_by_test_id("goal")).to_have_text("Solved")


def test_the_file_checks_what_it_can_and_names_the_rest(reader, tmp_path, shared_cache):  # noqa: F811
    path, report, notes = export(tmp_path, shared_cache, "exercises")
    named = {STEPS[number - 1].title for number in report["goals_needing_dashboard"]}
    assert named == {"Draw a forgiving graph", "Write a form of your own", "Build a small hard problem"}
    assert all(f"“{title}”, has a goal that the file cannot reach" in notes for title in named)
    page, goal = reader.page, reader.page.get_by_test_id("goal")
    page.goto(path.as_uri())
    for number, step in enumerate(STEPS, 1):
        arrive(page, number)
        expect(goal).to_have_text("Not yet")
        if step.title in named:
            expect(page.locator(".goal-words")).to_contain_text("needs the dashboard")
        else:
            PLAYS[step.title][1](reader)
            expect(goal, step.title).to_have_text("Solved")
        page.keyboard.press("PageDown")
    count = f"My solutions: {len(STEPS) - len(named)} of"
    sheet = reader.download(page.get_by_role("button", name=count)).decode()
    assert "tour=exercises" in sheet and "http://127.0.0.1:8501/" in sheet


def test_a_goal_and_choices_are_set_without_json_under_a_page_that_stays_whole(dashboard):
    page = dashboard.open("/spectrum", graph="path:3", k=1)
    editor = page.get_by_role("region", name="My tour")
    button(page, "My tour").click()
    button(editor, "Add this view to my tour").click()
    button(editor, "Goal").click()
    for _ in range(2):
        button(editor, "Add a condition").click()
    editor.get_by_label("Condition 1: quantity").select_option("gap")
    editor.get_by_label("Condition 1: relation").select_option("<")
    editor.get_by_label("Condition 1: value").fill("1.4")
    editor.get_by_label("Condition 2: value").select_option("k")
    editor.get_by_label("Hint").fill("<b>Slacks</b>")
    button(editor, "Choices").click()
    button(editor, "Add a choice").click()
    editor.get_by_label("Choice 1: setting").select_option("form")
    editor.get_by_label("Choice 1: values").fill("nonlinear, linear")
    assert dashboard.overflow() == 0 and dashboard.serious_accessibility_faults() == []
    toolbar = page.get_by_role("button", name="Settings").bounding_box()
    assert toolbar["y"] + toolbar["height"] < editor.bounding_box()["y"]
    (step,) = read_tour(json.loads(dashboard.download(button(editor, "Save tour")))).steps
    assert step.goal == (("gap", "<", "1.4"), ("kept", "=", "k"))
    assert step.choices == {"form": ("nonlinear", "linear")}

    button(editor, "Try").click()
    button(page.get_by_role("region", name="Tour", exact=True), "Hint").click()
    expect(page.locator(".goal-words")).to_have_text("<b>Slacks</b>")
    expect(page.get_by_label("Conditions")).to_contain_text("gap < 1.4 GHz (now 1.46 GHz): not met")
    page.get_by_role("button", name="L-QUBO").click()
    expect(page.get_by_test_id("goal")).to_have_text("Solved")
    # Under the finger, the gap is that of the old penalty.
    page.get_by_role("slider", name="c1").hover()
    page.mouse.down()
    expect(page.get_by_test_id("goal")).to_have_text(NOT_YET)
    page.mouse.up()

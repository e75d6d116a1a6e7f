"""The Spectrum page's panel "With heat"."""

import csv
import re

import pytest
from playwright.sync_api import expect

from mkcs_core import Problem, evolve
from mkcs_core.wording import percent

VIEW = {"spectrum_panel": "heat", "graph": "path:5", "k": 1, "c1": 10, "scaling": "chimera"}


def success(points, temperature_mk=15.4, **options):
    problem = Problem("path:5", 1, c1=10)
    return evolve(
        problem, anneal_schedule=points, temperature_mk=temperature_mk, chip="chimera", **options
    ).success


def shown(page):
    return page.get_by_test_id("heat-success")


def test_success_follows_the_handles_and_the_link_keeps_them(dashboard):
    page = dashboard.open("/spectrum", **VIEW)
    plain = percent(success([[0, 0], [20, 1]]))
    expect(dashboard.answer).to_contain_text(
        f"Simulated at 15.4 mK, a plain anneal of 20 µs succeeds {plain}"
    )
    expect(shown(page)).to_have_text(f"Success {plain}")
    expect(page.get_by_test_id("slower")).to_contain_text(percent(success([[0, 0], [120, 1]])))
    expect(page.get_by_test_id("freeze-out")).to_have_text(re.compile(r"Frozen from s = 0\.[67]"))
    assert dashboard.overflow() == 0 and dashboard.serious_accessibility_faults() == []

    pause = page.get_by_role("slider", name="Pause along the anneal")
    pause.hover()
    page.mouse.down()
    x, y = (pause.bounding_box()[name] for name in "xy")
    while float(pause.get_attribute("aria-valuenow")) < 0.68:
        page.mouse.move(x := x + 15, y)
        page.evaluate("new Promise(requestAnimationFrame)")
    expect(shown(page)).not_to_have_text(f"Success {plain}")
    assert dashboard.query["pause_us"] == "0"  # the server has not been asked
    page.mouse.up()
    page.wait_for_url(re.compile("pause_us=100"))
    s = float(dashboard.query["pause_s"])
    expected = success([[0, 0], [20 * s, s], [20 * s + 100, s], [120, 1]])
    expect(shown(page)).to_have_text(f"Success {percent(expected)}")
    dashboard.settle()
    page.get_by_role("button", name="Download", exact=True).click()
    table = dashboard.download(page.get_by_role("button", name="Success and populations")).decode()
    last = list(csv.DictReader(table.splitlines()))[-1]
    assert (float(last["success"]), float(last["t_us"])) == pytest.approx((expected, 120), abs=0.002)
    page.keyboard.press("Escape")

    page.get_by_role("button", name="Pause", exact=True).click()
    page.get_by_role("slider", name="Anneal time").press("ArrowRight")
    page.get_by_role("button", name="Quench", exact=True).click()
    page.get_by_role("slider", name="Temperature").fill("1.5")
    page.wait_for_url(re.compile("temperature_mk=32&anneal_us=25&.*pause_us=0&quench_s=0.6"))
    dashboard.settle()
    expect(shown(page)).to_have_text(f"Success {percent(success([[0, 0], [15, 0.6], [15.4, 1]], 32))}")
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".s-readout")).to_contain_text("s = 0.")


def test_a_reverse_anneal_starts_from_the_clicked_colouring(dashboard):
    page = dashboard.open("/spectrum", **VIEW, pause_s=0.95)
    page.get_by_role("button", name="Reverse").click()
    expect(shown(page)).to_have_text(re.compile(r"Success (100|>?99\.9)%"))
    page.get_by_role("button", name="Vertex 2: colour 1").click()
    expect(shown(page)).to_have_text(re.compile(r"Success (0|<?0\.1)%"))
    assert dashboard.query["reverse_from"] == "1.0.0.0.1"


def test_the_penalty_puzzle_and_a_problem_that_is_too_large(dashboard):
    page = dashboard.open("/spectrum", **VIEW | {"graph": "path:3", "heat_view": "penalty"})
    expect(dashboard.answer).to_contain_text(
        re.compile("100% in an ideal anneal, .* to 66% with heat, .*chip")
    )
    dashboard.open("/spectrum", spectrum_panel="heat", graph="petersen")
    expect(page.get_by_text("limited to 16 in each component")).to_be_visible()
    expect(page.get_by_role("button", name="Show this graph with k = 1")).to_be_visible()

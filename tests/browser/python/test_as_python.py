"""Each page's "As Python" is run, and its numbers are compared with the page's own."""

import csv
import io
import re
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
import pytest

from mkcs_app import link
from mkcs_core import Graph, Problem

# Labels that would break a script, or run in it, if they were not quoted.
AWKWARD = Graph(['"); 1/0 #', "it's", "a\\b", "é\n", "4"], [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)])


def run_lines(dashboard, path, **settings):
    """Opens the page and runs its lines. Gives their variables, with the arguments of each `print`."""
    page = dashboard.go(path, **settings)
    assert dashboard.overflow() <= 0
    tops = page.locator(".st-key-toolbar button:visible, .mkcs-next").evaluate_all(
        "all => all.map(each => each.getBoundingClientRect().top)"
    )
    assert max(tops) - min(tops) < 20, "the toolbar is one row"
    page.get_by_role("button", name="As Python").click()
    block = page.get_by_test_id("stPopoverBody").get_by_test_id("stCode").locator("code")
    code = block.text_content()
    page.keyboard.press("Escape")
    block.wait_for(state="hidden")
    assert "mkcs_core." not in code and len(code.splitlines()) <= 16
    printed = []
    names = {"print": lambda *values: printed.append(values), "printed": printed}
    exec(code, names)
    return names


def downloaded_table(dashboard, name):
    dashboard.page.locator(".st-key-toolbar").get_by_role("button", name="Download").click()
    data = dashboard.download(dashboard.page.get_by_role("button", name=name).first)
    dashboard.page.keyboard.press("Escape")
    return io.StringIO(data.decode("utf-8-sig"))


def test_start_and_graph_by_way_of_a_link(dashboard):
    settings = dict(parse_qsl(urlsplit(link(Problem(AWKWARD, k=2))).query))
    for path in ("/", "/graph"):
        names = run_lines(dashboard, path, **settings)
        assert names["graph"] == AWKWARD
        assert f"{names['best'].alpha} of " in dashboard.answer.inner_text()


def test_penalties(dashboard):
    names = run_lines(dashboard, "/penalties", graph="petersen", k=1, c1="2/3")
    assert names["found"].describe_safe_region() in dashboard.answer.inner_text()
    status = dashboard.page.get_by_role("status").filter(has_text="on this graph").inner_text()
    assert status.lower().startswith(names["verdict"].on_this_graph)
    printed = run_lines(dashboard, "/penalties", graph="petersen", penalty_view="noise")["printed"]
    shown = re.findall(r"≈ ([\d.]+)", dashboard.answer.inner_text())
    assert [float(f"{limit:.2g}") for _, limit in printed] == list(map(float, shown)) != []


def test_matrix(dashboard):
    tried = {"matrix_state": "0.1-1.1.2", "matrix_slacks": "3.1"}
    names = run_lines(dashboard, "/matrix", form="linear", c1=1.25, convention="max", **tried)
    (variables, couplers, _), (_, value) = names["printed"]
    assert f"{variables} variables and {couplers} couplers" in dashboard.answer.inner_text()
    assert f"{value:g}".replace("-", "−") in dashboard.page.locator(".numbers.score").inner_text()


def test_spectrum(dashboard):
    settings = {"graph": "path:2", "k": 1, "schedule": "advantage", "scaling": "pegasus", "c1": 3}
    names = run_lines(dashboard, "/spectrum", compare="form", **settings)
    shown = map(float, re.findall(r"([\d.]+) GHz", dashboard.answer.inner_text()))
    assert [names[name].gap.value for name in ("result", "compared")] == pytest.approx(list(shown), abs=0.002)

    printed = run_lines(dashboard, "/spectrum", spectrum_panel="dynamics", **settings)["printed"]
    rows = csv.DictReader(downloaded_table(dashboard, "Success and populations"))
    assert dict(printed) == pytest.approx(
        {float(row["time_ns"]): float(row["success"]) for row in rows}, abs=0.002
    )

    printed = run_lines(dashboard, "/spectrum", spectrum_panel="penalty", **settings)["printed"]
    table = pd.read_csv(downloaded_table(dashboard, "Gaps against the penalty"))
    assert [gap.value for *_, gap in printed] == pytest.approx(table.min_gap_GHz.tolist(), abs=0.002)


def test_embedding(dashboard):
    names = run_lines(dashboard, "/embedding", graph="complete:4", k=1, seed=3, dead_share=0.05)
    shown = re.findall(r"(\d+) qubits", dashboard.answer.inner_text())
    assert [names["first"].qubits, names["second"].qubits] == list(map(int, shown))


def test_sampling(dashboard):
    settings = {
        "graph": "petersen",
        "k": 1,
        "reads": 200,
        "sample_seed": 5,
        "method": "clique",
        "control_noise": 3,
    }
    run = run_lines(dashboard, "/sampling", anneal_us=5, **settings)["run"]
    table = pd.read_csv(downloaded_table(dashboard, "Samples as CSV"))
    assert run.to_dataframe().energy.tolist() == table.energy.tolist() and table.energy.nunique() > 1

    printed = run_lines(dashboard, "/sampling", sample_view="forms", **settings)["printed"]
    shown = re.findall(r"([\d.]+)%", dashboard.answer.inner_text())
    assert sorted(100 * run.ground.p for _, run in printed) == pytest.approx(sorted(map(float, shown)))


def test_studies(dashboard):
    custom = {"study_source": "custom", "study_gap_grid": "k:1;n:2;c1:3/2,3;graphs:3;seed:4"}
    for settings in ({"study_exact": 1}, custom):
        dashboard.go("/studies", **settings)
        if (button := dashboard.page.get_by_role("button", name="Compute")).count():
            button.click()
            dashboard.settle()
        table = run_lines(dashboard, "/studies", **settings)["table"]
        shown = pd.read_csv(downloaded_table(dashboard, "Summary of each cell"))
        assert table["mean"].tolist() == pytest.approx(shown["mean"].tolist())


def test_formulations(dashboard):
    printed = run_lines(dashboard, "/formulations", graph="petersen", formulation_family="cut")["printed"]
    shown = re.findall(r"\d+", dashboard.answer.inner_text())
    assert [found.value for found, _ in printed] == [12, 4] and {"12", "4"} <= set(shown)

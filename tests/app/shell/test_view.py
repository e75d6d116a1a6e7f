import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mkcs_app.frame.opening import open_file
from mkcs_app.frame.tour import load_tour
from mkcs_app.page_table import PAGES
from mkcs_app.shell.settings.graph_text import graph_from_text, graph_to_text
from mkcs_app.shell.settings.packing import pack
from mkcs_app.shell.settings.shared import GRAPH, PRESENT, TOUR, TOUR_STEP
from mkcs_app.shell.view.saved import view_to_file
from mkcs_app.shell.view.table import PAGE_SETTINGS, SETTINGS
from mkcs_app.shell.view.view import View
from mkcs_core.errors import InputError
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem

# Written by version 1 of each format. They must open for ever, so they are never edited.
STORED = Path(__file__).parents[1] / "stored"
DEFAULT = View.read("start", {})

json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=2), inner, max_size=2),
    max_leaves=6,
)


@st.composite
def graphs(draw):
    labels = draw(st.lists(st.text(min_size=1, max_size=5), unique=True, max_size=8))
    pairs = [(i, j) for j in range(len(labels)) for i in range(j)]
    edges = draw(st.lists(st.sampled_from(pairs))) if pairs else []
    coordinate = st.integers(0, 10_000).map(lambda value: value / 10_000)
    positions = tuple((draw(coordinate), draw(coordinate)) for _ in labels)
    return Graph(tuple(labels), tuple(edges), positions=positions or None)


@given(graphs())
def test_a_graph_survives_a_link(graph):
    back = View.read("graph", DEFAULT.changed({GRAPH: graph}).query())[GRAPH]
    assert back == graph and back.positions == graph.positions


def test_a_named_graph_travels_by_name_until_it_is_changed():
    petersen = graph_from_text("petersen")
    assert graph_to_text(petersen) == "petersen"
    for changed in (replace(petersen, edges=petersen.edges[1:]), replace(petersen, positions=((0, 0),) * 10)):
        back = graph_from_text(graph_to_text(changed))
        assert back.edges == changed.edges and back.name is None


@pytest.mark.parametrize("kind", ["link", "file"])
def test_version_1_still_opens_whole(kind):
    if kind == "link":
        link = urlsplit((STORED / "link-1.txt").read_text().strip())
        view = View.read(link.path[1:], dict(parse_qsl(link.query)))
    else:
        view = open_file((STORED / "view-1.json").read_bytes(), DEFAULT)
    graph = Graph(("Zoë", "=b", "c, d"), ((0, 1), (1, 2)))
    assert view.problem == Problem(graph, 3, "linear", c1=Fraction(2, 3), c2=1.5)
    assert view[GRAPH].positions == ((0, 0.25), (0.5, 1), (1, 0.25))
    assert (view[GRAPH].title, view[GRAPH].radius) == ("Three friends", 0.9)
    assert (view.page, view[PRESENT], view.notices) == ("penalties", True, ())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_version_1_tour_opens_at_its_first_step(encoding):
    view = open_file((STORED / "tour-1.json").read_text().encode(encoding), DEFAULT)
    assert (view.page, view[TOUR_STEP], view[GRAPH].n) == ("graph", 1, 7)
    assert load_tour(view[TOUR]).steps[1].view.problem.c1 == Fraction(1, 2)


@pytest.mark.parametrize("page", PAGES)
def test_the_link_holds_every_setting_of_its_page_and_reads_back(page):
    query = View.read(page, {}).query()
    assert {setting.name for setting in PAGE_SETTINGS[page] if setting.format(setting.default)} <= set(query)
    again = View.read(page, query)
    assert again.notices == () and again.query() == query
    assert all(again[setting] == setting.default for setting in SETTINGS.values())


@pytest.mark.parametrize("name", SETTINGS)
def test_no_setting_can_break_a_link(name):
    for text in (
        "",
        "nan",
        "-1",
        "1e999",
        "9" * 5000,
        "../../etc",
        "<b>",
        "\x00",
        "kept.0",
        "g1.",
        pack([1]),
    ):
        view = View.read("start", {"k": "3", name: text})
        assert view.notices or view.texts[name] == text
        assert name == "k" or view.problem.k == 3


def test_a_link_never_names_a_file(tmp_path):
    (tmp_path / "graph.col").write_text("p edge 2 1\ne 1 2\n")
    view = View.read("graph", {"graph": str(tmp_path / "graph.col")})
    assert view.problem == DEFAULT.problem and len(view.notices) == 1


@given(st.dictionaries(st.sampled_from("veptr"), json_values) | json_values)
def test_a_damaged_graph_is_refused_or_valid(contents):
    view = View.read("graph", {"graph": "g1." + pack(contents)})
    assert view.notices or graph_from_text(graph_to_text(view[GRAPH])) == view[GRAPH]


@pytest.mark.parametrize(
    ("contents", "cause"),
    [({"v": 10**9, "e": []}, "limit"), ("0" * 20_000_000, "damaged")],
    ids=["claim", "bomb"],
)
def test_a_short_link_cannot_grow_huge(contents, cause):
    with pytest.raises(InputError, match=cause):
        graph_from_text("g1." + pack(contents))


def test_a_large_graph_has_a_short_link_and_a_whole_file():
    graph = Graph.from_networkx(nx.gnp_random_graph(400, 0.3, seed=1))
    view = DEFAULT.changed({GRAPH: graph})
    assert len(view.query()["graph"]) < 50
    assert View.read("start", view.query())[GRAPH] == graph
    assert open_file(view_to_file(view).encode(), DEFAULT)[GRAPH] == graph
    unknown = View.read("start", {"graph": "kept.0123"})
    assert unknown.missing == ("kept.0123",) and "too large for a link" in unknown.notices[0]


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (b"p edge 2 1", "not JSON"),
        (b"[1]", "neither"),
        (b'{"a": "\xe9"}', "UTF-8"),
        (b"[" * 100_000, "nesting"),
        ({"format": "mkcs-view", "version": 2}, "version 2"),
        ({"format": "mkcs-view", "version": 1, "page": "x"}, "page must be"),
        ({"format": "mkcs-view", "version": 1, "page": "graph", "settings": {"k": 99}}, "k must be"),
        ({"format": "mkcs-tour", "version": 1, "steps": []}, "steps"),
        ({"format": "mkcs-tour", "version": 1, "steps": [{"title": "a"}]}, "Step 1"),
    ],
    ids=range(9),
)
def test_a_bad_file_is_refused_with_its_cause(contents, cause):
    with pytest.raises(InputError, match=cause):
        open_file(contents if isinstance(contents, bytes) else json.dumps(contents).encode(), DEFAULT)


def test_a_study_of_typed_forms_survives_a_link():
    setting = SETTINGS["study_gap_grid"]
    grid = setting.parse("k:1;form:xy; (m-1)^2,linear;;c1:3;")
    assert grid.form == ("x*y; (m-1)^2", "linear") and grid.c1 == (3,)
    assert setting.parse(setting.format(grid)) == grid

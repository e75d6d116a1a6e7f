"""Printed tables and nauty's lists are read right, and a poor best reading is refused or called doubtful."""

import csv
import io
import json
import random
import textwrap

import networkx as nx
import openpyxl
import pandas as pd
import pytest

from mkcs_core import Graph, InputError, Problem, parse_graph, read_graph

from .test_round_trips import contents
from .writers import into_bytes, random_graph

TOWNS = ["Ely", "St Ives", "Bury St Edmunds", "Kings Lynn", "March", "Great Yarmouth", "Diss", "Long Melford"]
VERTEX_WEIGHTS = "Vertex weights were dropped"


def assert_read_as(content, graph):
    reading = parse_graph(content)
    assert (contents(reading.graph), reading.doubt) == (contents(Graph.from_networkx(graph)), ""), content


def test_the_reference_files(reference_data):
    folder = reference_data / "more-saved-files"
    with (folder / "expected.csv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table) if row["kind"] == "graph"]
    assert rows
    for row in rows:
        if "refusal" in row["right reading"]:
            with pytest.raises(InputError, match="is not read"):
                read_graph(folder / row["file"])
            continue
        reading = read_graph(folder / row["file"])
        assert row["right reading"].startswith(
            f"{reading.graph.n} vertices, {len(reading.graph.edges)} edges"
        )
        assert ("weights" in row["right reading"]) == (VERTEX_WEIGHTS in str(reading.notes))
        assert not reading.doubt


@pytest.mark.parametrize("names", [range(8), range(5, 13), TOWNS, [town.split()[-1] for town in TOWNS]])
def test_frames_in_print_and_with_merged_cells(names):
    for seed in range(12):
        shuffled = random.Random(seed).sample(list(names), 8)
        edges = [(shuffled[u], shuffled[v]) for u, v in nx.gnm_random_graph(8, 11, seed).edges]
        frame = pd.DataFrame(edges, columns=["from", "to"]).assign(weight=2.5)
        levels = frame.set_index(["from", "to"])
        texts = [frame.to_string(), frame.to_string(index=False), levels.to_string(), repr(levels.weight)]
        texts += [frame.set_index("from").to_string(), frame.to_string(col_space=0, columns=["from", "to"])]
        for content in texts if seed else [*texts, into_bytes(pd.DataFrame.to_excel)(levels)]:
            assert_read_as(content, nx.Graph(edges))


def test_only_merged_cells_are_filled_in(read):
    book = openpyxl.Workbook()
    for row in [("from", "to"), ("a", "b"), (None, "c"), ("d", "e"), ("f", None), (None, "g")]:
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("B4:B5")
    book.save(saved := io.BytesIO())
    assert read(saved.getvalue()) == "a-b a-c d-e e-f g"
    assert parse_graph(saved.getvalue()).doubt.startswith("Line 6 lacks its first name")


@pytest.mark.parametrize("heading", ["\nGraph 1, order {}.\n", ""])
def test_nautys_lists_edges_and_matrices(heading):
    for seed in range(10):
        graph = nx.gnp_random_graph(n := 6 + 2 * seed, 0.5, seed)
        lists = [textwrap.fill(f"{v:3} : {' '.join(map(str, graph[v]))};", 24) for v in graph]
        pairs = [f"{u} {v}" for u, v in graph.edges]
        edges = ["  ".join(pairs[i : i + 5]) for i in range(0, len(pairs), 5)]
        bits = ["".join(str(int(u in graph[v])) for u in graph) for v in graph]
        count = [] if heading else [str(n)]
        for lines in (count + lists, count + bits, [f"{n} {len(pairs)}", *edges]):
            assert_read_as(heading.format(n) + "\n".join(lines), graph)


def test_one_of_nautys_graphs_is_chosen(read):
    text = "\nGraph 1, order 2.\n2 1\n0 1\n\nGraph 2, order 3.\n3 2\n0 2  1 2\n"
    assert (read(text), read(text, graph="2")) == ("0-1", "0-2 1-2")
    with pytest.raises(InputError, match="Line 8: there is no vertex 7"):
        read(text.replace("1 2", "1 7"), graph="2")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("  from  to\n1  ash elm\n2  elm fir", "ash-elm elm-fir"),
        ("   from to\n1:    4  5\n2:    5  6", "4-5 5-6"),
        ("      from       to\n1 Room 101 Room 102", "Room 101-Room 102"),
        ("from       to\nRoom 101   Room 102", "Room 101-Room 102"),
        ("from     to       km\nSt Ives  Ely      30\nEly      St Neots 45", "Ely-St Ives Ely-St Neots"),
        ("     ash  elm  fir\nash         1    1\nelm    1\nfir    1", "ash-elm ash-fir"),
        ("┌──────┬─────┐\n│ from │ to  │\n├──────┼─────┤\n│ a b  │ c   │\n└──────┴─────┘", "a b-c"),
        ("  node neighbors\n0    a    [b, c]\n1    b       [a]\n2    c       [a]", "a-b a-c"),
        ("a : b c;\nb : ;\nc : ;\nd : ;", "a-b a-c d"),
        ("source,target\n<b>,x=(\n<b>,&", "&-<b> <b>-x=("),
    ],
)
def test_read_without_doubt(read, text, expected):
    assert (read(text), parse_graph(text).doubt) == (expected, "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<p>a, b</p>\n<p>b, c</p>", "Line 1: “b</p>” looks like a piece of code or markup"),
        ("\\draw (a) -- (b);\n\\draw (b) -- (c);", "Line 1: .* code or markup"),
        ("PUT e('a','b');\nPUT e('b','c');\nPUT e('c','d');", "code or markup"),
        (
            "v 1 0.5 0.25 7\nv 2 1.5 0.75 7\ne 1 0.1 0.2 0.3 0.4 0.6",
            "Line 3: .* would ignore 11 of 17 values",
        ),
        ("from to\nSt Ives Ely\nEly March", "Line 2: .* more words than the header"),
        ("Graph 1, order 4.\n0 : 1;\n1 : 0;", "promises 4 vertices, but these rows give 2"),
        ("# A tibble: 30 × 2\n  from to\n1 a    b\n# … with 29 more rows", "Line 4: values were left out"),
        ("graph 1 2 3\nnode a 1 1", "Graphviz's plain format"),
        (pd.DataFrame([[1, 2]]).to_html(), "an HTML table"),
        ("\\begin{tabular}{ll}\na & b", "LaTeX"),
        (";n3g1 2;2.", "dreadnaut"),
    ],
)
def test_a_poor_best_reading_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_graph(text)


@pytest.mark.parametrize(
    ("text", "answers", "cause"),
    [
        ("<p>a, b</p>\n<p>b, c</p>", {"separator": "comma"}, "code or markup"),
        ("<b>,c\nc,d", {}, "Punctuation is left"),
        ("a,b,x,y,z\nb,c,x,y,z\nc,a,u,v,w\nd,a,u,v,w", {}, "ignored 12 of 20 values"),
        ("a,b\nb,c\nc,d\nd,a\na,c d", {"lists": "no"}, "run together"),
        ("a-b\nc\nd\ne", {}, "3 lines name one vertex"),
        ("a a\nb b\na b", {}, "to itself"),
        ("0: 1 2\n1: 0\n0: 2 3", {}, "Several lists"),
        ("4 5\n0 1  0 2  2 3", {}, "cut short"),
        ("0,1\n1,2\n2,3", {}, "another graph, of 3 vertices and 2 edges"),
    ],
)
def test_a_doubt_has_its_cause(text, answers, cause):
    assert cause in parse_graph(text, answers=answers).doubt


def test_an_answer_settles_the_doubt():
    assert not parse_graph("0,1\n1,2\n2,3", answers={"header": "no"}).doubt


@pytest.mark.parametrize(
    "write",
    [
        *map(into_bytes, (nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek)),
        lambda graph: json.dumps(nx.node_link_data(graph)),
        lambda graph: json.dumps(nx.adjacency_data(graph)),
        lambda graph: json.dumps(nx.cytoscape_data(graph)),
        lambda graph: json.dumps({"nodes": list(graph.nodes(data=True)), "edges": list(graph.edges)}),
    ],
)
def test_vertex_weights_are_told_from_edge_weights(write):
    graph = random_graph("words", 1)
    nx.set_edge_attributes(graph, "2", "weight")
    assert VERTEX_WEIGHTS not in str(parse_graph(write(graph)).notes)
    graph.nodes[list(graph)[-1]]["weight"] = "5"
    assert VERTEX_WEIGHTS in str(parse_graph(write(graph)).notes)


@pytest.mark.parametrize(
    "text",
    [
        "graph { a [weight=5]; a -- b }",
        "graph { node [weight=5]; a -- b }",
        "nodedef>name,weight DOUBLE\na,5\nedgedef>node1,node2\na,b",
        "4 3 10\n5 2\n1 1 3\n1 2 4\n1 3\n",
        "p edge 2 1\nn 1 5\ne 1 2",
        "Graph[{1 <-> 2}, VertexWeight -> {5, 1}]",
        "G.add_node(1, weight=5)\nG.add_edge(1, 2)",
        '{"nodes": [{"key": "a", "attributes": {"Weight": 5}}], "edges": [["a", "b"]]}',
        '<graph xmlns="XGMML"><node id="a"><att name="weight" value="5"/></node></graph>',
    ],
)
def test_vertex_weights_get_a_note(text):
    notes = parse_graph(text).notes
    assert "vertex weights" in str(notes).lower() and "Weights were dropped." not in notes


def test_networkx_vertex_weights_give_a_warning(recwarn):
    graph = nx.karate_club_graph()  # its edges have weights, and its vertices a club
    Problem(graph)
    assert not recwarn
    graph.nodes[3]["weight"] = 5
    with pytest.warns(UserWarning, match=VERTEX_WEIGHTS):
        Problem(graph)

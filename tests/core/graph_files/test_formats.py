"""Each format against files that another library wrote, and against files with faults."""

import csv
import gzip
import io
import json
import zipfile

import networkx as nx
import openpyxl
import pydot
import pytest
import scipy.io

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.exact.solve import solve
from mkcs_core.graphs.files.read import parse_graph, read_graph
from mkcs_core.graphs.graph import Graph

PAW = "1-2 1-3 2-3 3-4 5"


def written(write, *args, **options):
    out = io.BytesIO()
    write(*args, out, **options)
    return out.getvalue()


def matrix_market(matrix, **options):
    return written(lambda out: scipy.io.mmwrite(out, matrix, **options))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(book.save)


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("graphml", lambda graph: written(nx.write_graphml, graph)),
        ("gexf", lambda graph: written(nx.write_gexf, graph)),
        ("gml", lambda graph: written(nx.write_gml, graph)),
        ("pajek", lambda graph: written(nx.write_pajek, graph)),
        ("graph6", nx.to_graph6_bytes),
        ("graph6", lambda graph: nx.to_graph6_bytes(graph, header=False)),
        ("graph6", nx.to_sparse6_bytes),
        ("neighbors", lambda graph: written(nx.write_adjlist, graph)),
        ("dot", lambda graph: nx.nx_pydot.to_pydot(graph).to_string()),
        ("json", lambda graph: json.dumps(nx.node_link_data(graph, edges="links"))),
        ("json", lambda graph: json.dumps(nx.node_link_data(graph, edges="edges"))),
        ("json", lambda graph: json.dumps(nx.adjacency_data(graph))),
        ("json", lambda graph: json.dumps(nx.cytoscape_data(graph))),
        ("python", lambda graph: repr(nx.to_dict_of_lists(graph))),
        ("python", lambda graph: repr(nx.to_dict_of_dicts(graph))),
        ("matrix", lambda graph: nx.to_pandas_adjacency(graph).to_csv()),
        ("matrix", lambda graph: nx.to_pandas_adjacency(graph).to_string()),
        ("matrix-market", lambda graph: matrix_market(nx.adjacency_matrix(graph), symmetry="symmetric")),
        ("matrix-market", lambda graph: matrix_market(nx.adjacency_matrix(graph), symmetry="general")),
        ("matrix-market", lambda graph: matrix_market(nx.to_numpy_array(graph), symmetry="symmetric")),
        ("matrix-market", lambda graph: matrix_market(nx.to_numpy_array(graph), symmetry="general")),
        ("xlsx", lambda graph: written(nx.to_pandas_adjacency(graph).to_excel)),
    ],
)
def test_files_that_other_libraries_write(name, write):
    source = nx.gnp_random_graph(12, 0.4, seed=3)
    source.add_node(12)
    reading = parse_graph(write(source))
    assert (reading.format, reading.graph.n) == (name, 13)
    assert reading.graph.edges == Graph.from_networkx(source).edges


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("dimacs", "c a comment\np edge 5 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n"),
        ("dimacs", "My graph\r\n\r\nP COL 5 8\r\nE\t1\t2\r\ne 2 1\r\ne 1 3\r\ne 2 3\r\nn 1 7\r\ne 3 4\r\n"),
        ("dimacs", "p tw 5 4\n1 2\n1 3\nc between\n2 3\n3 4"),
        ("dimacs-binary", b"11\np edge 5 4\n\x00\x80\xc0\x20\x00"),
        ("gset", "5 4\n1 2 1\n1 3 -1\n2 3 1\n3 4 1\n"),
        ("metis", "% a comment\n5 4\n2 3\n1 3\n1 2 4\n3\n\n"),
        ("metis", "5 4 1\n2 9 3 9\n1 9 3 9\n1 9 2 9 4 9\n3 9\n\n"),
        (
            "matrix-market",
            "%MatrixMarket matrix coordinate real general\n5 5 5\n2 1 1\n3 1 2\n3 2 1\n4 3 1\n5 1 0",
        ),
        ("pajek", "*Network x\n*vertices 5\n*Arcslist\n1 2 3\n*Edgeslist\n3 2 4"),
        ("pajek", "*Vertices 5\n*Matrix\n0 1 1 0 0\n0 0 1 0 0\n0 0 0 2 0\n0 0 0 0 0\n0 0 0 0 0"),
        (
            "dot",
            "/* c */ strict DiGraph g { rankdir=LR; node [shape=box]; 1 -> {2 3}; 2:n -> 3 -> 4 [w=1] 5 }",
        ),
        (
            "dot",
            'graph { subgraph s { a [label="1"]; 2 } subgraph s {} -- 3 a -- 2 // x\n 3 -- "" + "4"; <5> }',
        ),
        (
            "gml",
            'Creator "a\nb"\nGraph [ '
            + "".join(f"node [ id {v} ] " for v in range(1, 6))
            + "".join(f"edge [ source {u} target {v} ] " for u, v in ("12", "12", "13", "23", "34"))
            + "]",
        ),
        (
            "graphml",
            '\n<?xml version="1.0"?><graphml><graph><edge source="1" target="2"/><node id="1"/><node id="5">'
            '<graph><node id="2"/><node id="3"/><edge source="2" target="3"/></graph></node>'
            '<edge source="1" target="3"/><edge source="3" target="4"/></graph></graphml>',
        ),
        (
            "json",
            json.dumps({"Nodes": [{"name": v} for v in "12345"], "links": [[0, 1], [0, 2], [1, 2], [2, 3]]}),
        ),
        (
            "xlsx",
            workbook(
                Notes=[["Read me"]],
                Data=[
                    ["My graph"],
                    [],
                    [None, "From", "To"],
                    *([None, *e] for e in ([1, 2.0], ["1", 3], [2, 3], [3, 4], [5])),
                ],
            ),
        ),
    ],
)
def test_one_graph_in_each_format(read, name, content):
    assert (parse_graph(content).format, read(content)) == (name, PAW)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # inside pydot
def test_dot_agrees_with_pydot():
    text = (
        'graph "G" { edge [color=red]\n# line\n a -- "b c" -- é [label=<<b>x</b>>]; -1.5 -- a; lone [x="]"] }'
    )
    theirs = nx.nx_pydot.from_pydot(pydot.graph_from_dot_data(text.replace("-1.5", '"-1.5"'))[0])
    ours = parse_graph(text).graph
    assert set(ours.labels) == set(theirs)
    assert {frozenset(ours.labels[v] for v in edge) for edge in ours.edges} == set(
        map(frozenset, theirs.edges())
    )


def test_labels_and_positions_are_kept_where_they_tell_vertices_apart():
    gml = 'graph [ node [ id 1 label "Zoë" graphics [ x 0 y 0 ] ] '
    gml += 'node [ id 2 label "{}" graphics [ x 8 y 0 ] ] ]'
    graph = parse_graph(gml.format("Bo &amp; Al")).graph
    assert (graph.labels, graph.positions) == (("Zoë", "Bo & Al"), ((0, 0.5), (1, 0.5)))
    twins = parse_graph(gml.format("Zoë"))
    assert twins.graph.labels == ("1", "2") and "ids serve as labels" in twins.notes[0]


def test_several_graphs_or_sheets_can_be_chosen_from(read):
    assert (read("Bw\nBg\n"), read("Bw\nBg\n", graph="2")) == ("0-1 0-2 1-2", "0-1 1-2")
    book = workbook(One=[["a", "b"], ["b", "c"]], Two=[["x", "y"], ["y", "z"]])
    assert (read(book), read(book, sheet="Two")) == ("a-b b-c", "x-y y-z")


def test_a_file_cut_short_is_reported():
    assert "may be cut short" in parse_graph("p edge 3 3\ne 1 2\n").notes[0]


@pytest.mark.parametrize(
    ("filename", "content", "message"),
    [
        ("", "p edge 3 1\ne 1 4", "Line 2: there is no vertex 4"),
        ("", "p edge 3 1\n\ne 1 x", "Line 3: a vertex must be a whole number"),
        ("", "p edge 3 1\ne 1", "Line 2: an edge needs two"),
        ("", "p cnf 3 1\n1 -2 0", "Line 1: this is a DIMACS formula"),
        ("g.col", "e 1 2", "Line 1: DIMACS needs a line"),
        ("", "c no header\ne 1 2\ne 2 3\ne 3 1", "Line 2: DIMACS needs a line"),
        ("", b"11\np edge 5 4\n\x00\x80", "ends in the row of vertex 3"),
        ("", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2", "Line 2: .* 2 × 3"),
        ("g.graph", "3 2\n2\n1 3\n1\n", "Line 3: vertex 2 lists 3"),
        ("", "*Vertices 2\n*Edges\n1 3", "Line 3: there is no vertex 3"),
        ("g.g6", "Dh", "Line 1: .* wrong length"),
        ("", "graph {\n a -- b\n c -- ; }", "Line 3: DOT expects a name"),
        ("", "graph {\n a -- b\n", "Line 2: the DOT file ends too soon"),
        ("", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", "Line 3: .* undefined target 2"),
        ("", "graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", "Line 3: .* duplicated"),
        ("", "<graphml>\n<graph>\n<node/></graph></graphml>", "Line 3: this <node> has no id"),
        ("", "<gexf>\n<graph>\n</gexf>", "Line 3: the XML is not valid"),
        ("", "<html><body>Not found</body></html>", "Line 1: this XML is “html”"),
        ("", '{"nodes": [],\n "links": [}', "Line 2: the JSON is not valid"),
        ("", '{"nodes": [1], "links": [{"source": 1}]}', "Link 1 has no"),
        ("", '{"format": "mkcs-view", "version": 1}', "saved view"),
        ("", b"\x89PNG\r\n\x1a\n", "a picture"),
        ("", b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as .xlsx"),
        ("", b"PK\x03\x04 and no more", "damaged"),
        ("", bytes(range(256)), "binary data"),
    ],
)
def test_faults_name_the_line_and_the_cause(filename, content, message):
    with pytest.raises(InputError, match=message):
        parse_graph(content, filename)


def swollen_workbook():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.infolist()[0].file_size = 2**30
    return out.getvalue()


@pytest.mark.parametrize(
    "make",
    [
        lambda: "p edge 1000000000 1\ne 1 2",
        lambda: "p edge 10 1000000000\ne 1 2",
        lambda: "1000000000 1\n1 2 1",
        lambda: "*Vertices 1000000000",
        lambda: "%%MatrixMarket matrix array real general\n1000000000 1000000000\n",
        lambda: ":~~~~~~~~",
        lambda: "\n".join(f"{v} {v + 1}" for v in range(limits.MAX_VERTICES)),
        lambda: "~?N?" + "~" * (960 * 959 // 12),
        lambda: "graph {" + "{" * 1000,
        lambda: "[" * 1000,
        lambda: b" " * (limits.MAX_FILE_BYTES + 1),
        lambda: gzip.compress(b" " * (limits.MAX_FILE_BYTES + 1), 1),
        swollen_workbook,
    ],
)
def test_sizes_past_the_limits_are_refused(make):
    with pytest.raises(TooLargeError):
        parse_graph(make())


def test_xml_that_expands_is_refused():
    text = '<?xml version="1.0"?>\n<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>'
    with pytest.raises(InputError, match=r"Line 2: .* entities"):
        parse_graph(text)


def test_other_peoples_files_and_their_published_values(reference_data):
    with (reference_data / "graphs/expected.csv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    assert rows
    for row in rows:
        graph = read_graph(reference_data / "graphs" / row["file"]).graph
        assert (graph.n, len(graph.edges)) == (int(row["vertices"]), int(row["edges"])), row["file"]
        kind, _, value = row["published"].partition(" number ")
        if kind == "chromatic":
            assert solve(graph, int(value), time_limit=60).alpha == graph.n
            assert solve(graph, int(value) - 1, time_limit=60).bound < graph.n
        elif kind:
            solution = solve(
                graph if kind == "stable set" else nx.complement(graph.to_networkx()), 1, time_limit=60
            )
            assert (solution.alpha, solution.proved) == (int(value), True), row["file"]

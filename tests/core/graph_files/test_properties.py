"""Exports come back whole, and no input makes a reader fail in any way but a one-line message."""

import io
import random
import re

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mkcs_core.errors import InputError
from mkcs_core.graphs.files.draft import clean_label
from mkcs_core.graphs.files.read import FORMATS, parse_graph
from mkcs_core.graphs.files.write import dimacs_text, edge_table_text, graphml_text
from mkcs_core.graphs.graph import Graph

SAMPLES = [
    'source,target,weight\na,b,1\n"b, c",d,2\n',
    "1-2, 2 -> 3\na: b c\n",
    "title\n,a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n",
    "3 2\n1 2 1\n2 3 1\n",
    "4 3\n2\n1 3\n2 4\n3\n",
    "c x\np edge 3 2\ne 1 2\ne 2 3\n",
    "11\np edge 3 2\n\x00\x40\x40",
    "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 2 1\n",
    "%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
    '*Vertices 3\n1 "a" 0.1 0.2\n*Edges\n1 2\n*Arcslist\n2 3\n*Matrix\n0 1 0\n',
    'digraph g { a [label="x", pos="1,2"]; a -> {b c}; subgraph s { d:n } <e> }',
    'graph [ node [ id 1 label "a" ] node [ id 2 ] edge [ source 1 target 2 ] ]',
    '<graphml><key id="x"/><graph><node id="a"><data key="x">1</data></node>'
    '<edge source="a" target="b"/></graph></graphml>',
    '{"nodes": [{"id": 1}, 2], "links": [{"source": 1, "target": 2}, [1, 2]], "adjacency": [[2]]}',
    "V = {1, 2}\nE = [(1, 2, {'weight': 1}), ('a', (0, 1))]",
    "{1: [2, 3], 2: {3: {}}}",
    "Dhc\n:DaY_~\n",
    ',0,1,w\n0,a,"b, c",1\n1,b,"[a]",0\n',
    "     [,1] [,2]\n[1,] 0 1\n[2,] 1 0\n",
    "(0, 0) 1\n(0, 1) {}\n(0, 1) 0\n",
    "a pp b c\nd\n1 a\n#\n1 1\n",
    'Graph[{1, "b"}, {1 <-> 2, UndirectedEdge[2, {1, 2}], a -> {b}}]',
    '{"source": {"0": 1, "1": 2}, "target": {"0": 2, "1": [3]}}',
    "nodedef>name,label\na,'x'\nedgedef>node1,node2\na,b\n",
    "# a\nb 1\n# b\n",
]
NOT_ABOUT_A_LINE = re.compile(
    "holds no vertices|^The answer|^Here |binary|spreadsheet|UTF-|not a graph file|gzip|nothing else tells"
)
PIECES = [*"\n\t ,;:-\"'()[]{}<>#*~019²é=.", "->", " 0 ", "9" * 30, "1e999", "nan", "null", "\n\n", "\\u"]


def mutated(text, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(text) + 1)
        end = start + rng.choice((0, 0, 1, 1, 3, 12))
        text = text[:start] + rng.choice(("", rng.choice(PIECES), text[start:end] * 2)) + text[end:]
    return text


def outcome(content, answers=()):
    try:
        reading = parse_graph(content, answers=answers)
    except InputError as error:
        assert "\n" not in str(error) and len(str(error)) < 400
        assert re.match(r"Line \d+: ", str(error)) or NOT_ABOUT_A_LINE.search(str(error)), content
        return None
    assert all(label == clean_label(label) for label in reading.graph.labels)
    return reading


@pytest.mark.parametrize("sample", SAMPLES)
def test_damaged_files_give_a_graph_or_a_message(sample, rounds=60):
    rng = random.Random(sample)
    for _ in range(rounds):
        content = mutated(sample, rng).encode(rng.choice(("utf-8", "utf-8", "cp1252")))
        outcome(content, {"format": rng.choice(list(FORMATS))})
        for choice in getattr(outcome(content), "choices", ()):
            outcome(content, {choice.key: rng.choice(choice.options)[0]})


@given(st.binary(max_size=60) | st.text(max_size=60))
def test_noise_gives_a_graph_or_a_message(content):
    outcome(content)


@st.composite
def graphs(draw):
    names = st.text("abX17 é=+-'\",;#<&|(:", min_size=1, max_size=5).map(clean_label).filter(bool)
    labels = draw(st.lists(names, max_size=6, unique=True))
    pairs = [(i, j) for j in range(len(labels)) for i in range(j)]
    return Graph(tuple(labels), tuple(pair for pair in pairs if draw(st.booleans())))


def named_edges(graph):
    return {frozenset(graph.labels[v] for v in edge) for edge in graph.edges}


@given(graphs())
def test_exports_are_read_back(graph):
    assert parse_graph(dimacs_text(graph)).graph == graph
    assert parse_graph(graphml_text(graph)).graph == graph
    assert Graph.from_networkx(nx.read_graphml(io.StringIO(graphml_text(graph)))) == graph
    if graph.edges:
        assert named_edges(parse_graph(edge_table_text(graph)).graph) == named_edges(graph)


def test_csv_keeps_formulas_as_text():
    assert edge_table_text(Graph(("=1+1", "b"), ((0, 1),))).splitlines()[1] == '"\'=1+1","b"'


@given(
    st.lists(
        st.tuples(st.integers(0, 9), st.integers(0, 9)).filter(lambda edge: edge[0] != edge[1]),
        min_size=1,
        max_size=8,
    ),
    st.sampled_from(
        ["{} {}", "{},{}", "{};{};1", "{}\t{}\t0.5", "{}-{}", "v{} -- v{}", "({}, {}),", "{} {} 1"]
    ),
)
def test_an_edge_list_is_read_as_written_or_else_the_doubt_is_stated(edges, style):
    reading = parse_graph("\n".join(style.format(*edge) for edge in edges))
    found = {frozenset(int(label.lstrip("v")) for label in edge) for edge in named_edges(reading.graph)}
    assert found == set(map(frozenset, edges)) or reading.choices

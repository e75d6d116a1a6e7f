"""Graphs as R, Gephi, yEd, Cytoscape, igraph and Mathematica save them, and answers about them."""

import csv
import re

import pytest

from mkcs_core.errors import InputError
from mkcs_core.graphs.files import weighing
from mkcs_core.graphs.files.read import parse_graph, read_graph

PATH = "a-b b-c c-d"
NUMBERED = "1-2 2-3 3-4"


def test_the_reference_files(reference_data):
    with (reference_data / "saved-files/expected.csv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    assert rows
    for row in rows:
        reading = read_graph(reference_data / "saved-files" / row["file"])
        graph = reading.graph
        assert (graph.n, len(graph.edges), reading.choices) == (int(row["vertices"]), int(row["edges"]), ())
        assert not row["labels"] or graph.labels == tuple(row["labels"].split())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # R
        ('"V1" "V2"\n"1" 1 2\n"2" 2 3\n"3" 3 4', NUMBERED),
        ('"";"from";"to";"w"\n"1";"a";"b";1,5\n"2";"b";"c";2\n"3";"c";"d";1', PATH),
        ('"V1" "V2" "V3"\n"1" 0 1 0\n"2" 1 0 1\n"3" 0 1 0', "1-2 2-3"),
        ('"","X0","X1","X2"\n"0",0,1,0\n"1",1,0,1\n"2",0,1,0', "0-1 1-2"),
        ('"","Var1","Var2","Freq"\n"1","a","a",0\n"2","b","a",1\n"3","a","b",1\n"4","b","b",0', "a-b"),
        ("# A tibble: 3 × 2\n  from  to\n  <chr> <chr>\n1 a     b\n2 b     c\n3 c     d", PATH),
        ('     [,1] [,2]\n[1,] "a"  "b"\n[2,] "b"  "c"\n[3,] "c"  "d"', PATH),
        ("     [,1] [,2]\n[1,] 0 1\n[2,] 1 0\n[3,] 0 1\n     [,3]\n[1,] 0\n[2,] 1\n[3,] 0", "1-2 2-3"),
        ('3 x 3 sparse Matrix of class "dgCMatrix"\n\n[1,] . 1 .\n[2,] 1 . .\n[3,] . . .', "1-2 3"),
        ("[[1]]\n[1] 2 3\n\n[[2]]\n[1] 1\n\n[[3]]\n[1] 1\n\n[[4]]\ninteger(0)", "1-2 1-3 4"),
        # igraph
        ("+ 3/3 edges from 1a2b3c4:\n[1] 1-- 2 2-- 3\n[3] 3--10", "1-2 10-3 2-3"),
        ("# a\nb\n# b\nc\n# c\nd\n# e\n", f"{PATH} e"),
        ("# 5\n# 3\n1 2\n2 3\n3 4", NUMBERED),
        ("[[1, 2], [0], [0], []]", "0-1 0-2 3"),
        ("      source  target\nedge ID\n0     a       b\n1     b       c\n2     c       d", PATH),
        # Gephi and yEd
        ("Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,1\n2,3,Undirected,1,,1", "1-2 2-3"),
        ("nodedef>name VARCHAR,label VARCHAR\nx,'a, 1'\ny,b\nz,c\nedgedef>node1,node2\nx,y", "a, 1-b c"),
        ("1 New York\n2 Rome\n3\n#\n1 2 by air", "New York-Rome 3"),
        ("1 2\n2 3\n#\n3 4", NUMBERED),
        (
            '<!DOCTYPE graphml SYSTEM "missing.dtd"><graphml xmlns:x="x"><graph><node id="n0"><data key="d">'
            '<x:node id="z"/><x:NodeLabel>a<x:Model/>\n</x:NodeLabel></data></node><node id="b"/>'
            '<edge source="n0" target="b"><data key="e"><x:edge/></data></edge></graph></graphml>',
            "a-b",
        ),
        # Cytoscape
        ("e\na pp b\nc pd b d", f"{PATH} e"),
        ("a\tinteracts with\tNew York\nlone", "New York-a lone"),
        ("SUID,interaction,name,selected\n70,pp,a (pp) b,false\n71,pp,b (pp) c,true", "a-b b-c"),
        (
            '<graph xmlns="http://www.cs.rpi.edu/XGMML"><node id="1" label="a"/><node id="2" label="b"/>'
            '<edge source="1" target="2"/></graph>',
            "a-b",
        ),
        ('[{"data": {"id": "c"}}, {"data": {"id": "e", "source": "a", "target": "b"}}]', "a-b c"),
        # Mathematica
        ("{1 -> 2, (* next *) 2 <-> 3, 3 \\[UndirectedEdge] 4}", NUMBERED),
        ('Graph[{1, 2, 3}, {UndirectedEdge[1, 2]}, {VertexLabels -> {"Name"}}]', "1-2 3"),
        ('"UndirectedEdge[""a b"", c]"\n"UndirectedEdge[c, d]"', "a b-c c-d"),
        ("{{1, 1} <-> {1,2}}", "{1, 1}-{1, 2}"),
        ("{a -> {b}, c -> {b, d}}", PATH),
        ("{{1, 2} -> 1, {2, 3} -> 1, {_, _} -> 0}", "1-2 2-3"),
        # Others
        ("*Partition p\n*Vertices 2\n1\n2\n*Network n\n*Vertices 3\n*Edges\n1 2", "1-2 3"),
        ("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.0D+00\n3 2 0.0d0", "1-2 3"),
        ("From Name,To Name,From,To\nx,y,1,2\ny,x,2,3\nx,y,3,4", NUMBERED),
        ("person1,age1,person2,age2\na,30,b,40\nb,40,c,50\nc,50,d,30", PATH),
        ("Teacher,Pupil\na,b\nb,c\nc,d", PATH),
        ("weight,p,q\n5,1,2\n3,2,3\n5,3,4", NUMBERED),
        ("Room,Neighbours\na,b\nb,a;c\nc,b;d\nd,c\ne,", f"{PATH} e"),
        ("Room,Neighbours\na,b\nb,a,c\nc,b,d\nd,c", PATH),
        ("from,to,connected\na,b,yes\na,c,no\nc,d,yes", "a-b c-d"),
        ('Neighbours,Room\nb,a\n"a, c",b\n"b, d",c', PATH),
        ("adjacent,from,to\n1,a,b\n0,a,c\n1,b,c", "a-b b-c"),
        ("hub a b c\na b\nb c", "a-b a-hub b-c b-hub c-hub"),
        ("5\n3\n1 2\n2 3\n3 4", f"{NUMBERED} 5"),
        ("4\n3\na b\nb c\nc d", PATH),
        ("3\n0: 1\n1: 0\n2:", "0-1 2"),
        ("tensor([[0, 1, 1, 2],\n  [1, 0, 2, 1]], device='cuda:0')", "0-1 1-2"),
        ('{"edge_index": [[0, 1, 1, 2], [1, 0, 2, 1]]}', "0-1 1-2"),
        ("(0, 0) -- (0, 1)\n(0, 1) -- (1, 1)", "(0, 0)-(0, 1) (0, 1)-(1, 1)"),
    ],
)
def test_read_without_a_question(read, text, expected):
    assert (read(text), parse_graph(text).choices) == (expected, ())


@pytest.mark.parametrize(
    ("text", "key", "value", "first", "second"),
    [
        ("0,1\n1,2\n2,3", "header", "yes", "0-1 1-2 2-3", "1-2 2-3"),
        ("a b 1\na c 0\nb c 1", "zeros", "no", "a-b b-c", "a-b a-c b-c"),
        ('a,"x, y"\nb,"x, z"', "lists", "yes", "a-x, y b-x, z", "a-x a-y b-x b-z"),
        ("1 2 3\n2 3 4", "format", "edge-index", "1-2 2-3", NUMBERED),
        ("(1, 2) (2, 3)\n(3, 4) (4, 5)", "tuples", "yes", f"{NUMBERED} 4-5", "(1, 2)-(2, 3) (3, 4)-(4, 5)"),
        ("# 1\n2 7\n# 2\n3 7", "comments", "no", "2-7 3-7", "1-2 2-3"),
        ("a;b\nb;c;d", "format", "neighbors", "a-b b-c", "a-b b-c b-d"),
    ],
)
def test_close_readings_come_with_the_graph_that_the_other_answer_gives(
    read, text, key, value, first, second
):
    reading, answered = parse_graph(text), parse_graph(text, answers={key: value})
    assert (read(text), read(text, **{key: value})) == (first, second)
    assert weighing.Rival(key, value, answered.graph) in reading.rivals
    assert reading.graph in [rival.graph for rival in answered.rivals]


@pytest.mark.parametrize(
    ("text", "answers", "expected"),
    [
        ("1 2 3\n2 3\n3 4\n4", {"format": "edges"}, NUMBERED),
        ("0 4 0\n4 0 0\n0 0 0", {"format": "edges"}, "0-4"),
        ("[[0, 1, 1], [1, 0, 1], [1, 1, 0]]", {"format": "edges"}, "0-1"),
        ("011\n101\n110", {"format": "edges"}, "011 101 110"),
        ("1 2\n2 3\n3 4", {"header": "yes"}, "2-3 3-4"),
        ("x y z\na b c\nb c", {"format": "neighbors", "header": "yes"}, "a-b a-c b-c"),
        ("7 8 9\n0 2 0\n1 0 0\n0 0 0", {"format": "matrix", "header": "yes"}, "7-8 9"),
        ("source,target\na,b", {"header": "no"}, "a-b source-target"),
        ("1 2\n2 3\n3 4", {"title": "yes"}, "2-3 3-4"),
        ("a,b,c,d,e,f,g,h\nb,a,c,d,e,f,h,i", {"columns": "8,7"}, "g-h h-i"),
        ("0 1 1\n1 0 1\n1 1 0", {"columns": "1,3"}, "0-1"),
        ("é,a".encode(), {"encoding": "cp1252"}, "a-Ã©"),
        ("p edge 2 1\ne 1 2", {"header": "no", "merge": "no"}, "1-2"),
        ("1 2\n2 3", {"merge": "yes", "missing": "yes", "comments": "yes"}, "1-2 2-3"),
    ],
)
def test_answers_take_effect(read, text, answers, expected):
    assert read(text, **answers) == expected


@pytest.mark.parametrize(
    ("text", "answers", "message"),
    [
        ("p edge 2 1\ne 1 2", {"header": "yes"}, "“header=yes” does not apply"),
        ("{1: [2, 3], 2: [3]}", {"format": "matrix"}, "“format=matrix” does not apply"),
        ("1 2\n2 3", {"sheet": "One"}, "does not apply"),
        ("1 2\n2 3", {"weights": "yes"}, "does not apply"),
        ("1 2\n2 3", {"header": "maybe"}, "must be yes or no"),
        ("1 2\n2 3", {"columns": "2,3"}, "columns must be 1,2"),
        (b"1 2\n2 3", {"encoding": "klingon"}, "no encoding"),
        ("Bw", {"graph": "2"}, "graph must be 1"),
        ("a: b c\nb: c", {"format": "edges"}, "Line 1: this lists 2 neighbours"),
        (",name\n0,ash\n1,elm\n2,fir", {}, "Line 2: these rows only number the vertices"),
        ("from,to,adjacent\na,b,1\na,c,0\nb,c,#REF!", {}, "Line 4: “adjacent” must be 0 or 1"),
        ("Id,Label,class\n0,ash,1\n1,elm,1", {}, "Line 2: this is Gephi's table of nodes"),
        ("# made by igraph\nLEDA.GRAPH\nvoid", {}, "Line 2: this is LEDA"),
        ("{1 <-> 2,\n 2 <-> }", {}, "Line 2: expected an edge"),
        ("1 a\n2 b\n#\n1 2\n2 9", {}, "Line 5: there is no vertex “9”"),
        ('{"nodes": [1, 2],\n"links": [[1, 2],\n{"source": 1}]}', {}, "Line 3: Link 2"),
        ("   a  b\n0  1  2\n..  ..  ..\n99  3  4", {}, "Line 3: “...” stands for rows"),
        (
            '<!DOCTYPE g [<!ENTITY a SYSTEM "other.txt">]><graphml>&a;</graphml>',
            {},
            "Line 1: the XML declares",
        ),
    ],
)
def test_refusals(text, answers, message):
    with pytest.raises(InputError, match=re.escape(message)):
        parse_graph(text, answers=answers)


def test_a_tree_of_parents_is_not_taken_for_numbered_rows():
    text = "\n".join(f"{v} {v // 2} {v * v % 47}" for v in range(1, 40))
    assert parse_graph(text).graph.edges == tuple((v // 2, v) for v in range(1, 40))


def test_a_doctype_loads_nothing(tmp_path, read):
    rules = tmp_path / "rules.dtd"
    rules.write_text('<!ATTLIST node label CDATA "loaded">')
    assert read(f'<!DOCTYPE graphml SYSTEM "{rules}"><graphml><graph><node id="a"/></graph></graphml>') == "a"


def test_a_clean_file_is_read_once(monkeypatch):
    trials, original = [], weighing._try
    monkeypatch.setattr(weighing, "_try", lambda *args: trials.append(args) or original(*args))
    parse_graph("\n".join(f"{u} {v} {u + v}" for u in range(30) for v in range(u + 1, 30)))
    assert len(trials) == 1

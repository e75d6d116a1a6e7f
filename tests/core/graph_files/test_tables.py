"""Edge lists and matrices as people type and save them."""

import codecs
import gzip

import pytest

from mkcs_core.errors import InputError
from mkcs_core.graphs.files.read import parse_graph

PAW = "1-2 1-3 2-3 3-4"
CITIES = "Los Angeles-New York Los Angeles-São Paulo"


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n1 3\n2 3\n3 4",
        "1,2\r\n1,3\r\n2,3\r\n3,4\r\n",
        "1;2\r1;3\r2;3\r3;4",
        "1\t2\n\n1\t3\n\t\n2\t3\n3\t4\t\n",
        "  1 | 2\n  1 | 3\n  2 | 3\n  3 | 4",
        "1, 2;\n1, 3;\n2, 3;\n3, 4;",
        "1,2\n1 3\n2,3\n3-4",
        "1-2\n1-3\n2-3\n3-4",
        "1-2, 1-3, 2-3, 3-4",
        "1-2, 1-3,\n2-3, 3-4",
        "1-2 1-3 2-3 3-4",
        "1 - 2 1 - 3 2 - 3 3 - 4",
        "1 -- 2;\n1 – 3;\n2—3;\n3 -> 4;",
        "1-2-3-1\n3-4",
        "1-2 5\n1-3 0.5\n2-3 7\n3-4 1",
        "1-2,5\n1-3,1\n2-3,7\n3-4,1",
        "1 -> 2, 3\n2 -> 3\n3 -> 4",
        "1 2, 1 3, 2 3, 3 4",
        "1,2; 1,3; 2,3; 3,4",
        "1,2 1,3 2,3 3,4",
        "1,2; 1,3;\n2,3; 3,4",
        "1 2, 1 3,\n2 3, 3 4",
        "- 1-2\n- 1-3\n- 2-3\n- 3-4",
        "1: 2 3\n2: 3\n3: 4\n4:",
        "1: [2, 3]\n2: [3]\n3: [4]",
        "1 2 3\n2 3\n3 4\n4",
        "1 2 -1\n1 3 0,5\n2 3 2,5\n3 4 1e-3",
        "1;2;0,5\n1;3;1,5\n2;3;2\n3;4;7,25",
        "1 2 {}\n1 3 {'weight': 2, 'kind': 'a, b'}\n2 3 {}\n3 4 {}",
        "1.000e+00 2.000e+00\n1.000e+00 3.000e+00\n2.000e+00 3.000e+00\n3.000e+00 4.000e+00",
        "# made today\n1 2 # the first\n% also\n1 3\n2 3\n3 4",
        "My own small graph\n\n1 2\n1 3\n2 3\n3 4",
        "Edges:\n1-2\n1-3\n2-3\n3-4",
        "My graph: a test\n1 2\n1 3\n2 3\n3 4",
        "Survey, spring 2021\n,,\nSOURCE,TARGET,WEIGHT\n1,2,1\n1,3,1\n2,3,1\n3,4,1\n,,\n",
        "sep=;\nfrom;to\n1;2\n1;3\n2;3\n3;4",
        "id,Weight,Target,Source\n7,1,2,1\n8,1,3,1\n9,1,3,2\n5,1,4,3",
        "left,right\n1,2\n1,3\n2,3\n3,4",
        "Node 1 Node 2\n1 2\n1 3\n2 3\n3 4",
        ",a,b\n0,1,2\n1,1,3\n2,2,3\n3,3,4",
        ",0,1\n0,1,2\n1,1,3\n2,2,3\n3,3,4",
        "source,target\n1,2\n1,3\nsource,target\n2,3\n3,4",
        "| from | to |\n|---|---|\n| 1 | 2 |\n| 1 | 3 |\n| 2 | 3 |\n| 3 | 4 |",
        '"u","v"\n"1","2"\n"1","3"\n"2","3"\n"3","4"',
        "4 4\n1 2 1\n1 3 1\n2 3 -1\n3 4 1",
        "4 4\n1 2\n1 3\n2 3\n3 4",
        "4\n1 2\n1 3\n2 3\n3 4",
        "[(1, 2), (1, 3), (2, 3), (3, 4)]",
        "(1, 2), (1, 3), (2, 3), (3, 4)",
        "(1,2)\n(1,3)\n(2,3)\n(3,4)",
        "edges = [\n  [1, 2],  # first\n  [1, 3], [2, 3], [3, 4],\n]",
        "E = {{1,2},{1,3},{2,3},{3,4}}",
        "EdgeView([(1, 2), (1, 3), (2, 3), (3, 4)])",
        "[(1, 2, {'weight': 3}), (1, 3, {}), (2, 3, {}), (3, 4, {})]",
        "[(np.int64(1), np.int64(2)), ('1', '3'), (2, 3), (3, 4)]",
        "array([[1, 2],\n  [1, 3],\n  [2, 3],\n  [3, 4]], dtype=int32)",
        "[[1 2]\n [1 3]\n [2 3]\n [3 4]]",
        "{1: [2, 3], 2: {3}, 3: (4,), 4: []}",
        "{(1, 2): 5, (1, 3): 1, (2, 3): 1, (3, 4): 2}",
        "import networkx as nx\nG = nx.Graph()\nG.add_edges_from([(1, 2), (1, 3)])\n"
        "G.add_edge(2, 3, weight=2)\nG.add_edge(3, 4)",
        ",1,2,3,4\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0",
        "  1 2 3 4\n1 0 1 1 0\n2 1 0 1 0\n3 1 1 0 1\n4 0 0 1 0",
        "```csv\n1,2\n１,3\n2,3\n3,4\n```",
        "from,to,cost\n1,2,1\n1,3,1\n2,3,1\n3,4,1\nTotal,,4",
        "1，2\n1，3\n2，3\n3，4",
        "1,2,3,4\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0",
    ],
)
def test_one_graph_in_many_styles(read, text):
    assert read(text) == PAW


@pytest.mark.parametrize(
    "text",
    [
        "New York,Los Angeles\nLos Angeles,São Paulo",
        "New York , Los  Angeles\nLos\xa0Angeles , Sa\u0303o Paulo",
        "New York - Los Angeles\nLos Angeles - São Paulo",
        "New York-Los Angeles\nLos Angeles-São Paulo",
        '"New York" "Los Angeles"\n"Los Angeles" "São Paulo"',
        "New York     Los Angeles\nLos Angeles  São Paulo",
        "City A;City B;km\nNew York;Los Angeles;3935,7\nLos Angeles;São Paulo;9900",
        "Flights in May\nfrom\tto\nNew York\tLos Angeles\nLOS ANGELES\tSão Paulo",
        "New York,flies to,Los Angeles\nLos Angeles,flies to,São Paulo",
        "[('New York', \"Los Angeles\"), ('Los Angeles', 'S\\xe3o Paulo')]",
        "(New York, Los Angeles), (Los Angeles, São Paulo)",
        "city;New York;São Paulo;Los Angeles\nNew York;;;x\nLos Angeles;x;x\nSão Paulo;;;x",
    ],
)
def test_labels_with_spaces_and_accents(read, text):
    assert read(text) == CITIES


@pytest.mark.parametrize(
    "text",
    [
        "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0",
        "The matrix of my graph\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n",
        "0;0,5;2;0\n0,5;0;1;0\n2;1;0;1\n0;0;1;0",
        "0110\n1010\n1101\n0010",
        "4\n0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0",
        "0\n1 0\n1 1 0\n0 0 1 0",
        "FALSE,TRUE,TRUE,FALSE\nTRUE,FALSE,TRUE,FALSE\nTRUE,TRUE,FALSE,TRUE\nFALSE,FALSE,TRUE,FALSE",
        "[[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1], [0, 0, 1, 0]]",
        "[[0. 1. 1. 0.]\n [0. 0. 1. 0.]\n [0. 0. 0. 1.]\n [0. 0. 0. 0.]]",
        "A = [0 1 1 0; 1 0 1 0; 1 1 0 1; 0 0 1 0];",
        ",0,1,2,3\n0,0,1,1,0\n1,1,0,1,0\n2,1,1,0,1\n3,0,0,1,0",
        "0,1,2,3\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0",
    ],
)
def test_matrices(read, text):
    assert read(text) == "0-1 0-2 1-2 2-3"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a,b,c\n0,1,0\n1,0,0\n0,0,0", "a-b c"),
        ("Who,Details,,,\nnote,c,b,a,\nnew,0,1,0,a\nold,0,0,1,b\nold,0,0,0,c", "a-b c"),
        (",a,b,c,Total\na,0,1,0,1\nb,1,0,0,1\nc,0,0,0,0\nSum,1,1,0,2", "a-b c"),
        ("Zoë,Çağrı\n".encode() + "Zoë,Bo".encode("cp1252"), "Bo-Zoë Zoë-Çağrı"),
        ("a 0 1 0\nb 1 0 0\nc 0 0 0", "a-b c"),
        ("a,b\nb,c\nd", "a-b b-c d"),
        ("u v\nv w", "u-v v-w"),
        ("source,a\na,target", "a-source a-target"),
        ("v1,v2\nv3,v4", "v1-v2 v3-v4"),
        ("x,y\ny,z\nz,x", "x-y x-z y-z"),
        ("x,y\nx,z", "x-y x-z"),
        ("0 1\n1 2", "0-1 1-2"),
        ("0 1\n1 0", "0-1"),
        ("1 2", "1-2"),
        ("-1 2\n2 -3", "-1-2 -3-2"),
        ("p q 5\ne f 1", "e-f p-q"),
        ("c d\ne f", "c-d e-f"),
        ("#metoo,#news\n#news,#tv", "#metoo-#news #news-#tv"),
        ("node-1,node-2\nnode-2,node-3", "node-1-node-2 node-2-node-3"),
        ("Jean-Luc - Zoë\nZoë - Anne-Marie", "Anne-Marie-Zoë Jean-Luc-Zoë"),
        ("Jean-Luc Zoë\nZoë Anne-Marie", "Anne-Marie-Zoë Jean-Luc-Zoë"),
        ("Doe, Jane;Roe, Rick\nRoe, Rick;Poe, Ed", "Doe, Jane-Roe, Rick Poe, Ed-Roe, Rick"),
        ("f(x),g(y)\ng(y),h", "f(x)-g(y) g(y)-h"),
        ("O'Neil d'Arc\nd'Arc Ann", "Ann-d'Arc O'Neil-d'Arc"),
        ("007,1.10\n1.10,1.1", "007-1.10 1.1-1.10"),
        ("V = {a, b, c}\nE = {(a, b)}", "a-b c"),
        ("[((0, 0), (0, 1))]", "(0, 0)-(0, 1)"),
        ('a,b,"two\nlines"\nb,c,plain', "a-b b-c"),
    ],
)
def test_look_alikes(read, text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "key", "first", "answer", "second"),
    [
        ("cat,dog\nann,bob\nbob,cy", "header", "ann-bob bob-cy cat-dog", "yes", "ann-bob bob-cy"),
        ("0 1 5\n3 0 2\n1 4 0", "format", "0-1 0-2 1-2", "edges", "0-1 0-3 1-4"),
        ("a - b 5\nb - c 2", "weights", "a-b b-c", "no", "a-b 5 b-c 2"),
        ("3 2\n1 2\n1 3", "format", "1-2 1-3 2-3", "gset", "1-2 1-3"),
        ("1 2 3\n2 3\n3 4", "format", PAW, "edges", "1-2 2-3 3-4"),
        ("a-b,b-c\nc-d,d-e", "separator", "a-b b-c c-d d-e", "comma", "a-b-b-c c-d-d-e"),
        ("0,1,6\n1,2,4\n2,3,6", "columns", "0-1 1-2 2-3", "2,3", "1-6 2-4 3-6"),
        ("a,b\nA,c", "merge", "A-c a-b", "yes", "a-b a-c"),
        ("Friends\nann,bob\nbob,cy", "title", "ann-bob bob-cy", "no", "ann-bob bob-cy Friends"),
        ("1,2\n2,3\n4,NA", "missing", "1-2 2-3 4", "no", "1-2 2-3 4-NA"),
        ("#ann bob\na b\nb c", "comments", "a-b b-c", "no", "#ann-bob a-b b-c"),
    ],
)
def test_two_readings_are_offered(read, text, key, first, answer, second):
    choice = next(choice for choice in parse_graph(text).choices if choice.key == key)
    assert answer in dict(choice.options) and choice.chosen != answer
    assert read(text) == first
    assert read(text, **{key: answer}) == second


def test_all_that_was_changed_is_reported():
    reading = parse_graph(
        "Trade\nsource,target,weight,year,type\na,b,2,1990,Directed\nb,a,0,1991,Directed\nc,c,1,1992,Directed"
    )
    notes = " ".join(reading.notes)
    for words in (
        "title",
        "header",
        "Weights",
        "weight 0",
        "“year”",
        "Directions",
        "Merged 1 edge",
        "1 loop",
    ):
        assert words in notes
    assert parse_graph("1 2\n2 3").notes == ()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no vertices or edges"),
        ("# only this", "no vertices or edges"),
        ("source,target\n", "Line 1: there are no edges"),
        ("hello", "Line 1: found no edges"),
        ("Dear all, the graph is attached.\nBest wishes to all of you\nAnn", "Line 2"),
        ("this is not a graph at all", "Line 1: .* has 7 words"),
        ("Rome Oslo\nNew York Boston\nOslo Bern", "Line 2: .* has 3 words"),
        ("1,2\n2,3\nTotal edges: 2", "Line 3: .* neither an edge nor a vertex"),
        ("1 2\n2 3\n3 4\n4 5\n5 6\nend of file", "Line 6"),
        ("1-2\n2-\n3-4", "Line 2: .* lacks one of its ends"),
        ('a,b\n"c,d\ne,f', "Line 2: a quotation mark"),
        ("0 1 1\n1 0\n1 1 0", "Line 2: .* 2 values, not 3"),
        ("0 1 1 0\n1 0 1 0\n1 1 0 1", "Line 1: .* 3 rows and 4 columns"),
        ("0 1 1\n1 0 l\n1 1 0", "Line 2: .*“l”"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nd,1,1,0", "Line 4: the row “d”"),
        ("#REF!,5,5,5\n5,0,5,5\n5,5,0,5\n5,5,5,0", "Line 1: the matrix holds “#REF!”"),
        (",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1", "3 rows and 4 columns"),
        ("[(1, 2),\n (2, 3)", "Line 1: .* never closed"),
        ("[[0 1 ... 0]\n [1 0 ... 1]]", "Line 1: “...” stands for"),
        ("[1, 2, 3, 4, 5]", "Line 1: expected an edge"),
        ("a," + "b" * 201, "Line 1: the name .* 200 characters"),
    ],
)
def test_faults_name_the_line_and_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_graph(text)


@pytest.mark.parametrize(
    "encode",
    [
        *(lambda text, name=name: text.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        *(lambda text, name=name: text.encode(name) for name in ("utf-16-le", "utf-16-be", "cp1252")),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_encodings(read, encode):
    assert read(encode("from,to\r\nNew York,Los Angeles\r\nLos Angeles,São Paulo\r\n")) == CITIES


@pytest.mark.parametrize(
    ("encoding", "first", "second"),
    [
        ("cp1252", "Zoë", "Müller"),
        ("cp1252", "Conceição", "Émile"),
        ("cp1251", "Москва", "Казань"),
        ("mac_roman", "René", "Jürgen"),
        ("cp850", "José", "Müller"),
        ("gbk", "北京", "上海"),
        ("cp932", "さくら", "東京タワー"),
        ("cp949", "서울", "부산"),
    ],
)
def test_code_pages_are_guessed_and_can_be_changed(encoding, first, second):
    reading = parse_graph(f"{first},{second}\n".encode(encoding))
    assert reading.graph.labels == (first, second)
    assert [choice.key for choice in reading.choices] == ["encoding"]


def test_a_code_page_can_be_chosen(read):
    assert read("Łódź,Poznań".encode("cp1250"), encoding="cp1250") == "Poznań-Łódź"

"""Random graphs, and the writers of NetworkX, pandas, NumPy and SciPy with their usual options."""

import io
import json
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io

WORDS = [first + second for first in ("ash", "elm", "oak", "yew") for second in ("by", "den", "ford", "ton")]
NAMES = {
    "from 0": lambda n, rng: list(range(n)),
    "from 1": lambda n, rng: list(range(1, n + 1)),
    "numbers": lambda n, rng: rng.sample(range(100), n),
    "words": lambda n, rng: rng.sample(WORDS, n),
    "letters": lambda n, rng: list("ABCDEFGHIJKLMNOPQRST"[:n]),
    "tuples": lambda n, rng: [divmod(i, 3) for i in range(n)],
}
INTEGERS = ("from 0", "from 1", "numbers")
PLAIN = (*INTEGERS, "words", "letters")


def random_graph(names, seed):
    """At least three edges, since two rows of two names are the same text whichever way they run."""
    rng = random.Random(f"{names} {seed}")
    while True:
        n = rng.choice((3, 4, 4, 5, 6, 8, 12))
        shape = rng.choice(("path", "cycle", "star", 0.3, 0.3, 0.5, 0.5, 0.9))
        if isinstance(shape, float):
            graph = nx.gnp_random_graph(n, shape, seed=rng.randrange(10**6))
        else:
            graph = getattr(nx, f"{shape}_graph")(n)
        if len(graph.edges) > 2:
            break
    weights = rng.choice((None, None, (1, 2, 3, 4, 5), (0.5, 1.25, 3.0)))
    for _, _, data in graph.edges(data=True) if weights else ():
        data["weight"] = rng.choice(weights)
    return nx.relabel_nodes(graph, dict(enumerate(NAMES[names](len(graph), rng))))


@dataclass(frozen=True)
class Writer:
    """`keeps` is "all", "edges" for no isolated vertices, or "order" for no names."""

    write: Callable
    keeps: str = "all"
    names: tuple = tuple(NAMES)

    def kept(self, graph):
        if self.keeps == "edges":
            return graph.edge_subgraph(graph.edges)
        return nx.convert_node_labels_to_integers(graph) if self.keeps == "order" else graph


def into_bytes(write, **options):
    def run(value):
        out = io.BytesIO()
        write(value, out, **options)
        return out.getvalue()

    return run


def _networkx():
    for delimiter in " ,\t;":
        for data in (True, False, ["weight"]):
            write = into_bytes(nx.write_edgelist, delimiter=delimiter, data=data)
            yield f"edgelist {delimiter!r} {data}", Writer(write, "edges")
        yield f"adjlist {delimiter!r}", Writer(into_bytes(nx.write_adjlist, delimiter=delimiter))
        yield f"multiline {delimiter!r}", Writer(into_bytes(nx.write_multiline_adjlist, delimiter=delimiter))
    yield "weighted edgelist", Writer(into_bytes(nx.write_weighted_edgelist), "edges")
    yield "bare adjlist", Writer(lambda graph: "\n".join(nx.generate_adjlist(graph)))
    yield "bare multiline", Writer(lambda graph: "\n".join(nx.generate_multiline_adjlist(graph)))
    for write in (nx.write_graphml, nx.write_gexf, nx.write_pajek):
        yield write.__name__, Writer(into_bytes(write))
    yield "gml", Writer(into_bytes(nx.write_gml, stringizer=str), names=PLAIN)
    yield "graph6", Writer(nx.to_graph6_bytes, "order", ("from 0",))
    yield "sparse6", Writer(nx.to_sparse6_bytes, "order", ("from 0",))
    for convert in (nx.node_link_data, nx.adjacency_data):
        yield convert.__name__, Writer(lambda graph, convert=convert: json.dumps(convert(graph)))
    yield "cytoscape", Writer(lambda graph: json.dumps(nx.cytoscape_data(graph)))
    for convert in (nx.to_dict_of_lists, nx.to_dict_of_dicts):
        yield convert.__name__, Writer(lambda graph, convert=convert: repr(convert(graph)))
    yield "edges", Writer(lambda graph: str(graph.edges), "edges")
    yield "edges with data", Writer(lambda graph: str(graph.edges(data=True)), "edges")


def _pandas():
    saves = {
        "csv": lambda frame: frame.to_csv(),
        "csv without index": lambda frame: frame.to_csv(index=False),
        "csv without header": lambda frame: frame.to_csv(header=False),
        "bare csv": lambda frame: frame.to_csv(index=False, header=False),
        "tsv": lambda frame: frame.to_csv(sep="\t"),
        "spaces": lambda frame: frame.to_csv(sep=" "),
        "as R's table": lambda frame: frame.to_csv(sep=" ", index_label=False, quoting=2),
        "saved twice": lambda frame: pd.read_csv(io.StringIO(frame.to_csv())).to_csv(),
        "string": lambda frame: frame.to_string(),
        **{
            f"json {orient}": partial(pd.DataFrame.to_json, orient=orient)
            for orient in ("columns", "split", "records", "index")
        },
    }
    tables = {
        "edgelist": nx.to_pandas_edgelist,
        "edges": lambda graph: pd.DataFrame(graph.edges),
        "unfamiliar": lambda graph: pd.DataFrame(graph.edges, columns=["kin", "kith"]),
        "twins": lambda graph: pd.DataFrame(graph.edges, columns=["V1", "V2"]),
        "weighted": lambda graph: pd.DataFrame(list(graph.edges(data="weight", default=1))),
        "filtered": lambda graph: nx.to_pandas_edgelist(graph).rename(index=lambda i: 3 * i + i % 2),
    }
    for table, make in tables.items():
        for name, save in saves.items():
            # Row numbers with gaps and no header look exactly like numbered vertices before weights.
            names = (
                ("words", "tuples") if (table, name) == ("filtered", "csv without header") else tuple(NAMES)
            )
            yield f"{table} {name}", Writer(lambda graph, a=make, b=save: b(a(graph)), "edges", names)
    for name, save in saves.items():
        keeps = "order" if name == "bare csv" else "all"
        if name != "saved twice":
            yield (
                f"adjacency {name}",
                Writer(lambda graph, b=save: b(nx.to_pandas_adjacency(graph)), keeps, PLAIN),
            )

    def melted(graph):
        return nx.to_pandas_adjacency(graph).stack().reset_index()

    def neighbors(graph, join):
        return pd.DataFrame({"node": list(graph), "neighbors": [join(graph[v]) for v in graph]})

    for name in ("csv", "csv without index", "bare csv"):
        save = saves[name]
        yield f"melted {name}", Writer(lambda graph, b=save: b(melted(graph)), names=PLAIN)
        yield f"lists {name}", Writer(lambda graph, b=save: b(neighbors(graph, list)))
        for mark in (", ", ";", " "):
            join = lambda around, mark=mark: mark.join(map(str, around))  # noqa: E731
            yield (
                f"joined {mark!r} {name}",
                Writer(lambda graph, b=save, j=join: b(neighbors(graph, j)), names=PLAIN),
            )
    rows = lambda graph: pd.DataFrame.from_dict(nx.to_dict_of_lists(graph), orient="index")  # noqa: E731
    yield "rows of neighbours", Writer(lambda graph: rows(graph).to_csv(), names=PLAIN)
    yield "series", Writer(lambda graph: pd.Series(list(graph.edges)).to_csv(), "edges")
    yield "turned", Writer(lambda graph: nx.to_pandas_edgelist(graph).T.to_csv(), "edges")
    yield "dict of columns", Writer(lambda graph: repr(nx.to_pandas_edgelist(graph).to_dict("list")), "edges")
    yield (
        "excel",
        Writer(
            lambda graph: into_bytes(pd.DataFrame.to_excel)(pd.DataFrame(graph.edges)),
            "edges",
            ("from 0", "words"),
        ),
    )


def _printed_whole(matrix):
    matrix.maxprint = matrix.nnz
    return str(matrix)


def _numpy_and_scipy():
    def savetxt(**options):
        return into_bytes(lambda array, out: np.savetxt(out, array, **options))

    saves = {
        "savetxt": savetxt(),
        "savetxt commas": savetxt(fmt="%g", delimiter=","),
        "savetxt header": savetxt(fmt="%g", header="my graph"),
        "str": str,
        "repr": repr,
        "list": lambda array: str(array.tolist()),
    }
    arrays = {
        "matrix": (nx.to_numpy_array, "order"),
        "edges": (lambda graph: np.array(graph.edges), "edges"),
        "2 x E": (lambda graph: np.array(graph.edges).T, "edges"),
        "weighted": (lambda graph: np.array(list(graph.edges(data="weight", default=1))), "edges"),
        "incidence": (lambda graph: nx.incidence_matrix(graph).toarray(), "order"),
    }
    for array, (make, keeps) in arrays.items():
        for name, save in saves.items():
            yield f"{array} {name}", Writer(lambda graph, a=make, b=save: b(a(graph)), keeps, INTEGERS)
    yield "text edges", Writer(lambda graph: savetxt(fmt="%s")(np.array(graph.edges)), "edges", PLAIN)
    yield "text 2 x E", Writer(lambda graph: str(np.array(graph.edges).T), "edges", PLAIN)
    yield (
        "nonzero",
        Writer(
            lambda graph: repr(nx.to_numpy_array(graph, range(len(graph))).nonzero()), "edges", ("from 0",)
        ),
    )
    yield "sparse", Writer(lambda graph: _printed_whole(nx.adjacency_matrix(graph)), "order", ("from 0",))
    mmwrite = into_bytes(lambda matrix, out: scipy.io.mmwrite(out, matrix))
    for convert in (nx.adjacency_matrix, nx.to_numpy_array):
        yield (
            f"mmwrite {convert.__name__}",
            Writer(lambda graph, a=convert: mmwrite(a(graph)), names=("from 1",)),
        )


WRITERS = {
    f"{library} {name}": writer
    for library, writers in (("networkx", _networkx), ("pandas", _pandas), ("numpy", _numpy_and_scipy))
    for name, writer in writers()
}

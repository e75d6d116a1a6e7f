"""Problems, embeddings and qubit reads as JSON values, for the files that must outlive the code."""

import base64
import zlib
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.schedules.initial_state import initial_bits
from mkcs_core.arrays import Bits
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_from_name, is_graph_name
from mkcs_core.hardware.chips import chip_named
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.hardware.working_graph import WorkingGraph
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import variable_names
from mkcs_core.sampling.samplers import Controls

SAMPLES_VERSION = 1


def problem_to_json(problem: Problem) -> dict[str, Any]:
    graph = problem.graph
    return {
        "graph": {name: getattr(graph, name) for name in ("labels", "edges", "positions", "name", "title")},
        "k": problem.k,
        "form": problem.form,
        "c1": format_penalty(problem.c1),
        "c2": format_penalty(problem.c2),
    }


def problem_from_json(values: Mapping[str, Any], otherwise: Graph | None = None) -> Problem:
    """Early sample sets of ours have no graph, and take the graph `otherwise`."""
    graph = otherwise if otherwise and "graph" not in values else _graph_from_json(values["graph"])
    return Problem(graph, values["k"], values["form"], c1=values["c1"], c2=values["c2"])


def _graph_from_json(values: Mapping[str, Any]) -> Graph:
    name, title, positions = values.get("name"), values.get("title"), values.get("positions")
    graph = Graph(
        tuple(values["labels"]),
        tuple(map(tuple, values["edges"])),
        positions=positions and tuple(map(tuple, positions)),
        title=title and str(title)[: limits.MAX_LABEL_LENGTH],
    )
    named = graph_from_name(name) if name and is_graph_name(name) else None
    return named if named and named == graph else graph


def controls_from_json(values: Mapping[str, Any]) -> Controls:
    """Settings that a file does not have keep their defaults."""
    names = [each.name for each in fields(Controls)]
    return Controls(**{name: values[name] for name in names if values.get(name) is not None})


def anneal_to_json(problem: Problem, controls: Controls) -> dict[str, Any]:
    """Ocean's two parameters. The state goes by name, as a graph's vertices may come in another order."""
    points, bits = controls.anneal_schedule, controls.initial_state
    return {
        "anneal_schedule": points and [list(point) for point in points],
        "initial_state": None if bits is None else dict(zip(variable_names(problem), bits, strict=True)),
    }


def anneal_from_json(values: Mapping[str, Any], problem: Problem) -> dict[str, Any]:
    """The same two, as `Controls` takes them."""
    if (state := values.get("initial_state")) is not None:
        known = {name: state[name] for name in variable_names(problem) if name in state}
        state = initial_bits(problem, known or state).tolist()
    return {"anneal_schedule": values.get("anneal_schedule"), "initial_state": state}


def embedding_to_json(embedding: Embedding) -> dict[str, Any]:
    chip = embedding.chip
    return {
        **{name: getattr(chip, name) for name in ("topology", "size", "dead_qubits", "dead_couplers")},
        "method": embedding.method,
        "chains": embedding.chains,
    }


def embedding_from_json(values: Mapping[str, Any]) -> Embedding:
    topology, size = values["topology"], int(values["size"])
    if not 0 < size <= 2 * chip_named(topology).size:
        raise ValueError(f"no chip has size {size}")
    dead_couplers = tuple((int(p), int(q)) for p, q in values["dead_couplers"])
    chip = WorkingGraph(topology, size, tuple(map(int, values["dead_qubits"])), dead_couplers)
    chains = tuple(tuple(map(int, chain)) for chain in values["chains"])
    return Embedding(chip, str(values["method"]), "found", chains)


def qubit_reads_to_json(bits: Bits, qubit_bits: Bits, embedding: Embedding) -> dict[str, Any]:
    """Only the qubits that differ from their variable are marked, which leaves little to store.

    `dissent` has the marks chain after chain and read after read, as packed bits in zlib and base64.
    `of_reads` is the CRC-32 of the rows that they belong to.
    """
    dissent = np.packbits(qubit_bits != _spread(bits, embedding))
    return {"of_reads": _checksum(bits), "dissent": base64.b64encode(zlib.compress(dissent.data)).decode()}


def qubit_reads_from_json(values: Mapping[str, Any], bits: Bits, embedding: Embedding) -> Bits | None:
    """None if the rows were sorted, merged or cut since, as dimod leaves `info` as it was."""
    if values["of_reads"] != _checksum(bits):
        return None
    votes = _spread(bits, embedding)
    packed = zlib.decompressobj().decompress(base64.b64decode(values["dissent"]), votes.size // 8 + 1)
    dissent = np.unpackbits(np.frombuffer(packed, np.uint8))[: votes.size].reshape(votes.shape)
    return votes ^ dissent.astype(np.int8)


def _spread(bits: Bits, embedding: Embedding) -> Bits:
    return np.repeat(bits, [len(chain) for chain in embedding.chains], axis=1)


def _checksum(bits: Bits) -> int:
    return zlib.crc32(np.packbits(bits).tobytes())

"""The folder of paid reads. The files of one order share a name, which says what was ordered:

NAME.json      the reads so far, as a dimod sample set
NAME.receipt   exists while the order is open: from its first job until its reads have been handed over
NAME.lock      held by the process that attends to the order
"""

import hashlib
import json
import re
import secrets
from datetime import datetime
from pathlib import Path

from mkcs_core.data_folder import data_folder
from mkcs_core.graphs.names import graph_title
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.sampling.qpu.device import ANY_TOPOLOGY
from mkcs_core.sampling.sample_sets.description import problem_to_json
from mkcs_core.sampling.samplers import Controls

READS, RECEIPT = ".json", ".receipt"

_TIME = "%Y%m%d-%H%M%S"


def paid_folder() -> Path:
    return data_folder() / "qpu"


def order_key(problem: Problem, reads: int, controls: Controls) -> str:
    """The same for equal orders. It is in the names of users' files, so its recipe must never change."""
    graph, named = problem.graph, problem_to_json(problem)
    numbers = (controls.chain_strength, controls.chain_factor, controls.anneal_us)
    parts = [graph.labels, graph.edges, *(named[name] for name in ("k", "form", "c1", "c2")), reads]
    parts += [None if number is None else float(number) for number in numbers]
    if controls.anneal_schedule:
        parts += [controls.anneal_schedule, controls.initial_state]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:16]


def new_name(problem: Problem, key: str, topology: str) -> str:
    graph = "-".join(re.findall(r"[a-z0-9]+", graph_title(problem.graph).lower()))[:40] or "graph"
    moment = datetime.now()
    started = f"{moment:{_TIME}}-{moment.microsecond:06}{secrets.token_hex(1)}"
    return f"{started}_{graph}_k{problem.k}_{form_named(problem.form).letter}_{topology}_{key}"


def title_of(path: Path) -> str:
    """Such as "20 Dec 2026, 14:05 · petersen-graph, k = 2, N · Pegasus". A renamed file goes by its name."""
    try:
        started, graph, k, form, topology, _ = path.stem.split("_")
        moment = datetime.strptime(started.rpartition("-")[0], _TIME)
    except ValueError:
        return path.name
    return f"{moment:%d %b %Y, %H:%M} · {graph.replace('-', ' ')}, k = {k[1:]}, {form} · {topology.title()}"


def paid_files(suffix: str, key: str = "", topology: str = ANY_TOPOLOGY) -> list[Path]:
    """The newest first. With a `key`, only those of such orders."""
    ending = f"{'' if topology == ANY_TOPOLOGY else topology}_{key}" if key else ""
    return sorted(paid_folder().glob(f"[!.]*{ending}{suffix}"), reverse=True)

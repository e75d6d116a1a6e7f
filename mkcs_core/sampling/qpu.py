"""A real annealer, through the user's ordinary Ocean configuration.

Ocean's errors can quote the configuration, token included, so none of their text is passed on
unless it has been through `_without_secrets`, and no error is chained to them.
"""

import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from mkcs_core.errors import InputError, MkcsError
from mkcs_core.hardware.chips import CHIPS, Chip
from mkcs_core.hardware.working_graph import WorkingGraph
from mkcs_core.sampling.draw import Draw, Order, bits_of
from mkcs_core.sampling.on_chip import program
from mkcs_core.sampling.samplers import ANNEAL_US

_LABEL = "MkCS"
# Rounding must not carry a scaled coefficient past the end of its range.
_MARGIN = 1 - 1e-9
_TOKEN_LIKE = re.compile(r"\b[\w]{2,8}-[0-9a-zA-Z]{20,}|\b[0-9a-fA-F]{32,}\b|\w+://\S+")


class QpuError(MkcsError):
    """The QPU could not be reached or did not take the problem."""


@contextmanager
def open_qpu() -> Iterator[Any]:
    """The solver that Ocean's configuration selects. Connecting spends no quota."""
    import dwave.cloud  # first, since importing it sets the level of its log
    import dwave.system

    with _quiet_log():
        with _clear_errors():
            device = dwave.system.DWaveSampler()
        try:
            yield device
        finally:
            with suppress(Exception):  # the reads are paid for, and worth more than a clean goodbye
                device.close()


def working_graph_of(device: Any) -> WorkingGraph:
    topology = device.properties.get("topology", {})
    kind, shape = topology.get("type"), topology.get("shape") or [0]
    size = shape[0]
    usual = {"chimera": [size, size, 4], "pegasus": [size], "zephyr": [size, 4]}.get(kind)
    if not size or usual is None or list(shape) != usual[: len(shape)]:
        raise QpuError(f"The QPU's topology ({kind}, shape {shape}) is not one that MkCS knows.")
    ideal = WorkingGraph(kind, size)
    dead_qubits = sorted(set(ideal.qubits.tolist()) - set(device.nodelist))
    expected = ideal.couplers_among(np.array(device.nodelist)).tolist()
    dead_couplers = {(p, q) for p, q in expected} - {(min(pair), max(pair)) for pair in device.edgelist}
    return WorkingGraph(kind, size, tuple(dead_qubits), tuple(sorted(dead_couplers)))


def check_reads(device: Any, reads: int) -> None:
    most = device.properties.get("num_reads_range", (1, reads))[1]
    if reads > most:
        raise InputError(f"This QPU takes at most {most:,} reads at a time, not {reads:,}.")


def submit(order: Order) -> Draw:
    """Send one problem. Scaling is done here and not by the QPU, so that the run can report it."""
    assert order.embedding
    properties = order.device.properties
    wanted = program(order.ising, order.embedding, order.controls, _ranges(order))
    room = _MARGIN * min(1.0, _coupling_room(wanted.ising, properties.get("per_qubit_coupling_range")))
    wanted.ising.scale(room)
    order.progress(None, "Waiting for the QPU")
    with _quiet_log(), _clear_errors():
        samples = order.device.sample(
            wanted.ising,
            num_reads=order.reads,
            annealing_time=ANNEAL_US,
            auto_scale=False,
            answer_mode="raw",
            label=_LABEL,
        )
        samples.resolve()
    solver = _without_secrets(str(properties.get("chip_id", "QPU")))
    return replace(wanted, scale=wanted.scale * room).resolve(
        bits_of(samples, wanted.qubits), ANNEAL_US, solver
    )


def _ranges(order: Order) -> Chip:
    assert order.embedding
    properties = order.device.properties
    j_range = tuple(properties["j_range"])
    return replace(
        CHIPS[order.embedding.chip.topology],
        h_range=tuple(properties["h_range"]),
        j_range=j_range,
        extended_j_range=tuple(properties.get("extended_j_range", j_range)),
    )


def _coupling_room(ising: Any, allowed: tuple[float, float] | None) -> float:
    """With the extended range, a QPU also bounds the sum of the couplers on each qubit."""
    totals = [sum(ising.adj[qubit].values()) for qubit in ising.variables]
    fill = max(min(totals) / allowed[0], max(totals) / allowed[1]) if allowed else 0
    return 1 / fill if fill > 0 else 1.0


@contextmanager
def _quiet_log() -> Iterator[None]:
    """At its debug level, Ocean logs the whole configuration."""
    log = logging.getLogger("dwave.cloud")
    level = log.level
    log.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        log.setLevel(level)


@contextmanager
def _clear_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise QpuError(_explain(error)) from None


def _explain(error: Exception) -> str:
    from dwave.cloud import exceptions as cloud
    from dwave.cloud.api import exceptions as api
    from dwave.cloud.config.exceptions import ConfigFileError

    if isinstance(error, ValueError) and "token not defined" in str(error).lower():
        return "No D-Wave API token is configured. Run `dwave setup` or set DWAVE_API_TOKEN, then try again."
    if isinstance(error, api.ResourceAuthenticationError):
        return "D-Wave did not accept the API token. Check it with `dwave ping`."
    if isinstance(error, ConfigFileError):
        return "Ocean's configuration file could not be read. Check it with `dwave config inspect`."
    if isinstance(error, cloud.SolverNotFoundError | cloud.SolverOfflineError):
        return "No QPU that matches your Ocean configuration is online and open to your account."
    # Ocean's own errors are OSErrors too, and mean that D-Wave did answer.
    unanswered = isinstance(error, OSError) and not isinstance(error, api.RequestError)
    if unanswered or isinstance(error, api.RequestTimeout | cloud.Timeout | cloud.PollingTimeout):
        return "D-Wave could not be reached. Check the network connection and try again."
    return f"The QPU did not take the problem: {_without_secrets(str(error))[:300] or type(error).__name__}"


def _without_secrets(text: str) -> str:
    from dwave.cloud.config import load_config

    secrets = [os.environ.get("DWAVE_API_TOKEN")]
    with suppress(Exception):
        secrets.append(load_config().get("token"))
    for secret in filter(None, secrets):
        text = text.replace(secret, "[hidden]")
    return " ".join(_TOKEN_LIKE.sub("[hidden]", text).split())

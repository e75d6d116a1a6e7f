"""Choosing a QPU and connecting to it, which spends no quota."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from mkcs_core.errors import InputError
from mkcs_core.hardware.chips import chip_named
from mkcs_core.hardware.working_graph import WorkingGraph
from mkcs_core.sampling.qpu.errors import QpuError, clear_errors, quiet_log, without_secrets

# In place of a topology: whichever QPU Ocean's configuration selects.
ANY_TOPOLOGY = "any"

_CLOSING_SECONDS = 0.5
_OPTIONS = {
    # Ocean's cache can hold a working graph that the solver no longer has, and fails where it cannot write.
    "cache_home": "off",
    # After a TLS error, urllib3 would send a problem again that may have arrived.
    "http_retry_other": 0,
}


@contextmanager
def open_qpu(topology: str | None = None) -> Iterator[Any]:
    """The solver that Ocean's configuration selects, among those of `topology` if one is given."""
    with quiet_log():
        import dwave.system

        with clear_errors():
            device = dwave.system.DWaveSampler(**_OPTIONS)
        try:
            if topology and not _is_of(device, topology):
                first, device = device, _another(device, topology)
                _close(first)
            yield device
        finally:
            _close(device)


def solver_name(device: Any) -> str:
    return without_secrets(str(device.properties.get("chip_id", "QPU")))


def working_graph_of(device: Any, wanted: str | None = None) -> WorkingGraph:
    """Refuses a device that is not of the topology `wanted`."""
    if wanted and not _is_of(device, wanted):
        raise InputError(f"{_described(device)}, not a {chip_named(wanted).title} one.")
    topology = device.properties.get("topology", {})
    kind, shape = topology.get("type"), topology.get("shape") or [0]
    size = shape[0]
    usual = {"chimera": [size, size, 4], "pegasus": [size], "zephyr": [size, 4]}.get(kind)
    if not size or usual is None or list(shape) != usual[: len(shape)]:
        raise QpuError(f"The QPU's topology ({kind}, shape {shape}) is not one that MkCS knows.")
    return WorkingGraph(kind, size).with_only(device.nodelist, device.edgelist)


def _is_of(device: Any, topology: str) -> bool:
    return topology in (ANY_TOPOLOGY, device.properties.get("topology", {}).get("type"))


def _described(device: Any) -> str:
    return f"{solver_name(device)} is a {str(device.properties.get('topology', {}).get('type')).title()} QPU"


def _another(device: Any, topology: str) -> Any:
    """Narrows the configuration's choice of solvers, and never overrides it."""
    import dwave.system

    title = chip_named(topology).title
    if client := getattr(device, "client", None):
        features = {**client.config.solver, "topology__type__eq": topology}
        with clear_errors():
            if client.get_solvers(**features):
                return dwave.system.DWaveSampler(solver=features, **_OPTIONS)
    raise InputError(
        f"No {title} QPU is online and open to your account and Ocean configuration, so nothing was sent. "
        f"{_described(device)}."
    )


def _close(device: Any) -> None:
    """Ocean's `close` waits for every queued problem, however long that takes."""

    def close() -> None:
        with suppress(Exception):  # the reads are paid for, and worth more than a clean goodbye
            device.close()

    closing = threading.Thread(target=close, daemon=True)
    closing.start()
    closing.join(_CLOSING_SECONDS)

"""Asking D-Wave about jobs that were sent before. This needs no solver, and spends no quota."""

from typing import Any

import dimod

# Someone who has pressed Ctrl+C waits at most this long for each reply.
HURRY_SECONDS = 2.0


def region_of(device: Any) -> str | None:
    """None if the configuration names an endpoint instead."""
    return device.client.config.region if hasattr(device, "client") else None


def open_problems(device: Any, region: str | None, *, hurry: bool = False) -> Any:
    """Ocean's blocking interface, which unlike a future tells how a request ended.

    It has the account of `device`, or without one that of Ocean's configuration.
    """
    from dwave.cloud.api import Problems
    from dwave.cloud.config import load_config
    from dwave.cloud.config.models import RequestRetryConfig, validate_config_v1
    from dwave.cloud.regions import resolve_endpoints

    client = getattr(device, "client", None)
    config = client.config if client else validate_config_v1(load_config(cache_home="off"))
    if not config.token:
        raise ValueError("API token not defined")
    changes: dict[str, Any] = {}
    if hurry:
        changes |= {"request_timeout": HURRY_SECONDS, "request_retry": RequestRetryConfig(total=0)}
    if region and region != config.region:
        changes |= {"region": region, "endpoint": None, "leap_api_endpoint": None}
    return Problems.from_config(resolve_endpoints(config.model_copy(update=changes)))


def id_by_label(problems: Any, label: str) -> str | None:
    return next((found.id for found in problems.list_problems(label=label) if found.label == label), None)


def problem_with_answer(problems: Any, problem_id: str) -> dict[str, Any]:
    """Ocean's `get_problem` would refuse a raw answer, which has no `num_occurrences`."""
    problems.session.set_accept(media_type="application/vnd.dwave.sapi.problem+json", ask_version="3.0.0")
    return dict(problems.session.get(f"{problem_id}/").json())


def samples_in(problem: dict[str, Any]) -> dimod.SampleSet:
    from dwave.cloud.coders import decode_qp_numpy

    answer = decode_qp_numpy(problem)
    qubits = answer["active_variables"]
    return dimod.SampleSet.from_samples(
        (answer["solutions"][:, qubits], qubits.tolist()),
        dimod.SPIN,
        answer["energies"],
        num_occurrences=answer.get("num_occurrences"),
    )

"""The QPU path, on Ocean's mock. No test here builds a real DWaveSampler or opens a socket."""

import json
import logging
import pickle
import traceback

import dimod
import dwave.system
import pytest
import requests
from dwave.cloud import exceptions as cloud
from dwave.cloud.config import load_config
from dwave.cloud.config.models import load_config_v1
from dwave.samplers import SimulatedAnnealingSampler
from dwave.system.testing import MockDWaveSampler

from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.hardware.embedded import Placement
from mkcs_core.problem import Problem
from mkcs_core.sampling.export import samples_csv, samples_json
from mkcs_core.sampling.qpu.device import working_graph_of
from mkcs_core.sampling.qpu.errors import QpuError
from mkcs_core.sampling.sample import sample
from mkcs_core.sampling.samplers import Controls

TOKEN = "not.a.real.token"
PROBLEM = Problem("complete:4", 1)


class Mock(MockDWaveSampler):
    def __init__(self, failure=None, **options):
        annealer = {"substitute_sampler": SimulatedAnnealingSampler(), "substitute_kwargs": {"seed": 1}}
        super().__init__(parameter_warnings=False, **annealer, **options)
        self.failure, self.sent, self.closed = failure, [], False

    def sample(self, model, **options):
        self.sent.append((model, options))
        logging.getLogger("dwave.cloud.client").warning("token=%s", TOKEN)
        if self.failure:  # as on a real QPU, only when the answer is read
            return dimod.SampleSet.from_future(None, lambda _: raising(self.failure))
        return super().sample(model, **options)

    def close(self):
        self.closed = True


def raising(error):
    raise error


@pytest.fixture(autouse=True)
def connect(monkeypatch, tmp_path):
    """Sets what `DWaveSampler()` gives or raises, and a configuration file with a made-up token."""
    (tmp_path / "dwave.conf").write_text(f"[defaults]\ntoken = {TOKEN}\n")
    monkeypatch.setenv("DWAVE_CONFIG_FILE", str(tmp_path / "dwave.conf"))
    monkeypatch.delenv("DWAVE_API_TOKEN", raising=False)
    monkeypatch.delenv("DWAVE_PROFILE", raising=False)

    def use(outcome):
        make = lambda **_: raising(outcome) if isinstance(outcome, Exception) else outcome  # noqa: E731
        monkeypatch.setattr(dwave.system, "DWaveSampler", make)
        return outcome

    use(AssertionError("the test did not say what to connect to"))
    return use


@pytest.mark.parametrize("topology", ["chimera", "pegasus", "zephyr"])
def test_a_run_uses_the_chips_own_working_graph_and_ranges(connect, topology, caplog):
    whole = Mock(topology_type=topology)
    ranges = {"h_range": [-0.3, 0.3], "j_range": [-0.5, 0.5], "extended_j_range": [-0.5, 0.5]}
    dead = {"broken_nodes": whole.nodelist[::7], "broken_edges": whole.edgelist[::5]}
    device = connect(Mock(topology_type=topology, properties=ranges, **dead))
    run = sample(PROBLEM, "qpu", reads=30)

    ((model, options),) = device.sent
    assert working_graph_of(device).couplers.tolist() == list(map(list, device.edgelist))
    fill = max(max(map(abs, model.linear.values())) / 0.3, max(map(abs, model.quadratic.values())) / 0.5)
    assert 0.999 < fill <= 1
    assert (options["num_reads"], options["annealing_time"], options["auto_scale"]) == (30, 20, False)
    assert (run.reads, run.t_run_us, run.simulated, run.chip.solver) == (30, 20, False, "MockDWaveSampler")
    assert run.ground.p > 0.5 and device.closed
    assert TOKEN not in samples_json(run) + samples_csv(run) + str(pickle.dumps(run)) + caplog.text


def test_the_sum_of_the_couplers_on_a_qubit_stays_in_range(connect):
    device = connect(Mock(properties={"per_qubit_coupling_range": [-1.0, 1.0]}))
    sample(PROBLEM, "qpu", reads=1, controls=Controls(chain_strength=10))
    model = device.sent[0][0]
    assert 0.999 < max(abs(sum(model.adj[qubit].values())) for qubit in model.variables) <= 1


def test_nothing_is_sent_that_the_chip_would_refuse(connect):
    device = connect(Mock())
    with pytest.raises(InputError, match="is a Chimera QPU, not a Zephyr one"):
        sample(PROBLEM, "qpu", topology="zephyr", device=device)
    with pytest.raises(TooLargeError, match="Chimera C4"):
        sample(
            Problem("path:200", 1),
            "qpu",
        )
    assert not device.sent and device.closed


FAILURES = [
    (ValueError("API token not defined"), "No D-Wave API token"),
    (cloud.SolverAuthenticationError(f"bad token {TOKEN}"), "did not accept"),
    (requests.ConnectionError(f"X-Auth-Token: {TOKEN}"), "could not be reached"),
    (PermissionError(13, "Permission denied", "cache.db"), "a file on this computer: .*cache.db"),
    (cloud.RequestTimeout(), "could not be reached"),
    (cloud.SolverNotFoundError("none"), "No QPU"),
    (cloud.SolverFailureError(f"Quota exceeded\nfor {TOKEN}"), r"Quota exceeded for \[hidden\]$"),
    (RuntimeError("sent DEV-" + "0a" * 20), r"sent \[hidden\]$"),
]


@pytest.mark.parametrize("connecting", [True, False], ids=["connecting", "answering"])
@pytest.mark.parametrize(("failure", "message"), FAILURES)
def test_each_failure_gets_one_clear_line_without_the_token(connect, failure, message, connecting):
    connect(failure if connecting else Mock(failure))
    with pytest.raises(QpuError, match=message) as caught:
        sample(PROBLEM, "qpu", reads=1, embedding=Placement("chimera", "clique"))
    assert TOKEN not in "".join(traceback.format_exception(caught.value))


def test_the_command_line_reports_a_run_as_real_and_a_failure_in_one_line(connect, mkcs):
    connect(Mock())
    _, out, _ = mkcs("sample", "path:3", "--sampler", "qpu", "--reads", 5, "--json")
    assert json.loads(out)["simulated"] is False

    connect(ValueError("API token not defined"))
    status, out, err = mkcs("sample", "path:3", "--sampler", "qpu")
    assert (status, out, err.count("\n")) == (2, "", 1) and "dwave setup" in err


def test_a_series_that_fails_half_way_keeps_what_was_paid_for(connect, mkcs):
    class Exhaustible(Mock):
        def close(self):
            self.failure = cloud.SolverFailureError("Quota exceeded")

    connect(Exhaustible())
    status, out, err = mkcs(
        "sample", "path:2", "--sampler", "qpu", "--reads", 5, "--series", "forms", "--json"
    )
    assert (status, json.loads(out)["complete"], len(json.loads(out)["runs"])) == (0, False, 1)
    assert "Stopped after 1 of 2 runs" in err


def test_outside_the_mock_service_ocean_has_no_address_to_turn_to():
    config = load_config_v1(load_config())
    assert {config.endpoint, config.leap_api_endpoint, config.metadata_api_endpoint} == {"nowhere:/"}

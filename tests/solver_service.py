"""A stand-in for D-Wave's service on loopback, for Ocean's real client. It enforces the documented limits.

`environment` points every endpoint of the client at it. `forbid_other_hosts` makes sure of that.
"""

import base64
import json
import os
import sys
import threading
import time
import uuid
import zlib
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import dimod
import dwave.graphs
import numpy as np
from dwave.cloud.testing.mocks import qpu_problem_timing_data
from dwave.samplers import SimulatedAnnealingSampler
from dwave.system.coupling_groups import coupling_groups

TOKEN = "not.a.real.token"
LOOPBACK = "127.0.0.1"
_PARAMETERS = ("num_reads", "annealing_time", "auto_scale", "answer_mode")
_DIFFERENT_READS = 40

# For `sitecustomize.py`, so that a command or a server under test can reach nothing but loopback.
FORBID_OTHER_HOSTS = f"""
import sys

def forbid(event, args):
    host = args[0] if event == "socket.getaddrinfo" else None
    if event == "socket.connect" and isinstance(args[1], tuple):
        host = args[1][0]
    if host not in (None, "{LOOPBACK}", "localhost") and getattr(sys, "loopback_only", True):
        sys.other_hosts.append(host)
        raise RuntimeError(f"a test asked for the host {{host}}")

sys.other_hosts = []
sys.addaudithook(forbid)
"""


def forbid_other_hosts(monkeypatch):
    """For the length of one test, in this process. Gives the list of hosts that were refused."""
    if not hasattr(sys, "other_hosts"):
        sys.loopback_only = False
        exec(FORBID_OTHER_HOSTS, {})
    monkeypatch.setattr(sys, "loopback_only", True, raising=False)
    return sys.other_hosts


class Chip:
    def __init__(self, name, topology, shape, **properties):
        self.name, self.graph = name, getattr(dwave.graphs, f"{topology}_graph")(*shape)
        self.graph.remove_nodes_from(sorted(self.graph)[5::23])
        self.properties = {
            "category": "qpu",
            "chip_id": name,
            "topology": {"type": topology, "shape": shape},
            "num_qubits": max(self.graph) + 1,
            "qubits": sorted(self.graph),
            "couplers": sorted(map(sorted, self.graph.edges)),
            "supported_problem_types": ["ising", "qubo"],
            "parameters": dict.fromkeys(_PARAMETERS, ""),
            "j_range": [-1.0, 1.0],
            "extended_j_range": [-2.0, 1.0],
            "num_reads_range": [1, 10_000],
            "annealing_time_range": [0.5, 2000.0],
            "problem_run_duration_range": [0.0, 1e6],
            "problem_timing_data": qpu_problem_timing_data("advantage"),
            **properties,
        }

    @property
    def identity(self):
        return {"name": self.name, "version": {"graph_id": "0123456789"}}

    def decode(self, data):
        fields, weights = (np.frombuffer(base64.b64decode(data[part]), "<f8") for part in ("lin", "quad"))
        h = {q: bias for q, bias in zip(self.properties["qubits"], fields, strict=True) if not np.isnan(bias)}
        couplers = [(p, q) for p, q in self.properties["couplers"] if p in h and q in h]
        return dimod.BQM.from_ising(h, dict(zip(couplers, weights, strict=True)))

    def run_us(self, qubits, params):
        timing = self.properties["problem_timing_data"]
        readout = 10 ** np.interp(
            np.log10(qubits), *np.reshape(timing["readout_time_model_parameters"], (2, -1))
        )
        each = params["annealing_time"] + readout + timing["qpu_delay_time_per_sample"]
        once = timing["typical_programming_time"] + timing["default_programming_thermalization"]
        return once + params["num_reads"] * each

    def limited_values(self, model, params):
        """Each range among the properties, and the problem's values that must lie in it."""
        groups = coupling_groups(self.graph)
        return {
            "num_reads_range": [params["num_reads"]],
            "annealing_time_range": [params["annealing_time"]],
            "problem_run_duration_range": [self.run_us(len(model), params)],
            "h_range": list(model.linear.values()),
            "extended_j_range": list(model.quadratic.values()),
            "per_qubit_coupling_range": [sum(model.adj[q].values()) for q in model.variables],
            "per_group_coupling_range": [sum(model.quadratic.get(pair, 0) for pair in g) for g in groups],
        }

    def refusal(self, model, params):
        for name, values in self.limited_values(model, params).items():
            low, high = self.properties.get(name, (-np.inf, np.inf))
            if not all(low <= value <= high for value in values):
                return f"The problem exceeds {name}"
        return None


class Job:
    def __init__(self, chip, request, status):
        self.id, self.chip, self.status = str(uuid.uuid4()), chip, status
        self.params, self.label, self.model = (
            request["params"],
            request["label"],
            chip.decode(request["data"]),
        )
        self.error = chip.refusal(self.model, self.params)
        few = SimulatedAnnealingSampler().sample(
            self.model, num_reads=_DIFFERENT_READS, num_sweeps=50, seed=1
        )
        self.qubits = sorted(self.model.variables)
        bits = few.record.sample[:, [few.variables.index(q) for q in self.qubits]] > 0
        self.bits = bits[np.random.default_rng().integers(len(bits), size=self.params["num_reads"])]

    def describe(self, *, whole=False):
        status = "FAILED" if self.error else self.status
        described = {"id": self.id, "type": "ising", "solver": self.chip.identity, "label": self.label}
        described |= {"status": status, "submitted_on": "2026-01-01T00:00:00Z", "error_message": self.error}
        if whole and status == "COMPLETED":
            parts = {
                "active_variables": np.array(self.qubits, "<i4"),
                "energies": self.model.energies((2 * self.bits - 1, self.qubits)).astype("<f8"),
                "num_occurrences": np.ones(len(self.bits), "<i4"),
                "solutions": np.packbits(self.bits, axis=1),
            }
            answer = {name: base64.b64encode(part.tobytes()).decode() for name, part in parts.items()}
            timing = {"qpu_anneal_time_per_sample": self.params["annealing_time"]}
            size = self.chip.properties["num_qubits"]
            described["answer"] = answer | {"format": "qp", "num_variables": size, "timing": timing}
        return described


class SolverService(ThreadingHTTPServer):
    """`jobs` lists what was sent. `on_job[n]` is called with the nth job, before the client hears of it.

    While `down` lists a request's method, its connection is dropped with no reply.
    """

    def __init__(self, folder):
        super().__init__((LOOPBACK, 0), _Handler)
        self.chips = [
            Chip("Advantage_mock", "pegasus", [4], h_range=[-4, 4], per_qubit_coupling_range=[-18, 15]),
            Chip("Advantage2_mock", "zephyr", [2, 4], h_range=[-6, 6], per_group_coupling_range=[-13, 10]),
        ]
        self.jobs, self.down, self.strays, self.on_job = [], set(), [], defaultdict(lambda: lambda job: None)
        url = f"http://{LOOPBACK}:{self.server_port}"
        (folder / "dwave.conf").write_text("[defaults]\nhttp_retry_total = 0\n")
        self.environment = {
            "DWAVE_CONFIG_FILE": str(folder / "dwave.conf"),
            "DWAVE_API_ENDPOINT": f"{url}/sapi/",
            "DWAVE_METADATA_API_ENDPOINT": f"{url}/metadata/",
            "DWAVE_LEAP_API_ENDPOINT": f"{url}/leap/",
            "DWAVE_API_TOKEN": TOKEN,
            "DWAVE_CACHE_HOME": "off",
            "NO_PROXY": "*",
            "no_proxy": "*",
        }
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def use(self, monkeypatch):
        for name in [name for name in os.environ if name.startswith("DWAVE_")]:
            monkeypatch.delenv(name)
        for name, value in self.environment.items():
            monkeypatch.setenv(name, value)

    def hold(self, number):
        """Leave the nth job in the queue."""
        self.on_job[number] = lambda job: setattr(job, "status", "PENDING")

    def wait_for(self, condition, seconds=90):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, [job.describe() for job in self.jobs]
            time.sleep(0.02)

    def handle_error(self, request, client_address):
        if not isinstance(sys.exception(), ConnectionError):  # a client may leave in mid-poll
            super().handle_error(request, client_address)

    def reply(self, method, path, query, body):
        """The value to send as JSON, or None for 404."""
        match method, path:
            case "GET", ["sapi", "solvers", "remote", *name]:
                solvers = [
                    {"identity": chip.identity, "status": "ONLINE", "avg_load": 0.0}
                    | {"description": "", "properties": chip.properties}
                    for chip in self.chips
                    if name in ([], [chip.name])
                ]
                return next(iter(solvers), None) if name else solvers
            case "POST", ["sapi", "problems"]:
                return [self._accept(request) for request in body]
            case "GET", ["sapi", "problems"] if "label" in query:
                return [job.describe() for job in self.jobs if query["label"] in job.label]
            case "GET", ["sapi", "problems"]:
                time.sleep(0.05)
                return [job.describe() for job in self.jobs if job.id in query["id"]]
            case "GET", ["sapi", "problems", wanted]:
                return next((job.describe(whole=True) for job in self.jobs if job.id == wanted), None)
            case "DELETE", ["sapi", "problems"]:
                return [self._cancel(job) for job in self.jobs if job.id in body]
        self.strays.append((method, path))
        return None

    def _accept(self, request):
        (chip,) = [chip for chip in self.chips if chip.identity == request["solver"]]
        assert not request["params"]["auto_scale"]
        job = Job(chip, request, "COMPLETED")
        self.on_job[len(self.jobs) + 1](job)
        self.jobs.append(job)
        return job.describe() | {"status": "PENDING"}

    def _cancel(self, job):
        if job.status == "COMPLETED":
            return {"error_code": 409, "error_msg": "Problem has been finished."}
        job.status = "CANCELLED" if job.status == "PENDING" else job.status
        return job.describe()


class _Handler(BaseHTTPRequestHandler):
    def _serve(self):
        url, service = urlsplit(self.path), self.server
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        body = zlib.decompress(body) if self.headers.get("Content-Encoding") == "deflate" else body
        if self.command in service.down:
            return
        code, value = 401, {"error_code": 401, "error_msg": "Invalid token"}
        if self.headers.get("X-Auth-Token") == TOKEN:
            path = url.path.strip("/").split("/")
            code, value = (
                200,
                service.reply(self.command, path, dict(parse_qsl(url.query)), body and json.loads(body)),
            )
        if value is None:
            code, value = 404, {"error_code": 404, "error_msg": "Not found"}
        if self.command not in service.down:
            content = json.dumps(value).encode()
            self.send_response(code)
            self.send_header("Content-Type", self.headers["Accept"])
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

    do_GET = do_POST = do_DELETE = _serve

    def log_message(self, *_):
        pass

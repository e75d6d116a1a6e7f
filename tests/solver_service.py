"""A stand-in for D-Wave's service on loopback, for Ocean's real client. It enforces the documented limits.

Its replies follow D-Wave's "SAPI REST Interface" (docs/leap_sapi/sapi_rest.rst in dwave-ocean-sdk) and, for
regions and media types, the client's source. Its rules for schedules and initial states follow "QPU Solver
Parameters" (solver_parameters.rst and shared/anneal.rst there). Never fit a reply to what MkCS expects.

`environment` points every endpoint of the client at it. `forbid_other_hosts` makes sure of that.
"""

import base64
import json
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
_PARAMETERS += ("anneal_schedule", "initial_state", "reinitialize_state")
_DIFFERENT_READS = 40
_ENDED = ("COMPLETED", "FAILED", "CANCELLED")
_NO_PROBLEM = "Problem does not exist or apitoken does not have access"
_NO_SOLVER = "Solver does not exist or apitoken does not have access"
# The first part of the path of each region's endpoint.
REGIONS = {"na-west-1": "sapi", "eu-central-1": "sapi-eu"}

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
        self.status = "ONLINE"
        self.properties = {
            "category": "qpu",
            "chip_id": name,
            "topology": {"type": topology, "shape": shape},
            "num_qubits": max(self.graph) + 1,
            "supported_problem_types": ["ising", "qubo"],
            "parameters": dict.fromkeys(_PARAMETERS, ""),
            "j_range": [-1.0, 1.0],
            "extended_j_range": [-2.0, 1.0],
            "num_reads_range": [1, 10_000],
            "annealing_time_range": [0.5, 2000.0],
            "max_anneal_schedule_points": 12,
            "problem_run_duration_range": [0.0, 1e6],
            "problem_timing_data": qpu_problem_timing_data("advantage"),
            **properties,
        }
        self.lose(sorted(self.graph)[5::23])

    def lose(self, qubits=(), couplers=()):
        """A new working graph, under the same name."""
        self.graph.remove_nodes_from(qubits)
        self.graph.remove_edges_from(couplers)
        self.properties |= {"qubits": sorted(self.graph), "couplers": sorted(map(sorted, self.graph.edges))}
        self.identity = {"name": self.name, "version": {"graph_id": uuid.uuid4().hex[:10]}}

    def describe(self, wanted):
        """`wanted` is a filter such as "none,+identity"."""
        fields = {"identity": self.identity, "status": self.status, "avg_load": 0.0}
        fields |= {"description": "", "properties": self.properties}
        start, *changes = wanted.split(",")
        shown = dict.fromkeys(fields, start == "all") | {change[1:]: change[0] == "+" for change in changes}
        return {name: value for name, value in fields.items() if shown[name]}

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
        each = _anneal_us(params) + readout + timing["qpu_delay_time_per_sample"]
        once = timing["typical_programming_time"] + timing["default_programming_thermalization"]
        if "initial_state" in params:
            kind = "with" if params.get("reinitialize_state", True) else "without"
            each += timing[f"reverse_annealing_{kind}_reinit_delay_time_delta"]
            once += timing[f"reverse_annealing_{kind}_reinit_prog_time_delta"]
        return once + params["num_reads"] * each

    def limited_values(self, model, params):
        """Each range among the properties, and the problem's values that must lie in it."""
        groups = coupling_groups(self.graph) if "per_group_coupling_range" in self.properties else ()
        return {
            "num_reads_range": [params["num_reads"]],
            "annealing_time_range": [_anneal_us(params)],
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
        return next((f"Invalid {name}" for name, ok in self.anneal_rules(model, params) if not ok), None)

    def anneal_rules(self, model, params):
        """Each rule's name, and whether it is kept."""
        yield "annealing_time with a schedule", not {"annealing_time", "anneal_schedule"} <= params.keys()
        t, s = np.transpose(params.get("anneal_schedule") or [[0, 0], [_anneal_us(params), 1]])
        t, reverse = t.round(2), "initial_state" in params
        yield "ends of the schedule", (t[0], s[0], s[-1]) == (0, reverse, 1)
        yield "number of points", 2 <= len(t) <= self.properties["max_anneal_schedule_points"] + reverse
        yield "times", (np.diff(t) > 0).all()
        steepest = 1 / self.properties["annealing_time_range"][0]
        yield "slope", (abs(np.diff(s) / np.diff(t)).round(10) <= steepest).all()
        if reverse:
            state = params["initial_state"]
            yield "length of initial_state", len(state) == self.properties["num_qubits"]
            yield (
                "initial_state",
                all(state[q] in ((-1, 1) if q in model.variables else (3,)) for q in range(len(state))),
            )


def _anneal_us(params):
    return params["anneal_schedule"][-1][0] if "anneal_schedule" in params else params["annealing_time"]


class Job:
    """Until it is `registered`, no look-up finds it. Once it has `expired`, its answer is gone."""

    def __init__(self, chip, request, region):
        self.id, self.chip, self.solver, self.region = str(uuid.uuid4()), chip, chip.identity, region
        self.status, self.registered, self.expired = "COMPLETED", True, False
        self.params, self.label = request["params"], request.get("label")
        self.model = chip.decode(request["data"])
        self.error = chip.refusal(self.model, self.params)
        few = SimulatedAnnealingSampler().sample(
            self.model, num_reads=_DIFFERENT_READS, num_sweeps=50, seed=1
        )
        self.qubits = sorted(self.model.variables)
        bits = few.record.sample[:, [few.variables.index(q) for q in self.qubits]] > 0
        if not self.error and {s for _, s in self.params.get("anneal_schedule", ())} == {1}:
            bits = np.array([self.params["initial_state"]])[:, self.qubits] > 0  # no field moves them
        self.bits = bits[np.random.default_rng().integers(len(bits), size=self.params["num_reads"])]

    @property
    def state(self):
        return "FAILED" if self.error else self.status

    def describe(self, *, whole=False):
        described = {"id": self.id, "type": "ising", "solver": self.solver, "label": self.label}
        described |= {"status": self.state, "submitted_on": "2026-01-01T00:00:00.000000Z"}
        if self.state in _ENDED:
            described["solved_on"] = "2026-01-01T00:00:01.000000Z"
        if self.error:
            described["error_message"] = self.error
        if whole and self.state == "COMPLETED":
            described["answer"] = self._answer()
        return described

    def _answer(self):
        """Only a histogram counts its rows. The first qubit is a byte's highest bit, as Ocean reads it."""
        bits, parts = self.bits, {"active_variables": np.array(self.qubits, "<i4")}
        if self.params.get("answer_mode", "histogram") == "histogram":
            bits, counts = np.unique(bits, axis=0, return_counts=True)
            rising = np.argsort(self.model.energies((2 * bits - 1, self.qubits)))
            bits, parts["num_occurrences"] = bits[rising], counts[rising].astype("<i4")
        parts["energies"] = self.model.energies((2 * bits - 1, self.qubits)).astype("<f8")
        parts["solutions"] = np.packbits(bits, axis=1)
        timing = {
            "qpu_anneal_time_per_sample": _anneal_us(self.params),
            "qpu_access_time": self.chip.run_us(len(self.qubits), self.params),
        }
        answer = {name: base64.b64encode(part.tobytes()).decode() for name, part in parts.items()}
        return answer | {
            "format": "qp",
            "num_variables": self.chip.properties["num_qubits"],
            "timing": timing,
        }


def _error(code, message):
    return {"error_code": code, "error_msg": message}


class SolverService(ThreadingHTTPServer):
    """`jobs` lists what was sent. `on_job[n]` is called with the nth job, before the client hears of it.

    While `down` lists a request's method, its connection is dropped with no reply. With `quick`, a job that
    needs no queue has its answer in the reply to its submission.
    """

    def __init__(self, folder):
        super().__init__((LOOPBACK, 0), _Handler)
        self.chips = [
            Chip("Advantage_mock", "pegasus", [4], h_range=[-4, 4], per_qubit_coupling_range=[-18, 15]),
            Chip("Advantage2_mock", "zephyr", [2, 4], h_range=[-6, 6], per_group_coupling_range=[-13, 10]),
        ]
        self.jobs, self.down, self.strays, self.on_job = [], set(), [], defaultdict(lambda: lambda job: None)
        self.quick = False
        self.url = url = f"http://{LOOPBACK}:{self.server_port}"
        (folder / "dwave.conf").write_text("[defaults]\nhttp_retry_total = 0\n")
        self.environment = {
            "DWAVE_CONFIG_FILE": str(folder / "dwave.conf"),
            "DWAVE_API_ENDPOINT": f"{url}/sapi/",
            "DWAVE_METADATA_API_ENDPOINT": f"{url}/metadata/",
            "DWAVE_LEAP_API_ENDPOINT": f"{url}/leap/",
            "DWAVE_API_TOKEN": TOKEN,
            "DWAVE_CACHE_HOME": str(folder / "ocean-cache"),
            "NO_PROXY": "*",
            "no_proxy": "*",
        }
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def use(self, monkeypatch):
        for name, value in self.environment.items():
            monkeypatch.setenv(name, value)
        # Where Ocean turns if it cannot look a region up.
        monkeypatch.setattr("dwave.cloud.regions.DEFAULT_SOLVER_API_ENDPOINT", f"{self.url}/sapi/")
        monkeypatch.setattr("dwave.cloud.regions.DEFAULT_LEAP_API_ENDPOINT", f"{self.url}/leap/")

    @property
    def charged(self):
        """The reads that have run or are running."""
        return sum(job.params["num_reads"] for job in self.jobs if job.state in ("COMPLETED", "IN_PROGRESS"))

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
        """A media type and the value to send as JSON, or the code of an error and its JSON or text."""
        region, *path = path
        jobs = {job.id: job for job in reversed(self.jobs) if job.registered and job.region == region}
        if query.get("timeout", "1") not in map(str, range(1, 31)):
            return 400, _error(400, "Unsupported timeout")
        match method, path:
            case "GET", ["regions"]:
                regions = REGIONS.items()
                listed = [
                    {"code": code, "name": code, "endpoint": f"{self.url}/{at}/"} for code, at in regions
                ]
                return "metadata.regions+json; version=1.0.0", listed
            case "GET", ["solvers", "remote"]:
                solvers = [chip.describe(query.get("filter", "all")) for chip in self.chips]
                return "sapi.solver-definition-list+json; version=3.0.0", solvers
            case "GET", ["solvers", "remote", name]:
                if not (chip := next((chip for chip in self.chips if chip.name == name), None)):
                    return 404, _error(404, _NO_SOLVER)
                return "sapi.solver-definition+json; version=3.0.0", chip.describe(query.get("filter", "all"))
            case "GET", ["problems", wanted]:
                if wanted not in jobs or jobs[wanted].expired:
                    code = 410 if wanted in jobs else 404
                    return code, _error(code, _NO_PROBLEM)
                _block_for([jobs[wanted]])
                return "sapi.problem+json; version=3.0.0", jobs[wanted].describe(whole=True)
            case "GET", ["problems"] if "id" in query:
                if not jobs.keys() >= set(ids := query["id"].split(",")):
                    return 404, _NO_PROBLEM
                _block_for([jobs[each] for each in ids])
                listed = [jobs[each].describe() for each in ids]
            case "GET", ["problems"]:
                listed = [job.describe() for job in jobs.values() if query.get("label", "") in job.label]
            case "POST", ["problems"]:
                listed = [self._accept(request, region) for request in body]
            case "DELETE", ["problems"]:
                listed = [_cancel(jobs.get(each)) for each in body]
            case _:
                self.strays.append((method, path))
                return 404, "Not found"
        return "sapi.problems+json; version=3.0.0", listed

    def _accept(self, request, region):
        if not (chip := next((chip for chip in self.chips if chip.identity == request["solver"]), None)):
            return _error(400, _NO_SOLVER)
        assert not request["params"]["auto_scale"]
        job = Job(chip, request, region)
        job.error = job.error if chip.status == "ONLINE" else "Solver is offline"
        self.on_job[len(self.jobs) + 1](job)
        self.jobs.append(job)
        if self.quick:
            return job.describe(whole=True)
        queued = {name: value for name, value in job.describe().items() if name != "solved_on"}
        return queued | {"status": "PENDING"}


def _block_for(jobs):
    """The service waits a second or more for a job to end. A moment is enough here."""
    if not any(job.state in _ENDED for job in jobs):
        time.sleep(0.05)


def _cancel(job):
    if job is None:
        return _error(404, _NO_PROBLEM)
    if job.state in _ENDED:
        return _error(409, "Problem has been finished.")
    if job.state == "IN_PROGRESS":
        return _error(202, "Attempting to cancel problem in progress.")
    job.status = "CANCELLED"
    return job.describe()


class _Handler(BaseHTTPRequestHandler):
    def _serve(self):
        url, service = urlsplit(self.path), self.server
        path = url.path.strip("/").split("/")
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        body = zlib.decompress(body) if self.headers.get("Content-Encoding") == "deflate" else body
        if self.command in service.down:
            return
        kind, value = 401, "Invalid token or access denied"
        if self.headers.get("X-Auth-Token") == TOKEN or path[0] == "metadata":
            kind, value = service.reply(
                self.command, path, dict(parse_qsl(url.query)), body and json.loads(body)
            )
        if self.command in service.down:
            return
        content = (value if isinstance(value, str) else json.dumps(value)).encode()
        if isinstance(kind, int):
            self.send_response(kind)
            self.send_header("Content-Type", "text/plain" if isinstance(value, str) else "application/json")
        else:
            self.send_response(200)
            self.send_header("Content-Type", f"application/vnd.dwave.{kind}")
        if "solvers" in path:
            self.send_header("Cache-Control", "private, max-age=900")
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_POST = do_DELETE = _serve

    def log_message(self, *_):
        pass

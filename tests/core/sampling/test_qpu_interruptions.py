"""However an order, a series or a study is cut off and repeated, each read is paid for once and kept."""

import random
import shutil
from contextlib import nullcontext, suppress
from importlib import import_module
from itertools import count

import pytest

from mkcs_core import limits
from mkcs_core.hardware.embedded import Placement
from mkcs_core.problem import Problem
from mkcs_core.sampling.qpu import device, jobs, keeping, receipts
from mkcs_core.sampling.qpu.errors import QpuError
from mkcs_core.sampling.qpu.fetching import fetch, give_up, open_orders, unfetched
from mkcs_core.sampling.qpu.paid_files import READS, paid_files
from mkcs_core.sampling.sample import sample
from mkcs_core.sampling.sample_sets.reading import read_sample_set
from mkcs_core.sampling.series import SERIES, Plan, run_plans
from mkcs_core.studies import journal
from mkcs_core.studies.presets import study_grid
from mkcs_core.studies.run import run_study
from tests.solver_service import Chip

PLAN = Plan(Problem("path:2", 1), "qpu", 4, placement=Placement("any", "clique"))
# The two graphs of this grid are equal, and each must still have reads of its own.
GRID = {"sampler": "qpu", "topology": "pegasus", "form": "nonlinear", "k": 1, "n": 2, "p": 1, "c1": 2}
GRID |= {"graphs": 2, "reads": 2}
# What is asked for, and the reads that it should cost in jobs of two.
WORK = {
    "order": (lambda out: sample(PLAN.problem, "qpu", reads=6, embedding=PLAN.placement), 6),
    "series": (lambda out: list(run_plans(list(SERIES["forms"].plans(PLAN).values()))), 8),
    "study": (lambda out: run_study(study_grid("tts", **GRID), workers=2), 4),
    "saved study": (lambda out: run_study(study_grid("tts", **GRID), out=out), 4),
}


class Killed(BaseException):
    pass


class Saboteur:
    """Counts the points just before and after each lasting effect, and strikes at one of them."""

    def __init__(self, service):
        self.service = service
        self.arm(None, None)

    def arm(self, blow, at):
        self.blow, self.at, self.points, self.struck = blow, at, count(), False
        self.service.down.clear()

    def point(self):
        strikes = next(self.points) == self.at
        self.struck |= strikes
        if self.struck and self.blow == "kill":  # a dead process tidies nothing up
            raise Killed
        if strikes and self.blow == "ctrl-c":
            raise KeyboardInterrupt
        if strikes and self.blow == "outage":
            self.service.down.update(["GET", "POST", "DELETE"])

    def around(self, effect):
        def watched(*args, **kwargs):
            self.point()
            result = effect(*args, **kwargs)
            self.point()
            return result

        return watched


@pytest.fixture
def saboteur(solver_service, monkeypatch):
    service, saboteur = solver_service, Saboteur(solver_service)
    service.chips = [Chip("Advantage_mock", "pegasus", [2], h_range=[-4, 4], num_reads_range=[1, 2])]
    monkeypatch.setattr(limits, "QPU_RECONNECT_SECONDS", 0.0)
    monkeypatch.setattr(jobs, "_TICK_SECONDS", 0.001)
    for module, effect in ((receipts, "write_whole"), (keeping, "write_whole"), (journal, "append")):
        monkeypatch.setattr(module, effect, saboteur.around(getattr(module, effect)))
    with device.open_qpu() as qpu:  # one connection for all, which is far quicker

        def submit(*args, send=qpu.sample, **kwargs):
            samples = send(*args, **kwargs)
            samples.wait_id()
            return samples

        qpu.sample = saboteur.around(submit)
        for opener in (device, import_module(sample.__module__)):
            monkeypatch.setattr(opener, "open_qpu", lambda topology: nullcontext(qpu))
        yield saboteur


def attempt(saboteur, blow, at, work, *args):
    """Whether the blow fell."""
    saboteur.arm(blow, at)
    with suppress(Killed, KeyboardInterrupt, QpuError):
        work(*args)
    struck = saboteur.struck
    saboteur.arm(None, None)
    for receipt in unfetched():  # only the test can know that a job never arrived
        if receipt.label not in [job.label for job in saboteur.service.jobs]:
            give_up(receipt.path)
    return struck


@pytest.mark.parametrize("name", WORK)
def test_each_read_is_paid_for_once_wherever_the_work_is_cut_off(saboteur, data_folder, name):
    (work, reads), service, chance = WORK[name], saboteur.service, random.Random(name)
    out, blows = data_folder / "study", ["kill", "ctrl-c", "outage"]
    for at in count():
        service.jobs.clear()
        shutil.rmtree(data_folder, ignore_errors=True)
        service.quick = chance.random() < 0.5
        if not attempt(saboteur, blow := chance.choice(blows), at, work, out):
            break
        for receipt in unfetched() if chance.random() < 0.5 else ():
            attempt(saboteur, chance.choice(blows), chance.randrange(12), fetch, receipt.job_name)
        if open_orders() or service.charged < reads:  # an outage after the last answer stops nothing
            work(out)
        kept = [read_sample_set(path) for path in paid_files(READS)]
        ids = [each for samples in kept for each in samples.info["mkcs"]["chip"]["problem_ids"]]
        assert sorted(ids) == sorted(job.id for job in service.jobs), (blow, at)
        assert (service.charged, sum(map(len, kept)), open_orders()) == (reads, reads, []), (blow, at)
    assert at >= 4 * reads


def test_the_estimate_of_a_study_covers_the_quota_that_it_then_spends(
    solver_service, mkcs, mkcs_json, tmp_path
):
    grid = [word for name, value in GRID.items() for word in (f"{'-' * min(len(name), 2)}{name}", value)]
    command = ("study", "tts", *grid, "--reads", 4_000, "--out", tmp_path / "study")
    estimate = mkcs_json(*command, "--estimate")
    assert not solver_service.jobs and "s of the QPU's quota" in mkcs(*command, "--estimate")[1]
    assert "in this one process" in mkcs(*command, "--workers", 2)[2]
    assert estimate["qpu_reads"] == solver_service.charged == 8_000
    on_a_full_chip = sum(job.chip.run_us(5_600, job.params) for job in solver_service.jobs) / 1e6
    assert on_a_full_chip <= estimate["qpu_seconds"] < 1.05 * on_a_full_chip
    assert mkcs_json(*command, "--estimate")["qpu_seconds"] == 0

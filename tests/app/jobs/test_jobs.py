import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from mkcs_app.jobs.capacity import Capacity
from mkcs_app.jobs.disk_cache import DiskCache
from mkcs_app.jobs.job import Call, Job
from mkcs_app.jobs.pool import Pool
from mkcs_app.jobs.processes import own_bytes
from mkcs_app.jobs.worker import Worker
from mkcs_core import limits
from mkcs_core.errors import InputError
from tests.app.jobs import job_functions as work


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def finished(job):
    assert job.finished.wait(60)
    return job


@pytest.fixture
def absent():
    return set()


@pytest.fixture
def capacity():
    return Capacity(limits.MAX_WORKERS, limits.QUICK_JOBS, memory=2**40)


@pytest.fixture
def pool(absent, capacity, monkeypatch):
    # At the lowest priority these workers would starve beside the other tests.
    monkeypatch.setattr("mkcs_app.jobs.processes.lower_priority", lambda processes: None)
    monkeypatch.setattr(limits, "MAX_JOB_BYTES", 200 * 2**20)
    pool = Pool(is_present=lambda viewer: viewer not in absent, capacity=capacity, absence_seconds=0.1)
    yield pool
    pool.close()


on_a_small_machine = pytest.mark.parametrize("capacity", [Capacity(workers=2, quick_jobs=1, memory=2**40)])


def test_a_result_is_computed_in_another_process_and_shared(pool):
    first = finished(pool.submit(Call(work.square, (7,)), "ann"))
    assert first.value[0] == 49 and first.value[1] != psutil.Process().pid
    assert pool.join(Call(work.square, (7,)), "bob") is first
    assert pool.join(Call(work.square, (8,)), "bob") is None
    assert pool.join(Call(work.square, (7,), variant="again"), "bob") is None


def test_cancel_kills_a_worker_that_holds_the_lock_and_its_children(pool):
    job = pool.submit(Call(work.hold_the_interpreter_lock), "ann", long=True)
    pids = eventually(lambda: job.partial)
    assert job.message == "stuck"
    pool.leave(job, "ann", at_once=True)
    eventually(lambda: all(map(gone, pids)))
    assert finished(pool.submit(Call(work.square, (3,)), "ann")).value[0] == 9


def test_a_shared_job_outlives_one_viewers_cancel(pool, tmp_path):
    call = Call(work.wait_for_file, (tmp_path / "go",))
    job = pool.submit(call, "ann", long=True)
    assert pool.submit(call, "bob", long=True) is job
    pool.leave(job, "ann", at_once=True)
    (tmp_path / "go").touch()
    assert finished(job).value == "released"


def test_a_closed_tabs_job_stops(pool, absent, tmp_path):
    job = pool.submit(Call(work.wait_for_file, (tmp_path / "never",)), "ann", long=True)
    pid = eventually(lambda: job.partial)
    absent.add("ann")
    eventually(lambda: gone(pid))
    assert finished(job).value is None


def test_failures_give_a_message_and_the_next_job_works(pool):
    assert "stopped unexpectedly" in str(finished(pool.submit(Call(work.die), "ann")).error)
    assert pool.join(Call(work.die), "ann") is None
    refused = finished(pool.submit(Call(work.refuse), "ann")).error
    assert isinstance(refused, InputError) and str(refused) == "k is wrong."
    failed = str(finished(pool.submit(Call(work.fail), "ann")).error)
    assert "KeyError" in failed and "secret" not in failed
    assert finished(pool.submit(Call(work.square, (2,)), "ann")).value[0] == 4


def test_time_and_memory_are_capped(pool, tmp_path):
    slow = pool.submit(Call(work.wait_for_file, (tmp_path / "never",)), "ann", long=True, time_cap=0.2)
    large = pool.submit(Call(work.hoard, (300 * 2**20,)), "ann", long=True)
    assert "time limit" in str(finished(slow).error)
    assert "memory limit" in str(finished(large).error)


def test_long_jobs_queue_in_turn_and_quick_ones_pass_them(pool, tmp_path):
    def submit(viewer, name):
        return pool.submit(Call(work.wait_for_file, (tmp_path / name,)), viewer, long=True)

    running = [submit("ann", f"running-{number}") for number in range(limits.LONG_JOBS)]
    anns, bobs = submit("ann", "more"), submit("bob", "first")
    assert [pool.place(job) for job in (running[0], bobs, anns)] == [0, 1, 2]
    assert finished(pool.submit(Call(work.square, (5,)), "cat")).value[0] == 25
    (tmp_path / "running-0").touch()
    eventually(lambda: bobs.partial)
    assert pool.place(anns) == 1


@on_a_small_machine
def test_two_workers_keep_one_for_quick_jobs_and_the_other_ends_when_unused(pool, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SPARE_WORKER_SECONDS", 0.5)
    assert len(pool._workers) == 1
    first, second = (pool.submit(Call(work.wait_for_file, (tmp_path / n,)), n, long=True) for n in "ab")
    ahead = pool.submit(Call(work.square, (3,)), "ann", ahead=True)
    slowed = eventually(lambda: first.partial)
    quick = [pool.submit(Call(work.square, (number,)), "cat") for number in (4, 5)]
    (warm,) = {finished(job).value[1] for job in quick}
    assert [pool.place(second), pool.place(ahead), len(pool._workers)] == [1, 1, 2]
    for name in "ab":
        (tmp_path / name).touch()
    assert finished(ahead).value[1] == slowed
    eventually(lambda: gone(slowed))
    assert not gone(warm) and len(pool._workers) == 1


@on_a_small_machine
def test_with_two_workers_only_one_job_may_overrun(pool, monkeypatch):
    with monkeypatch.context() as impatient:
        impatient.setattr(limits, "QUICK_SECONDS", 0.05)
        first, second = (pool.submit(Call(work.spin, (name,)), name) for name in "ab")
        eventually(lambda: second.long)
    assert finished(pool.submit(Call(work.square, (6,)), "ann")).value[0] == 36
    assert not first.long and pool.place(second) == 1


@on_a_small_machine
def test_a_small_machine_keeps_no_worker_that_has_grown(pool, monkeypatch):
    monkeypatch.setattr(limits, "WORKER_BYTES", 1)
    pid = finished(pool.submit(Call(work.square, (2,)), "ann")).value[1]
    eventually(lambda: gone(pid))


def test_when_jobs_together_fill_the_memory_the_largest_is_stopped(pool, monkeypatch):
    large, small = (pool.submit(Call(work.hoard, (size * 2**20,)), "ann", long=True) for size in (130, 70))
    eventually(lambda: large.partial and small.partial)
    used = own_bytes([psutil.Process(), *(worker.process for worker in pool._workers)])
    monkeypatch.setattr(limits, "MAX_TOTAL_MEMORY_SHARE", (used - 20 * 2**20) / 2**40)
    assert "memory are full" in str(finished(large).error)
    assert not small.finished.wait(0.6)


def test_no_worker_outlives_a_killed_server():
    script = """
import time
from mkcs_app.jobs.job import Call
from mkcs_app.jobs.pool import Pool
from tests.app.jobs.job_functions import hold_the_interpreter_lock
job = Pool().submit(Call(hold_the_interpreter_lock), "ann")
while not job.partial:
    time.sleep(0.02)
print("busy", flush=True)
time.sleep(120)
"""
    root = Path(__file__).parents[3]
    script = f"import sys; sys.path.insert(0, {str(root)!r})" + script
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as server:
        assert server.stdout.readline().strip() == b"busy"
        descendants = psutil.Process(server.pid).children(recursive=True)
        server.kill()
    assert len(descendants) >= 3
    eventually(lambda: all(gone(process.pid) for process in descendants))


def test_quick_jobs_that_overrun_never_take_every_worker(pool, monkeypatch):
    allowed = limits.OVERRUN_JOBS
    with monkeypatch.context() as impatient:
        impatient.setattr(limits, "QUICK_SECONDS", 0.05)
        hogs = [pool.submit(Call(work.spin, (name,)), name) for name in "abcdefg"]
        eventually(lambda: sum(job.long for job in hogs) == len(hogs) - allowed)
    assert finished(pool.submit(Call(work.square, (6,)), "ann")).value[0] == 36
    assert not any(job.finished.is_set() for job in hogs)


def test_a_result_cut_short_is_kept_only_for_those_who_waited(pool):
    call = Call(work.run_out_of_time)
    job = finished(pool.submit(call, "ann"))
    assert pool.join(call, "ann") is job
    assert pool.join(call, "bob") is None


def test_jobs_ahead_share_one_slowed_worker_and_hold_up_no_viewer(pool, tmp_path):
    first, second, third = (
        pool.submit(Call(work.wait_for_file, (tmp_path / name,)), "ann", ahead=True) for name in "abc"
    )
    pid = eventually(lambda: first.partial)
    assert [pool.place(job) for job in (second, third)] == [1, 2]
    assert pool.join(third.call, "bob") is third  # now somebody looks at it
    assert eventually(lambda: third.partial) != pid
    (tmp_path / "a").touch()
    assert eventually(lambda: second.partial) == pid


def test_a_starved_job_ahead_starts_again_at_full_priority_once_it_is_looked_at(pool, tmp_path):
    job = pool.submit(Call(work.wait_for_file, (tmp_path / "go",)), "ann", ahead=True)  # takes no CPU time
    pid = eventually(lambda: job.partial)
    pool.join(job.call, "ann")
    eventually(lambda: job.partial != pid)
    (tmp_path / "go").touch()
    assert finished(job).value == "released"


@pytest.mark.skipif(sys.platform == "win32", reason="there every venv has a launcher of its own")
def test_a_worker_behind_a_launcher_is_charged_only_for_its_present_job(tmp_path, monkeypatch):
    launcher = tmp_path / "python"
    launcher.write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n')
    launcher.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(launcher))
    worker = Worker([], lambda worker, job, value, error: job.finished.set())
    try:
        busy = Job(Call(work.burn, (0.6,)), "ann", long=False, time_cap=60)
        idle = Job(Call(work.wait_for_file, (tmp_path / "never",)), "ann", long=False, time_cap=60)
        worker.start(busy)
        finished(busy)
        worker.start(idle)
        assert eventually(lambda: idle.partial) != worker.process.pid
        assert worker.usage()[1] < 0.3
    finally:
        worker.kill()


def test_a_new_pool_finds_finished_results_on_disk(tmp_path):
    kept, ordered = Call(work.square, (4,)), Call(work.square, (4,), variant="order 1")
    calls = [ordered, Call(work.run_out_of_time), Call(work.fail), kept]
    yesterday = Pool(disk=DiskCache(tmp_path, "1"))
    *_, value = (finished(yesterday.submit(call, "ann")).value for call in calls)
    eventually(lambda: DiskCache(tmp_path, "1").get(kept))
    yesterday.close()
    today = Pool(disk=DiskCache(tmp_path, "1"))
    found = [today.join(call, "ann") for call in calls]
    today.close()
    assert found[:3] == [None] * 3 and found[3].value == value

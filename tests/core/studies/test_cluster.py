"""A real Dask scheduler and two workers, all on loopback."""

import json
import socket
import subprocess
import sys
import time

import pytest

from mkcs_core.studies import cluster, journal
from tests.core.studies import loopback

STUDY = ("study", "embedding", "-n", "5,8", "-p", 0.5, "--topology", "chimera", "--graphs", 3, "--runs", 2)
ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture(autouse=True)
def confined(monkeypatch):
    loopback.confine(monkeypatch.setattr)


def wait_until(condition, log):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, log.read_text()
        time.sleep(0.05)


@pytest.fixture
def dask_cluster(tmp_path):
    """Gives the scheduler's address, its process and the workers' processes."""
    log, contact, processes = tmp_path / "dask.log", tmp_path / "scheduler.json", []

    def start(*words):
        with log.open("ab") as output:
            command = [sys.executable, loopback.__file__, *words, *ON_LOOPBACK, "--scheduler-file", contact]
            processes.append(subprocess.Popen(command, stdout=output, stderr=output, cwd=tmp_path))

    try:
        start("scheduler", "--port", "0")
        for _ in range(2):
            start("worker", "--no-nanny", "--nthreads", "1", "--local-directory", tmp_path)
        wait_until(lambda: log.read_text().count("Registered to:") == 2, log)
        yield json.loads(contact.read_text())["address"], processes[0], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert loopback.MARK not in log.read_text()


def kill_at_line(monkeypatch, process, number):
    """Kill the process as that line of a results file is written."""
    append = journal.append

    def append_and_kill(path, line):
        append(path, line)
        if len(path.read_text().splitlines()) == number:
            process.kill()

    monkeypatch.setattr(journal, "append", append_and_kill)


def test_a_cluster_that_loses_a_worker_gives_the_local_results(mkcs, dask_cluster, tmp_path, monkeypatch):
    address, scheduler, workers = dask_cluster
    local = json.loads(mkcs(*STUDY, "--workers", 1, "--json")[1])

    with monkeypatch.context() as patch:
        kill_at_line(patch, workers[0], 8)
        status, out, err = mkcs(*STUDY, "--scheduler", address, "--out", tmp_path / "a", "--json")
    assert status == 0, err
    assert loopback.MARK not in err
    assert workers[0].wait(10) != 0 and workers[1].poll() is None
    assert json.loads(out)["summary"] == local["summary"]
    assert len((tmp_path / "a/embedding.jsonl").read_text().splitlines()) == 1 + local["tasks"] == 25

    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 2)
    kill_at_line(monkeypatch, scheduler, 4)
    status, _, err = mkcs(*STUDY, "--scheduler", address, "--out", tmp_path / "b")
    assert (status, "went away" in err, "Traceback" in err) == (2, True, False), err
    assert json.loads(mkcs(*STUDY, "--out", tmp_path / "b", "--json")[1])["summary"] == local["summary"]


def test_no_scheduler_at_the_address(mkcs, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        status, _, err = mkcs(*STUDY, "--scheduler", f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    assert status == 2
    assert "No Dask scheduler answers" in err.splitlines()[-1]
    assert loopback.MARK not in err


@pytest.mark.parametrize("address", ["", "127.0.0.1", "tcp://127.0.0.1:99999"])
def test_an_incomplete_address_is_refused_before_dask_sees_it(mkcs, address):
    status, _, err = mkcs(*STUDY, "--scheduler", address)
    assert (status, len(err.splitlines())) == (2, 1)
    assert "tcp://HOST:8786" in err


def test_without_dask(mkcs, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = mkcs(*STUDY, "--scheduler", "tcp://127.0.0.1:1")
    assert status == 2
    assert "[cluster]" in err

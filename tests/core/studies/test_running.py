"""Recording, resuming and sharing out a study."""

import csv
import json
import multiprocessing
import re
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.studies import execution, journal
from mkcs_core.studies.experiments import cpu_limit
from mkcs_core.studies.journal import read_results, results_text
from mkcs_core.studies.plan import tasks_of
from mkcs_core.studies.presets import study_grid
from mkcs_core.studies.run import run_study

GRID = study_grid("embedding", n="5,8", p=0.5, topology="chimera", graphs=3, runs=2)

# Version 1 as it was first released. It must open for ever.
VERSION_1 = (
    '{"format":"mkcs-study","version":1,"study":"embedding","grid":{"k":[1],"form":["linear"],"n":[5],'
    '"p":[0.5],"graphs":1,"seed":0,"topology":["chimera"],"runs":3,"time_limit":1000.0},'
    '"started":"2026-12-20T00:00:00+00:00","versions":{"mkcs":"0.1.0"}}\n'
    '{"task":"gnp:5:0.5:0 linear k=1 topology=chimera run=0 time_limit=1000","outcome":"embedded",'
    '"variables":15,"qubits":20,"max_chain":2,"cpu_seconds":0.5}\n'
    '{"task":"gnp:5:0.5:0 linear k=1 topology=chimera run=1 time_limit=1000","outcome":"gave_up",'
    '"variables":15,"cpu_seconds":1.5}\n'
)
# The first lines of the time-to-solution study that was released, made by the first emulated annealer.
FIRST_EMULATOR = Path(__file__).with_name("tts-version-1.jsonl")


@pytest.fixture(scope="module")
def expected():
    return run_study(GRID, workers=1)


def task_keys(path):
    lines = path.read_text().splitlines()
    return [json.loads(line)["task"] for line in lines if line.startswith('{"task"') and line.endswith("}")]


def test_a_pool_that_loses_a_worker_gives_the_results_of_one_process(expected, tmp_path, monkeypatch):
    append, killed = journal.append, []

    def append_and_kill(path, line):
        append(path, line)
        if len(task_keys(path)) == 5:
            killed.append(multiprocessing.active_children()[0])
            killed[0].kill()

    monkeypatch.setattr(journal, "append", append_and_kill)
    results = run_study(GRID, workers=2, out=tmp_path)
    assert killed
    assert results.summary() == expected.summary()
    assert len(task_keys(tmp_path / "embedding.jsonl")) == 24
    assert not multiprocessing.active_children()


def test_a_study_ends_only_its_own_processes():
    bystander = multiprocessing.get_context("spawn").Process(target=time.sleep, args=(300,), daemon=True)
    try:
        run_study(GRID.changed({"n": 5}), workers=2, progress=lambda *_: bystander.pid or bystander.start())
        bystander.join(0.2)
        assert multiprocessing.active_children() == [bystander]
    finally:
        bystander.kill()
        bystander.join()


def test_a_second_run_cannot_write_the_same_folder(tmp_path, mkcs):
    small, refusals = GRID.changed({"n": 5}), []

    def try_another(*_):
        if not refusals:
            refusals.append(
                mkcs("study", "embedding", "-n", 5, "-p", 0.5, "--topology", "chimera", "--out", tmp_path)
            )

    run_study(small, out=tmp_path, workers=1, progress=try_another)
    ((status, _, message),) = refusals
    assert status == 2 and "Another run is writing" in message
    assert len(task_keys(tmp_path / "embedding.jsonl")) == run_study(small, out=tmp_path).tasks_done == 12


def test_a_killed_study_leaves_no_worker_and_resumes(tmp_path, mkcs_json):
    study = ["study", "embedding", "-n", "5", "-p", "0.5", "--topology", "chimera", "--runs", "25"]
    study += ["--out", str(tmp_path)]
    path = tmp_path / "embedding.jsonl"
    # It stalls after ten results, so that the kill comes midway however busy the machine is.
    script = (
        "import sys, time; from mkcs_app.cli.main import main; from mkcs_core.studies import journal\n"
        "append = journal.append\n"
        "def stall(path, line): append(path, line); time.sleep(300 * (path.read_text().count('\\n') > 10))\n"
        "journal.append = stall; main(sys.argv[1:])"
    )
    with subprocess.Popen([sys.executable, "-c", script, *study, "--workers", "2"]) as process:
        try:
            deadline = time.monotonic() + 120
            while not path.exists() or len(task_keys(path)) < 10:
                assert process.poll() is None and time.monotonic() < deadline
                time.sleep(0.05)
            children = psutil.Process(process.pid).children(recursive=True)
        finally:
            process.kill()
    while any(map(is_alive, children)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    before = path.read_text()

    assert mkcs_json(*study, "--workers", 1)["tasks_done"] == 150
    assert path.read_text().startswith(before)
    assert len(task_keys(path)) == len(set(task_keys(path))) == 150


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_only_a_torn_line_and_the_rest_are_run_again(expected, tmp_path, monkeypatch):
    lines = results_text(expected).splitlines(keepends=True)
    (tmp_path / "embedding.jsonl").write_text("".join(lines[:21]) + lines[21][:40])
    run_task, ran = execution.run_task, []
    monkeypatch.setattr(execution, "run_task", lambda task: ran.append(task) or run_task(task))
    results = run_study(GRID, out=tmp_path, workers=1)
    assert ran == list(tasks_of(GRID)[20:])
    assert read_results(tmp_path / "embedding.jsonl").summary() == results.summary() == expected.summary()


def test_the_tables_are_tidy_and_written_on_the_way(tmp_path):
    def table(name):
        return list(csv.DictReader((tmp_path / name).read_text().splitlines()))

    seen = []
    run_study(GRID, out=tmp_path, workers=1, progress=lambda *_: seen.append(len(table("embedding.csv"))))
    assert seen[0] == 1
    rows = [row for row in table("embedding.csv") if (row["form"], row["n"]) == ("linear", "8")]
    (cell,) = [row for row in table("embedding-summary.csv") if (row["form"], row["n"]) == ("linear", "8")]
    assert len({row["seed"] for row in rows}) == 6
    assert float(cell["mean"]) == pytest.approx(sum(int(row["qubits"]) for row in rows) / 6)


def test_a_grid_may_grow_but_not_drop_finished_work(tmp_path):
    run_study(GRID.changed({"n": 5}), out=tmp_path, workers=1)
    with pytest.raises(InputError, match="12 results that are not part of this grid"):
        run_study(GRID.changed({"n": 8}), out=tmp_path)
    run_study(GRID, out=tmp_path, workers=1)
    saved = read_results(tmp_path / "embedding.jsonl")
    assert (saved.grid, len(saved.starts), len(task_keys(tmp_path / "embedding.jsonl"))) == (GRID, 2, 24)


def test_the_budget_counts_earlier_starts(tmp_path):
    (tmp_path / "embedding.jsonl").write_text(VERSION_1)
    grid = read_results(VERSION_1.encode()).grid
    assert run_study(grid, out=tmp_path, budget_seconds=2).tasks_done == 2
    assert run_study(grid, out=tmp_path, budget_seconds=2.1).tasks_done == 3


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_version_1_opens(encoding):
    (row,) = read_results(VERSION_1.replace("\n", "\r\n").encode(encoding)).summary()
    assert [row[name] for name in ("planned", "done", "failed", "gave_up", "mean")] == [3, 2, 1, 1, 20]


def test_the_first_emulators_results_open_whole_but_are_never_added_to(tmp_path, mkcs, mkcs_json):
    path = tmp_path / "tts.jsonl"
    path.write_bytes(FIRST_EMULATOR.read_bytes())
    old = read_results(path)
    assert old.other_emulator and old.tasks_done == len(path.read_text().splitlines()) - 1 == 16
    assert [row["hits"] for row in old.rows()][:2] == [1000, 1000] and old.rows()[0]["authors_hits"] is None
    saved_again = read_results(results_text(old).encode())
    assert saved_again.other_emulator and saved_again.rows() == old.rows()
    assert "by another model" in mkcs("study", "tts", "--show", path)[1].splitlines()[0]

    status, _, message = mkcs("study", "tts", "--preset", "paper", "--out", tmp_path)
    assert status == 2 and "another model of the emulated annealer" in message
    assert path.read_bytes() == FIRST_EMULATOR.read_bytes()
    with pytest.raises(InputError, match="mixes two models"):
        read_results(path.read_bytes() + journal.header_line(journal.new_start(old.grid)).encode())


def test_a_classical_study_of_version_1_resumes(tmp_path):
    grid = study_grid("tts", sampler="sa", n=5, form="nonlinear", c1=1, graphs=1, reads=5)
    first = results_text(run_study(grid, workers=1)).replace('"version":2', '"version":1')
    (tmp_path / "tts.jsonl").write_text(re.sub(r'"authors_hits":\d+,', "", first))
    results = run_study(grid.changed({"graphs": 2}), out=tmp_path, workers=1)
    assert [row["authors_tts_us"] is None for row in results.rows()] == [True, False]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a results file"),
        ("k,form,n\n1,linear,5\n", "not a results file"),
        ("[" * 100_000, "not a results file"),
        (VERSION_1.replace('"version":1', '"version":3'), "format version 3"),
        (VERSION_1.replace('"qubits":20', '"qubits":"20"'), "Line 2"),
        (VERSION_1.replace('"qubits":20', '"qubits":NaN'), "Line 2"),
        (VERSION_1.replace('"gave_up"', '["gave_up"]'), "Line 3"),
        (VERSION_1.replace('"versions":{"mkcs":"0.1.0"}', '"versions":3'), "Line 1"),
        (VERSION_1.replace('"n":[5]', '"n":[{}]'), "n must be a whole number"),
        (VERSION_1.replace('"embedding"', '"other"'), "must be one of gap"),
    ],
    ids=range(10),
)
def test_bad_files(text, message):
    with pytest.raises(InputError, match=message):
        read_results(text.encode())


def test_a_file_cannot_ask_for_a_vast_grid():
    with pytest.raises(TooLargeError, match="trials"):
        read_results(VERSION_1.replace('"graphs":1', '"graphs":200000').encode())


@pytest.mark.parametrize(("needs", "outcome"), [(8, ("found", False)), (50, (None, True))])
@pytest.mark.parametrize("share", [1, 0.3, 0.01])
def test_a_busy_machine_does_not_change_what_the_time_limit_decides(monkeypatch, share, needs, outcome):
    class Clock:
        wall = 0.0
        monotonic = staticmethod(lambda: Clock.wall)
        process_time = staticmethod(lambda: Clock.wall * share)

    def search(seconds):
        Clock.wall += min(seconds, needs / share)
        return "found" if needs / share <= seconds else None

    monkeypatch.setattr(cpu_limit, "time", Clock)
    assert cpu_limit.within_cpu_limit(search, 10) == outcome

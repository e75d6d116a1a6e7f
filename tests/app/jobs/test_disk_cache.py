import os
import sqlite3
import subprocess
import sys
from dataclasses import replace

import pytest

import mkcs_core
from mkcs_app.jobs import disk_cache
from mkcs_app.jobs.disk_cache import DiskCache
from mkcs_app.jobs.job import Call
from mkcs_core import Problem, solve

PROBLEM = Problem("petersen", c1="2/3")
CALL = Call(solve, (PROBLEM,), (("time_limit", 3),))
LARGE = os.urandom(100_000)  # diskcache gives this a file of its own


def test_equal_calls_find_a_result_and_no_others_do(tmp_path):
    DiskCache(tmp_path, "1").put(CALL, "result")
    cache = DiskCache(tmp_path, "1")
    renamed = replace(PROBLEM.graph, name=None, title="Mine", positions=None)
    assert len(renamed.neighbors) == 10  # a cached property, which pickling would include
    assert cache.get(replace(CALL, args=(replace(PROBLEM, graph=renamed),))) == "result"
    relabelled = replace(PROBLEM.graph, labels=tuple("abcdefghij"))
    changes = [{"k": 3}, {"c1": "0.667"}, {"form": "linear"}, {"graph": relabelled}]
    others = [replace(CALL, args=(replace(PROBLEM, **change),)) for change in changes]
    others += [replace(CALL, kwargs=()), replace(CALL, function=mkcs_core.embed)]
    assert [cache.get(call) for call in others] == [None] * 6
    assert DiskCache(tmp_path, "2").get(CALL) is None


def test_another_process_finds_it(tmp_path):
    script = f"""
from pathlib import Path
from tests.app.jobs.test_disk_cache import CALL, DiskCache
DiskCache(Path({str(tmp_path)!r}), "1").put(CALL, "result")"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=mkcs_core.__path__[0] + "/..")
    assert DiskCache(tmp_path, "1").get(CALL) == "result"


def test_the_version_follows_the_code(tmp_path, monkeypatch):
    monkeypatch.setattr(mkcs_core, "__path__", [str(tmp_path)])
    versions = []
    for source in ("a = 1", "a = 2", "a = 1"):
        (tmp_path / "module.py").write_text(source)
        versions.append(disk_cache.code_version.__wrapped__())
    assert versions[0] == versions[2] != versions[1]


def test_the_folder_stays_within_its_size(tmp_path):
    cache = DiskCache(tmp_path, "1", size_bytes=2_000_000)
    for number in range(60):
        cache.put(Call(solve, (number,)), LARGE)
    assert sum(path.stat().st_size for path in tmp_path.rglob("*.val")) <= 2_000_000
    assert [cache.get(Call(solve, (number,))) for number in (0, 59)] == [None, LARGE]


@pytest.mark.parametrize("damaged", ["*.val", "cache.db"])
@pytest.mark.parametrize(
    "damage",
    [lambda data: data[:50], lambda data: b"x" * len(data), lambda data: data[:-9] + b"?" + data[-8:]],
)
def test_damage_never_gives_a_wrong_result_and_heals(tmp_path, damaged, damage):
    first = DiskCache(tmp_path, "1")
    first.put(CALL, LARGE)
    first._open().close()
    (path,) = tmp_path.rglob(damaged)
    path.write_bytes(damage(path.read_bytes()))
    cache = DiskCache(tmp_path, "1")
    assert cache.get(CALL) in (None, LARGE)
    cache.put(CALL, "again")
    assert cache.get(CALL) == "again"


def test_a_folder_that_cannot_be_written_is_logged_once(tmp_path, caplog):
    (tmp_path / "file").touch()  # permissions would not stop root
    cache = DiskCache(tmp_path / "file", "1")
    cache.put(CALL, "result")
    assert cache.get(CALL) is None
    assert len(caplog.records) == 1


def test_a_locked_index_is_passed_over_and_kept(tmp_path):
    DiskCache(tmp_path, "1").put(CALL, "result")
    other_program = sqlite3.connect(next(tmp_path.rglob("cache.db")), isolation_level=None)
    other_program.execute("BEGIN EXCLUSIVE")
    cache = DiskCache(tmp_path, "1")
    assert cache.get(CALL) is None
    other_program.close()
    assert cache.get(CALL) == "result"

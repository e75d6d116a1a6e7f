"""Containers' limits, written as the kernel's manual gives them, and users with no home folder."""

import os
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from mkcs_app.jobs.capacity import machine_capacity
from mkcs_app.pages.studies.live_runs import runs_folder
from mkcs_core import Problem, cores, embed
from mkcs_core.data_folder import cache_folder, data_folder
from mkcs_core.hardware import heuristic

GB = 2**30
VERSION_1 = "5:cpuset:/\n4:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc\n0::/\n"
NO_LIMIT_1 = 9223372036854771712

unix_only = pytest.mark.skipif(sys.platform == "win32", reason="a Windows user always has a profile")


@pytest.fixture
def contain(tmp_path, monkeypatch):
    """On a host with 16 cores and 64 GB."""
    monkeypatch.setattr(cores, "_SYSTEM_ROOT", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=64 * GB))

    def forget():
        cores.memory_bytes.cache_clear()
        cores._core_quota.cache_clear()

    def write(groups, files):
        files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
        for name, text in (files | ({"proc/self/cgroup": groups} if groups else {})).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
        forget()

    yield write
    forget()


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        (None, {}, (16, 64)),
        ("nonsense", {}, (16, 64)),
        ("0::/", {"memory.max": "max", "cpu.max": "max 100000"}, (16, 64)),
        ("0::/", {"memory.max": GB, "cpu.max": "150000 100000"}, (2, 1)),
        ("0::/", {"memory.max": 99 * GB, "cpu.max": "9900000 100000"}, (16, 64)),
        ("0::/", {"memory.max": 4 * GB, "memory.high": 3 * GB, "cpu.max": "10000 100000"}, (1, 3)),
        ("0::/a/b:c", {"a/memory.max": GB, "a/b:c/memory.max": 2 * GB, "a/b:c/cpu.max": "3000 1000"}, (3, 1)),
        ("0::/a", {"other/memory.max": GB, "a/child/cpu.max": "1000 1000"}, (16, 64)),
        (VERSION_1, {"memory/docker/abc/memory.limit_in_bytes": 2 * GB}, (16, 2)),
        (VERSION_1, {"memory/memory.limit_in_bytes": GB}, (16, 1)),
        (VERSION_1, {"memory/memory.limit_in_bytes": NO_LIMIT_1}, (16, 64)),
        (VERSION_1, {"cpu/cpu.cfs_quota_us": 400000, "cpu/cpu.cfs_period_us": 100000}, (4, 64)),
        (VERSION_1, {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, (16, 64)),
    ],
)
def test_the_tightest_limit_counts(contain, groups, files, expected):
    contain(groups and groups.strip(), files)
    assert (cores.core_count(), cores.memory_bytes() / GB) == expected


@pytest.mark.parametrize(
    ("gigabytes", "core_quota", "workers", "quick_jobs", "study_workers"),
    [(0.5, 16, 2, 1, 1), (1, 16, 2, 1, 1), (2, 16, 5, 2, 3), (8, 1, 4, 1, 1), (8, 2, 8, 2, 2)],
)
def test_the_pool_fits_its_container(contain, gigabytes, core_quota, workers, quick_jobs, study_workers):
    contain("0::/", {"memory.max": int(gigabytes * GB), "cpu.max": f"{core_quota}000 1000"})
    capacity = machine_capacity()
    assert (capacity.workers, capacity.quick_jobs) == (workers, quick_jobs)
    assert capacity.job_bytes == pytest.approx(0.6 * gigabytes * GB)
    assert cores.study_workers() == study_workers


@pytest.fixture
def homeless(tmp_path, monkeypatch):
    """No HOME, and no entry among the system's users. Gives the temporary folder that is to be used."""
    for name in ("HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME", "MKCS_CACHE_FOLDER", "MKCS_DATA_FOLDER"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pwd.getpwuid", {}.__getitem__)
    monkeypatch.setattr(
        os, "access", lambda path, mode: Path(path).is_relative_to(tmp_path) and path.exists()
    )
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path / f"mkcs-{os.getuid()}"


@unix_only
def test_with_no_home_caches_are_temporary_and_paid_reads_are_not(homeless, tmp_path):
    assert (cache_folder(), runs_folder()) == (homeless, homeless / "studies")
    assert homeless.stat().st_mode & 0o777 == 0o700
    assert data_folder().is_absolute() and not data_folder().is_relative_to(tmp_path)


@unix_only
@pytest.mark.parametrize("flaw", ["open", "link", "owner"])
def test_a_temporary_folder_that_others_could_fill_is_not_used(homeless, tmp_path, monkeypatch, flaw):
    if flaw == "open":
        homeless.mkdir()
        homeless.chmod(0o777)
    elif flaw == "link":
        homeless.symlink_to(tmp_path)
    else:
        monkeypatch.setattr(os, "getuid", lambda: 54321)
    assert not cache_folder().is_relative_to(tmp_path)


def test_studies_follow_the_cache_folder_unless_there_are_earlier_ones(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("MKCS_CACHE_FOLDER", str(tmp_path / "chosen"))
    assert runs_folder() == tmp_path / "chosen/studies"
    (tmp_path / "mkcs/studies").mkdir(parents=True)
    assert runs_folder() == tmp_path / "mkcs/studies"


def test_minorminer_finds_the_same_chains_with_no_room_for_a_temporary_file(tmp_path, monkeypatch):
    def chains():
        return embed(Problem("cycle:5"), "chimera", method="minorminer").chains

    expected = chains()
    monkeypatch.setattr(heuristic, "_QUICK_SIZE", 0)  # as for a large problem
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert chains() == expected

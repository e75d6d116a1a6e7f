"""A kernel gives the right answer whatever has become of its cache."""

import errno
import re
import runpy
from pathlib import Path

import pytest
from numba.core import caching

import mkcs_core

SOURCE = """
from mkcs_core.compiled import kernel

@kernel(nogil=True)
def shifted(number):
    return number + {shift}
"""
SHIFT = 0x1122334455


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Declares the kernel anew, as a new process would. Gives its answer for 1, and if that was cached."""
    monkeypatch.setenv("MKCS_CACHE_FOLDER", str(tmp_path / "cache"))
    monkeypatch.setattr(caching.config, "CACHE_DIR", "")
    source = tmp_path / "kernels.py"

    def run(shift=SHIFT, number=1):
        if not source.exists() or source.read_text() != SOURCE.format(shift=shift):
            source.write_text(SOURCE.format(shift=shift))
        shifted = runpy.run_path(str(source), run_name=__name__)["shifted"]
        return shifted(number), bool(shifted.stats.cache_hits)

    return run


def with_another_constant(code):
    old, new = (number.to_bytes(8, "little") for number in (SHIFT, SHIFT + 1))
    assert old in code or pytest.skip("this processor's code does not spell the constant out")
    return code.replace(old, new)


DAMAGE = [(suffix, lambda data: b"") for suffix in ("nbi", "nbc")]
DAMAGE += [(suffix, lambda data: data[: len(data) // 2]) for suffix in ("nbi", "nbc")]


@pytest.mark.parametrize(("suffix", "damage"), [*DAMAGE, ("nbc", with_another_constant)])
def test_a_damaged_file_is_passed_over_and_mended(start, tmp_path, suffix, damage):
    assert start() == (SHIFT + 1, False)
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert [start(), start()] == [(SHIFT + 1, False), (SHIFT + 1, True)]


def test_a_read_only_installation_uses_the_cache_folder(start, tmp_path):
    (tmp_path / "__pycache__").touch()  # permissions would not stop root
    assert [start(), start()] == [(SHIFT + 1, False), (SHIFT + 1, True)]
    assert list((tmp_path / "cache").rglob("*.nbc"))


def test_with_no_folder_at_all_each_process_compiles(start, tmp_path):
    for name in ("__pycache__", "cache"):
        (tmp_path / name).touch()
    assert start() == (SHIFT + 1, False)


def test_a_disk_that_fills_after_the_index_does_not_revive_older_code(start, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    assert start(shift=5) == (6, False)
    monkeypatch.setattr(caching.IndexDataCacheFile, "_save_data", full)
    assert [start(shift=700), start(shift=700)] == [(701, False)] * 2


def test_the_code_for_one_type_is_never_taken_for_another(start, tmp_path):
    assert [start(5, 1), start(5, 0.5)] == [(6, False), (5.5, False)]
    whole, real = sorted(tmp_path.rglob("*.nbc"))
    real.write_bytes(whole.read_bytes())
    assert start(5, 0.5) == (5.5, False)


def test_no_kernel_uses_numbas_own_cache():
    sources = Path(mkcs_core.__file__).parent.rglob("*.py")
    found = [path.name for path in sources if re.search(rb"cache=True|enable_caching", path.read_bytes())]
    assert found == ["compiled.py"]

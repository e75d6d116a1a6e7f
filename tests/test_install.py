"""./run in a copy of its few files, with stand-ins for Python that note what they are asked."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from scripts import install

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are shell scripts")

ROOT = Path(__file__).parents[1]
FILES = ("run", ".ci/environment.sh", "scripts/install.py", "requirements.txt", "pyproject.toml")
STAND_IN = """#!/bin/sh
case "$*" in
*install.py*) exec "{real}" -c "import runpy, sys; sys.executable = '$0'; del sys.argv[0]
runpy.run_path(sys.argv[0], run_name='__main__')" "$@" ;;
*print*) echo {version} ;;
--version) echo Python {dotted} ;;
"-m venv"*) mkdir -p "$4/bin" "$4/lib/python3/site-packages" && cp "$0" "$4/bin/python" ;;
{failing}) exit 1 ;;
*--editable*) echo "$*"; eval "project=\\${{$#}}"
    echo "$project" >"$project/.venv/lib/python3/site-packages/_editable_impl_mkcs.pth" ;;
"-m pip install"* | *mkcs_app*) echo "{version}: $*" ;;
esac
"""


@pytest.fixture
def run_with(tmp_path):
    project, tools = tmp_path / "Álvaro y José", tmp_path / "bin"
    for name in FILES:
        (project / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, project / name)
    tools.mkdir()
    for tool in ("dirname", "mkdir", "cp"):
        (tools / tool).symlink_to(shutil.which(tool))

    def run(pythons, failing="nothing"):
        for name, version in pythons.items():
            spaced = version.replace(".", " ")
            script = STAND_IN.format(real=sys.executable, version=spaced, dotted=version, failing=failing)
            (tools / name).write_text(script)
            (tools / name).chmod(0o755)
        command = [project / "run", "solve", "my graph"]
        return subprocess.run(command, env={"PATH": str(tools)}, capture_output=True, text=True)

    return run


def test_a_tested_python_is_preferred_and_so_are_wheels(run_with):
    first = run_with({"python3": "3.14", "python3.12": "3.12"})
    assert first.stdout == "3 12: -P -m mkcs_app solve my graph\n"
    assert "--prefer-binary" in first.stderr and "not tested" not in first.stderr
    again = run_with({})
    assert (again.stdout, again.stderr) == (first.stdout, "")


def test_a_newer_python_goes_on_with_a_note(run_with):
    result = run_with({"python3": "3.9", "python3.14": "3.14"})
    assert result.stdout.startswith("3 14:") and "not tested on Python 3.14" in result.stderr
    assert 'requires-python = ">=3.11"\n' in (ROOT / "pyproject.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize("pythons", [{}, {"python3": "3.9"}])
def test_without_a_python_that_will_do_it_says_so(run_with, pythons):
    result = run_with(pythons)
    assert result.returncode == 1 and result.stderr.startswith("MkCS needs Python 3.11 or later")


@pytest.mark.parametrize("encoding", ["cp1252", "cp932", "utf-8"])
def test_the_project_is_found_whatever_encoding_python_reads_its_path_in(run_with, tmp_path, encoding):
    assert run_with({"python3": "3.11"}).returncode == 0
    (path,) = tmp_path.rglob("*.pth")
    assert (path.parent / path.read_text(encoding=encoding).strip() / "run").is_file()


@pytest.mark.parametrize(
    ("failing", "said"),
    [
        (
            "*ortools* | *minorminer*",
            "Python 3.15 on this machine there are no wheels of OR-Tools or minorminer.",
        ),
        ("*minorminer*", "no wheels of minorminer. Install a 64-bit Python 3.13, delete "),
        ("*--dry-run*", "the messages above say why"),  # no network
        ("nothing", "the messages above say why"),
    ],
)
def test_a_failed_install_blames_missing_wheels_only_if_they_are_missing(run_with, failing, said):
    result = run_with({"python3": "3.15"}, f"*--editable* | {failing}")
    assert result.returncode == 1 and said in result.stderr.splitlines()[-1]


def test_a_read_only_folder_with_nothing_installed_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(install, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(install, "VENV_PYTHON", tmp_path / ".venv/bin/python")
    monkeypatch.setattr(os, "access", lambda *_: False)  # permissions would not stop root
    with pytest.raises(SystemExit, match=r"not installed for this user, and .* is read-only"):
        install.main()

"""./run in a copy of its few files, with stand-ins for Python that note what they are asked."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are shell scripts")

ROOT = Path(__file__).parents[1]
FILES = ("run", ".ci/environment.sh", "scripts/install.py", "requirements.txt", "pyproject.toml")
STAND_IN = """#!/bin/sh
case "$*" in
*install.py*) exec "{real}" -c "import runpy, sys; sys.executable = '$0'; del sys.argv[0]
runpy.run_path(sys.argv[0], run_name='__main__')" "$@" ;;
*print*) echo {version} ;;
"-m venv"*) mkdir -p "$4/bin" && cp "$0" "$4/bin/python" ;;
"-m pip install"* | *mkcs_app*) echo "{version}: $*" ;;
esac
"""


@pytest.fixture
def run_with(tmp_path):
    project, tools = tmp_path / "my project", tmp_path / "bin"
    for name in FILES:
        (project / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, project / name)
    tools.mkdir()
    for tool in ("dirname", "mkdir", "cp"):
        (tools / tool).symlink_to(shutil.which(tool))

    def run(pythons):
        for name, version in pythons.items():
            (tools / name).write_text(STAND_IN.format(real=sys.executable, version=version.replace(".", " ")))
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

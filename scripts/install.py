"""Makes .venv and keeps it in step with the project's dependencies, for ./run, run.cmd and ./check.

    python scripts/install.py [EXTRA]

While .venv is up to date this does nothing, and needs no network. An old Python can start it too.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
VENV_PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

TESTED = ((3, 13), (3, 12), (3, 11))
_NEWER = ((3, 14), (3, 15))


def main(extra: str = "") -> None:
    listed = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    wanted = hashlib.sha256(bytes(ROOT) + listed).hexdigest()
    stamp, plain_stamp = VENV / f"{extra or 'run'}.stamp", VENV / "run.stamp"
    if VENV_PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    pip = [str(VENV_PYTHON), "-m", "pip"]
    python = choose_python() if output_of([*pip, "--version"]) is None else None
    print("Installing MkCS into .venv; the first time takes a few minutes.", file=sys.stderr)
    if python:
        run([*python, "-m", "venv", "--clear", str(VENV)])
    # The newest Numba has no wheel for an Intel Mac, and building one needs LLVM.
    options = ["--prefer-binary", "--quiet", "--disable-pip-version-check"]
    run([*pip, "install", *options, "--editable", f"{ROOT}[{extra}]" if extra else str(ROOT)])
    for path in (stamp, plain_stamp):
        path.write_text(wanted)


def choose_python() -> list[str]:
    """The command of a tested Python if there is one, or else of a newer one."""
    newer = None
    for command in candidates():
        answer = output_of([*command, "-c", "import sys; print(*sys.version_info[:2])"])
        version = tuple(map(int, answer.split())) if answer else ()
        if version in TESTED:
            return command
        if version > max(TESTED) and newer is None:
            newer = command, version
    if newer is None:
        sys.exit("MkCS needs Python 3.11 or later. Install one, or name it in PYTHON.")
    command, version = newer
    print(f"Note: MkCS is not tested on Python {version[0]}.{version[1]}. Going on with it.", file=sys.stderr)
    return command


def candidates() -> list[list[str]]:
    if os.environ.get("PYTHON"):
        return [[os.environ["PYTHON"]]]
    numbers = [f"{major}.{minor}" for major, minor in (*TESTED, *_NEWER)]
    launcher = shutil.which("py")  # Windows has this, and no python3.12
    return [[sys.executable], *([launcher, f"-{n}"] if launcher else [f"python{n}"] for n in numbers)]


def output_of(command: list[str]) -> str | None:
    """None if the command is missing or fails."""
    try:
        return subprocess.check_output(
            command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL, text=True
        )
    except (OSError, subprocess.CalledProcessError):
        return None


def run(command: list[str]) -> None:
    """Standard input and output stay untouched, as they belong to the `mkcs` command that follows."""
    if subprocess.call(command, stdin=subprocess.DEVNULL, stdout=sys.stderr):
        sys.exit("MkCS could not be installed; the messages above say why.")


if __name__ == "__main__":
    main(*sys.argv[1:])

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
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
VENV_PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

TESTED = ((3, 13), (3, 12), (3, 11))
_NEWER = ((3, 14), (3, 15))
# Slow to get wheels for a new Python, and hard to build without one.
_COMPILED = {"ortools": "OR-Tools", "minorminer": "minorminer", "numba": "Numba"}
_FAILED = "MkCS could not be installed; the messages above say why."
_PIP = [str(VENV_PYTHON), "-m", "pip"]


def main(extra: str = "") -> None:
    listed = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    wanted = hashlib.sha256(bytes(ROOT) + listed).hexdigest()
    stamp, plain_stamp = VENV / f"{extra or 'run'}.stamp", VENV / "run.stamp"
    with suppress(OSError):
        if VENV_PYTHON.exists() and stamp.read_text() == wanted:
            return
    if not os.access(VENV if VENV.exists() else ROOT, os.W_OK):
        use_as_it_is()
        return
    python = choose_python() if output_of([*_PIP, "--version"]) is None else None
    print("Installing MkCS into .venv; the first time takes a few minutes.", file=sys.stderr)
    if python and not succeeds([*python, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(_FAILED)
    # The newest Numba has no wheel for an Intel Mac, and building one needs LLVM.
    options = ["--prefer-binary", "--quiet", "--disable-pip-version-check"]
    if not succeeds([*_PIP, "install", *options, "--editable", f"{ROOT}[{extra}]" if extra else str(ROOT)]):
        sys.exit(missing_wheels() or _FAILED)
    point_to_the_project()
    for path in (stamp, plain_stamp):
        path.write_text(wanted)


def use_as_it_is() -> None:
    """For a folder that we may not write to."""
    advice = f"{ROOT} is read-only. Start MkCS once as its owner, or from a copy of the folder."
    if output_of([str(VENV_PYTHON), "-P", "-c", "import mkcs_app.site"]) is None:
        sys.exit(f"MkCS is not installed for this user, and {advice}")
    print(f"Note: .venv may be out of date, but {advice}", file=sys.stderr)


def point_to_the_project() -> None:
    """Name the project in its .pth file by dots alone, which read the same in every encoding.

    The file is written as UTF-8, but on Windows Python 3.11 and early 3.12 read it as CP1252 or the like.
    """
    for pattern in ("Lib", "lib/python*"):
        for path in VENV.glob(f"{pattern}/site-packages/*mkcs.pth"):
            path.write_text(os.path.relpath(ROOT, path.parent) + "\n", encoding="ascii")


def missing_wheels() -> str | None:
    """What to say if the index answers, but has no wheels for this Python."""
    if not has_wheel("tqdm"):  # it has one for every Python
        return None
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").split()
    needed = {line.partition(">")[0]: line for line in lines}
    missing = [title for name, title in _COMPILED.items() if not has_wheel(needed[name])]
    if not missing:
        return None
    python = (output_of([str(VENV_PYTHON), "--version"]) or "this Python").strip()
    return (
        f"MkCS could not be installed: for {python} on this machine there are no wheels of "
        f"{' or '.join(missing)}. Install a 64-bit Python {'.'.join(map(str, max(TESTED)))}, "
        f"delete {VENV}, and start again."
    )


def has_wheel(requirement: str) -> bool:
    options = ["--dry-run", "--no-deps", "--ignore-installed", "--only-binary", ":all:", "--retries", "0"]
    return output_of([*_PIP, "install", *options, requirement]) is not None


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
            command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL, errors="replace"
        )
    except (OSError, subprocess.CalledProcessError):
        return None


def succeeds(command: list[str]) -> bool:
    """Standard input and output stay untouched, as they belong to the `mkcs` command that follows."""
    return subprocess.call(command, stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Where files are kept: those that cannot be computed again, and those that can."""

import os
import stat
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    """Unlike a cache, nothing clears it."""
    return Path(os.environ.get("MKCS_DATA_FOLDER") or user_data_path("mkcs", appauthor=False))


def cache_folder() -> Path:
    """For what can be computed again. A user with no home folder to write to gets a temporary one."""
    if chosen := os.environ.get("MKCS_CACHE_FOLDER"):
        return Path(chosen)
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    usual = Path(base or os.path.expanduser("~/.cache"), "mkcs")  # noqa: PTH111, as Path's raises without a home
    if not _can_write(usual):
        with suppress(OSError):
            return _temporary_folder()
    return usual if usual.is_absolute() else Path(os.devnull)  # never a folder named ~


def write_whole(path: Path, content: bytes) -> None:
    """A reader, or a power cut, finds the old file or the new one, and never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _can_write(folder: Path) -> bool:
    nearest = next(filter(os.path.exists, [folder, *folder.parents]), folder)
    return folder.is_absolute() and nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)


@cache
def _temporary_folder() -> Path:
    """The same for all of a user's processes, and closed to other users: caches hold code."""
    if not hasattr(os, "getuid"):  # on Windows each user has their own already
        return Path(tempfile.gettempdir(), "mkcs")
    folder = Path(tempfile.gettempdir(), f"mkcs-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.getuid() or status.st_mode & 0o077:
        raise PermissionError(f"{folder} is not ours alone")
    return folder

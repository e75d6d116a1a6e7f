"""Where files are kept: those that cannot be computed again, and those that can."""

import os
import stat
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

_NO_HOME = Path("/nonexistent")  # as Debian names it


def home_folder() -> Path:
    """It may not exist, or be closed to us. A user in a container may not even have a name for it."""
    try:
        return Path.home()
    except RuntimeError:
        return _NO_HOME


def data_folder() -> Path:
    """Unlike a cache, nothing clears it. So with no home folder it is never a temporary one."""
    if chosen := os.environ.get("MKCS_DATA_FOLDER"):
        return Path(chosen)
    with suppress(RuntimeError):
        if (usual := user_data_path("mkcs", appauthor=False)).is_absolute():
            return usual
    return _NO_HOME / "mkcs"


def usual_cache_folder() -> Path:
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or home_folder() / ".cache"
    return Path(base, "mkcs")


def cache_folder() -> Path:
    """For what can be computed again. A user with no home folder to write to gets a temporary one."""
    if chosen := os.environ.get("MKCS_CACHE_FOLDER"):
        return Path(chosen)
    if not can_write(usual_cache_folder()):
        with suppress(OSError):
            return _temporary_folder()
    return usual_cache_folder()


def can_write(folder: Path) -> bool:
    """Whether we may write to it, or make it."""
    nearest = next(filter(os.path.exists, [folder, *folder.parents]), folder)
    return nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)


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

"""Where files are kept that cannot be computed again. Unlike a cache, nothing clears it."""

import os
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    return Path(os.environ.get("MKCS_DATA_FOLDER") or user_data_path("mkcs", appauthor=False))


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

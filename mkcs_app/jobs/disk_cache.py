"""Finished results on disk, so that what was rehearsed yesterday is instant today.

Whatever goes wrong here costs only time: the result is computed again.
"""

import dataclasses
import hashlib
import io
import logging
import pickle
import shutil
import sqlite3
import sys
import threading
from collections.abc import Callable
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import diskcache

import mkcs_app
import mkcs_core
from mkcs_app.jobs.job import Call
from mkcs_core import limits

_FORMAT = "results-1"
_CHECKSUM_BYTES = hashlib.sha256().digest_size
# Another release of one of these may give another result.
_LIBRARIES = (
    *("numpy", "scipy", "networkx", "numba", "ortools"),
    *("dimod", "dwave-samplers", "dwave-system", "dwave-networkx", "minorminer"),
)


@cache
def code_version() -> str:
    """Changes with any file of our two packages, with Python and with the libraries that compute."""
    releases = [found.version for name in _LIBRARIES for found in metadata.distributions(name=name)]
    digest = hashlib.sha256(repr([sys.version, *releases]).encode())
    for package in (mkcs_core, mkcs_app):
        for path in sorted(Path(package.__path__[0]).rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.read_bytes())
    return digest.hexdigest()


class DiskCache:
    """The least recently used results go first, and so do those of other versions of the code."""

    def __init__(self, folder: Path, version: str, size_bytes: int = limits.DISK_CACHE_BYTES) -> None:
        self._folder, self._version, self._size_bytes = folder / _FORMAT, version, size_bytes
        self._store: diskcache.Cache | None = None
        self._lock = threading.Lock()
        self._complained = False

    def get(self, call: Call) -> Any:
        """The call's result, or None."""

        def read(store: diskcache.Cache) -> Any:
            record = store.get(self._key(call), b"")
            checksum, body = record[:_CHECKSUM_BYTES], record[_CHECKSUM_BYTES:]
            return pickle.loads(body) if hashlib.sha256(body).digest() == checksum else None

        return self._attempt(read)

    def put(self, call: Call, value: object) -> None:
        def write(store: diskcache.Cache) -> None:
            body = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
            if len(body) <= self._size_bytes // 8:  # or it would push out all the rest
                store.set(self._key(call), hashlib.sha256(body).digest() + body)

        self._attempt(write)

    def _key(self, call: Call) -> str:
        written = io.BytesIO()
        _KeyPickler(written).dump((self._version, call))
        return hashlib.sha256(written.getbuffer()).hexdigest()

    def _attempt(self, action: Callable[[diskcache.Cache], Any]) -> Any:
        try:
            return action(self._open())
        except Exception as error:
            if not self._complained:
                self._complained = True
                logging.getLogger(__name__).warning("The cache in %s failed: %r", self._folder, error)
            if type(error) is sqlite3.DatabaseError:  # a damaged index, as opposed to a locked or full one
                with self._lock:
                    self._store = None
                    shutil.rmtree(self._folder, ignore_errors=True)
            return None

    def _open(self) -> diskcache.Cache:
        with self._lock:
            if self._store is None:
                # For this user alone: reading a pickle can run code.
                self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                _check_index(self._folder / diskcache.core.DBNAME)
                self._store = diskcache.Cache(
                    str(self._folder),
                    timeout=0.2,
                    size_limit=self._size_bytes,
                    eviction_policy="least-recently-used",
                )
            return self._store


def _check_index(path: Path) -> None:
    """Raises at once if the index is locked or read-only. diskcache would keep trying for a minute."""
    connection = sqlite3.connect(path, timeout=0.2, isolation_level=None)
    try:
        connection.execute("BEGIN IMMEDIATE")
    finally:
        connection.close()


class _KeyPickler(pickle.Pickler):
    """Writes equal calls alike: without what equality ignores, and however their parts are shared."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self.fast = True

    def reducer_override(self, thing: Any) -> Any:
        if not dataclasses.is_dataclass(thing) or isinstance(thing, type):
            return NotImplemented
        compared = (field.name for field in dataclasses.fields(thing) if field.compare)
        return type(thing), tuple(getattr(thing, name) for name in compared)

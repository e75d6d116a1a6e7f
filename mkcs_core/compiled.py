"""Declares every Numba kernel, with a cache that can cost only time.

Numba's own `cache=True` raises where no folder can be written, the disk is full or a file is cut short, and
runs damaged machine code as it finds it. Mending that takes Numba's inner classes; only this module has them.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba import njit
from numba.core import caching

from mkcs_core.data_folder import cache_folder


def kernel(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """A decorator like `numba.njit(**options)`. Machine code is kept for later processes if it can be."""

    def declare(function: Callable[..., Any]) -> Any:
        dispatcher = njit(**options)(function)
        with suppress(Exception):  # with no folder to write to, each process compiles for itself
            dispatcher._cache = _KernelCache(function)
        return dispatcher

    return declare


_CHOSEN_FOLDER, _BESIDE_THE_SOURCE, *_ = caching.CacheImpl._locator_classes


class _InOurCacheFolder(_BESIDE_THE_SOURCE):  # type: ignore[misc, valid-type]
    def get_cache_path(self) -> str:
        return str(cache_folder() / "kernels" / self.get_suitable_cache_subpath(self._py_file))


class _KernelPlaces(caching.CompileResultCacheImpl):
    _locator_classes = [_CHOSEN_FOLDER, _BESIDE_THE_SOURCE, _InOurCacheFolder]  # noqa: RUF012


class _CheckedFiles(caching.IndexDataCacheFile):
    """The index is written first, so after a failed write it can point to another kernel's sound code."""

    def save(self, key: Any, data: Any) -> None:
        body = self._dump(data)
        super().save(key, (self._checksum(key, body), body))

    def load(self, key: Any) -> Any:
        checksum, body = super().load(key) or (b"", b"")
        return pickle.loads(body) if checksum == self._checksum(key, body) else None

    def _checksum(self, key: Any, body: bytes) -> bytes:
        return hashlib.sha256(repr([self._version, self._source_stamp, key]).encode() + body).digest()

    def _load_index(self) -> Any:
        try:
            return super()._load_index()
        except Exception:
            return {}  # and the next save mends it


class _KernelCache(caching.FunctionCache):
    _impl_class = _KernelPlaces

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self._cache_path, self._impl.filename_base, stamp)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):
            return super().load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)

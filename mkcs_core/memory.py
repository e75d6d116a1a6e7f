"""All that a process remembers, held to one budget in bytes.

A bound on the number of entries would not do: one graph takes a kilobyte, and another 30 MB.
"""

import math
import sys
import threading
from collections import Counter
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from functools import wraps
from itertools import islice
from types import ModuleType
from typing import Any, ParamSpec, TypeVar

import numpy as np
from cachetools import LRUCache

from mkcs_core import limits
from mkcs_core.graphs.nameless import nameless

P = ParamSpec("P")
T = TypeVar("T")

_ENTRY_OVERHEAD = 500
_LARGE_PART_BYTES = 50_000
_MEASURED_ITEMS = 64  # of a longer collection; the rest are taken to be like them
_ABSENT = object()


@dataclass(frozen=True)
class _Entry:
    """Many entries refer to one graph. So `large_parts` (id → bytes) are charged once for them all."""

    value: Any
    own_bytes: int
    large_parts: dict[int, int]


class Memory:
    """A thread-safe store that forgets the least recently used entries. Keys count as well as values."""

    def __init__(self, budget_bytes: int) -> None:
        self.budget_bytes = budget_bytes
        self._entries: LRUCache[Hashable, _Entry] = LRUCache(math.inf, lambda entry: entry.own_bytes)
        self._part_bytes: dict[int, int] = {}
        self._part_users: Counter[int] = Counter()
        self._lock = threading.RLock()

    @property
    def used_bytes(self) -> int:
        with self._lock:
            return int(self._entries.currsize) + sum(self._part_bytes.values())

    def get(self, key: Hashable, default: Any = None) -> Any:
        with self._lock:
            entry = self._entries.get(key)
            return default if entry is None else entry.value

    def put(self, key: Hashable, value: object) -> None:
        parts: dict[int, int] = {}
        seen: set[int] = set()
        own_bytes = _ENTRY_OVERHEAD + _measure(key, seen, parts) + _measure(value, seen, parts)
        if own_bytes + sum(parts.values()) > self.budget_bytes:
            return
        with self._lock:
            if key in self._entries:
                self._release(self._entries.pop(key))
            self._entries[key] = _Entry(value, own_bytes, parts)
            self._part_bytes.update(parts)
            self._part_users.update(parts.keys())
            while self._entries and self.used_bytes > self.budget_bytes:
                self._release(self._entries.popitem()[1])

    def _release(self, entry: _Entry) -> None:
        for part in entry.large_parts:
            self._part_users[part] -= 1
            if not self._part_users[part]:
                del self._part_users[part], self._part_bytes[part]


memory = Memory(limits.CACHE_BYTES)


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """Like `functools.cache`, but within the budget. For any function of what users bring."""

    @wraps(function)
    def recall(*args: P.args, **kwargs: P.kwargs) -> T:
        key = (function, args, tuple(kwargs.items()))
        value: T = memory.get(key, _ABSENT)
        if value is _ABSENT:
            _, shared_args, shared_kwargs = nameless(key)
            value = function(*shared_args, **dict(shared_kwargs))
            memory.put(key, value)
        return value

    return recall


def _measure(thing: object, seen: set[int], large_parts: dict[int, int] | None) -> int:
    """An estimate of the bytes that `thing` keeps alive, less those that it enters in `large_parts`."""
    if id(thing) in seen or callable(thing) or isinstance(thing, ModuleType):
        return 0
    seen.add(id(thing))
    size = sys.getsizeof(thing)
    for members in _members(thing):
        if len(members) <= _MEASURED_ITEMS:
            size += sum(_measure(member, seen, large_parts) for member in list(members))
        else:
            some = list(islice(members, 0, None, len(members) // _MEASURED_ITEMS))
            size += len(members) * sum(_measure(member, seen, None) for member in some) // len(some)
    if large_parts is None or size < _LARGE_PART_BYTES:
        return size
    large_parts[id(thing)] = size
    return 0


def _members(thing: object) -> list[Collection[object]]:
    if isinstance(thing, dict):
        return [thing.keys(), thing.values()]
    if isinstance(thing, tuple | list | set | frozenset):
        return [thing]
    if isinstance(thing, np.ndarray):
        return [[thing.base]]
    return [vars(thing).values()] if hasattr(thing, "__dict__") else []

import gc
import tracemalloc

import numpy as np
import pytest

from mkcs_core.graphs.families import gnp
from mkcs_core.memory import Memory, remembered


def test_the_least_recently_used_goes_first():
    memory = Memory(250_000)
    memory.put("a", bytes(100_000))
    memory.put("b", bytes(100_000))
    memory.get("a")
    memory.put("c", bytes(100_000))
    memory.put("too large", bytes(300_000))
    assert [memory.get(key) is not None for key in ("a", "b", "c", "too large")] == [True, False, True, False]
    assert 200_000 < memory.used_bytes <= 250_000


@pytest.mark.parametrize(
    "build",
    [
        lambda: gnp(600, 0.1, 1),
        lambda: {"rows": np.arange(1000, 90_000).tolist(), "text": "x" * 200_000},
        lambda: [np.ones(50_000)[:3] for _ in range(5)],
    ],
)
def test_the_estimate_is_near_what_was_allocated(build):
    build()
    memory = Memory(10**9)
    tracemalloc.start()
    memory.put("key", build())
    gc.collect()
    allocated = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert 0.6 * allocated < memory.used_bytes < 2 * allocated


def test_a_graph_in_many_keys_is_charged_once_and_until_the_last_is_gone():
    memory, graph = Memory(10**8), gnp(600, 0.1, 1)
    memory.put((graph, 0), None)
    once = memory.used_bytes
    for k in range(1, 10):
        memory.put((graph, k), None)
    assert 10**6 < once < memory.used_bytes < 1.3 * once
    memory.budget_bytes = 10_000
    memory.put("small", None)
    assert memory.used_bytes < 1_000


def test_a_remembered_function_runs_once_even_for_none():
    calls = []
    note = remembered(lambda *args, **kwargs: calls.append((args, kwargs)))
    for _ in range(2):
        note(1), note(1, k=2)
    assert len(calls) == 2

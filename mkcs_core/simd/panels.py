"""Panels: 16 vectors side by side, so that one bit flip fetches one cache line."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

# Sixteen single-precision numbers fill a cache line of 64 bytes, and an AVX-512 register.
PANEL_WIDTH = 16
_CACHE_LINE = 64

Panel = NDArray[np.floating[Any]]


def new_panel(rows: int, dtype: DTypeLike) -> Panel:
    """Zeros, aligned so that no row straddles two cache lines."""
    size = rows * PANEL_WIDTH * np.dtype(dtype).itemsize
    raw = np.zeros(size + _CACHE_LINE, dtype=np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE
    return raw[start : start + size].view(dtype).reshape(rows, PANEL_WIDTH)

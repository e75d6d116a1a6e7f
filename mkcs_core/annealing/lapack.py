"""The lowest eigenpairs of small symmetric matrices.

LAPACK's dsyevx finds a few of them three times as fast as NumPy finds all. SciPy's wrapper for it holds
the GIL, which would leave every other core idle, so it is called through SciPy's table for Cython.
"""

import ctypes
from collections.abc import Callable
from functools import cache
from pkgutil import resolve_name

import numpy as np

from mkcs_core.arrays import Floats

_ARGUMENTS = 20
_WORK_PER_ROW = 40


def lowest_eigenpairs(matrices: Floats, count: int) -> tuple[Floats, Floats]:
    """Values (stack, count) and vectors (stack, size, count) for a stack of matrices."""
    stack, size = matrices.shape[:2]
    if size > 4 * count and size > 32 and (dsyevx := _dsyevx()):
        copies = np.array(matrices, dtype=np.float64, order="C")
        values, vectors = np.empty((stack, size)), np.empty((stack, count, size))
        if all(_call(dsyevx, *arrays) for arrays in zip(copies, values, vectors, strict=True)):
            return values[:, :count], vectors.mT
    values, vectors = np.linalg.eigh(matrices)
    return values[:, :count], vectors[:, :, :count]


def _call(dsyevx: Callable[..., None], matrix: Floats, values: Floats, vectors: Floats) -> bool:
    count, size = vectors.shape
    n, first, last, work_size, found, status = map(ctypes.c_int, (size, 1, count, _WORK_PER_ROW * size, 0, 0))
    zero = ctypes.c_double(0)
    work = (ctypes.c_double * work_size.value)()
    integer_work, failures = (ctypes.c_int * (5 * size))(), (ctypes.c_int * size)()
    a, w, z = (array.ctypes.data for array in (matrix, values, vectors))
    ref = ctypes.byref
    problem = (b"V", b"I", b"L", ref(n), a, ref(n), ref(zero), ref(zero), ref(first), ref(last), ref(zero))
    dsyevx(*problem, ref(found), w, z, ref(n), work, ref(work_size), integer_work, failures, ref(status))
    return status.value == 0 and found.value == count


@cache
def _dsyevx() -> Callable[..., None] | None:
    """None if SciPy's private table has changed, or if its LAPACK takes other than C ints."""
    name_of = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", ctypes.pythonapi))
    address_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi)
    )
    try:
        capsule = resolve_name("scipy.linalg.cython_lapack:__pyx_capi__")["dsyevx"]
        signature = name_of(capsule)
    except (ImportError, AttributeError, LookupError, TypeError, ValueError):
        return None
    if not signature or signature.count(b", int *") != 10 or signature.count(b"*") != _ARGUMENTS:
        return None
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * _ARGUMENTS)(address_of(capsule, signature))

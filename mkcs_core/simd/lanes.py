"""A SIMD vector type for Numba: one cache line of floats, held in registers.

Numba's own vectoriser keeps a row's running sum in memory, which costs a store for every bit flip.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

from mkcs_core.simd.panels import PANEL_WIDTH

# Numba supplies an intrinsic's first argument itself, which its type hints do not say.
intrinsic: Any = extending.intrinsic


class Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, PANEL_WIDTH))


def _row_pointer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    panel, index = signature.args[:2]
    data = context.make_array(panel)(context, builder, values[0]).data
    row = context.cast(builder, values[1], index, types.intp)
    start = builder.gep(data, [builder.mul(row, cgutils.intp_t(PANEL_WIDTH))])
    return builder.bitcast(start, context.get_value_type(Lanes(panel.dtype)).as_pointer())


@intrinsic
def load(typing: Any, panel: Any, row: Any) -> Any:
    """One row of a C-contiguous panel."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature, values), align=4)

    return Lanes(panel.dtype)(panel, row), build


@intrinsic
def store(typing: Any, panel: Any, row: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _row_pointer(context, builder, signature, values), align=4)
        return context.get_dummy_value()

    return types.void(panel, row, lanes), build


@intrinsic
def prefetch(typing: Any, panel: Any, row: Any) -> Any:
    """Start bringing a row into the second-level cache."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = builder.bitcast(_row_pointer(context, builder, signature, values), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        function = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind)
        builder.call(function, [address, *map(cgutils.int32_t, (0, 2, 1))])  # to read, L2, data
        return context.get_dummy_value()

    return types.void(panel, row), build


@intrinsic
def spread(typing: Any, number: Any) -> Any:
    """The same float in every lane."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        empty = ir.Constant(context.get_value_type(signature.return_type), ir.Undefined)
        first = builder.insert_element(empty, values[0], cgutils.int32_t(0))
        zeros = ir.Constant(ir.VectorType(cgutils.int32_t, PANEL_WIDTH), None)
        return builder.shuffle_vector(first, empty, zeros)

    return Lanes(number)(number), build


def _define(function: Callable[..., Any], instruction: Callable[[Any, Any, Any], Any]) -> None:
    @intrinsic
    def lanewise(typing: Any, left: Any, right: Any) -> Any:
        return left(left, right), lambda context, builder, signature, values: instruction(builder, *values)

    @overload(function)
    def choose(left, right):  # type: ignore[no-untyped-def]  # Numba compares it with the lambda's
        if isinstance(left, Lanes) and left == right:
            return lambda left, right: lanewise(left, right)
        return None


_FUSED = ("contract",)
_define(operator.add, lambda builder, x, y: builder.fadd(x, y, flags=_FUSED))
_define(operator.sub, lambda builder, x, y: builder.fsub(x, y, flags=_FUSED))
_define(operator.mul, lambda builder, x, y: builder.fmul(x, y, flags=_FUSED))
_define(operator.truediv, lambda builder, x, y: builder.fdiv(x, y))
_define(max, lambda builder, x, y: builder.select(builder.fcmp_ordered(">", x, y), x, y))

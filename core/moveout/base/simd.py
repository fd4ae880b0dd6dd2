"""SIMD vectors: `VECTOR_WIDTH` float32 values that a compiled loop keeps in registers.

The compiler vectorises a plain loop only through memory; these let a sum stay in registers. They
are LLVM's portable vectors, take +, − and ×, and work only inside kernels. Nothing checks bounds.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

VECTOR_WIDTH = 32
_FLOATS, _INTEGERS = (
    ir.VectorType(ir.FloatType(), VECTOR_WIDTH),
    ir.VectorType(ir.IntType(32), VECTOR_WIDTH),
)


class _VectorType(types.Type):
    pass


_VECTOR = _VectorType("Vector")
register_model(_VectorType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _FLOATS))


def _address(context: Any, builder: Any, kind: Any, array: Any, at: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [at]), _FLOATS.as_pointer())


def _repeated(builder: Any, kind: Any, value: Any) -> Any:
    one = builder.insert_element(kind(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(one, one, _INTEGERS(None))


def _is_plain(array: Any) -> bool:
    return bool(array.dtype == types.float32 and array.layout == "C")


@intrinsic  # type: ignore[untyped-decorator]
def load_vector(_: Any, array: Any, at: Any) -> Any:
    """`array.flat[at : at + WIDTH]`."""

    def emit(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        return builder.load(_address(context, builder, array, *given), align=4)

    return (_VECTOR(array, types.intp), emit) if _is_plain(array) else None


@intrinsic  # type: ignore[untyped-decorator]
def store_vector(_: Any, array: Any, at: Any, vector: Any) -> Any:
    """`array.flat[at : at + WIDTH] = vector`."""

    def emit(context: Any, builder: Any, signature: Any, given: Any) -> None:
        builder.store(given[2], _address(context, builder, array, *given[:2]), align=4)

    return (types.void(array, types.intp, _VECTOR), emit) if _is_plain(array) else None


@intrinsic  # type: ignore[untyped-decorator]
def fill_vector(_: Any, value: Any) -> Any:
    """A vector with `value` in every place."""

    def emit(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        return _repeated(builder, _FLOATS, given[0])

    return _VECTOR(types.float32), emit


@intrinsic  # type: ignore[untyped-decorator]
def mask_vector(_: Any, vector: Any, start: Any, stop: Any) -> Any:
    """Zero outside `vector[start:stop]`. The ends may lie beyond the vector's."""

    def emit(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        lanes = _INTEGERS(list(range(VECTOR_WIDTH)))
        low, high = (_repeated(builder, _INTEGERS, end) for end in given[1:])
        inside = builder.icmp_signed(">=", lanes, low), builder.icmp_signed("<", lanes, high)
        return builder.select(builder.and_(*inside), given[0], _FLOATS(None))

    return _VECTOR(_VECTOR, types.int32, types.int32), emit


def _define(operation: Callable[..., Any], instruction: str) -> None:
    @intrinsic  # type: ignore[untyped-decorator]
    def apply(_: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, given: Any) -> Any:
            return getattr(builder, instruction)(*given, flags=["contract"])

        return _VECTOR(_VECTOR, _VECTOR), emit

    def choose(left, right):  # type: ignore[no-untyped-def]  # Numba compares the annotations too.
        return (lambda left, right: apply(left, right)) if left == right == _VECTOR else None

    overload(operation)(choose)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")

"""A number type for numba that holds one value for each of several skies.

Arithmetic on it becomes the processor's vector instructions, whatever their width. The loop
vectoriser would do the same only for short loops, with every intermediate value in memory.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 8
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)


class _LanesType(types.Type):
    pass


_LANES = _LanesType("Lanes")
register_model(_LanesType)(
    lambda manager, lanes_type: models.PrimitiveModel(manager, lanes_type, _VECTOR)
)


def _vectors(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """The arguments, with each plain number repeated in every lane."""
    found = []
    for value, kind in zip(values, signature.args, strict=True):
        if kind != _LANES:
            number = context.cast(builder, value, kind, types.float64)
            first = builder.insert_element(_VECTOR(ir.Undefined), number, ir.IntType(32)(0))
            value = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))
        found.append(value)
    return found


def _arithmetic(symbol: Callable[..., Any], instruction: str) -> None:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        left, right = _vectors(context, builder, signature, values)
        return getattr(builder, instruction)(left, right, flags=["contract"])

    type_callable(symbol)(lambda _: lambda a, b: _LANES if _LANES in (a, b) else None)
    for pair in (_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType):
        lower_builtin(symbol, *pair)(lower)


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _arithmetic(getattr(operator, _name), _instruction)
    _arithmetic(getattr(operator, f"i{_name}"), _instruction)


def _lanewise(emit: Callable[..., Any], *kinds: Any) -> tuple[Any, Callable[..., Any]]:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_vectors(context, builder, signature, values))

    return _LANES(*kinds), lower


def _call(name: str) -> Callable[..., Any]:
    def emit(builder: Any, value: Any) -> Any:
        kind, whole = ir.FunctionType(_VECTOR, [_VECTOR]), f"llvm.{name}.v{WIDTH}f64"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, whole), [value])

    return emit


def _select(builder: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), then, otherwise)


def _pointer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = signature.args[0]
    at = [context.cast(builder, values[n], signature.args[n], types.intp) for n in (1, 2)]
    array = context.make_array(kind)(context, builder, values[0])
    first = cgutils.get_item_pointer(context, builder, kind, array, [*at, at[0].type(0)])
    return builder.bitcast(first, _VECTOR.as_pointer())


_typed: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic
every = _typed(lambda _, number: _lanewise(lambda _, repeated: repeated, number))
root = _typed(lambda _, value: _lanewise(_call("sqrt"), value))
size = _typed(lambda _, value: _lanewise(_call("fabs"), value))
larger = _typed(lambda _, a, b: _lanewise(lambda build, x, y: _select(build, x, y, x, y), a, b))
if_above = _typed(lambda _, a, b, then, otherwise: _lanewise(_select, a, b, then, otherwise))


@_typed
def get(_: Any, array: Any, row: Any, column: Any) -> Any:
    """`array[row, column, :]`, whose last axis has `WIDTH` adjacent floats."""
    return _LANES(array, row, column), lambda *call: call[1].load(_pointer(*call), align=8)


@_typed
def put(_: Any, array: Any, row: Any, column: Any, value: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[3], _pointer(context, builder, signature, values), align=8)

    return types.void(array, row, column, _LANES), lower


@_typed
def lowest_bit(_: Any, bits: Any) -> Any:
    """Its place in a whole number that is not zero."""
    return bits(bits), lambda _, builder, __, values: builder.cttz(values[0], cgutils.true_bit)

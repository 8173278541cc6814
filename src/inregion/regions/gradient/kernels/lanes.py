"""A few neighbouring numbers of a row, held in the processor's vector registers.

Numba vectorises long loops by itself, but keeps no such values from one pass of a loop to the next.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model


class Lanes(types.Type):
    def __init__(self, real: Any, count: int) -> None:
        super().__init__(f"Lanes({real}, {count})")
        self.real, self.count = real, count


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, ir.VectorType(manager[lanes.real].get_value_type(), lanes.count))


@intrinsic(prefer_literal=True)
def zeros(typing: Any, matrix: Any, size: Any) -> Any:
    """As many numbers of the matrix's type as fit into `size` bytes, a constant."""
    lanes = Lanes(matrix.dtype, 8 * size.literal_value // matrix.dtype.bitwidth)
    return lanes(matrix, size), lambda context, *_: context.get_constant_null(lanes)


@intrinsic
def add_multiple(typing: Any, total: Any, factor: Any, matrix: Any, row: Any, column: Any) -> Any:
    """total + factor × matrix[row, column:]."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector, first = values[0].type, ir.Constant(ir.VectorType(ir.IntType(32), total.count), None)
        single = builder.insert_element(ir.Constant(vector, None), values[1], ir.IntType(32)(0))
        loaded = builder.load(_address(context, builder, matrix, vector, *values[2:]), align=1)
        product = builder.fmul(builder.shuffle_vector(single, single, first), loaded, flags=["contract"])
        return builder.fadd(values[0], product, flags=["contract"])

    return total(total, total.real, matrix, types.intp, types.intp), generate


@intrinsic
def store(typing: Any, lanes: Any, matrix: Any, row: Any, column: Any) -> Any:
    """matrix[row, column:] = lanes."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[0], _address(context, builder, matrix, values[0].type, *values[1:]), align=1)

    return types.void(lanes, matrix, types.intp, types.intp), generate


def _address(context: Any, builder: Any, matrix: Any, vector: Any, value: Any, *indices: Any) -> Any:
    if matrix.layout != "C":
        raise TypeError("the numbers of a row must be neighbours in memory")
    array = context.make_array(matrix)(context, builder, value)
    return builder.bitcast(
        cgutils.get_item_pointer(context, builder, matrix, array, indices), vector.as_pointer()
    )

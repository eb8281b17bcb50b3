"""One vector operation that LLVM does not find by itself on rows this short."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 8


def whole_vectors(length: int) -> int:
    return -(-length // LANES) * LANES


@intrinsic  # type: ignore[untyped-decorator]
def add_scaled_row(typing: Any, table: Any, row: Any, factor: Any, step: Any) -> Any:
    """`table[row] += factor * step`, for floats and a width that is a multiple of LANES."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        target, source = (
            context.make_array(signature.args[k])(context, builder, arguments[k]) for k in (0, 3)
        )
        vector, width = (
            ir.VectorType(ir.DoubleType(), LANES),
            builder.extract_value(target.shape, 1),
        )
        scale = ir.Constant(vector, ir.Undefined)
        for lane in range(LANES):
            scale = builder.insert_element(scale, arguments[2], ir.IntType(32)(lane))
        first = builder.gep(target.data, [builder.mul(arguments[1], width)])
        with cgutils.for_range(builder, builder.udiv(width, width.type(LANES))) as loop:
            cell, part = (
                builder.gep(builder.bitcast(data, vector.as_pointer()), [loop.index])
                for data in (first, source.data)
            )
            product = builder.fmul(scale, builder.load(part, align=8))
            builder.store(builder.fadd(builder.load(cell, align=8), product), cell, align=8)
        return context.get_dummy_value()

    return types.none(table, types.int64, types.float64, step), generate

"""The one vector instruction that the solver's inner loop needs and numba does not emit."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir  # type: ignore[import-untyped]
from numba import void
from numba.extending import intrinsic

from policy_tables.kernels import Floats

FOUR_FLOATS = ir.VectorType(ir.DoubleType(), 4)


def _add_to_row(_typing: Any, table: Any, row: Any, numbers: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        data = context.make_array(table)(context, builder, arguments[0]).data
        address = builder.gep(builder.bitcast(data, FOUR_FLOATS.as_pointer()), [arguments[1]])
        vector = ir.Constant(FOUR_FLOATS, None)
        for lane in range(4):
            number = builder.extract_value(arguments[2], lane)
            vector = builder.insert_element(vector, number, ir.IntType(32)(lane))
        builder.store(builder.fadd(builder.load(address, align=8), vector), address, align=8)

    return void(table, row, numbers), generate


# `table[row] += numbers` for a C-ordered table of four columns, with no bounds check. One store in
# place of four nearly halves the time of a convolution.
add_to_row = cast(Callable[[Floats, int, tuple[float, ...]], None], intrinsic(_add_to_row))

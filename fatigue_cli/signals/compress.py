"""Keeping the flagged values of an array, eight at a time where the processor has AVX-512.

numba's cache does not notice a change in this file: touch rainflow.py after one.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic, overload

from fatigue_cli.units import Bools, Floats

# `kept` needs this much room beyond what is kept.
LANES = 8


def keep(values: Floats, flags: Bools, kept: Floats, found: int) -> int:
    """Copy to `kept` from position `found` on, and return the new end. `kept` may overlap `values` from
    behind."""
    end = np.uint64(found)
    for i in range(len(values)):
        kept[end] = values[i]
        end += np.uint64(flags[i])
    return int(np.int64(end))


def _keep_by_vectors(values: Floats, flags: Bools, kept: Floats, found: int) -> int:
    whole = len(values) - len(values) % LANES
    for i in range(0, whole, LANES):
        found += _keep_lanes(values, flags, kept, i, found)
    for i in range(whole, len(values)):
        kept[found] = values[i]
        found += flags[i]
    return found


@overload(keep, strict=False)
def _choose(*_: Any) -> Any:
    features = cpu_target.target_context.codegen().magic_tuple()[2]
    return _keep_by_vectors if "+avx512f" in features.split(",") else keep


@intrinsic
def _keep_lanes(_: Any, values: Any, flags: Any, kept: Any, start: Any, found: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def lanes_at(position: int, index: Any) -> Any:
            data = context.make_array(signature.args[position])(context, builder, arguments[position]).data
            vector = ir.VectorType(context.get_data_type(signature.args[position].dtype), LANES)
            return builder.bitcast(builder.gep(data, [index]), vector.as_pointer())

        doubles = ir.VectorType(ir.DoubleType(), LANES)
        loaded, marks = (builder.load(lanes_at(position, arguments[3]), align=1) for position in (0, 1))
        loaded = loaded if values.dtype == types.float64 else builder.fpext(loaded, doubles)
        mask = builder.icmp_unsigned("!=", marks, ir.Constant(marks.type, None))
        kind = ir.FunctionType(doubles, [doubles, doubles, mask.type])
        compress = cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.avx512.mask.compress.v8f64")
        builder.store(builder.call(compress, [loaded, loaded, mask]), lanes_at(2, arguments[4]), align=1)
        return builder.ctpop(builder.zext(builder.bitcast(mask, ir.IntType(LANES)), ir.IntType(64)))

    return types.int64(values, flags, kept, types.int64, types.int64), generate

"""Miner's sum of counted ranges: `SnCurve.cycle_damage` summed in a kernel."""

from collections.abc import Sequence

import numpy as np

from fatigue_cli.fatigue.curves import SnCurve
from fatigue_cli.signals.jit import array, helper, kernel
from fatigue_cli.signals.rainflow import Cycles
from fatigue_cli.units import Floats, Ints

_LN2 = float(np.log(2))


def curve_rows(curves: Sequence[SnCurve]) -> Floats:
    """For `damage`: the upper and lower branch of each layer of each curve, as slope, 1/a and lowest
    range."""
    rows = np.zeros((len(curves), 2 * max(len(curve.layers) for curve in curves), 3))
    for row, curve in zip(rows, curves, strict=True):
        row[: 2 * len(curve.layers)] = [
            (b.m, 10.0**-b.log_a, b.low_mpa) for layer in curve.layers for b in (layer[0], layer[-1])
        ]
    return rows


def damage(cycles: Cycles, curves: Floats) -> Floats:
    """For each series. They take the rows of `curves` in turn."""
    return _damage(cycles.ranges, cycles.bounds, curves)


@helper
def _power(base: float, exponent: float) -> float:
    """To 1e-13, in operations that run on vectors, as the library's `pow` does not."""
    bits = np.float64(max(base, 1e-300)).view(np.int64)
    twos = (bits - 0x3FE6A09E667F3BCD) >> 52  # leaves a mantissa between √½ and √2
    mantissa = np.int64(bits - (twos << 52)).view(np.float64)
    z = (mantissa - 1) / (mantissa + 1)
    zz = z * z
    tail = 1 / 9 + zz * (1 / 11 + zz * (1 / 13 + zz * (1 / 15 + zz * (1 / 17))))
    atanh = z * (1 + zz * (1 / 3 + zz * (1 / 5 + zz * (1 / 7 + zz * tail))))
    log2 = min(max(exponent * (twos + atanh * (2 / _LN2)), -1022.0), 1024.0)
    whole = np.floor(log2 + 0.5)
    x = (log2 - whole) * _LN2
    tail = 1 / 720 + x * (
        1 / 5040 + x * (1 / 40320 + x * (1 / 362880 + x * (1 / 3628800 + x * (1 / 39916800))))
    )
    fraction = 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * tail)))))
    return float(fraction * np.int64((np.int64(whole) + 1023) << 52).view(np.float64))


@helper
def _low_power(base: float, exponent: int) -> float:
    square = base * base
    return (
        (base if exponent & 1 else 1.0)
        * (square if exponent & 2 else 1.0)
        * (square * square if exponent & 4 else 1.0)
    )


@helper
def _sum(ranges: Floats, curve: Floats) -> float:
    m1, per_a1, knee, m2, per_a2, cutoff = (
        curve[0, 0],
        curve[0, 1],
        curve[0, 2],
        curve[1, 0],
        curve[1, 1],
        curve[1, 2],
    )
    total, whole1, whole2 = 0.0, int(m1), int(m2)
    if m1 == whole1 and m2 == whole2 and max(m1, m2) < 8:
        for i in range(len(ranges)):
            size = ranges[i]
            low = per_a2 * _low_power(size, whole2) if size >= cutoff else 0.0
            total += per_a1 * _low_power(size, whole1) if size >= knee else low
    else:
        for i in range(len(ranges)):
            size = ranges[i]
            per_a = per_a1 if size >= knee else per_a2 if size >= cutoff else 0.0
            total += (per_a if size > 0 else 0.0) * _power(size, m1 if size >= knee else m2)
    return total


@kernel(array("float64"), array("int64"), array("float64", 3))
def _damage(ranges: Floats, bounds: Ints, curves: Floats) -> Floats:
    sums = np.zeros(len(bounds) // 2)
    for row in range(len(sums)):
        curve = curves[row % len(curves)]
        start, halves, end = bounds[2 * row], bounds[2 * row + 1], bounds[2 * row + 2]
        for upper in range(0, len(curve), 2):
            sums[row] += _sum(ranges[start:halves], curve[upper:]) + 0.5 * _sum(
                ranges[halves:end], curve[upper:]
            )
    return sums

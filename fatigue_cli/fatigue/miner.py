"""Miner's sum of counted ranges: the one path from cycles to damage."""

from collections.abc import Sequence

import numpy as np

from fatigue_cli.fatigue.curves import SnCurve
from fatigue_cli.signals.jit import array, helper, kernel
from fatigue_cli.signals.rainflow import Cycles
from fatigue_cli.units import Floats, Ints


def curve_rows(curves: Sequence[SnCurve]) -> Floats:
    """For `damage`: each curve's upper and lower branch as slope, 1/a and lowest range."""
    ends = [(curve.branches[0], curve.branches[-1]) for curve in curves]
    return np.array([[(b.m, 10.0**-b.log_a, b.low_mpa) for b in pair] for pair in ends])


def damage(cycles: Cycles, curves: Floats) -> Floats:
    """For each series, on its own row of `curves`, or all on the only one."""
    return _damage(cycles.ranges, cycles.bounds, curves)


@helper
def _sum(ranges: Floats, curve: Floats) -> float:
    (m1, per_a1, knee), (m2, per_a2, cutoff) = curve[0], curve[1]
    total = 0.0
    if m1 == int(m1) and m2 == int(m2) and max(m1, m2) < 8:
        for i in range(len(ranges)):
            size = ranges[i]
            m = int(m1) if size >= knee else int(m2)
            power = (size if m & 1 else 1.0) * (size**2 if m & 2 else 1.0) * (size**4 if m & 4 else 1.0)
            total += power * (per_a1 if size >= knee else per_a2 if size >= cutoff else 0.0)
    else:
        for size in ranges:
            if size >= cutoff:
                total += size**m1 * per_a1 if size >= knee else size**m2 * per_a2
    return total


@kernel(array("float64"), array("int64"), array("float64", 3))
def _damage(ranges: Floats, bounds: Ints, curves: Floats) -> Floats:
    sums = np.empty(len(bounds) // 2)
    for row in range(len(sums)):
        curve = curves[row if len(curves) > 1 else 0]
        start, halves, end = bounds[2 * row], bounds[2 * row + 1], bounds[2 * row + 2]
        sums[row] = _sum(ranges[start:halves], curve) + 0.5 * _sum(ranges[halves:end], curve)
    return sums

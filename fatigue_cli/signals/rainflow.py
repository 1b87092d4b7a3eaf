"""Rainflow counting by ASTM E1049: unbinned, end points kept, the residue as half cycles.

The four-point rule gives the standard's counts and lets cycles be closed in any order. So turning points
are found without branches in blocks that fit the cache, the innermost cycles are removed in passes that run
on vectors, and only what is left goes through a stack.
"""

from dataclasses import dataclass

import numpy as np

from fatigue_cli.signals.jit import array, helper, kernel
from fatigue_cli.units import Bools, Floats, Ints

_BLOCK = 4096
_FEWEST_FOR_A_PASS = 24


@dataclass(frozen=True, eq=False)
class Cycles:
    """Ranges of several series, one after another. Ranges of zero may be among them.

    Series i has whole cycles from `bounds[2 i]` and half cycles from `bounds[2 i + 1]` to `bounds[2 i + 2]`.
    """

    ranges: Floats
    bounds: Ints

    @classmethod
    def of_one(cls, whole: Floats, half: Floats) -> "Cycles":
        return cls(np.concatenate([whole, half]), np.array([0, len(whole), len(whole) + len(half)]))

    @property
    def counts(self) -> Floats:
        """1 or 0.5 for each range, and 0 for a range of zero."""
        each = np.tile([1, 0.5], len(self.bounds) // 2)
        return np.repeat(each, np.diff(self.bounds)) * (self.ranges > 0)


def count_rows(series: Floats) -> Cycles:
    """Each row on its own."""
    return Cycles(*_count_rows(np.ascontiguousarray(series, np.float64)))


def count_sums(weights: Floats, channels: Floats) -> Cycles:
    """Each row of `weights @ channels`, taken as samples of a smooth signal.

    A parabola through each turning point and its neighbours finds the peak that lies between samples.
    """
    return Cycles(*_count_sums(np.ascontiguousarray(weights, np.float32), channels))


class Counter:
    """Keeps its residue, so that a series fed in pieces counts as it does whole."""

    def __init__(self) -> None:
        self._stack = np.empty(0)
        self._depth = 0

    @property
    def residue(self) -> Floats:
        return self._stack[: self._depth]

    def feed(self, samples: Floats) -> Cycles:
        """The cycles that these samples close."""
        if self._depth + len(samples) > len(self._stack):
            self._stack = np.append(self.residue, np.empty(self._depth + len(samples)))
        ranges, self._depth = _feed(np.ascontiguousarray(samples, np.float64), self._stack, self._depth)
        return Cycles(ranges, np.array([0, len(ranges), len(ranges)]))

    def half_cycles(self) -> Cycles:
        return Cycles.of_one(np.empty(0), np.abs(np.diff(self.residue)))


@helper
def _turning_points(samples: Floats, points: Floats) -> int:
    """With both ends. A flat step counts as falling, which at worst adds a cycle of no range."""
    points[0] = samples[0]
    found = np.uint64(1)
    if len(samples) > 1:
        rose = samples[1] > samples[0]
        middle, after = samples[1:-1], samples[2:]
        for i in range(len(middle)):
            rises = after[i] > middle[i]
            points[found] = middle[i]
            found += np.uint64(rises != rose)
            rose = rises
        points[found] = samples[-1]
        found += np.uint64(1)
    return int(np.int64(found))


@helper
def _remove_innermost(
    points: Floats, left: int, closes: Bools, ranges: Floats, closed: int
) -> tuple[int, int]:
    """Close every cycle whose range is within both its neighbours', again while that pays."""
    while left >= _FEWEST_FOR_A_PASS:
        a, b, c, d = points[: left - 3], points[1:], points[2:], points[3:]
        starts = closes[1:]
        for i in range(len(a)):
            inner = abs(c[i] - b[i])
            # Strict on one side, so that two cycles never claim the same point.
            starts[i] = (inner <= abs(b[i] - a[i])) & (inner < abs(d[i] - c[i]))
        closes[0] = closes[left - 2] = False
        kept, out = np.uint64(1), np.uint64(closed)
        for i in range(left - 2):
            point = b[i]
            ranges[out] = abs(c[i] - point)
            out += np.uint64(starts[i])
            points[kept] = point
            kept += np.uint64(not (starts[i] | closes[i]))
        points[kept] = points[left - 1]
        before, left, closed = left, int(np.int64(kept)) + 1, int(np.int64(out))
        if 8 * left > 7 * before:
            break
    return left, closed


@helper
def _push(points: Floats, stack: Floats, depth: int, ranges: Floats, closed: int) -> tuple[int, int]:
    for point in points:
        if depth >= 1 and point == stack[depth - 1]:
            continue
        if depth >= 2 and (point > stack[depth - 1]) == (stack[depth - 1] > stack[depth - 2]):
            depth -= 1  # the end of the last block was no turning point
        while depth >= 3:
            inner = abs(stack[depth - 1] - stack[depth - 2])
            if inner > abs(stack[depth - 2] - stack[depth - 3]) or inner > abs(point - stack[depth - 1]):
                break
            ranges[closed] = inner
            closed += 1
            depth -= 2
        stack[depth] = point
        depth += 1
    return depth, closed


@helper
def _close(
    samples: Floats, points: Floats, closes: Bools, stack: Floats, depth: int, ranges: Floats, closed: int
) -> tuple[int, int]:
    for start in range(0, len(samples), _BLOCK):
        left = _turning_points(samples[start : start + _BLOCK], points)
        left, closed = _remove_innermost(points, left, closes, ranges, closed)
        depth, closed = _push(points[:left], stack, depth, ranges, closed)
    return depth, closed


@helper
def _end_series(stack: Floats, depth: int, ranges: Floats, closed: int, bounds: Ints, row: int) -> int:
    bounds[2 * row + 1] = closed
    for i in range(depth - 1):
        ranges[closed] = abs(stack[i + 1] - stack[i])
        closed += 1
    bounds[2 * row + 2] = closed
    return closed


@kernel(array("float64"), array("float64", written=True), "int64")
def _feed(samples: Floats, stack: Floats, depth: int) -> tuple[Floats, int]:
    ranges = np.empty((depth + len(samples)) // 2 + 1)
    points, closes = np.empty(_BLOCK), np.empty(_BLOCK, np.bool_)
    depth, closed = _close(samples, points, closes, stack, depth, ranges, np.int64(0))
    return ranges[:closed], depth


@kernel(array("float64", 2))
def _count_rows(series: Floats) -> tuple[Floats, Ints]:
    ranges, bounds = np.empty(series.size + 1), np.zeros(2 * len(series) + 1, np.int64)
    points, closes, stack = np.empty(_BLOCK), np.empty(_BLOCK, np.bool_), np.empty(series.shape[1])
    for row in range(len(series)):
        depth, closed = _close(series[row], points, closes, stack, np.int64(0), ranges, bounds[2 * row])
        _end_series(stack, depth, ranges, closed, bounds, row)
    return ranges[: bounds[-1]], bounds


@helper
def _weighted_sum(weights: Floats, channels: Floats, total: Floats) -> None:
    for i in range(len(total)):
        total[i] = 0
    for channel in range(len(weights)):
        weight, samples = weights[channel], channels[channel]
        if weight != 0:
            for i in range(len(total)):
                total[i] += weight * samples[i]


@helper
def _refined_turning_points(samples: Floats, peaks: Floats, turns: Bools, points: Floats) -> int:
    before, middle, after = samples[:-2], samples[1:-1], samples[2:]
    for i in range(len(middle)):
        rise, next_rise = middle[i] - before[i], after[i] - middle[i]
        turns[i] = (rise > 0) != (next_rise > 0)
        bend = rise - next_rise if turns[i] else np.float32(1)
        peaks[i] = middle[i] + np.float32(0.125) * (rise + next_rise) * ((rise + next_rise) / bend)
    points[0] = samples[0]
    found = np.uint64(1)
    for i in range(len(middle)):
        points[found] = peaks[i]
        found += np.uint64(turns[i])
    points[found] = samples[-1]
    return int(np.int64(found)) + 1


@kernel(array("float32", 2), array("float32", 2))
def _count_sums(weights: Floats, channels: Floats) -> tuple[Floats, Ints]:
    length = channels.shape[1]
    ranges, bounds = np.empty(len(weights) * length + 1), np.zeros(2 * len(weights) + 1, np.int64)
    samples, peaks = np.empty(length, np.float32), np.empty(length, np.float32)
    points, flags, stack = np.empty(length), np.empty(length, np.bool_), np.empty(length)
    for row in range(len(weights)):
        _weighted_sum(weights[row], channels, samples)
        left = _refined_turning_points(samples, peaks, flags, points)
        left, closed = _remove_innermost(points, left, flags, ranges, bounds[2 * row])
        depth, closed = _push(points[:left], stack, np.int64(0), ranges, closed)
        _end_series(stack, depth, ranges, closed, bounds, row)
    return ranges[: bounds[-1]], bounds

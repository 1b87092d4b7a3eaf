"""Rainflow counting by ASTM E1049: unbinned, end points kept, the residue as half cycles.

The four-point rule gives the standard's counts and lets cycles be closed in any order. So turning points
are found without branches in blocks that fit the cache, the innermost cycles are removed in passes that run
on vectors, and only what is left goes through a stack.
"""

from dataclasses import dataclass

import numpy as np

from fatigue_cli.signals.compress import LANES, keep
from fatigue_cli.signals.jit import array, helper, kernel
from fatigue_cli.units import Bools, Floats, Ints

_BLOCK = 2048
_FEWEST_FOR_A_PASS = 24

# Scratch arrays: ranges, and two of flags.
Work = tuple[Floats, Bools, Bools]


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

    def totals(self) -> Floats:
        """The number of cycles and the largest range, by [series, either]."""
        return _totals(self.ranges.view(np.int64), self.bounds)


@dataclass(frozen=True, eq=False)
class CyclesWithEnds(Cycles):
    # The first two points of each series' residue.
    starts: Floats

    def residues(self) -> tuple[Floats, Ints]:
        """Each series' residue, one after another, and their lengths: its half cycles go up and down in
        turn."""
        lengths = np.diff(self.bounds)[1::2] + 1
        firsts, row = lengths.cumsum() - lengths, np.repeat(np.arange(len(lengths)), lengths)
        step = np.arange(len(row)) - firsts[row]
        sizes = np.append(self.ranges, 0)[self.bounds[1::2][row] + step - 1] * (step > 0)
        moved = np.cumsum(sizes * np.sign(np.diff(self.starts)[row, 0]) * (2 * (step % 2) - 1))
        return self.starts[row, 0] + moved - moved[firsts][row], lengths


def count_rows(series: Floats) -> Cycles:
    """Each row on its own."""
    return Cycles(*_count_rows(np.ascontiguousarray(series, np.float64)))


def count_sums(weights: Floats, channels: Floats) -> CyclesWithEnds:
    """Each row of `weights @ channels`, for one such pair or a stack of them, taken as samples of a smooth
    signal that repeats.

    A parabola finds where each peak lies between the samples, and a quartic through five of them its height.
    """
    stacked = (
        np.ascontiguousarray(each, np.float32).reshape(-1, *each.shape[-2:]) for each in (weights, channels)
    )
    return CyclesWithEnds(*_count_sums(*stacked))


class Counter:
    """Keeps its residue, so that a series fed in pieces counts as it does whole."""

    def __init__(self) -> None:
        self._stack = np.empty(0)
        self._depth = 0

    @property
    def residue(self) -> Floats:
        return self._stack[: self._depth]

    def _make_room(self, samples: int) -> None:
        if self._depth + samples > len(self._stack):
            self._stack = np.append(self.residue, np.empty(self._depth + samples))

    def feed(self, samples: Floats) -> Cycles:
        """The cycles that these samples close."""
        self._make_room(len(samples))
        ranges, self._depth = _feed(np.ascontiguousarray(samples, np.float64), self._stack, self._depth)
        return Cycles(ranges, np.array([0, len(ranges), len(ranges)]))

    def half_cycles(self) -> Cycles:
        return Cycles.of_one(np.empty(0), np.abs(np.diff(self.residue)))


@helper
def _turning_points(samples: Floats, turns: Bools, points: Floats) -> int:
    """With both ends. A flat step counts as falling, which at worst adds a cycle of no range."""
    before, middle, after = samples, samples[1:-1], samples[2:]
    for i in range(len(middle)):
        turns[i] = (middle[i] > before[i]) != (after[i] > middle[i])
    points[0] = samples[0]
    found = keep(middle, turns, points, 1)
    points[found] = samples[-1]
    return found + 1


@helper
def _remove_innermost(points: Floats, left: int, work: Work, ranges: Floats, closed: int) -> tuple[int, int]:
    """Close every cycle whose range is within both its neighbours', again while that pays."""
    inner, closes, stays = work
    while left >= _FEWEST_FOR_A_PASS:
        a, b, c, d = points[: left - 3], points[1 : left - 1], points[2:], points[3:]
        starts = closes[1:]
        for i in range(len(a)):
            size = inner[i] = abs(c[i] - b[i])
            # Strict on one side, so that two cycles never claim the same point.
            starts[i] = (size <= abs(b[i] - a[i])) & (size < abs(d[i] - c[i]))
        closes[0] = closes[left - 2] = False
        for i in range(len(b)):
            stays[i] = not (starts[i] | closes[i])
        closed = keep(inner[: len(a)], starts, ranges, closed)
        last, before = points[left - 1], left
        left = keep(b, stays, points, 1) + 1
        points[left - 1] = last
        if 16 * left > 15 * before:
            break
    return left, closed


@helper
def _work(length: int) -> Work:
    return np.empty(length), np.empty(length, np.bool_), np.empty(length, np.bool_)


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
    samples: Floats, points: Floats, work: Work, stack: Floats, depth: int, ranges: Floats, closed: int
) -> tuple[int, int]:
    for start in range(0, len(samples), _BLOCK):
        left = _turning_points(samples[start : start + _BLOCK], work[1], points)
        left, closed = _remove_innermost(points, left, work, ranges, closed)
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
    ranges = np.empty((depth + len(samples)) // 2 + 1 + LANES)
    points, work = np.empty(_BLOCK + LANES), _work(np.int64(_BLOCK))
    depth, closed = _close(samples, points, work, stack, depth, ranges, np.int64(0))
    return ranges[:closed], depth


@kernel(array("float64", 2))
def _count_rows(series: Floats) -> tuple[Floats, Ints]:
    ranges, bounds = np.empty(series.size + LANES), np.zeros(2 * len(series) + 1, np.int64)
    points, work, stack = np.empty(_BLOCK + LANES), _work(np.int64(_BLOCK)), np.empty(series.shape[1])
    for row in range(len(series)):
        depth, closed = _close(series[row], points, work, stack, np.int64(0), ranges, bounds[2 * row])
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
    """`samples` has one more at each end, which only the refinement sees."""
    far_before, before, middle, after, far_after = (
        samples[:-4],
        samples[1:],
        samples[2:],
        samples[3:],
        samples[4:],
    )
    middle = middle[: len(far_before)]
    half, one, three = np.float32(0.5), np.float32(1), np.float32(3)
    for i in range(len(middle)):
        rise, next_rise = middle[i] - before[i], after[i] - middle[i]
        turns[i] = (rise > 0) != (next_rise > 0)
        slope, bend = half * (rise + next_rise), next_rise - rise
        at = -slope / (bend if turns[i] else -one)
        third = half * (far_after[i] - far_before[i]) - (slope + slope)
        fourth = (far_after[i] - after[i]) - (before[i] - far_before[i]) - three * bend
        beyond = (at * at - one) * (third * np.float32(1 / 6) + at * fourth * np.float32(1 / 24))
        peaks[i] = middle[i] + at * (half * slope + beyond)
    points[0] = samples[1]
    found = keep(peaks[: len(middle)], turns, points, 1)
    points[found] = samples[-2]
    return found + 1


@kernel(array("float32", 3), array("float32", 3))
def _count_sums(weights: Floats, channels: Floats) -> tuple[Floats, Ints, Floats]:
    length, each = channels.shape[2], weights.shape[1]
    rows = len(channels) * each
    ranges, bounds = np.empty(rows * length + LANES), np.zeros(2 * rows + 1, np.int64)
    samples, peaks = np.empty(length + 2, np.float32), np.empty(length, np.float32)
    points, work, stack = np.empty(length + LANES), _work(length), np.empty(length)
    starts = np.empty((rows, 2))
    for row in range(rows):
        _weighted_sum(weights[row // each % len(weights), row % each], channels[row // each], samples[1:-1])
        samples[0], samples[-1] = samples[-2], samples[1]
        left = _refined_turning_points(samples, peaks, work[1], points)
        left, closed = _remove_innermost(points, left, work, ranges, bounds[2 * row])
        depth, closed = _push(points[:left], stack, np.int64(0), ranges, closed)
        _end_series(stack, depth, ranges, closed, bounds, row)
        starts[row, 0], starts[row, 1] = stack[0], stack[min(depth - 1, 1)]
    return ranges[: bounds[-1]], bounds, starts


@kernel(array("int64"), array("int64"))
def _totals(bits: Ints, bounds: Ints) -> Floats:
    """Ranges are never negative, so their bits sort as they do, and whole numbers compare on vectors."""
    totals = np.zeros((len(bounds) // 2, 2))
    for part in range(len(bounds) - 1):
        own, cycles, largest = bits[bounds[part] : bounds[part + 1]], 0, 0
        for i in range(len(own)):
            cycles += own[i] > 0
            largest = max(largest, own[i])
        totals[part // 2, 0] += cycles / (1 + part % 2)
        totals[part // 2, 1] = max(totals[part // 2, 1], np.int64(largest).view(np.float64))
    return totals

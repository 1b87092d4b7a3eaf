"""Rainflow, damage and equivalent range of series that the user has."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fatigue_cli.errors import InputError
from fatigue_cli.fatigue.curves import SnCurve, named_curve
from fatigue_cli.fatigue.miner import curve_rows, damage
from fatigue_cli.signals.rainflow import Counter, Cycles
from fatigue_cli.units import Floats


@dataclass(frozen=True)
class Count:
    """The count of one series. Ranges are in MPa."""

    name: str
    samples: int
    cycles: float
    damage: float
    largest_range_mpa: float
    # This range, `equivalent_cycles` times, equals the series on a curve of the one slope `equivalent_m`.
    equivalent_range_mpa: float
    equivalent_m: float
    equivalent_cycles: float


@dataclass(frozen=True)
class Counting:
    curve: SnCurve
    equivalent_m: float | None = None
    equivalent_cycles: float = 2e6


def count(
    series: ArrayLike, sn_curve: str = "D", equivalent_m: float | None = None, equivalent_cycles: float = 2e6
) -> Count:
    """Count one series of stress in MPa by ASTM E1049, and sum its damage on a named curve."""
    try:
        samples = np.asarray(series, float)
    except (TypeError, ValueError):
        raise InputError("the series must hold numbers only") from None
    if samples.ndim != 1:
        raise InputError(f"the series has {samples.ndim} dimensions; count one channel at a time")
    if not (finite := np.isfinite(samples)).all():
        raise InputError(
            f"sample {finite.argmin()} of the series is {samples[finite.argmin()]}; mend or cut the gap"
        )
    if not (0 < (3 if equivalent_m is None else equivalent_m) <= 30 and equivalent_cycles > 0):
        raise InputError("equivalent_m must lie between 0 and 30, and equivalent_cycles above 0")
    return count_channels(
        ["series"], [samples[None]], Counting(named_curve(sn_curve), equivalent_m, equivalent_cycles)
    )[0]


def count_channels(names: Sequence[str], blocks: Iterable[Floats], how: Counting) -> list[Count]:
    """`blocks` are by [channel, sample], one after another in time."""
    tallies = [_Tally(how) for _ in names]
    for block in blocks:
        for tally, samples in zip(tallies, block, strict=True):
            tally.feed(samples)
    return [tally.finish(name) for name, tally in zip(names, tallies, strict=True)]


class _Tally:
    def __init__(self, how: Counting) -> None:
        self._how, self._counter = how, Counter()
        self._m = how.equivalent_m or how.curve.m
        # Σ n Sᵐ is the damage on a curve with log a = 0.
        self._curves = [curve_rows([how.curve]), curve_rows([SnCurve("", self._m, 0)])]
        self._samples, self._cycles, self._largest_mpa, self._sums = 0, 0.0, 0.0, np.zeros(2)

    def feed(self, samples: Floats) -> None:
        self._samples += len(samples)
        self._add(self._counter.feed(samples))

    def _add(self, cycles: Cycles) -> None:
        self._cycles += float(cycles.counts.sum())
        self._largest_mpa = max(self._largest_mpa, float(cycles.ranges.max(initial=0)))
        self._sums += [damage(cycles, curve)[0] for curve in self._curves]

    def finish(self, name: str) -> Count:
        self._add(self._counter.half_cycles())
        if not np.isfinite(self._sums).all():
            raise InputError(
                f"{name} has a range of {self._largest_mpa:.3g}, too large for stress in MPa; check its unit"
            )
        cycles = self._how.equivalent_cycles
        equivalent_mpa = float(self._sums[1] / cycles) ** (1 / self._m)
        return Count(
            name,
            self._samples,
            self._cycles,
            float(self._sums[0]),
            self._largest_mpa,
            equivalent_mpa,
            self._m,
            cycles,
        )

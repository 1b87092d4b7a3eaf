"""Rainflow damage of a Gaussian stress from the moments of its spectrum, for many spectra at once.

Equation numbers are those of Kelma (2023). Moments are in MPa² and Hz.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import gamma

from fatigue_cli.fatigue.curves import SnCurve
from fatigue_cli.fatigue.weibull import branch_damages, rayleigh_damage, weibull_damage
from fatigue_cli.units import Bools, Floats

# Several formulas are 0/0 for a single line. This near it they have reached the narrow-band limit.
_NARROWEST = 1 - 1e-6
_ROOT_2 = np.sqrt(2)


class Moments:
    def __init__(self, by_order: Mapping[float, Floats]) -> None:
        self.alive: Bools = np.logical_and.reduce([moment > 1e-20 for moment in by_order.values()])
        self._by_order = (
            by_order
            if self.alive.all()
            else {order: np.where(self.alive, moment, 1.0) for order, moment in by_order.items()}
        )

    def __getitem__(self, order: float) -> Floats:
        return self._by_order[order]

    def alpha(self, order: float) -> Floats:
        return np.minimum(self[order] / np.sqrt(self[0] * self[2 * order]), 1)

    @cached_property
    def alphas(self) -> tuple[Floats, Floats]:
        """α1 and α2, which is never the greater."""
        first = np.minimum(self.alpha(1), _NARROWEST)
        return first, np.minimum(self.alpha(2), first * _NARROWEST)

    @cached_property
    def unit_mpa(self) -> Floats:
        """Twice the standard deviation: the range in which the distributions are written."""
        return 2 * np.sqrt(self[0])

    @property
    def crossings_hz(self) -> Floats:
        return np.sqrt(self[2] / self[0]) * self.alive

    @property
    def peaks_hz(self) -> Floats:
        return np.sqrt(self[4] / self[2]) * self.alive


class Weibull(NamedTuple):
    """So many cycles a second, which exceed a range S with probability exp(−(S/scale)^shape)."""

    rate_hz: Floats
    scale_mpa: Floats
    shape: Any = 2

    def damage_rate(self, curve: SnCurve) -> Floats:
        if np.ndim(self.shape) == 0 and self.shape == 2:
            return self.rate_hz * rayleigh_damage(self.scale_mpa, curve)
        return self.rate_hz * weibull_damage(self.scale_mpa, self.shape, curve)


def _narrow_band(m: Moments, _: SnCurve) -> list[Weibull]:
    return [Weibull(m.crossings_hz, _ROOT_2 * m.unit_mpa)]


def _two_rayleighs(m: Moments, full: Floats, reduced: Floats, scale: Floats) -> list[Weibull]:
    return [
        Weibull(m.peaks_hz * full, _ROOT_2 * m.unit_mpa),
        Weibull(m.peaks_hz * reduced, _ROOT_2 * m.unit_mpa * scale),
    ]


def _dirlik(m: Moments, _: SnCurve) -> list[Weibull]:
    """Eq. 6.7."""
    a1, a2 = m.alphas
    w1 = 2 * a2 * (a1 - a2) / (1 + a2**2)
    rest = 1 - a2 - w1 + w1**2
    scale = np.minimum((a2 - a1 * a2 - w1**2) / rest, _NARROWEST)
    w2 = rest / (1 - scale)
    return [
        Weibull(m.peaks_hz * w1, 1.25 * w1 * m.unit_mpa, 1),
        *_two_rayleighs(m, 1 - w1 - w2, w2, np.abs(scale)),
    ]


def _zhao_baker(m: Moments, _: SnCurve) -> list[Weibull]:
    """Eq. 6.8, where a and b are printed exchanged. Below α2 = 0.13 the weight is held at 1."""
    a2 = m.alphas[1]
    a, b = 8 - 7 * a2, np.maximum(1.1, 9 * a2 - 7)
    weight = np.minimum((1 - a2) / (1 - np.sqrt(2 / np.pi) * gamma(1 + 1 / b) * a ** (-1 / b)), 1)
    return [
        Weibull(m.peaks_hz * weight, m.unit_mpa * a ** (-1 / b), b),
        Weibull(m.peaks_hz * (1 - weight), _ROOT_2 * m.unit_mpa),
    ]


def _tovo(m: Moments, _: SnCurve) -> list[Weibull]:
    """Eqs. 6.9-6.10, with b at most 1."""
    a1, a2 = m.alphas
    b = np.minimum((a1 - a2) / (1 - a1), 1)
    return _two_rayleighs(m, b * a2, 1 - b, a2)


def _tovo_benasciutti(m: Moments, _: SnCurve) -> list[Weibull]:
    """Eqs. 6.9 and 6.11."""
    a1, a2 = m.alphas
    b = np.minimum((a1 - a2) * (1.112 * (1 - a1) * (1 - a2) * np.exp(2.11 * a2) + a1 - a2) / (1 - a2) ** 2, 1)
    return _two_rayleighs(m, b * a2, 1 - b, a2)


def _kelma(m: Moments, _: SnCurve) -> list[Weibull]:
    """Eq. 6.12."""
    a1, a2 = m.alphas
    weight = a1 * a2 * np.minimum((1 - a2 / a1) / (1 - a1), 1) ** (1 - a1)
    return _two_rayleighs(m, weight, 1 - weight, a2 * (1 - a1) / (1 - a2))


def _wirsching_light(m: Moments, slope: float) -> Floats:
    """Eq. 6.14."""
    floor = 0.926 - 0.033 * slope
    return floor + (1 - floor) * (1 - np.sqrt(1 - m.alpha(2) ** 2)) ** max(1.587 * slope - 2.323, 0)


def _ortiz_chen(m: Moments, slope: float) -> Floats:
    return np.sqrt(m[2] * m[2 / slope] / (m[0] * m[2 / slope + 2])) ** slope / m.alpha(2)


@dataclass(frozen=True)
class Estimator:
    """Either a distribution of ranges, or a factor on the narrow-band damage of each slope."""

    orders: Callable[[SnCurve], tuple[float, ...]]
    ranges: Callable[[Moments, SnCurve], list[Weibull]] | None = None
    factor: Callable[[Moments, float], Floats] | None = None
    same_on_all_slopes: bool = False
    # Where it was fitted, or is well defined.
    least_alpha2: float = 0.0
    slopes: tuple[float, float] = (1, 30)

    def damage_rate(self, m: Moments, curve: SnCurve) -> Floats:
        """Damage a second."""
        if self.factor is None:
            return np.asarray(
                sum(part.damage_rate(curve) for part in (self.ranges or _narrow_band)(m, curve))
            )
        if self.same_on_all_slopes:
            return self.factor(m, curve.m) * _narrow_band(m, curve)[0].damage_rate(curve)
        damages = branch_damages(_ROOT_2 * m.unit_mpa, 2, curve)
        return m.crossings_hz * sum(
            self.factor(m, b.m) * d for b, d in zip(curve.branches, damages, strict=True)
        )

    def exceeding_hz(self, m: Moments, curve: SnCurve, range_mpa: Floats) -> Floats | None:
        """Cycles a second with more than this range, if the estimator has a distribution."""
        if self.ranges is None:
            return None
        parts = self.ranges(m, curve)
        return np.asarray(
            sum(p.rate_hz * np.exp(-((range_mpa / np.maximum(p.scale_mpa, 1e-30)) ** p.shape)) for p in parts)
        )

    def doubt(self, alpha2: float, curve: SnCurve) -> str | None:
        if alpha2 < self.least_alpha2:
            return f"holds for α2 above {self.least_alpha2:g}, and this stress has {alpha2:.2g}"
        if not all(self.slopes[0] <= branch.m <= self.slopes[1] for branch in curve.branches):
            return f"is trusted here for slopes of {self.slopes[0]:g} to {self.slopes[1]:g} only"
        return None


def _single_moment_orders(curve: SnCurve) -> tuple[float, ...]:
    upper, lower = curve.layers[0][0].m, curve.layers[0][-1].m
    return 2 / upper, 2 / (lower if abs(lower - upper) > 0.1 else upper + 2)


def _single_moment(m: Moments, curve: SnCurve) -> list[Weibull]:
    """On one slope, the narrow band with m0 · ν0^(2/slope) replaced by the moment of order 2/slope, which is
    also what the bands method tends to. Here, the one narrow band that does that damage on both slopes."""
    first, second = _single_moment_orders(curve)
    rate_hz = (m[first] / m[second]) ** (1 / (first - second))
    return [Weibull(rate_hz * m.alive, np.sqrt(8 * m[first] / rate_hz**first))]


def _fixed(*orders: float) -> Callable[[SnCurve], tuple[float, ...]]:
    return lambda _: orders


def _ortiz_chen_orders(curve: SnCurve) -> tuple[float, ...]:
    return (0, 2, 4, *(2 / branch.m + more for branch in curve.branches for more in (0, 2)))


_USUAL = _fixed(0, 1, 2, 4)
ESTIMATORS = {
    "single_moment": Estimator(_single_moment_orders, _single_moment, slopes=(2, 8)),
    "narrow_band": Estimator(_fixed(0, 2), _narrow_band, least_alpha2=0.9),
    "dirlik": Estimator(_USUAL, _dirlik, least_alpha2=0.1, slopes=(2, 8)),
    "zhao_baker": Estimator(_USUAL, _zhao_baker, least_alpha2=0.13, slopes=(2, 8)),
    "tovo": Estimator(_USUAL, _tovo, least_alpha2=0.1, slopes=(2, 8)),
    "tovo_benasciutti": Estimator(_USUAL, _tovo_benasciutti, least_alpha2=0.1, slopes=(2, 8)),
    "kelma": Estimator(_USUAL, _kelma, slopes=(2, 8)),
    "wirsching_light": Estimator(_fixed(0, 2, 4), factor=_wirsching_light, least_alpha2=0.3, slopes=(3, 6)),
    "alpha_075": Estimator(
        _fixed(0, 0.75, 1.5, 2),
        factor=lambda m, _: m.alpha(0.75) ** 2,
        same_on_all_slopes=True,
        least_alpha2=0.1,
        slopes=(2, 8),
    ),
    "ortiz_chen": Estimator(_ortiz_chen_orders, factor=_ortiz_chen, least_alpha2=0.1, slopes=(2, 8)),
}

"""Winterstein's Hermite model of a skewed or peaked stress (Kelma 2023, eqs. 5.4-5.5)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.errors import InputError
from fatigue_cli.fatigue.curves import SnCurve
from fatigue_cli.units import Floats

_DEVIATES = np.linspace(-12, 12, 4801)
# The model must rise over every deviate that a lifetime can hold.
_REACH = 6


@dataclass(frozen=True)
class Hermite:
    skewness: float = 0.0
    kurtosis: float = 3.0

    @property
    def is_gaussian(self) -> bool:
        return (self.skewness, self.kurtosis) == (0, 3)

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        """Gaussian deviates, and the stress at each in standard deviations."""
        x = _DEVIATES
        if self.kurtosis >= 3:
            h4 = (np.sqrt(1 + 1.5 * (self.kurtosis - 3)) - 1) / 18
            h3 = self.skewness / (6 * (1 + 6 * h4))
            gaussian, stress = (
                x,
                (x + h3 * (x**2 - 1) + h4 * (x**3 - 3 * x)) / np.sqrt(1 + 2 * h3**2 + 6 * h4**2),
            )
        else:
            gaussian, stress = (
                x - self.skewness / 6 * (x**2 - 1) - (self.kurtosis - 3) / 24 * (x**3 - 3 * x),
                x,
            )
        falling = np.diff(gaussian) * np.diff(stress) <= 0
        if (np.abs(gaussian[1:][falling]) < _REACH).any():
            raise InputError(
                f"Winterstein's model is not monotonic for skewness {self.skewness:g} and kurtosis "
                f"{self.kurtosis:g}; count a time series instead"
            )
        low, high = (
            x[1:][falling & (x[1:] < 0)].max(initial=-13),
            x[1:][falling & (x[1:] > 0)].min(initial=13),
        )
        return gaussian[(x > low) & (x < high)], stress[(x > low) & (x < high)]

    def stress(self, gaussian: Floats) -> Floats:
        """In standard deviations from the mean."""
        return np.interp(gaussian, *self._table)

    def damage_factor(self, sigma_mpa: Floats, curve: SnCurve) -> Floats:
        """On the Gaussian damage: each narrow-band cycle's peak and trough are moved by the model."""
        peaks = np.linspace(0.005, 11, 1100)
        density = peaks * np.exp(-(peaks**2) / 2)
        sigmas = np.geomspace(1e-3, 1e4, 281)[:, None]
        moved, plain = (
            curve.cycle_damage(sigmas * size) @ density
            for size in (self.stress(peaks) - self.stress(-peaks), 2 * peaks)
        )
        some = plain > 1e-200
        return np.interp(
            np.log(np.maximum(sigma_mpa, 1e-30)), np.log(sigmas[some, 0]), moved[some] / plain[some]
        )

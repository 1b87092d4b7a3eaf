"""The wave spectrum and its spreading."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.units import Floats


@dataclass(frozen=True)
class SeaShape:
    """JONSWAP, which is Pierson-Moskowitz for `gamma` 1, spread by cosⁿ; long-crested for no exponent."""

    gamma: float = 1.0
    spreading_exponent: float | None = 2.0
    # Between the directions over which a sea is summed; half of it for long crests.
    step_deg: float = 2.0

    def _density(self, per_peak: Floats) -> Floats:
        width = np.where(per_peak < 1, 0.07, 0.09)
        peak = self.gamma ** np.exp(-(((per_peak - 1) / width) ** 2) / 2) if self.gamma > 1 else 1
        return per_peak**-5 * np.exp(-1.25 * per_peak**-4) * peak

    @cached_property
    def _moments(self) -> dict[int, float]:
        per_peak = np.geomspace(0.3, 3000, 8000)
        weights = self._density(per_peak) * per_peak * np.log(per_peak[1] / per_peak[0])
        return {order: float(weights @ per_peak**order) for order in (-1, 0, 1, 2)}

    def tz_per(self, period: str) -> float:
        """Tz over another period of the same sea: `tz`, `tp`, `t1` or `t0m1`."""
        m = self._moments
        tz = np.sqrt(m[0] / m[2])
        return float(tz / {"tz": tz, "tp": 1, "t1": m[0] / m[1], "t0m1": m[-1] / m[0]}[period])

    def spectrum(self, omega_rad_s: Floats, tz_s: Floats | float) -> Floats:
        """In m² s/rad for Hs = 1 m. It grows as Hs²."""
        peak_rad_s = 2 * np.pi * self.tz_per("tp") / tz_s
        return self._density(omega_rad_s / peak_rad_s) / (16 * self._moments[0] * peak_rad_s)

    @cached_property
    def angles_deg(self) -> Floats:
        """The directions over which a sea is summed."""
        return np.arange(0, 360, self.step_deg / (1 + (self.spreading_exponent is None)))

    def spreading(self, mean_deg: Floats) -> Floats:
        """The share of energy from each of `angles_deg`, by [sea, angle]."""
        off_deg = np.abs((self.angles_deg - mean_deg[:, None] + 180) % 360 - 180)
        if self.spreading_exponent is None:
            shares = np.maximum(1 - off_deg / self.angles_deg[1], 0)
        else:
            cosine = np.maximum(np.cos(np.radians(off_deg)), 0)
            shares = cosine**self.spreading_exponent * np.clip((90 - off_deg) / self.step_deg + 0.5, 0, 1)
        return shares / shares.sum(axis=1, keepdims=True)

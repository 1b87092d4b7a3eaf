"""The mean wind profile and the gust spectrum."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fatigue_cli.units import Floats

_FROYA_N = 0.468


@dataclass(frozen=True)
class WindProfile:
    kind: Literal["power_law", "froya"] = "power_law"
    exponent: float = 0.12

    def speed_m_s(self, speed_10_m_s: Floats, height_m: Floats | float) -> Floats:
        """Hourly mean at a height above the waterline (Borzacchiello 2021, eqs. 26-28)."""
        if self.kind == "power_law":
            return speed_10_m_s * (height_m / 10) ** self.exponent
        return speed_10_m_s * (1 + 0.0573 * np.sqrt(1 + 0.148 * speed_10_m_s) * np.log(height_m / 10))

    def speed_10_m_s(self, speed_m_s: Floats, height_m: float) -> Floats:
        """The inverse of `speed_m_s`."""
        known_m_s = np.linspace(0, 150, 1501)
        return (
            speed_m_s
            if height_m == 10
            else np.interp(speed_m_s, self.speed_m_s(known_m_s, height_m), known_m_s)
        )


def froya_spectrum(frequency_hz: Floats, speed_10_m_s: Floats | float, height_m: Floats | float) -> Floats:
    """One-sided gust spectrum in (m/s)² per Hz (Borzacchiello 2021, eqs. 32-33). Zero in a calm."""
    speed = np.asarray(speed_10_m_s) / 10
    reduced = 172 * frequency_hz * (height_m / 10) ** (2 / 3) * np.maximum(speed, 1e-9) ** -0.75
    return 320 * speed**2 * (height_m / 10) ** 0.45 / (1 + reduced**_FROYA_N) ** (5 / (3 * _FROYA_N))


def admittance(frequency_hz: Floats, area_m2: float, apparent_m_s: Floats | float) -> Floats:
    """The share of the gust spectrum that acts on a whole area at once."""
    reduced = 2 * frequency_hz * np.sqrt(area_m2) / np.maximum(apparent_m_s, 1e-9)
    return 1 / (1 + reduced ** (4 / 3)) ** 2

"""A climate as a list of one-hour states."""

from dataclasses import dataclass

import numpy as np

from fatigue_cli.units import Floats, Ints


@dataclass(frozen=True, eq=False)
class States:
    """States share few winds and few seas, so each is held once and what depends on it is computed once.

    A wind is a speed at 10 m and an angle. A sea is a period and an angle; its response scales with Hs.
    """

    probability: Floats
    wind: Ints
    sea: Ints
    hs_m: Floats
    wind_speeds_m_s: Floats
    wind_angles_deg: Floats
    sea_tz_s: Floats
    sea_angles_deg: Floats

    def __len__(self) -> int:
        return len(self.probability)


def listed_states(
    probability: Floats,
    wind_speed_m_s: Floats,
    wind_angle_deg: Floats,
    hs_m: Floats,
    tz_s: Floats,
    wave_angle_deg: Floats,
) -> States:
    wind, speeds_m_s, wind_angles_deg = distinct_pairs(wind_speed_m_s, wind_angle_deg % 360)
    calm = hs_m == 0
    sea, periods_s, sea_angles_deg = distinct_pairs(np.where(calm, 1, tz_s), np.where(calm, 0, wave_angle_deg % 360))
    return States(
        probability / probability.sum(), wind, sea, hs_m, speeds_m_s, wind_angles_deg, periods_s, sea_angles_deg
    )


def distinct_pairs(first: Floats, second: Floats) -> tuple[Ints, Floats, Floats]:
    """Each pair's position among the distinct pairs, and those, sorted by `first`."""
    firsts, i = np.unique(first, return_inverse=True)
    seconds, j = np.unique(second, return_inverse=True)
    codes, position = np.unique(i * len(seconds) + j, return_inverse=True)
    return position, firsts[codes // len(seconds)], seconds[codes % len(seconds)]

"""A climate as a list of one-hour states."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fatigue_cli.units import Floats, Ints


@dataclass(frozen=True, eq=False)
class States:
    """States share few winds and few seas, so each is held once and what depends on it is computed once.

    A wind is a speed at 10 m and an angle. A sea is a period and an angle; its response scales with Hs.
    `sea` and `hs_m` are by [wave system, state]: the wind sea, and the swell where there is one.
    """

    probability: Floats
    wind: Ints
    sea: Ints
    hs_m: Floats
    wind_speeds_m_s: Floats
    wind_angles_deg: Floats
    sea_tz_s: Floats
    sea_angles_deg: Floats
    # NaN, or None for all, where the service speed applies with its losses.
    ship_m_s: Floats | None = None

    def __len__(self) -> int:
        return len(self.probability)

    def by_ship_speed(self, step_m_s: float) -> Iterator[tuple[float | None, Ints, "States"]]:
        """Each speed, the positions of its states, and those. Many speeds are rounded to the step."""
        if self.ship_m_s is None:
            yield None, np.arange(len(self)), self
            return
        speeds_m_s = np.nan_to_num(self.ship_m_s, nan=-step_m_s)
        speeds_m_s = (
            speeds_m_s if len(np.unique(speeds_m_s)) <= 8 else np.round(speeds_m_s / step_m_s) * step_m_s
        )
        for speed_m_s in np.unique(speeds_m_s):
            own = np.flatnonzero((speeds_m_s == speed_m_s) & (self.probability > 0))
            if len(own):
                wind, sea = self.wind[own], self.sea[:, own]
                weather = (
                    self.wind_speeds_m_s[wind],
                    self.wind_angles_deg[wind],
                    self.hs_m[:, own],
                    self.sea_tz_s[sea],
                    self.sea_angles_deg[sea],
                )
                yield (
                    None if speed_m_s < 0 else float(speed_m_s),
                    own,
                    listed_states(self.probability[own], *weather),
                )

    @property
    def total_hs_m(self) -> Floats:
        return np.sqrt((self.hs_m**2).sum(axis=0))

    @property
    def total_tz_s(self) -> Floats:
        """Of all wave systems together, and 0 in a calm."""
        crossings = ((self.hs_m / self.sea_tz_s[self.sea]) ** 2).sum(axis=0)
        return self.total_hs_m / np.sqrt(np.maximum(crossings, 1e-300))


def listed_states(
    probability: Floats,
    wind_speed_m_s: Floats,
    wind_angle_deg: Floats,
    hs_m: Floats,
    tz_s: Floats,
    wave_angle_deg: Floats,
) -> States:
    """The waves' arrays may have a row for each wave system."""
    wind, speeds_m_s, wind_angles_deg = distinct_pairs(wind_speed_m_s, wind_angle_deg % 360)
    calm = hs_m == 0
    sea, *seas = distinct_pairs(
        np.where(calm, 1, tz_s).ravel(), np.where(calm, 0, wave_angle_deg % 360).ravel()
    )
    hs_m = np.atleast_2d(hs_m)
    return States(
        probability / probability.sum(),
        wind,
        sea.reshape(hs_m.shape),
        hs_m,
        speeds_m_s,
        wind_angles_deg,
        *seas,
    )


def distinct_pairs(first: Floats, second: Floats) -> tuple[Ints, Floats, Floats]:
    """Each pair's position among the distinct pairs, and those, sorted by `first`."""
    firsts, i = _distinct(first)
    seconds, j = _distinct(second)
    codes, position = _distinct(i * len(seconds) + j)
    return position, firsts[codes // len(seconds)], seconds[codes % len(seconds)]


def _distinct(values: np.ndarray) -> tuple[np.ndarray, Ints]:
    # Several times quicker than unique's own inverse, where few values recur often.
    found = np.unique(values)
    return found, np.searchsorted(found, values)

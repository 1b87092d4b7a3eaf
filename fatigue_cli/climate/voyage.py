"""Weather and a ship's way through it, hour by hour."""

from dataclasses import dataclass, fields, replace
from typing import TypeVar

import numpy as np

from fatigue_cli.climate.states import States, listed_states
from fatigue_cli.units import Bools, Floats, Ints

_Hours = TypeVar("_Hours", "Met", "Way")


def picked(hours: _Hours, which: Bools | Ints) -> _Hours:
    values = {field.name: getattr(hours, field.name) for field in fields(hours)}
    return replace(hours, **{name: value[..., which] for name, value in values.items() if value is not None})


@dataclass(frozen=True, eq=False)
class Met:
    """Directions are from north, and name where the weather comes from. Waves are by [system, hour]. NaN is
    missing."""

    wind_m_s: Floats
    wind_from_deg: Floats
    hs_m: Floats
    tz_s: Floats
    wave_from_deg: Floats

    @property
    def total_hs_m(self) -> Floats:
        return np.sqrt((self.hs_m**2).sum(axis=0))

    @property
    def complete(self) -> Bools:
        """A calm needs no direction."""
        waves = (self.hs_m == 0) | ((self.hs_m > 0) & (self.tz_s > 0) & ~np.isnan(self.wave_from_deg))
        return waves.all(axis=0) & (
            (self.wind_m_s == 0) | ((self.wind_m_s > 0) & ~np.isnan(self.wind_from_deg))
        )

    @property
    def alignment(self) -> float:
        """The mean cosine between the strongest tenth of the winds and their waves."""
        strong = self.wind_m_s >= np.quantile(self.wind_m_s, 0.9)
        return float(
            np.nan_to_num(np.cos(np.radians(self.wind_from_deg - self.wave_from_deg[0])))[strong].mean()
        )


@dataclass(frozen=True, eq=False)
class Way:
    # Since 1970.
    time_h: Floats
    course_deg: Floats
    # Hours of one passage share their number.
    leg: Ints
    # None for the service speed, with its losses.
    speed_m_s: Floats | None = None
    latitude_deg: Floats | None = None
    longitude_deg: Floats | None = None


@dataclass(frozen=True, eq=False)
class Voyage:
    met: Met
    way: Way
    # Whether the load falls to nothing between legs.
    port_calls: bool = False

    @property
    def states(self) -> States:
        met, course_deg = self.met, self.way.course_deg
        wind_deg, wave_deg = (
            np.nan_to_num(each - course_deg).round(4) for each in (met.wind_from_deg, met.wave_from_deg)
        )
        states = listed_states(np.ones(len(course_deg)), met.wind_m_s, wind_deg, met.hs_m, met.tz_s, wave_deg)
        return replace(states, ship_m_s=self.way.speed_m_s)


def time_text(time_h: float) -> str:
    return str(np.datetime64(round(time_h * 60), "m")).replace("T", " ")

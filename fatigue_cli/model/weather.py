"""From a case's `climate` section to states."""

from dataclasses import dataclass

import numpy as np

from fatigue_cli.case.climate import Climate, State
from fatigue_cli.climate.joint import beaufort_states, copula_states
from fatigue_cli.climate.states import States, listed_states
from fatigue_cli.climate.tables import built_in_scatter, built_in_wind
from fatigue_cli.climate.waves import SeaShape
from fatigue_cli.climate.wind import WindProfile
from fatigue_cli.model.log import Log


@dataclass(frozen=True, eq=False)
class Weather:
    states: States
    shape: SeaShape
    profile: WindProfile

    @property
    def has_waves(self) -> bool:
        return bool(self.states.hs_m.any())


def build_weather(climate: Climate, log: Log) -> Weather:
    shape = SeaShape(
        climate.jonswap_gamma if climate.wave_spectrum == "jonswap" else 1.0,
        None if climate.long_crested else climate.spreading_exponent,
    )
    states = _listed(climate.states, log) if climate.states else _joined(climate, log)
    return Weather(states, shape, WindProfile(climate.wind_profile, climate.wind_shear_exponent))


def _listed(states: tuple[State, ...], log: Log) -> States:
    keys = ("probability", "wind_speed_m_s", "wind_angle_deg", "hs_m", "tz_s", "wave_angle_deg")
    columns = [np.array([getattr(state, key) or 0.0 for state in states]) for key in keys]
    log.warn_if_scaled("states' probabilities", columns[0].sum())
    return listed_states(*columns)


def _joined(climate: Climate, log: Log) -> States:
    wind = built_in_wind(str(climate.wind))
    if climate.wind == "imo-global":
        log.warn(
            "The IMO wind matrix is published to four decimals: it adds up to 0.996, was scaled to 1, "
            "and holds no wind from 18 m/s up."
        )
    if climate.waves == "beaufort":
        return beaufort_states(
            wind, climate.beaufort_period_factor, climate.beaufort_period_cov, climate.misalignment_deg
        )
    waves = built_in_scatter(str(climate.waves))
    return copula_states(wind, waves, climate.wind_wave_correlation, climate.misalignment_deg)

"""From a case's `climate` section to states."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fatigue_cli.case.climate import Climate, State, WaveFile, WindFile
from fatigue_cli.climate.implied import classes
from fatigue_cli.climate.joint import beaufort_states, copula_states
from fatigue_cli.climate.states import States, listed_states
from fatigue_cli.climate.tables import WindMatrix, built_in_scatter, built_in_wind
from fatigue_cli.climate.waves import SeaShape
from fatigue_cli.climate.wind import WindProfile
from fatigue_cli.errors import InputError
from fatigue_cli.model.log import Log
from fatigue_cli.readers.climate import read_waves, read_wind
from fatigue_cli.units import Floats, Ints

MAX_STATES = 5_000_000

_WAVE_KEYS = (("hs_m", "tz_s", "wave_angle_deg"),)
_SHAPE_KEYS = {
    "wind_profile",
    "wind_shear_exponent",
    "wave_spectrum",
    "jonswap_gamma",
    "spreading_exponent",
    "long_crested",
}


@dataclass(frozen=True, eq=False)
class Weather:
    states: States
    shape: SeaShape
    profile: WindProfile

    @property
    def has_waves(self) -> bool:
        return bool(self.states.hs_m.any())

    @cached_property
    def _sea_energy(self) -> Floats:
        states = self.states
        return 1.0 * np.bincount(
            states.sea.ravel(), (states.probability * states.hs_m**2).ravel(), len(states.sea_tz_s)
        )

    @cached_property
    def mean_spectrum(self) -> tuple[Floats, Floats]:
        """Frequencies, and the surface's variance near each, over the whole climate."""
        periods_s, period = classes(self.states.sea_tz_s, 0.25)
        omegas_rad_s = np.linspace(0.05, 6, 400)
        return omegas_rad_s, np.bincount(period, self._sea_energy) @ self.shape.spectrum(
            omegas_rad_s, periods_s[:, None]
        )

    @cached_property
    def wave_rose(self) -> Floats:
        """The share of the waves' energy from each of the shape's angles."""
        angles_deg, angle = np.unique(self.states.sea_angles_deg.round(), return_inverse=True)
        return np.bincount(angle, self._sea_energy / self._sea_energy.sum()) @ self.shape.spreading(
            angles_deg
        )


def build_weather(climate: Climate, log: Log) -> Weather:
    shape = SeaShape(
        climate.jonswap_gamma if climate.wave_spectrum == "jonswap" else 1.0,
        None if climate.long_crested else climate.spreading_exponent,
    )
    profile = WindProfile(climate.wind_profile, climate.wind_shear_exponent)
    states = _listed(climate.states, log) if climate.states else _joined(climate, shape, profile, log)
    return Weather(states, shape, profile)


def climate_section(climate: Climate, weather: Weather, state: Ints, probability: Floats) -> dict[str, Any]:
    """Some of the states as a case's `climate`, with its profile and spectra."""
    states = weather.states
    columns = {
        "probability": probability,
        "wind_speed_m_s": states.wind_speeds_m_s[states.wind[state]],
        "wind_angle_deg": states.wind_angles_deg[states.wind[state]],
    }
    for keys, sea, hs_m in zip(_WAVE_KEYS, states.sea[:, state], states.hs_m[:, state], strict=False):
        columns |= dict(zip(keys, (hs_m, states.sea_tz_s[sea], states.sea_angles_deg[sea]), strict=True))
    rows = [{key: float(f"{values[i]:.7g}") for key, values in columns.items()} for i in range(len(state))]
    return climate.model_dump(include=_SHAPE_KEYS, exclude_unset=True) | {"states": rows}


def _listed(states: tuple[State, ...], log: Log) -> States:
    keys = ("probability", "wind_speed_m_s", "wind_angle_deg", "hs_m", "tz_s", "wave_angle_deg")
    columns = [np.array([getattr(state, key) or 0.0 for state in states]) for key in keys]
    log.warn_if_scaled("states' probabilities", columns[0].sum())
    return listed_states(*columns)


def _joined(climate: Climate, shape: SeaShape, profile: WindProfile, log: Log) -> States:
    wind = _wind(climate, profile, log)
    if climate.waves == "beaufort":
        return beaufort_states(
            wind, climate.beaufort_period_factor, climate.beaufort_period_cov, climate.misalignment_deg
        )
    if isinstance(climate.waves, WaveFile):
        waves, notes = read_waves(log.input(climate.waves.file), climate.waves, shape)
        notes += ["it gives the waves' angles, so misalignment_deg is not used"] * (
            waves.directions is not None
        )
        log.warn(*(f"{climate.waves.file}: {note}." for note in notes))
    else:
        waves = built_in_scatter(str(climate.waves), shape)
    if np.count_nonzero(wind.probability) * np.count_nonzero(waves.probability) > MAX_STATES:
        raise InputError(
            f"{log.source.path}: wind and waves make more than the limit of {MAX_STATES:,} states; use "
            "wider bins"
        )
    return copula_states(wind, waves, climate.wind_wave_correlation, climate.misalignment_deg)


def _wind(climate: Climate, profile: WindProfile, log: Log) -> WindMatrix:
    if isinstance(climate.wind, WindFile):
        wind, notes = read_wind(log.input(climate.wind.file), climate.wind, profile)
        log.warn(*(f"{climate.wind.file}: {note}." for note in notes))
        return wind
    if climate.wind == "imo-global":
        log.warn(
            "The IMO wind matrix is published to four decimals: it adds up to 0.996, was scaled to 1, "
            "and holds no wind from 18 m/s up."
        )
    return built_in_wind(str(climate.wind))

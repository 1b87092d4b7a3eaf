"""A sail's stress in each state: inertia from the waves, and the gusty wind."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fatigue_cli.climate.states import States
from fatigue_cli.loads.aero import HALF_DENSITY
from fatigue_cli.loads.inertia import unit_mass_force
from fatigue_cli.loads.wave_response import WaveResponse
from fatigue_cli.loads.wind_load import WindLoad
from fatigue_cli.model.response import MODES, Hours, Part
from fatigue_cli.model.sail import Rig
from fatigue_cli.model.seaway import Seaway, fewest_channels
from fatigue_cli.signals.bands import Bands, samples_for
from fatigue_cli.structure.points import turned
from fatigue_cli.units import HOUR_S, Bools, Floats, Ints

# With the peaks refined, this finds a spinning point's range within 0.1 %.
_STEPS_A_REVOLUTION = 8
_MOST_WINDS_KEPT = 4096


@dataclass(frozen=True, eq=False)
class _Loaded:
    """A rig in each wind. Stresses are by [term, point, wave channel or force]."""

    wind: WindLoad
    wave_stress: Floats
    force_stress: Floats
    bands: Bands

    def _gust_variances(self, wind: Ints) -> Floats:
        return (self.wind.gust_spectra(self.bands.centres_hz, wind) * self.bands.widths_hz).astype(np.float32)

    @cached_property
    def _kept_variances(self) -> Floats | None:
        count = len(self.wind.turn_rad)
        return self._gust_variances(np.arange(count)) if count <= _MOST_WINDS_KEPT else None

    def gust_variances(self, wind: Ints) -> Floats:
        """By [wind, band]."""
        return self._gust_variances(wind) if self._kept_variances is None else self._kept_variances[wind]

    @cached_property
    def slopes(self) -> Floats:
        return self.wind.slopes_kn_s_m

    @cached_property
    def courses(self) -> Floats:
        return np.column_stack([np.radians(self.wind.winds.angle_deg), self.wind.winds.ship_m_s])

    @cached_property
    def patches(self) -> Floats:
        wind = self.wind
        rows = np.array([wind.patch_m_s, HALF_DENSITY * wind.lift_m2, HALF_DENSITY * wind.drag_m2])
        return np.ascontiguousarray(rows.T, np.float32)

    @cached_property
    def weights(self) -> Floats:
        """On the wave channels, the gust and the forces."""
        no_gust = np.zeros((*self.wave_stress.shape[:2], 1))
        return np.concatenate([self.wave_stress, no_gust, self.force_stress], axis=-1).astype(np.float32)


class SailResponse:
    def __init__(
        self,
        part: Part,
        rigs: list[Rig],
        in_winds: Callable[[Floats], list[WindLoad]],
        foot: WaveResponse | None,
        spins: Bools,
    ) -> None:
        """`in_winds` gives each rig's load for the part's wind speeds at any angles."""
        self.part, self._spins, states = part, spins, part.states
        self._in_winds, winds = in_winds, in_winds(states.wind_angles_deg)
        self._idle_drag, self._area_m2 = rigs[0].polar.idle_drag, rigs[0].patch_areas_m2
        stress, mix = fewest_channels(np.array([rig.wave_stress for rig in rigs]))
        self._seaway = Seaway(foot.mixed(mix), states) if foot else None
        bands = Bands.up_to(rigs[0].analysis.gust_cutoff_hz)
        self._loaded = [
            _Loaded(wind, inertia if foot else inertia[..., :0], rig.wind_stress, bands)
            for rig, wind, inertia in zip(rigs, winds, stress, strict=True)
        ]
        self._rig = _is_stowed(rigs[0], winds[0], states, foot).astype(np.int8)
        idle = ~winds[0].held.operating[states.wind]
        self.mode = np.where(self._rig, MODES.index("stowed"), idle * MODES.index("idle"))

    def moments(self, orders: Sequence[float], state: Ints, point: Ints, wind: bool = True) -> Floats:
        if len(self._loaded) == 1:
            return self._moments(self._loaded[0], orders, state, point, wind)
        moments = np.empty((len(orders), len(state), len(point)))
        for i, loaded in enumerate(self._loaded):
            own = self._rig[state] == i
            moments[:, own] = self._moments(loaded, orders, state[own], point, wind)
        return moments

    def _moments(
        self, loaded: _Loaded, orders: Sequence[float], state: Ints, point: Ints, gusts: bool
    ) -> Floats:
        winds, wind = np.unique(self.part.states.wind[state], return_inverse=True)
        turn_rad = loaded.wind.turn_rad[winds]
        powers = np.array(orders)[:, None]
        per_gust = (turned(loaded.force_stress[:, point], turn_rad) @ loaded.slopes[winds, :, None])[..., 0]
        of_wind = (loaded.bands.centres_hz**powers @ loaded.gust_variances(winds).T)[..., None] * per_gust**2
        if self._spins[point].any():
            # Only good enough to guide `direct`: the mean load, turning, as a line in the spectrum.
            mean = loaded.force_stress[1:, point] @ loaded.wind.forces_kn(loaded.wind.patch_m_s)[winds].T
            spin_hz = loaded.wind.spin_hz[winds]
            of_wind += (spin_hz**powers * (spin_hz > 0))[..., None] * (mean**2).sum(axis=0).T / 3
        moments = (of_wind * gusts)[:, wind]
        if self._seaway:
            weights = turned(loaded.wave_stress[:, point], turn_rad)
            moments += self._seaway.moments(orders, state, weights if weights.ndim == 2 else weights[wind])
        return moments

    def means(self, state: Ints, point: Ints, change: str | None = None) -> Floats:
        loads = (
            self._in_winds(-self.part.states.wind_angles_deg % 360)
            if change == "tack"
            else [each.wind for each in self._loaded]
        )
        if change == "stop":
            loads[0] = replace(
                loads[0],
                lift_m2=0 * loads[0].lift_m2,
                drag_m2=0 * loads[0].drag_m2 + self._idle_drag * self._area_m2[:, None],
            )
        means = np.zeros((len(state), len(point)))
        for i, (loaded, load) in enumerate(zip(self._loaded, loads, strict=True)):
            wind = self.part.states.wind[state[own := self._rig[state] == i]]
            # What spins has no mean but that of its axial load.
            terms = loaded.force_stress[:1, point] if self._spins.any() else loaded.force_stress[:, point]
            means[own] = (turned(terms, load.turn_rad[wind]) @ load.forces_kn(load.patch_m_s)[wind, :, None])[
                ..., 0
            ]
        return means

    def hours(self, state: Ints, keys: Ints, samples: int) -> Hours:
        from fatigue_cli.signals.synthesis import add_harmonics, to_series
        from fatigue_cli.signals.wind_force import with_forces

        loaded, wind = self._loaded[self._rig[state[0]]], self.part.states.wind[state]
        if spins := self._spins.any():
            samples = max(
                samples, samples_for(1 / (_STEPS_A_REVOLUTION * max(*loaded.wind.spin_hz[wind], 0.1)))
            )
        gust = self._seaway.channels if self._seaway else 0
        spectra = np.zeros((len(state), gust + 1, samples // 2 + 1), np.complex64)
        if self._seaway:
            self._seaway.add_hours(spectra, state, keys)
        sizes = np.sqrt(loaded.gust_variances(wind)).astype(np.complex64)[..., None, None]
        add_harmonics(
            spectra, gust, sizes, np.arange(len(wind)), loaded.bands.edges, np.ones(len(wind)), keys, 0
        )
        channels = with_forces(to_series(spectra), loaded.courses[wind], loaded.patches[wind])
        if spins:
            return _spinning(loaded.weights, channels, loaded.wind.spin_hz[wind], keys / 2.0**64)
        return Hours(turned(loaded.weights, loaded.wind.turn_rad[wind]), channels)


def _spinning(weights: Floats, channels: Floats, spin_hz: Floats, start_turns: Floats) -> Hours:
    """A rotor that stands still has stopped at any angle."""
    turns = start_turns[:, None] + np.outer(
        spin_hz, np.linspace(0, HOUR_S, channels.shape[-1], endpoint=False)
    )
    angle_rad = (2 * np.pi * (turns % 1)).astype(np.float32)[:, None]
    return Hours(
        np.hstack(list(weights)),
        np.hstack([channels, channels * np.cos(angle_rad), channels * np.sin(angle_rad)]),
    )


def _is_stowed(rig: Rig, wind: WindLoad, states: States, foot: WaveResponse | None) -> Bools:
    limits, stowed = rig.sail.stowed, rig.stows_in(wind)[states.wind]
    if limits and limits.above_hs_m is not None:
        stowed |= states.total_hs_m > limits.above_hs_m
    if limits and limits.above_acceleration_m_s2 is not None and foot:
        level = unit_mass_force(np.array([0, 0, rig.planform.centre_m]))[:2]
        variances = Seaway(foot.mixed(level @ np.eye(6, foot.transfer.shape[-1])), states).moments(
            [0], np.arange(len(states)), np.eye(2)
        )[0]
        stowed |= 2 * np.sqrt(variances.sum(axis=1)) > limits.above_acceleration_m_s2
    return stowed

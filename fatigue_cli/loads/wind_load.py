"""A sail in each of a climate's winds: its trim, its forces, and the gusts that it meets."""

from dataclasses import dataclass

import numpy as np

from fatigue_cli.climate.wind import admittance, froya_spectrum
from fatigue_cli.loads.aero import Trim, Winds, force_kn
from fatigue_cli.units import Floats, Ints


@dataclass(frozen=True, eq=False)
class WindLoad:
    """The wind acts on patches, each with a force forward and a force to port."""

    winds: Winds
    held: Trim
    speeds_10_m_s: Floats
    # Of the centre of effort, above the waterline.
    height_m: float
    # What the admittance averages over; 0 for none.
    averaged_m2: float
    # On the wind and its gusts, from shielding.
    factor: Floats
    # By [patch, wind].
    patch_m_s: Floats
    lift_m2: Floats
    drag_m2: Floats
    # The mast's heading, clockwise from the bow, and a rotor's revolutions a second.
    turn_rad: Floats
    spin_hz: Floats

    def forces_kn(self, true_m_s: Floats) -> Floats:
        """By [wind, force], for true winds by [patch, wind]."""
        return force_kn(self.winds, self.lift_m2, self.drag_m2, true_m_s).T.reshape(len(self.turn_rad), -1)

    def mean_force_kn(self, area_m2: float) -> Floats:
        """On the whole sail, by [forward or to port, wind]."""
        return force_kn(self.winds, area_m2 * self.held.lift, area_m2 * self.held.drag, self.winds.speed_m_s)

    @property
    def slopes_kn_s_m(self) -> Floats:
        """The forces linearised about the mean wind: their change with 1 m/s of gust."""
        return (self.forces_kn(self.patch_m_s + 0.01) - self.forces_kn(self.patch_m_s - 0.01)) / 0.02

    def gust_spectra(self, frequency_hz: Floats, wind: Ints, across: int, met_at_apparent: bool) -> Floats:
        """In (m/s)² per Hz, by [wind, frequency]: along the true wind, or across it.

        Eddies met at the apparent speed pass sooner in that ratio, with their variance kept. Those across the
        wind have 0.8 of the size and a third of the length, which gives the 4/3 of isotropy at high
        frequencies.
        """
        apparent_m_s = self.winds.apparent_m_s[wind, None]
        share, longer = (0.64, 1 / 3) if across else (1, 1)
        stretch = longer * (
            self.winds.speed_m_s[wind, None] / np.maximum(apparent_m_s, 1e-3) if met_at_apparent else 1
        )
        if met_at_apparent:
            free = froya_spectrum(frequency_hz * stretch, self.speeds_10_m_s[wind, None], self.height_m)
        else:
            speeds_m_s, speed = np.unique(self.speeds_10_m_s[wind], return_inverse=True)
            free = froya_spectrum(frequency_hz * stretch, speeds_m_s[:, None], self.height_m)[speed]
        return (
            share
            * stretch
            * self.factor[wind, None] ** 2
            * free
            * admittance(frequency_hz, self.averaged_m2, apparent_m_s)
        )

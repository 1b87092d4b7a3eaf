"""Response amplitude operators in the project's convention, and their interpolation."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fatigue_cli.units import GRAVITY_M_S2, Complexes, Floats

MOTIONS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
MIRROR_SIGNS = np.array([1, -1, 1, -1, 1, -1])

Interpolation = Literal["complex", "amplitude_phase"]


def encounter_rad_s(omega_rad_s: Floats, angle_deg: Floats | float, speed_m_s: float) -> Floats:
    """Negative where the ship overtakes the waves."""
    return omega_rad_s + omega_rad_s**2 * speed_m_s * np.cos(np.radians(angle_deg)) / GRAVITY_M_S2


def upwave_phase(offset_m: Floats, angle_deg: Floats, omega_rad_s: Floats) -> Complexes:
    """The wave at `offset_m` from a point over the wave at that point. A crest comes first to those up the
    waves."""
    upwave_m = offset_m[0] * np.cos(np.radians(angle_deg)) - offset_m[1] * np.sin(np.radians(angle_deg))
    return np.asarray(np.exp(1j * upwave_m * omega_rad_s**2 / GRAVITY_M_S2), complex)


@dataclass(frozen=True, eq=False)
class RaoTable:
    """Response per metre of wave amplitude, by [speed, angle, frequency, response]. Axes ascend."""

    speeds_m_s: Floats
    angles_deg: Floats
    omegas_rad_s: Floats
    values: Complexes

    @property
    def is_half_circle(self) -> bool:
        oblique = self.angles_deg[self.angles_deg % 180 != 0]
        return bool(np.all(oblique < 180) or np.all(oblique > 180))

    def mirrored(self, signs: Floats = MIRROR_SIGNS) -> "RaoTable":
        """Half a circle of angles completed by port-starboard symmetry. A fuller table is kept as it is."""
        if not self.is_half_circle:
            return self
        oblique = self.angles_deg % 180 != 0
        angles = np.concatenate([self.angles_deg, 360 - self.angles_deg[oblique]])
        values = np.concatenate([self.values, self.values[:, oblique] * signs], axis=1)
        order = np.argsort(angles)
        return RaoTable(self.speeds_m_s, angles[order], self.omegas_rad_s, values[:, order])

    def reflected(self) -> "RaoTable":
        """The same ship with port and starboard exchanged."""
        order = np.argsort(-self.angles_deg % 360)
        return RaoTable(
            self.speeds_m_s,
            -self.angles_deg[order] % 360,
            self.omegas_rad_s,
            self.values[:, order] * MIRROR_SIGNS,
        )

    def nearest_speed_m_s(self, speed_m_s: float) -> float:
        return float(np.clip(speed_m_s, self.speeds_m_s[0], self.speeds_m_s[-1]))

    def at(
        self, speed_m_s: float, angles_deg: Floats, omegas_rad_s: Floats, how: Interpolation = "complex"
    ) -> Complexes:
        """Values by [angle, frequency, response], zero outside the table's frequencies."""
        values = _along(self.values, 0, self.speeds_m_s, np.array([speed_m_s]), how)[0]
        first = self.angles_deg[0]
        circle = np.append(self.angles_deg, first + 360)
        values = _along(
            np.concatenate([values, values[:1]]), 0, circle, (angles_deg - first) % 360 + first, how
        )
        values = _along(values, 1, self.omegas_rad_s, omegas_rad_s, how)
        inside = (omegas_rad_s >= self.omegas_rad_s[0]) & (omegas_rad_s <= self.omegas_rad_s[-1])
        return values * inside[:, None]


def _along(values: Complexes, axis: int, nodes: Floats, wanted: Floats, how: Interpolation) -> Complexes:
    position = np.interp(wanted, nodes, np.arange(len(nodes)))
    below = position.astype(int)
    share = (position - below).reshape([-1 if i == axis else 1 for i in range(values.ndim)])
    low = values.take(below, axis)
    high = values.take(np.minimum(below + 1, len(nodes) - 1), axis)
    straight = low + share * (high - low)
    if how == "complex":
        return straight
    amplitude = np.abs(low) + share * (np.abs(high) - np.abs(low))
    phase = np.angle(low) + share * np.angle(high * low.conj())
    # Where a response vanishes (roll in head seas) its phase is noise, so the neighbour's is kept.
    vanishing = np.minimum(np.abs(low), np.abs(high)) < 1e-3 * np.maximum(np.abs(low), np.abs(high))
    return amplitude * np.exp(1j * np.where(vanishing, np.angle(straight), phase))

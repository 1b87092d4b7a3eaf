"""From ship motions to the loads that masses put on a section.

Six signals at the foot of a pedestal fix the load of any mass on it: the force on a unit mass there
(gravity's tilt included), in m/s², and the three angular accelerations, in rad/s². Four rates follow them:
the velocity there forward and to port, and the rates of roll and pitch.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fatigue_cli.units import GRAVITY_M_S2, Complexes, Floats

FOOT_SIGNALS, RATES = 6, 4


@dataclass(frozen=True, eq=False)
class PointMass:
    mass_t: float
    position_m: Floats  # from the foot of the pedestal
    gyradius_m: float


def foot_signals(motions: Complexes, encounter_rad_s: Floats, offset_m: Floats) -> Complexes:
    """The signals and rates at `offset_m` from the RAOs' origin. The last axis runs over the six motions."""
    acceleration = -(encounter_rad_s[..., None] ** 2) * motions
    force = -(acceleration[..., :3] + np.cross(acceleration[..., 3:], offset_m))
    force[..., 0] += GRAVITY_M_S2 * motions[..., 4]
    force[..., 1] -= GRAVITY_M_S2 * motions[..., 3]
    rate = 1j * encounter_rad_s[..., None] * motions
    velocity = rate[..., :3] + np.cross(rate[..., 3:], offset_m)
    return np.concatenate([force, acceleration[..., 3:], velocity[..., :2], rate[..., 3:5]], axis=-1)


def velocity_at(height_m: float) -> Floats:
    """Forward and to port, by [axis, rate]."""
    return np.array([[1, 0, 0, height_m], [0, 1, -height_m, 0]])


def _cross_with(vector: Floats) -> Floats:
    return np.cross(vector, np.eye(3)).T


def unit_mass_force(position_m: Floats) -> Floats:
    """Force on a unit mass by [axis, signal]."""
    return np.hstack([np.eye(3), _cross_with(position_m)])


def force_to_section(position_m: Floats, section_height_m: float) -> Floats:
    """Section loads by [load, force axis], for a force at `position_m`; none if it acts below."""
    arm_m = position_m - np.array([0, 0, section_height_m])
    return np.vstack([np.eye(3), _cross_with(arm_m)]) * (arm_m[2] >= 0)


def section_loads(masses: Sequence[PointMass], section_height_m: float) -> Floats:
    """kN and kN m by [load, signal]."""
    loads = np.zeros((6, 6))
    for mass in masses:
        if mass.position_m[2] >= section_height_m:
            loads += (
                mass.mass_t
                * force_to_section(mass.position_m, section_height_m)
                @ unit_mass_force(mass.position_m)
            )
            loads[[3, 4], [3, 4]] -= mass.mass_t * mass.gyradius_m**2
    return loads

"""A maker's table of forces and moments, turned into coefficients that are held through the gusts."""

from dataclasses import dataclass

import numpy as np

from fatigue_cli.loads.aero import HALF_DENSITY, Winds
from fatigue_cli.units import Bools, Floats

_OTHER_SIDE = np.array([1, -1, -1, 1, -1])


@dataclass(frozen=True, eq=False)
class ForceTable:
    """fx, fy, mx, my and mz in ship axes, in kN and kN m, by [apparent speed, apparent angle, load]."""

    speeds_m_s: Floats
    angles_deg: Floats
    loads: Floats
    # Above the foot of the pedestal. With none, the force acts at the centre of effort.
    moments_height_m: float | None

    def at(self, winds: Winds) -> tuple[Floats, Bools]:
        """Loads by [load, wind], and which winds lie within the table's angles.

        Loads over the speed squared are interpolated, and held beyond the table's speeds.
        """
        from scipy.interpolate import RegularGridInterpolator

        off_deg, angles_deg = np.degrees(winds.apparent_off_bow_rad), self.angles_deg
        per_square = self.loads / self.speeds_m_s[:, None, None] ** 2
        if one_sided := angles_deg.max() <= 180:
            wanted_deg = off_deg
        else:
            wanted_deg = winds.side * off_deg % 360
            # Closed across the bow, unless the table leaves a wider gap there than elsewhere.
            if angles_deg[0] + 360 - angles_deg[-1] <= np.diff(angles_deg).max():
                angles_deg = np.concatenate([angles_deg[-1:] - 360, angles_deg, angles_deg[:1] + 360])
                per_square = np.hstack([per_square[:, -1:], per_square, per_square[:, :1]])
        inside = (wanted_deg >= angles_deg[0] - 1e-9) & (wanted_deg <= angles_deg[-1] + 1e-9)
        places = (
            np.clip(winds.apparent_m_s, *self.speeds_m_s[[0, -1]]),
            np.clip(wanted_deg, *angles_deg[[0, -1]]),
        )
        loads = (
            RegularGridInterpolator((self.speeds_m_s, angles_deg), per_square)(places)
            * winds.apparent_m_s[:, None] ** 2
        )
        return np.where((one_sided & (winds.side < 0))[:, None], loads * _OTHER_SIDE, loads).T, inside

    def patch_forces_kn(self, loads: Floats, foot_m: float, centre_m: float) -> Floats:
        """By [forward or to port, patch, wind]: at the sail's foot and at its centre of effort, which between
        them give the moments; and a third whose forward part stands for mz."""
        fx, fy, mx, my, mz = loads
        total = aloft = np.array([fx, fy])
        if self.moments_height_m is not None:
            aloft = (np.array([my, -mx]) - total * (foot_m - self.moments_height_m)) / (centre_m - foot_m)
        return np.stack([total - aloft, aloft, np.array([mz, 0 * mz])], axis=1)


def lift_and_drag_m2(winds: Winds, force_kn: Floats) -> tuple[Floats, Floats]:
    """The inverse of `aero.force_kn` in the mean wind."""
    forward, to_port = winds.flow_m_s(winds.speed_m_s)
    scale = HALF_DENSITY * np.maximum(winds.apparent_m_s, 1e-9) ** 3
    return (force_kn[0] * to_port - force_kn[1] * forward) / scale, (
        force_kn[0] * forward + force_kn[1] * to_port
    ) / scale

"""The wind triangle, a sail's trim, and the force that follows."""

from dataclasses import dataclass
from math import inf

import numpy as np

from fatigue_cli.units import AIR_DENSITY_KG_M3, Bools, Floats

HEAD_SECTOR_DEG = 67.5
SPEED_LOSS = 2 / 3
# ½ρ, for forces in kN.
HALF_DENSITY = AIR_DENSITY_KG_M3 / 2000


@dataclass(frozen=True, eq=False)
class Winds:
    """Mean true winds at the centre of effort, and the ship's speed in each."""

    speed_m_s: Floats
    angle_deg: Floats
    ship_m_s: Floats

    @classmethod
    def met_by(cls, speed_m_s: Floats, angle_deg: Floats, service_m_s: float) -> "Winds":
        ahead = np.minimum(angle_deg, 360 - angle_deg) <= HEAD_SECTOR_DEG
        return cls(speed_m_s, angle_deg, np.where(ahead, SPEED_LOSS, 1) * service_m_s)

    @property
    def side(self) -> Floats:
        """+1 for wind from starboard or dead astern, −1 from port."""
        return np.where(self.angle_deg <= 180, 1.0, -1.0)

    def flow_m_s(self, true_m_s: Floats) -> tuple[Floats, Floats]:
        """The air's velocity past the sail, forward and to port. The last axis runs over the winds."""
        angle = np.radians(self.angle_deg)
        return -(true_m_s * np.cos(angle) + self.ship_m_s), true_m_s * np.sin(angle)

    @property
    def apparent_m_s(self) -> Floats:
        return np.hypot(*self.flow_m_s(self.speed_m_s))

    @property
    def apparent_off_bow_rad(self) -> Floats:
        forward, to_port = self.flow_m_s(self.speed_m_s)
        return np.arctan2(np.abs(to_port), -forward)


@dataclass(frozen=True, eq=False)
class Polar:
    """Coefficients against spin ratio or angle of attack; constants have one row and no settings."""

    settings: Floats | None
    lift: Floats
    drag: Floats
    idle_drag: float


@dataclass(frozen=True)
class Limits:
    min_wind_m_s: float = 0.0
    max_wind_m_s: float = inf
    min_angle_deg: float = 0.0
    max_surface_m_s: float = inf
    max_force_kn: float = inf

    def allow(self, winds: Winds) -> Bools:
        within = (winds.apparent_m_s >= self.min_wind_m_s) & (winds.apparent_m_s <= self.max_wind_m_s)
        return within & (np.degrees(winds.apparent_off_bow_rad) >= self.min_angle_deg - 1e-9)


@dataclass(frozen=True, eq=False)
class Trim:
    """The sail in each wind. Lift is signed by the side that the wind comes from."""

    operating: Bools
    setting: Floats
    lift: Floats
    drag: Floats

    @classmethod
    def idle(cls, count: int, drag: float) -> "Trim":
        return cls(np.zeros(count, bool), np.zeros(count), np.zeros(count), np.full(count, drag))


def trim(polar: Polar, limits: Limits, area_m2: float, winds: Winds) -> Trim:
    """The setting with the most drive within the limits, or idle where none drives."""
    apparent_m_s = np.maximum(winds.apparent_m_s, 1e-9)
    off_bow = winds.apparent_off_bow_rad[:, None]
    most_force = (limits.max_force_kn / (HALF_DENSITY * area_m2 * apparent_m_s**2))[:, None]
    if polar.settings is None:
        scale = np.minimum(1, most_force / max(np.hypot(polar.lift[0], polar.drag[0]), 1e-12))
        settings, lift, drag = np.zeros_like(scale), scale * polar.lift, scale * polar.drag
        allowed = np.ones_like(scale, bool)
    else:
        most_setting = (limits.max_surface_m_s / apparent_m_s)[:, None]
        settings = _candidates(polar, polar.settings, most_setting, most_force)
        lift, drag = (np.interp(settings, polar.settings, values) for values in (polar.lift, polar.drag))
        allowed = (settings <= most_setting) & (np.hypot(lift, drag) <= most_force * (1 + 1e-9))
    drive = np.where(allowed, lift * np.sin(off_bow) - drag * np.cos(off_bow), -inf)
    best = np.arange(len(drive)), drive.argmax(axis=1)
    operating = (drive[best] > 1e-12) & limits.allow(winds)
    return Trim(
        operating,
        settings[best] * operating,
        lift[best] * winds.side * operating,
        np.where(operating, drag[best], polar.idle_drag),
    )


def _candidates(polar: Polar, rows: Floats, most_setting: Floats, most_force: Floats) -> Floats:
    """Drive is linear between rows, so its greatest value lies at a row or where a limit binds."""
    lift, drag = polar.lift[:-1], polar.drag[:-1]
    more_lift, more_drag = np.diff(polar.lift), np.diff(polar.drag)
    a = np.maximum(more_lift**2 + more_drag**2, 1e-30)
    b = lift * more_lift + drag * more_drag
    root = np.sqrt(np.maximum(b**2 - a * (lift**2 + drag**2 - most_force**2), 0))
    at_cap = [rows[:-1] + np.diff(rows) * np.clip((sign * root - b) / a, 0, 1) for sign in (-1, 1)]
    at_rows = np.broadcast_to(rows, (len(most_force), len(rows)))
    return np.hstack([at_rows, *at_cap, np.clip(most_setting, rows[0], rows[-1])])


def force_kn(winds: Winds, lift_m2: Floats, drag_m2: Floats, true_m_s: Floats) -> Floats:
    """By [forward or to port, ..., wind] in a true wind of `true_m_s`, for coefficients times area."""
    forward, to_port = winds.flow_m_s(true_m_s)
    pressure = HALF_DENSITY * np.hypot(forward, to_port)
    return pressure * np.array([drag_m2 * forward + lift_m2 * to_port, drag_m2 * to_port - lift_m2 * forward])

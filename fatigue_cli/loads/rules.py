"""Rule motions and accelerations, after DNV-RU-SHIP Pt.3 Ch.4 Sec.3 as public programs implement it.

All are single amplitudes at the 1e-8 level.
"""

from dataclasses import dataclass
from math import exp, log, pi, radians, sin, sqrt

import numpy as np

from fatigue_cli.units import GRAVITY_M_S2, Floats

ROUTING_FACTOR = 0.76


@dataclass(frozen=True)
class Particulars:
    length_m: float
    breadth_m: float
    depth_m: float
    scantling_draught_m: float
    block_coefficient: float
    bilge_keel: bool
    draught_m: float
    gm_m: float
    roll_gyradius_m: float
    # f_T.
    draught_ratio: float

    @property
    def centre_height_m(self) -> float:
        """R, the height of the axis of roll and pitch."""
        return min(self.depth_m / 4 + self.draught_m / 2, self.depth_m / 2)

    @property
    def probability_factor(self) -> float:
        """f_p, the load at the 1e-2 level over that at 1e-8 (Borzacchiello 2021, eq. 20)."""
        return ROUTING_FACTOR * (0.23 - 4e-4 * self.draught_ratio * self.breadth_m)

    @property
    def weibull_shape(self) -> float:
        return log(0.25) / log(self.probability_factor)


@dataclass(frozen=True)
class RuleMotions:
    roll_period_s: float
    roll_deg: float
    pitch_period_s: float
    pitch_deg: float
    surge_m_s2: float
    sway_m_s2: float
    heave_m_s2: float
    roll_rad_s2: float
    pitch_rad_s2: float


def rule_motions(ship: Particulars, **known: float) -> RuleMotions:
    """`known` holds the yard's own values of any fields, and those that follow from them are reckoned
    anew."""
    length, g = ship.length_m, GRAVITY_M_S2
    wave_m_s = sqrt(g * length)
    basic_m_s2 = (
        g * (1.58 - 0.47 * ship.block_coefficient) * (2.4 / sqrt(length) + 34 / length - 600 / length**2)
    )
    roll_period_s = known.get("roll_period_s", 2.3 * pi * ship.roll_gyradius_m / sqrt(g * ship.gm_m))
    keel = 1 if ship.bilge_keel else 1.2
    roll_deg = known.get(
        "roll_deg", 9000 * max(0, 1.4 - 0.035 * roll_period_s) * keel / ((1.15 * ship.breadth_m + 55) * pi)
    )
    pitch_period_s = known.get("pitch_period_s", sqrt(2 * pi * 0.6 * (1 + ship.draught_ratio) * length / g))
    pitch_deg = known.get("pitch_deg", min(20, 920 * length**-0.84 * (1 + (2.57 / wave_m_s) ** 1.2)))
    pitch_rad_s2 = radians(pitch_deg) * (2 * pi / pitch_period_s) ** 2
    reckoned = {
        "surge_m_s2": 0.2 * (1.6 + 1.5 / wave_m_s) * basic_m_s2,
        "sway_m_s2": 0.3 * (2.25 - 20 / wave_m_s) * basic_m_s2,
        "heave_m_s2": _length_factor(length, 0.03) * (1.15 - 6.5 / wave_m_s) * basic_m_s2,
        "roll_rad_s2": radians(roll_deg) * (2 * pi / roll_period_s) ** 2,
        "pitch_rad_s2": _length_factor(length, 0.05) * (1.75 - 22 / wave_m_s) * pitch_rad_s2,
    }
    return RuleMotions(
        roll_period_s,
        roll_deg,
        pitch_period_s,
        pitch_deg,
        **{k: known.get(k, v) for k, v in reckoned.items()},
    )


def _length_factor(length_m: float, per_knot: float) -> float:
    if length_m < 100:
        return 0.8 * (0.72 + 2 * length_m / 700)
    if length_m < 150:
        knots = (length_m - 100) / 10
        return (0.4 + length_m / 250) * (1 + per_knot * knots * (3 - length_m / 50))
    return 1


def envelopes_m_s2(ship: Particulars, motions: RuleMotions, position_m: Floats) -> Floats:
    """Along x, y and z; then along z without roll, and without pitch."""
    x, y, z = position_m
    length, arm_m = ship.length_m, z - ship.centre_height_m
    pitching = GRAVITY_M_S2 * sin(radians(motions.pitch_deg)) + motions.pitch_rad_s2 * arm_m
    rolling = GRAVITY_M_S2 * sin(radians(motions.roll_deg)) + motions.roll_rad_s2 * arm_m
    scale = 0.7 * np.clip(1.3 - length / 300, 0.8, 1) * (0.65 + 2 * z / (7 * ship.scantling_draught_m))
    by_pitch = (0.95 + exp(-length / 15)) * motions.pitch_rad_s2 * (1.08 * x - 0.45 * length)
    by_roll = 1.2 * motions.roll_rad_s2 * y
    return np.array(
        [
            scale * sqrt(motions.surge_m_s2**2 + max(length, 110) / 325 * pitching**2),
            (1 - exp(-ship.breadth_m * length / (215 * ship.gm_m))) * np.hypot(motions.sway_m_s2, rolling),
            sqrt(motions.heave_m_s2**2 + by_pitch**2 + by_roll**2),
            np.hypot(motions.heave_m_s2, by_pitch),
            np.hypot(motions.heave_m_s2, by_roll),
        ]
    )


def envelope_cases(envelopes: Floats) -> dict[str, Floats]:
    """The lines of Table 2 in Borzacchiello (2021). Each component acts with either sign."""
    x, y, z, z_pitch, z_roll = envelopes
    return {
        "head sea": np.array([x, 0, z_pitch]),
        "beam sea": np.array([0, y, z_roll]),
        "oblique sea": np.array([0.6 * x, 0.6 * y, z]),
    }


# The design waves in each 45° sector, clockwise from the bow.
SECTOR_WAVES = (
    ("HSM", "HSA"), ("OSA-S",), ("BSR-S", "BSP-S"), ("OST-S",),
    ("FSM",), ("OST-P",), ("BSR-P", "BSP-P"), ("OSA-P",),
)  # fmt: skip


def _combination_factors(ship: Particulars) -> dict[str, list[float]]:
    """XS, XP, XG, YS, YR, YG, ZH, ZR, ZP of each wave's first phase (Borzacchiello 2021, Tables 3-5).

    The second phase is the first with every sign changed.
    """
    t, l1 = ship.draught_ratio, min(ship.length_m, 250)
    factors = {
        "HSM": [0.6 - 0.2 * t, -0.15 - l1 / 300, 0.6, 0, 0, 0, 0.5 * t - 0.15, 0, -0.7],
        "HSA": [0.2, -1, 0.4 * t + 0.1, 0, 0, 0, 0.4, 0, -1],
        "FSM": [0.2 - 0.4 * t, 0.15, -0.2, 0, 0, 0, 0, 0, 0.15],
    }
    bsp, ost, ost_roll, osa_roll = 0.1 - 0.3 * t, 0.7 - 0.3 * t, 0.4 * t - 0.25, 0.3 - 0.2 * t
    from_port = {
        "BSR": [0, 0, 0, 0.2 - 0.2 * t, 1, -1, 0.7 - 0.4 * t, 1, 0],
        "BSP": [0, bsp, -bsp, -0.9, 0.3, -0.2, 1, 0.3, bsp],
        "OST": [
            0.1 * t - 0.15,
            ost,
            0.2 * t - 0.45,
            0,
            ost_roll,
            0.1 - 0.2 * t,
            0.2 * t - 0.05,
            ost_roll,
            ost,
        ],
        "OSA": [-0.45, 0.5, -0.8, -0.2 - 0.1 * t, osa_roll, 0.1 * t - 0.2, -0.2 * t, osa_roll, 1],
    }
    for name, row in from_port.items():
        factors[f"{name}-P"] = row
        factors[f"{name}-S"] = list(np.multiply(row, [1, 1, 1, -1, -1, -1, 1, -1, 1]))
    return factors


def design_wave_cases(ship: Particulars, motions: RuleMotions, position_m: Floats) -> dict[str, Floats]:
    """Accelerations along x, y and z.

    Borzacchiello's eqs. 24-25 print + before the roll and pitch terms, which would let gravity and the roll
    acceleration cancel aloft. They add.
    """
    x, y, z = position_m
    arm_m, g = z - ship.centre_height_m, GRAVITY_M_S2
    terms = [
        [motions.surge_m_s2, motions.pitch_rad_s2 * arm_m, -g * sin(radians(motions.pitch_deg))],
        [motions.sway_m_s2, -motions.roll_rad_s2 * arm_m, g * sin(radians(motions.roll_deg))],
        [motions.heave_m_s2, motions.roll_rad_s2 * y, -motions.pitch_rad_s2 * (x - 0.45 * ship.length_m)],
    ]
    return {
        name: (np.reshape(row, (3, 3)) * terms).sum(axis=1)
        for name, row in _combination_factors(ship).items()
    }

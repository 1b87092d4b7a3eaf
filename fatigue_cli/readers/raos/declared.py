"""Any table of RAOs, by the conventions that the case declares."""

from typing import Any

import numpy as np

from fatigue_cli.case.raos import Conventions
from fatigue_cli.errors import InputError
from fatigue_cli.loads.raos import MOTIONS
from fatigue_cli.readers.raos.grid import RaoFile, gridded, phasor
from fatigue_cli.readers.raos.own import motion_numbers
from fatigue_cli.readers.table import Table
from fatigue_cli.units import GRAVITY_M_S2, KNOT_M_S, Floats

_ALIASES = {
    "angle": ("heading", "heading_deg", "angle", "angle_deg", "direction", "dir", "beta"),
    "frequency": ("frequency", "freq", "omega", "omega_rad_s", "period", "period_s", "f_hz", "f", "w", "t"),
    "speed": ("speed", "speed_m_s", "speed_knots", "velocity", "v"),
    "motion": ("dof", "motion", "mode", "response"),
    "amplitude": ("amplitude", "amp", "modulus"),
    "phase": ("phase", "phase_deg", "pha"),
}


def read_declared(table: Table, given: Conventions) -> RaoFile:
    """A row for each motion; or a row for all six, with columns such as `roll_amplitude` and `roll_phase`."""

    def names(role: str) -> tuple[str, ...]:
        own = getattr(given.columns, role)
        return (own,) if own else _ALIASES[role]

    def column(role: str, motion: str = "") -> Floats:
        return table.numbers(table.column(*(f"{motion} {name}".strip() for name in names(role))))

    angle, frequency = column("angle"), column("frequency")
    table.require(frequency > 1e-6, table.column(*names("frequency")), "must be above 0")
    omega = (
        2 * np.pi / frequency
        if given.frequency == "period_s"
        else frequency * (2 * np.pi if given.frequency == "hz" else 1)
    )
    has_speeds = table.find(*names("speed")) is not None
    if has_speeds == (given.speed_unit is None) or has_speeds == (given.speed_knots is not None):
        remedy = (
            "state speed_unit, and no speed_knots" if has_speeds else "state speed_knots, and no speed_unit"
        )
        raise InputError(
            f"{table.path}: has {'a' if has_speeds else 'no'} column of speeds; {remedy}, under conventions"
        )
    speed = column("speed") if has_speeds else np.full(len(angle), given.speed_knots)
    if (long := table.find(*names("motion"))) is not None:
        motion, amplitude, phase = motion_numbers(table, long), column("amplitude"), column("phase")
    else:
        motion = np.repeat(np.arange(6), len(angle))
        amplitude, phase = (
            np.concatenate([column(role, name) for name in MOTIONS]) for role in ("amplitude", "phase")
        )
        speed, angle, omega = (np.tile(each, 6) for each in (speed, angle, omega))
    lead_deg = (1 if given.phase == "lead" else -1) * (
        np.degrees(phase) if given.phase_unit == "rad" else phase
    )
    rotation: Any = {"rad_per_m": 1, "deg_per_m": np.pi / 180, "per_wave_slope": omega**2 / GRAVITY_M_S2}[
        given.rotations
    ]
    scale = (
        np.where(motion < 3, 1, rotation)
        * np.array([-1 if name in given.reversed else 1 for name in MOTIONS])[motion]
    )
    clockwise = 1 if (given.starboard_seas_deg - given.head_seas_deg) % 360 == 90 else -1
    speed_m_s = speed * (1 if given.speed_unit == "m_s" else KNOT_M_S)
    raos = gridded(
        table.path,
        speed_m_s,
        clockwise * (angle - given.head_seas_deg),
        omega,
        motion,
        phasor(amplitude * scale, lead_deg),
    )
    return RaoFile(raos, "declared table")

"""What every RAO reader returns, and how it gets there from a file's rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fatigue_cli.errors import InputError
from fatigue_cli.loads.raos import MOTIONS, RaoTable
from fatigue_cli.units import Complexes, Floats, Ints

MAX_RAO_VALUES = 20_000_000
MAX_FREQUENCIES = 5000
# From the six motions with rotations in degrees, to radians.
DEGREES = np.array([1, 1, 1, *[np.pi / 180] * 3])


@dataclass(frozen=True)
class RaoFile:
    """A table in our convention, and what the file says about it."""

    table: RaoTable
    format: str = "waps-fatigue CSV"
    origin_m: tuple[float, float, float] | None = None
    # The ship's length in the file, and the file's own words for an origin that it cannot place on the ship.
    length_m: float | None = None
    own_origin: str | None = None
    # Of a load; a table of stress is in MPa.
    unit: str | None = None
    shaped_hull: bool = False
    has_phases: bool = True
    notes: tuple[str, ...] = ()


def one_of(path: Path, what: str, held: Sequence[str], wanted: str | None) -> str:
    """The part of a file that is named, or its only one."""
    matches = [name for name in held if wanted is None or wanted in (name, *name.split("/"))]
    if len(matches) == 1:
        return matches[0]
    if not held:
        raise InputError(f"{path}: holds no displacement RAOs; export them")
    raise InputError(f"{path}: name one {what} with select; it holds {'; '.join(held[:20])}")


def phasor(amplitude: Floats, lead_deg: Floats) -> Complexes:
    return np.asarray(
        np.clip(amplitude, -1e60, 1e60) * np.exp(1j * np.radians(np.clip(lead_deg, -1e30, 1e30))), complex
    )


def gridded(
    path: Path,
    speed_m_s: Floats,
    angle_deg: Floats,
    omega_rad_s: Floats,
    response: Ints,
    values: Complexes,
    names: Sequence[str] = MOTIONS,
) -> RaoTable:
    """From one value a row, in any order. Every combination must be there, and repeats must agree."""
    if not len(values):
        raise InputError(f"{path}: holds no RAOs; is it the right file, and whole?")
    if not (np.abs(values) < 1e30).all() or not np.isfinite([speed_m_s, angle_deg, omega_rad_s]).all():
        raise InputError(f"{path}: holds a value that is not a finite number; export it again")
    if omega_rad_s.min() < 0 or omega_rad_s.max() > 1000 or np.abs(speed_m_s).max() > 50:
        raise InputError(
            f"{path}: holds a frequency or a speed that no ship's table has; check the columns and units"
        )
    coordinates = (speed_m_s, np.round(angle_deg % 360, 3) % 360, omega_rad_s)
    axes, index = zip(*(np.unique(values_, return_inverse=True) for values_ in coordinates), strict=True)
    shape = (*(len(axis) for axis in axes), len(names))
    if np.prod(shape, dtype=float) > MAX_RAO_VALUES or shape[2] > MAX_FREQUENCIES:
        raise InputError(
            f"{path}: its speeds, angles and frequencies span more than the limit of {MAX_RAO_VALUES:,} "
            f"values or {MAX_FREQUENCIES:,} frequencies; use one grid for all"
        )

    def where(at: Sequence[int]) -> str:
        return (
            f"{names[at[3]]} at {axes[0][at[0]]:g} m/s, {axes[1][at[1]]:g}° off the bow and "
            f"{axes[2][at[2]]:g} rad/s"
        )

    grid = np.full(shape, np.nan, complex)
    grid[*index, response] = values
    scale = np.array([np.abs(values[response == i]).max(initial=0) for i in range(len(names))])
    clash = np.abs(grid[*index, response] - values) > 1e-3 * scale[response] + 1e-9
    if clash.any():
        raise InputError(
            f"{path}: gives {where([part[clash.argmax()] for part in (*index, response)])} twice, "
            "differently; keep one"
        )
    if (missing := np.isnan(grid)).any():
        raise InputError(
            f"{path}: lacks {where(np.argwhere(missing)[0])} ({missing.sum()} values in all); "
            "every response is needed at every speed, angle and frequency, as 0 where there is none"
        )
    if shape[2] < 2:
        raise InputError(f"{path}: has one frequency only; give the RAOs over the range of the waves")
    return RaoTable(axes[0], axes[1], axes[2], grid)

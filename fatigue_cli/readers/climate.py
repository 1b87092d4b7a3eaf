"""Users' wind matrices and wave scatter diagrams."""

import re
from pathlib import Path

import numpy as np

from fatigue_cli.case.climate import WaveFile, WindFile
from fatigue_cli.climate.implied import ANGLES_DEG
from fatigue_cli.climate.tables import Scatter, WindMatrix
from fatigue_cli.climate.waves import SeaShape
from fatigue_cli.climate.wind import WindProfile
from fatigue_cli.errors import InputError
from fatigue_cli.readers.bins import MAX_CELLS, Axis, Binned, read_binned
from fatigue_cli.readers.table import key_of
from fatigue_cli.units import GRAVITY_M_S2, SPEED_UNITS_M_S, Floats

_ANGLE = r"(^|_)(twa|angles?|dir|directions?|heading|sector|mwd|wdir)(_|$)"
_SPEED = r"(^|_)(tws|ws\d*|u\d*|v|speeds?|wspd|velocity)(_|$)"
_HEIGHT = r"(^|_)(hs|h_s|hm0|swh|h|heights?|wvht)(_|$)"
_PERIODS = {
    "tz": "tz|t_z|tm02|t02|t2|zero_(up_?)?crossing",
    "tp": "tp|t_p|peak",
    "t1": "t1|tm01|t01",
    "t0m1": "t0m1|tm_?10|te|energy_period",
}
_PERIOD = rf"(^|_)({'|'.join(_PERIODS.values())}|t|periods?)(_|$)"
_SPEED_UNITS = {"knots": "kn|kts?|knots?", "m_s": "m_s|ms|mps", "km_h": "km_h|kmh|kph", "mph": "mph"}
# Sea states steeper than this break before they form.
_STEEPEST = 1 / 8


def _named(table: Binned, **patterns: str) -> dict[str, Axis]:
    """The axes of a long table by their roles. Each takes the first role that fits."""
    roles: dict[str, Axis] = {}
    for axis in table.axes:
        role = next((role for role, pattern in patterns.items() if re.search(pattern, axis.name)), None)
        if role is None or role in roles:
            raise InputError(
                f"{table.path}: what the column {axis.name} holds is not clear; have one each for "
                f"{', '.join(patterns)} and the occurrences"
            )
        roles[role] = axis
    return roles


def _stated(table: Binned, key: str, given: str | None, meanings: dict[str, str], words: str) -> str | None:
    """What the case states, or else the one meaning that the table names. They must not disagree."""
    found = [
        name for name, pattern in meanings.items() if re.search(rf"(^|_)({pattern})(_|$)", key_of(words))
    ]
    if given and found and given not in found:
        raise InputError(
            f"{table.path}: is headed {found[0]}, but the case gives {key}: {given}; correct one"
        )
    if not given and len(found) > 1:
        raise InputError(
            f"{table.path}: names both {found[0]} and {found[1]}; state {key} beside its file in the case"
        )
    return given or next(iter(found), None)


def _summed(table: Binned, *places: Floats) -> tuple[list[Floats], Floats]:
    axes, index = zip(*(np.unique(place.round(6), return_inverse=True) for place in places), strict=True)
    if np.prod([len(axis) for axis in axes], dtype=float) > MAX_CELLS:
        raise InputError(
            f"{table.path}: its bins span more than the limit of {MAX_CELLS:,} cells; use one set of "
            "wider bins"
        )
    if len(set(zip(*index, strict=True))) < len(table.values):
        raise InputError(f"{table.path}: gives a bin twice (360° is 0°); keep one")
    total = table.values.sum()
    if not total:
        raise InputError(f"{table.path}: holds no occurrences")
    if abs(total / 10 ** np.round(np.log10(total)) - 1) > 1e-3:
        table.notes.append(f"it adds up to {total:.6g} and was scaled to 1")
    cells = np.zeros([len(axis) for axis in axes])
    cells[index] = table.values / total
    return list(axes), cells


def _whole_circle(table: Binned, angles_deg: Floats, cells: Floats) -> tuple[Floats, Floats]:
    if not np.isfinite(angles_deg).all():
        raise InputError(f"{table.path}: has an open bin of angles; give both ends")
    if len(angles_deg) < 4 or angles_deg.max() > 180 or np.ptp(angles_deg) < 135:
        return angles_deg, cells
    table.notes.append("its angles end at 180°, so each was shared equally between port and starboard")
    circle_deg, place = np.unique(np.concatenate([angles_deg, -angles_deg % 360]), return_inverse=True)
    return circle_deg, np.concatenate([cells, cells], axis=-1) @ np.eye(len(circle_deg))[place] / 2


def read_wind(path: Path, given: WindFile, profile: WindProfile) -> tuple[WindMatrix, list[str]]:
    table = read_binned(path, given.sheet)
    if table.is_matrix:
        wide = [np.nanmax(np.abs([axis.low, axis.high])) > 120 for axis in table.axes]
        if given.rows is None and wide[0] == wide[1]:
            raise InputError(
                f"{path}: whether its rows are speeds or angles is not clear; state rows beside its file "
                "in the case"
            )
        down_is_angle = given.rows == "angle" if given.rows else wide[0]
        axes = dict(zip(("angle", "speed") if down_is_angle else ("speed", "angle"), table.axes, strict=True))
    else:
        axes = _named(table, angle=_ANGLE, speed=f"{_SPEED}|wind")
    if "speed" not in axes:
        raise InputError(f"{path}: has no column of wind speed; name one wind_speed_m_s")
    words = f"{axes['speed'].name} {table.words}"
    unit = _stated(table, "speed_unit", given.speed_unit, _SPEED_UNITS, words)
    if unit is None:
        table.notes.append("its speeds have no unit, and were taken as m/s; state speed_unit")
    height = re.search(r"(?:(?:^|_)(?:u|ws)(\d+)|(?:at|speed)_(\d+)_?m)(?:_|$)", key_of(words))
    if height and given.height_m is None and int(height[1] or height[2]) != 10:
        raise InputError(
            f"{path}: seems to hold the wind at {height[1] or height[2]} m; state height_m beside its "
            "file in the case"
        )
    speeds_m_s = axes["speed"].centres(table.notes) * SPEED_UNITS_M_S[unit or "m_s"]
    if not 0 <= speeds_m_s.min() <= speeds_m_s.max() <= 100:
        raise InputError(
            f"{path}: has wind speeds of {speeds_m_s.min():g} to {speeds_m_s.max():g} m/s; check its rows "
            "and unit"
        )
    speeds_m_s = profile.speed_10_m_s(speeds_m_s, given.height_m or 10)
    if "angle" not in axes:
        table.notes.append("it has no angles, so the wind comes from all alike")
        (speeds_m_s,), cells = _summed(table, speeds_m_s)
        return WindMatrix(
            speeds_m_s, ANGLES_DEG, np.outer(cells, np.full(len(ANGLES_DEG), 1 / len(ANGLES_DEG)))
        ), table.notes
    (speeds_m_s, angles_deg), cells = _summed(table, speeds_m_s, axes["angle"].angles_deg())
    return WindMatrix(speeds_m_s, *_whole_circle(table, angles_deg, cells)), table.notes


def _too_steep(table: Binned, height: Axis, period: Axis) -> float:
    steep = (
        2 * np.pi * height.centres([]) > _STEEPEST * GRAVITY_M_S2 * period.centres([], from_zero=False) ** 2
    )
    return float(table.values[steep].sum() / max(table.values.sum(), 1e-300))


def read_waves(path: Path, given: WaveFile, shape: SeaShape) -> tuple[Scatter, list[str]]:
    table = read_binned(path, given.sheet)
    if table.is_matrix:
        # Corners are written either way round, but only one way gives waves that can exist.
        possible = [_too_steep(table, *order) < 0.05 for order in (table.axes, table.axes[::-1])]
        if given.rows is None and possible[0] == possible[1]:
            raise InputError(
                f"{path}: whether its rows are heights or periods is not clear; state rows beside its "
                "file in the case"
            )
        down_is_height = given.rows == "hs" if given.rows else possible[0]
        axes = dict(zip(("hs", "period") if down_is_height else ("period", "hs"), table.axes, strict=True))
    else:
        axes = _named(table, angle=_ANGLE, hs=_HEIGHT, period=_PERIOD)
    if not {"hs", "period"} <= axes.keys():
        raise InputError(f"{path}: needs a column of heights and one of periods, such as hs_m and tz_s")
    kind = _stated(
        table, "period", given.period, _PERIODS, table.words if table.is_matrix else axes["period"].name
    )
    if kind is None:
        raise InputError(
            f"{path}: does not say which period it holds; state period (tz, tp, t1 or t0m1) beside its "
            "file in the case"
        )
    if re.search(r"(^|_)(ft|feet|cm)(_|$)", key_of(f"{axes['hs'].name} {table.words}")):
        raise InputError(f"{path}: its heights are not in metres; convert them")
    hs_m, tz_s = (
        axes["hs"].centres(table.notes),
        axes["period"].centres(table.notes, from_zero=False) * shape.tz_per(kind),
    )
    met = (table.values > 0) & (hs_m != 0)
    if not ((hs_m > 0) & (hs_m <= 30) & (tz_s >= 0.3) & (tz_s <= 40))[met].all():
        raise InputError(
            f"{path}: has seas outside Hs 0 to 30 m and Tz 0.3 to 40 s; check its rows and units"
        )
    if (steep := _too_steep(table, axes["hs"], axes["period"])) > 0.05:
        table.notes.append(
            f"{steep:.0%} of its seas are too steep to exist; are heights and periods swapped?"
        )
    if "angle" not in axes:
        (hs_m, tz_s), cells = _summed(table, hs_m, tz_s)
        return Scatter(hs_m, tz_s, cells), table.notes
    (hs_m, tz_s, angles_deg), cells = _summed(table, hs_m, tz_s, axes["angle"].angles_deg())
    return Scatter(hs_m, tz_s, cells.sum(axis=-1), _whole_circle(table, angles_deg, cells)), table.notes

"""A sail's coefficients, its maker's forces, and hot spots from a finite-element model."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from fatigue_cli.errors import InputError
from fatigue_cli.loads.force_table import ForceTable
from fatigue_cli.readers.raos.grid import one_of
from fatigue_cli.readers.series import STRESS_UNITS_MPA
from fatigue_cli.readers.table import Table, key_of, read_table
from fatigue_cli.structure.points import LOADS
from fatigue_cli.units import SPEED_UNITS_M_S

_FORCES_KN = {"kn": 1, "n": 1e-3, "mn": 1e3}
_MOMENTS_KNM = {
    f"{force}{gap}{length}": a * b
    for force, a in _FORCES_KN.items()
    for length, b in (("m", 1), ("mm", 1e-3))
    for gap in ("", "_")
}
_SETTINGS = {
    "spin_ratio": ("spin_ratio", "sr", "velocity_ratio"),
    "angle_of_attack_deg": ("angle_of_attack_deg", "angle_of_attack", "aoa", "aoa_deg", "alpha_deg"),
}


def read_coefficients(path: Path, sheet: str | None, select: str | None) -> dict[str, tuple[float, ...]]:
    """The lists of a case's `aerodynamics`, ascending. A column `source` lets one file hold several sets."""
    table = read_table(path, sheet)
    if (source := table.find("source")) is not None:
        wanted = one_of(path, "source", list(dict.fromkeys(table.texts(source))), select)
        table = table.with_rows(
            row for row, name in zip(table.rows, table.texts(source), strict=True) if name == wanted
        )
    settings = {key: column for key, names in _SETTINGS.items() if (column := table.find(*names)) is not None}
    if len(settings) != 1:
        raise InputError(
            f"{path}: needs the columns lift and drag, and either spin_ratio or angle_of_attack_deg"
        )
    ((key, column),) = settings.items()
    values = {
        key: table.in_unit(
            column, {"": 1} if key == "spin_ratio" else {"": 1, "deg": 1, "degrees": 1, "rad": 180 / np.pi}
        )
    }
    for name, short in (("lift", "cl"), ("drag", "cd")):
        values[name] = table.numbers(
            column := table.column(name, short, f"c_{name[0]}", f"{name}_coefficient")
        )
        table.require(
            (values[name] >= 0) & (values[name] <= 30),
            column,
            "must lie between 0 and 30; give one side of the polar",
        )
    order = np.argsort(values[key], kind="stable")
    if len(order) < 2 or not np.diff(values[key][order]).all():
        raise InputError(f"{path}: needs two rows or more, with no {key} twice")
    return {name: tuple(each[order].tolist()) for name, each in values.items()}


def _with_unit(table: Table, scales: dict[str, float], *names: str) -> Any:
    """A column whose unit follows its name, or stands in brackets or in a row of units; None if there is
    none."""
    for unit, scale in scales.items():
        if (column := table.find(*(f"{name}_{unit}" for name in names))) is not None:
            return table.numbers(column) * scale
    return None if (column := table.find(*names)) is None else table.in_unit(column, scales)


def read_forces(path: Path, sheet: str | None, moments_height_m: float | None) -> ForceTable:
    table = read_table(path, sheet)
    units = SPEED_UNITS_M_S | dict.fromkeys(("kn", "kt", "kts"), SPEED_UNITS_M_S["knots"])
    speed_m_s = _with_unit(table, units, "apparent_wind_speed", "aws")
    angle_deg = (
        table.in_unit(
            table.column("apparent_wind_angle_deg", "apparent_wind_angle", "awa", "awa_deg"),
            {"": 1, "deg": 1},
        )
        % 360
    )
    loads = {
        name: _with_unit(table, _FORCES_KN if name[0] == "f" else _MOMENTS_KNM, name)
        for name in ("fx", "fy", "mx", "my", "mz")
    }
    if (
        speed_m_s is None
        or loads["fx"] is None
        or loads["fy"] is None
        or (loads["mx"] is None) != (loads["my"] is None)
    ):
        raise InputError(
            f"{path}: needs the columns apparent_wind_speed_m_s, fx_kn and fy_kn, and mx_knm and my_knm "
            "together or not at all"
        )
    if (loads["mx"] is None) != (moments_height_m is None):
        raise InputError(
            f"{path}: columns mx and my go with moments_height_m in the case, the height that they are "
            "taken about; give all or none"
        )
    table.require((speed_m_s >= 0) & (speed_m_s < 200), None, "the wind speed must lie between 0 and 200 m/s")
    blowing = speed_m_s > 0.01
    (speeds_m_s, row), (angles_deg, column) = (
        np.unique(each[blowing], return_inverse=True) for each in (speed_m_s, angle_deg)
    )
    if len(angles_deg) < 2 or not len(set(zip(row, column, strict=True))) == len(row) == len(
        speeds_m_s
    ) * len(angles_deg):
        raise InputError(
            f"{path}: must give each of its {len(speeds_m_s)} speeds at each of its {len(angles_deg)} "
            "angles, once (360° is 0°)"
        )
    grid = np.zeros((len(speeds_m_s), len(angles_deg), len(loads)))
    grid[row, column] = np.column_stack([0 * speed_m_s if each is None else each for each in loads.values()])[
        blowing
    ]
    return ForceTable(speeds_m_s, angles_deg, grid, moments_height_m)


def read_hot_spots(path: Path, sheet: str | None) -> tuple[list[dict[str, Any]], list[str]]:
    """Each row as the keys of a hot spot, with its `line`; and the columns that were not used."""
    table = read_table(path, sheet)
    named = table.column("name", "hot_spot", "id", "node", "element", "label")
    table.require(
        ~np.isin(np.char.lower(table.texts(named)), ["total", "sum"]),
        named,
        "a row of totals is no hot spot; remove it",
    )
    loads = {load: column for load in LOADS if (column := table.find(load)) is not None}
    if not loads:
        raise InputError(f"{path}: needs some of the columns {', '.join(LOADS)}, in MPa per kN and per kN m")
    stresses = {
        load: (table.numbers(column) * _unit_stress(table, load, column)).tolist()
        for load, column in loads.items()
    }
    others = {
        key: column
        for key in ("thickness_mm", "scf", "height_m", "sn_curve")
        if (column := table.find(key)) is not None
    }
    own = {
        key: table.texts(c)
        if key == "sn_curve"
        else [None if np.isnan(v) else v for v in table.numbers(c, np.nan).tolist()]
        for key, c in others.items()
    }
    rows = [
        {
            "line": row.line,
            "name": name,
            "stress_per_load": {load: values[i] for load, values in stresses.items()},
        }
        | {key: values[i] for key, values in own.items() if values[i] not in (None, "")}
        for i, (row, name) in enumerate(zip(table.rows, table.texts(named), strict=True))
    ]
    unused = [
        heading
        for i, heading in enumerate(table.headings)
        if heading and i not in (named, *loads.values(), *others.values())
    ]
    if doubtful := [
        heading
        for heading in unused
        if re.search(r"(^|_)([fm][xyz]|thick\w*|t|curve|scf|height)(_|$)", key_of(heading))
    ]:
        raise InputError(
            f"{path}: the column {doubtful[0]} would be left out; name it as one of {', '.join(LOADS)}, "
            "thickness_mm, scf, height_m or sn_curve"
        )
    return rows, unused


def _unit_stress(table: Table, load: str, column: int) -> float:
    if not table.units[column]:
        return 1
    stress, _, per = (key_of(part) for part in re.sub(r"\s+per\s+", "/", table.units[column]).rpartition("/"))
    scales = _FORCES_KN if load[0] == "f" else _MOMENTS_KNM
    if stress not in STRESS_UNITS_MPA or per not in scales:
        raise InputError(
            f"{table.path}: column {load} is in {table.units[column]}; use a unit such as "
            f"MPa/{'kN' if load[0] == 'f' else 'kNm'}"
        )
    return STRESS_UNITS_MPA[stress] / scales[per]

"""Time series of joint wind and waves, and AIS tracks."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from fatigue_cli.case.records import Record, RecordColumns, Track
from fatigue_cli.errors import InputError
from fatigue_cli.readers.table import Table, key_of, number_blocks
from fatigue_cli.readers.text import line_blocks, read_bytes
from fatigue_cli.readers.times import hours_since_1970
from fatigue_cli.units import HOUR_S, Floats

MAX_ROWS = 5_000_000

_OPTIONAL = ("wind_direction", "wave_direction", "swell_hs", "course", "ship_speed")
_NDBC = {
    "wind_speed": ("WSPD", "SPD"),
    "wind_direction": ("WDIR", "WD"),
    "hs": ("WVHT",),
    "period": ("APD",),
    "wave_direction": ("MWD",),
}
_NDBC_HEAD = re.compile(r"\W{0,3}YY(YY)?\s+MM\s+DD\s+hh\b")
_NORA3 = {"wind_speed": "wind_speed_10m", "wind_direction": "wind_direction_10m"}
_NORA3_TOTAL = {"hs": "hs", "period": "tm2", "wave_direction": "thq"}
_NORA3_PARTS = {
    "hs": "hs_sea",
    "period": "tp_sea",
    "wave_direction": "thq_sea",
    "swell_hs": "hs_swell",
    "swell_period": "tp_swell",
    "swell_direction": "thq_swell",
}
_WIND_UNITS = {
    "m_s": "m_s",
    "ms": "m_s",
    "kn": "knots",
    "kt": "knots",
    "kts": "knots",
    "knots": "knots",
    "km_h": "km_h",
    "mph": "mph",
}


@dataclass(frozen=True, eq=False)
class RecordFile:
    """Columns by their roles in `RecordColumns`, as they stand in the file, and the conventions that it
    fixes."""

    columns: dict[str, Floats]
    known: dict[str, Any]


def read_record(path: Path, given: Record) -> RecordFile:
    if _NDBC_HEAD.match(
        read_bytes(path, 200, whole=False)[:200].replace(b"\0", b"").decode("ascii", "ignore")
    ):
        return RecordFile(
            _ndbc(path),
            {"wind_unit": "m_s", "period": "tz", "wind_direction": "from", "wave_direction": "from"},
        )
    top, blocks = number_blocks(path, given.sheet)
    names, known = _layout(top, given)
    places = {role: top.column(name) for role, name in names.items()}
    parts: list[list[Floats]] = []
    for table in blocks.tables():
        parts.append(
            [
                hours_since_1970(table, i, given.time_format) if role == "time" else table.numbers(i, np.nan)
                for role, i in places.items()
            ]
        )
        _check_size(path, sum(len(part[0]) for part in parts))
    return RecordFile(dict(zip(places, np.hstack(parts), strict=True)), known)


def _check_size(path: Path, rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"{path}: has more than the limit of {MAX_ROWS:,} rows; keep one an hour, or fewer years"
        )


def _layout(top: Table, given: Record) -> tuple[dict[str, str], dict[str, Any]]:
    declared, usual = given.columns.model_fields_set, RecordColumns()
    names: dict[str, str] = given.columns.model_dump()
    known: dict[str, Any] = {}
    if not declared and all(top.find(name) is not None for name in ("thq", "tm2", "wind_speed_10m")):
        parts = given.separate_swell and all(top.find(name) is not None for name in _NORA3_PARTS.values())
        names |= _NORA3 | (_NORA3_PARTS if parts else _NORA3_TOTAL)
        known = {
            "wind_height_m": 10,
            "wind_unit": "m_s",
            "period": "tp" if parts else "tz",
            "wind_direction": "from",
            "wave_direction": "towards",
        }
    else:
        unit = _WIND_UNITS.get(key_of(top.units[top.column(names["wind_speed"])]))
        implied = {
            "wind_speed": ("wind_unit", "m_s"),
            "period": ("period", "tz"),
            "wind_direction": ("wind_direction", "from"),
            "wave_direction": ("wave_direction", "from"),
        }
        known = dict(meaning for role, meaning in implied.items() if names[role] == getattr(usual, role)) | (
            {"wind_unit": unit} if unit else {}
        )
    absent = {role for role in _OPTIONAL if role not in declared and top.find(names[role]) is None}
    absent |= {"swell_period", "swell_direction"} if "swell_hs" in absent else set()
    return {role: name for role, name in names.items() if role not in absent}, known


def _ndbc(path: Path) -> dict[str, Floats]:
    """Standard meteorological data of any year's layout. APD is the zero-crossing period."""
    rows, head = [], list[str]()
    for number, line in enumerate(chain.from_iterable(line_blocks(path)), 1):
        cells = line.lstrip("#\ufeff").split()
        if _NDBC_HEAD.match(line):
            head = cells
            places = [
                next((head.index(name) for name in names if name in head), None) for names in _NDBC.values()
            ]
            if None in places:
                raise InputError(
                    f"{path}, line {number}: lacks WSPD, WDIR, WVHT, APD or MWD; use NDBC's standard "
                    "meteorological data"
                )
        elif cells and not line.startswith("#"):
            try:
                if len(cells) < len(head) - 1 or len(cells) > len(head) or not head:
                    raise ValueError(f"{len(cells)} values under {len(head)} names")
                year, *rest = (int(cell) for cell in cells[: 4 + (head[4] == "mm")])
                moment = datetime(year + 1900 * (year < 100), *rest, tzinfo=UTC)  # type: ignore[misc, arg-type]
                rows.append(
                    np.array(
                        [
                            moment.timestamp() / HOUR_S,
                            *(np.nan if cells[i or 0] == "MM" else float(cells[i or 0]) for i in places),
                        ]
                    ).tobytes()
                )
            except (IndexError, OverflowError, ValueError) as error:
                raise InputError(
                    f"{path}, line {number}: not a row of NDBC data ({error}); download it again"
                ) from None
            _check_size(path, len(rows))
    if not rows:
        raise InputError(f"{path}: holds no rows; is it whole?")
    return dict(zip(("time", *_NDBC), np.frombuffer(b"".join(rows)).reshape(len(rows), -1).T, strict=True))


def read_track(path: Path, given: Track) -> tuple[Floats, Floats, Floats, int]:
    """Times, latitudes and longitudes; and how many rows had no position."""
    top, blocks = number_blocks(path, given.sheet)
    when = top.column("time", "timestamp", "basedatetime", "datetime", "date_time", "time_utc")
    where = (
        top.column("latitude", "lat", "latitude_deg"),
        top.column("longitude", "lon", "long", "longitude_deg"),
    )
    parts, ships = list[list[Floats]](), set[str]()
    for table in blocks.tables():
        ships |= set() if (named := top.find("mmsi")) is None else set(table.texts(named))
        parts.append(
            [hours_since_1970(table, when, given.time_format), *(table.numbers(i, np.nan) for i in where)]
        )
        _check_size(path, sum(len(part[0]) for part in parts))
    if len(ships) > 1:
        raise InputError(f"{path}: holds {len(ships)} ships; keep the rows of one MMSI")
    time_h, latitude_deg, longitude_deg = np.hstack(parts)
    # AIS writes 91 and 181 for a position that it does not have.
    known = (np.abs(latitude_deg) <= 90) & (longitude_deg >= -180) & (longitude_deg <= 360)
    if not known.any() or not 2 <= np.ptp(time_h[known]) <= MAX_ROWS:
        raise InputError(f"{path}: its positions must span from two hours to {MAX_ROWS:,}; check the times")
    return time_h[known], latitude_deg[known], longitude_deg[known], int((~known).sum())

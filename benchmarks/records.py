"""Every hour of a weather record, for one year and for ten."""

import json
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from benchmarks.measure import (
    ROTOR,
    Finished,
    at_most,
    command,
    noted,
    report,
    scratch,
    settings,
    warm_up,
)
from studies.blocks import ROOT, SHARED

_BUOY = SHARED / "data" / "records" / "ndbc_44014_2016.txt"
_YEAR = timedelta(days=366)
_YEARS = 10
# Each year's periods are a little longer, so that no year finds its seas already worked out.
_LONGER_S = 0.001
_SAME_MEMORY = 1.1
# For the comparison of memory, which would take minutes at the step that `direct` chooses.
_LONGEST_STEP = "analysis.time_step_s=0.5"


def _buoy_year(lines: list[str], year: int) -> Iterator[str]:
    for cells in map(str.split, lines):
        time = datetime(*map(int, cells[:5])) + year * _YEAR
        periods = [
            cell if cell == "99.00" else f"{float(cell) + year * _LONGER_S:.3f}" for cell in cells[9:11]
        ]
        yield " ".join([f"{time:%Y %m %d %H %M}", *cells[5:9], *periods, *cells[11:]])


def _table_year(lines: list[str], year: int) -> Iterator[str]:
    for time, *wind_and_hs, tz_s, direction in (line.split(",") for line in lines):
        later = datetime.fromisoformat(time) + year * _YEAR
        yield ",".join([later.isoformat(), *wind_and_hs, f"{float(tz_s) + year * _LONGER_S:.3f}", direction])


def _hours(finished: Finished) -> str:
    return f"{sum(row['hours'] for row in finished.document['tables']['voyage']):,} hours"


def main() -> None:
    if _BUOY.is_file():
        case, record, height_m, year_of = ROTOR, _BUOY, 4, _buoy_year
    else:
        case, record = ROOT / "cases/weather_record.yaml", ROOT / "cases/weather/synthetic_record.csv"
        height_m, year_of = 10, _table_year

    def climate(file: Path) -> str:
        sailing = {"file": str(file), "wind_height_m": height_m, "courses_deg": [45, 225], "leg_hours": 120}
        return f"climate={json.dumps({'record': sailing})}"

    def simulated(file: Path, *overrides: str) -> Finished:
        return command("run", case, "--json", "--method", "direct", *settings(climate(file), *overrides))

    warm_up(case, [climate(record)])
    one, lines = simulated(record), record.read_text("utf-8").splitlines()
    with scratch() as folder:
        repeated = [line for year in range(_YEARS) for line in year_of(lines[2:], year)]
        (folder / record.name).write_text("\n".join([*lines[:2], *repeated, ""]), "utf-8")
        coarse, ten = (simulated(each, _LONGEST_STEP) for each in (record, folder / record.name))
    rows = [
        at_most(f"One year, {_hours(one)}", one.wall_s, 10, "s"),
        noted("Its peak memory", one.peak_mb, "MB"),
        noted("Peak memory for one year at the longest step", coarse.peak_mb, "MB"),
        noted(f"The same for ten years, {_hours(ten)}", ten.peak_mb, "MB"),
        at_most("Memory for ten years over that for one", ten.peak_mb / coarse.peak_mb, _SAME_MEMORY, "×"),
    ]
    report("records", rows, f"Case: `{case.name}` on `{record.name}`.")

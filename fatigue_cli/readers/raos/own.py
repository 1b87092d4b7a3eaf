"""Our own RAO table: one row for each speed, angle, frequency and motion."""

import csv
import io
import re
from itertools import product, zip_longest

import numpy as np

from fatigue_cli.errors import InputError, suggestion
from fatigue_cli.loads.raos import MOTIONS
from fatigue_cli.readers.raos.grid import RaoFile, gridded, phasor
from fatigue_cli.readers.table import Table, key_of
from fatigue_cli.units import Ints

COLUMNS = ("speed_m_s", "heading_deg", "omega_rad_s", "dof", "amplitude", "phase_deg")
_SHAPED = "hull shaped to the main particulars"


def motion_numbers(table: Table, column: int) -> Ints:
    """From names, or from the numbers 1 to 6."""
    known = {name: i for i, motion in enumerate(MOTIONS) for name in (motion, str(i + 1))}
    names = [name.lower() for name in table.texts(column)]
    for row, name in enumerate(names):
        if name not in known:
            raise table.refusal(row, column, f"{name[:40]!r} is no motion; {suggestion(name, MOTIONS)}")
    return np.array([known[name] for name in names])


def read_own(table: Table) -> RaoFile:
    columns = [table.column(name) for name in COLUMNS]
    for column, unit in zip(columns, ("m_s", "deg", "rad_s", "", "", "deg"), strict=True):
        if unit and key_of(table.units[column].replace("°", "deg")) not in ("", unit):
            raise InputError(
                f"{table.path}: column {table.names[column]} is marked {table.units[column]}; declare the "
                "table's conventions in the case"
            )
    speed, angle, omega, amplitude, phase = (table.numbers(columns[i]) for i in (0, 1, 2, 4, 5))
    table.require(
        amplitude >= 0, columns[4], "an amplitude cannot be negative; turn the phase by 180° instead"
    )
    values = phasor(amplitude, phase)
    raos = gridded(table.path, speed, angle, omega, motion_numbers(table, columns[3]), values)
    notes = [] if (noted := table.find("note")) is None else [note for note in table.texts(noted) if note]
    number = r" (-?\d+(?:\.\d+)?)"
    origin = re.search(f"origin_m{number * 3}", " ".join(notes))
    origin_m = (float(origin[1]), float(origin[2]), float(origin[3])) if origin else None
    return RaoFile(raos, origin_m=origin_m, shaped_hull=_SHAPED in notes)


def own_text(raos: RaoFile, digits: int = 7) -> str:
    """What is known of the table stands in a last column, where a spreadsheet keeps it."""
    table = raos.table
    notes = [_SHAPED] * raos.shaped_hull + list(raos.notes)
    notes += [f"amplitudes in {raos.unit}"] * bool(raos.unit)
    if raos.origin_m is not None:
        notes.append("origin_m " + " ".join(f"{value:.3f}" for value in raos.origin_m))
    is_load = table.values.shape[-1] == 1
    places = product(table.speeds_m_s, table.angles_deg, table.omegas_rad_s, ["load"] if is_load else MOTIONS)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["response" if is_load and name == "dof" else name for name in (*COLUMNS, "note")])
    for (speed, angle, omega, motion), value, note in zip_longest(
        places, table.values.ravel(), notes[: table.values.size]
    ):
        size = f"{abs(value):.{digits}g}" if abs(value) > 1e-12 else "0"
        phase = f"{np.angle(value, deg=True):.{digits - 3}f}" if size != "0" else "0"
        writer.writerow(
            [f"{speed:.{digits}g}", f"{angle:g}", f"{omega:.{digits}g}", motion, size, phase, note]
        )
    return text.getvalue()

"""A loading condition's motions in waves, from its RAO file."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fatigue_cli.case.model import Case
from fatigue_cli.case.vessel import Raos
from fatigue_cli.climate.waves import SeaShape
from fatigue_cli.errors import InputError
from fatigue_cli.loads.inertia import foot_signals
from fatigue_cli.loads.raos import Interpolation, RaoTable, encounter_rad_s
from fatigue_cli.loads.wave_response import WaveResponse
from fatigue_cli.model.log import Log
from fatigue_cli.readers.raos.grid import RaoFile
from fatigue_cli.readers.raos.own import read_own
from fatigue_cli.readers.table import read_table
from fatigue_cli.units import GRAVITY_M_S2, KNOT_M_S, Complexes, Floats

_FINE_ANGLES_DEG = 10.0
_WIDEST_GAP_DEG = 90.0


@dataclass(frozen=True, eq=False)
class Transfer:
    """RAOs round the whole circle, for a wave whose phase is counted at `origin_m`."""

    name: str
    table: RaoTable
    origin_m: Floats
    interpolation: Interpolation

    def speed_m_s(self, wanted_m_s: float, log: Log) -> float:
        """The nearest in the table."""
        nearest_m_s = self.table.nearest_speed_m_s(wanted_m_s)
        # Tables round their speeds.
        if abs(nearest_m_s - wanted_m_s) > 0.01:
            log.doubtful_raos = True
            log.warn(
                f"{self.name} has no RAOs at {wanted_m_s / KNOT_M_S:.1f} knots, the speed for motions, so "
                "those "
                f"at {nearest_m_s / KNOT_M_S:.1f} knots were used. The verdict is provisional."
            )
        return nearest_m_s

    def at(self, speed_m_s: float, angles_deg: Floats, omegas_rad_s: Floats, origin_m: Floats) -> Complexes:
        """For a wave whose phase is counted at another origin. A crest comes first to points up the waves."""
        x_m, y_m, _ = self.origin_m - origin_m
        upwave_m = x_m * np.cos(np.radians(angles_deg)) - y_m * np.sin(np.radians(angles_deg))
        lead = (
            np.exp(1j * np.outer(upwave_m, omegas_rad_s**2 / GRAVITY_M_S2))[..., None]
            if upwave_m.any()
            else 1
        )
        return self.table.at(speed_m_s, angles_deg, omegas_rad_s, self.interpolation) * lead


def wave_response(
    shape: SeaShape,
    speed_m_s: float,
    log: Log,
    stresses: Sequence[Transfer],
    motions: Transfer | None = None,
    foot_m: Floats | None = None,
) -> WaveResponse:
    """The six signals of `loads.inertia` at the foot of a pedestal, if there are motions; then the
    stresses."""
    tables = [*([motions] if motions else []), *stresses]
    speeds_m_s = [table.speed_m_s(speed_m_s, log) for table in tables]

    def transfer(angles_deg: Floats, omegas_rad_s: Floats) -> Complexes:
        met_rad_s = encounter_rad_s(omegas_rad_s, angles_deg[:, None], speeds_m_s[0])
        parts = [
            t.at(v, angles_deg, omegas_rad_s, tables[0].origin_m)
            for t, v in zip(tables, speeds_m_s, strict=True)
        ]
        if motions and foot_m is not None:
            parts[0] = foot_signals(parts[0], met_rad_s, foot_m - motions.origin_m)
        values = np.concatenate(parts, axis=-1)
        return np.where(met_rad_s[..., None] < 0, values.conj(), values)

    return WaveResponse.sampled(
        shape, np.concatenate([t.table.omegas_rad_s for t in tables]), speeds_m_s[0], transfer
    )


def _read_own(path: Path) -> RaoFile:
    return read_own(read_table(path))


def read_motions(case: Case, raos: Raos, log: Log) -> Transfer:
    path = log.input(raos.file)
    read = log.once(path, _read_own)
    if read.origin_m is not None and not np.allclose(read.origin_m, raos.origin_m, atol=0.05):
        raise InputError(
            f"{path}: these RAOs refer to the point {list(read.origin_m)}, but {case.source.path} gives "
            f"origin_m: {list(raos.origin_m)}; correct origin_m, or compute the RAOs again"
        )
    if read.shaped_hull:
        log.doubtful_raos = True
        log.warn(
            "The RAOs are those of a hull shaped to the main particulars, so the verdict is provisional."
        )
    table = read.table.mirrored()
    check_angles(table, raos.file, log)
    return Transfer(raos.file, table, np.array(raos.origin_m), case.analysis.rao_interpolation)


def check_angles(table: RaoTable, name: str, log: Log) -> None:
    if table.widest_gap_deg > _WIDEST_GAP_DEG:
        raise InputError(
            f"{log.source.locate(name)}: has no angles over a stretch of {table.widest_gap_deg:g}°; "
            "give RAOs from 0 to 180°, in steps of 10 or 15°"
        )
    if table.widest_gap_deg > _FINE_ANGLES_DEG + 1e-3:
        log.warn(
            f"{name} has angles up to {table.widest_gap_deg:g}° apart. Interpolating over more than "
            f"{_FINE_ANGLES_DEG:g}° can understate damage by over 5 %; use a finer table, or compare with "
            "analysis.rao_interpolation: amplitude_phase."
        )

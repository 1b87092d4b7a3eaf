"""A loading condition's motions in waves, from its RAO file."""

from dataclasses import dataclass

import numpy as np

from fatigue_cli.case.model import Case
from fatigue_cli.case.vessel import Raos
from fatigue_cli.climate.waves import SeaShape
from fatigue_cli.errors import InputError
from fatigue_cli.loads.inertia import foot_signals
from fatigue_cli.loads.raos import Interpolation, RaoTable, encounter_rad_s
from fatigue_cli.loads.wave_response import WaveResponse
from fatigue_cli.model.log import Log
from fatigue_cli.readers.raos.own import read_own
from fatigue_cli.readers.table import read_table
from fatigue_cli.units import KNOT_M_S, Complexes, Floats

_FINE_ANGLES_DEG = 10.0
_WIDEST_GAP_DEG = 90.0


@dataclass(frozen=True, eq=False)
class Motions:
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

    def foot_response(self, foot_m: Floats, speed_m_s: float, shape: SeaShape) -> WaveResponse:
        """The six signals of `loads.inertia` at the foot of a pedestal."""

        def transfer(angles_deg: Floats, omegas_rad_s: Floats) -> Complexes:
            motions = self.table.at(speed_m_s, angles_deg, omegas_rad_s, self.interpolation)
            met_rad_s = encounter_rad_s(omegas_rad_s, angles_deg[:, None], speed_m_s)
            signals = foot_signals(motions, met_rad_s, foot_m - self.origin_m)
            return np.where(met_rad_s[..., None] < 0, signals.conj(), signals)

        return WaveResponse.sampled(shape, self.table.omegas_rad_s, speed_m_s, transfer)


def read_motions(case: Case, raos: Raos, log: Log) -> Motions:
    path = log.input(raos.file)
    read = read_own(read_table(path))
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
    if table.widest_gap_deg > _WIDEST_GAP_DEG:
        raise InputError(
            f"{path}: has no angles over a stretch of {table.widest_gap_deg:g}°; "
            "give RAOs from 0 to 180°, in steps of 10 or 15°"
        )
    if table.widest_gap_deg > _FINE_ANGLES_DEG + 1e-3:
        log.warn(
            f"{raos.file} has angles up to {table.widest_gap_deg:g}° apart. Interpolating over more than "
            f"{_FINE_ANGLES_DEG:g}° can understate damage by over 5 %; use a finer table, or compare with "
            "analysis.rao_interpolation: amplitude_phase."
        )
    return Motions(raos.file, table, np.array(raos.origin_m), case.analysis.rao_interpolation)

"""Stress that the waves give directly: a hull's hot spots, and the hull girder's part at a sail's."""

from dataclasses import replace

import numpy as np

from fatigue_cli.case.hot_spots import StressRaos
from fatigue_cli.case.model import Case
from fatigue_cli.errors import InputError
from fatigue_cli.model.log import Log
from fatigue_cli.model.motions import Transfer, check_angles
from fatigue_cli.readers.raos.stress import read_stress_table
from fatigue_cli.readers.table import read_table


def read_stress_raos(case: Case, given: StressRaos, in_phase: bool, log: Log) -> Transfer:
    """`in_phase` is for a stress that is added to others from the same waves."""
    path = log.input(given.file)
    read = read_stress_table(log.once(path, read_table), given.response)
    if in_phase and not read.has_phases:
        raise InputError(
            f"{path}: has no phase_deg, which is needed to add this stress to the sail's; add it"
        )
    table = replace(read.table, values=read.table.values * given.scale)
    if table.is_half_circle and given.mirror is None:
        raise InputError(
            f"{path}: has waves from one side only, and a stress need not be the same from the other; "
            "give the whole "
            "circle, or state mirror: symmetric (as vertical bending) or antisymmetric (as horizontal "
            "bending)"
        )
    table = table.mirrored(np.array([1.0 if given.mirror == "symmetric" else -1.0]))
    check_angles(table, given.file, log)
    return Transfer(
        given.file, table, np.array([*(given.wave_reference_m or (0, 0)), 0]), case.analysis.rao_interpolation
    )

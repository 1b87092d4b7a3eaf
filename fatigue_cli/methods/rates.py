"""Damage an hour in each state, estimated from the stress spectrum."""

from collections.abc import Iterator

import numpy as np

from fatigue_cli.fatigue.curves import SnCurve
from fatigue_cli.fatigue.single_moment import damage_rate, moment_orders
from fatigue_cli.model.response import Structure
from fatigue_cli.units import HOUR_S, Floats, Ints

# So that memory does not grow with states times points.
_BLOCK_VALUES = 2**22
_CACHE_VALUES = 2**17


def hourly_damage(structure: Structure, state: Ints, point: Ints) -> Floats:
    """By [state, point]."""
    by_curve: dict[SnCurve, list[int]] = {}
    for column, i in enumerate(point):
        by_curve.setdefault(structure.points[i].curve, []).append(column)
    damage = np.empty((len(state), len(point)))
    for curve, columns in by_curve.items():
        step = max(_CACHE_VALUES // len(columns), 4096)
        for first in range(0, len(state), step):
            moments = structure.moments(moment_orders(curve), state[first : first + step], point[columns])
            damage[first : first + step, columns] = HOUR_S * damage_rate(moments[0], moments[1], curve)
    return damage


def lifetime_blocks(structure: Structure, point: Ints) -> Iterator[tuple[Ints, Floats]]:
    """Some of the points at a time, and each state's part of their lifetime damage."""
    state = np.arange(structure.starts[-1])
    step = max(_BLOCK_VALUES // len(state), 1)
    for first in range(0, len(point), step):
        block = point[first : first + step]
        yield block, hourly_damage(structure, state, block) * structure.exposure_h[:, None]

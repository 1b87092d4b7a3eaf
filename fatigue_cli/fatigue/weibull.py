"""Damage of Weibull-distributed ranges, in closed form on any curve."""

from functools import lru_cache

import numpy as np
from scipy.special import gamma, gammainc, gammaincc

from fatigue_cli.fatigue.curves import SnCurve
from fatigue_cli.units import Floats

_LOG_SCALES = np.linspace(-6, 12, 9001)


def branch_damages(scale_mpa: Floats | float, shape: Floats | float, curve: SnCurve) -> list[Floats]:
    """Mean damage of a cycle from each branch, for ranges exceeded with probability exp(−(S/scale)^shape)."""
    scale_mpa = np.asarray(scale_mpa, float)
    damages = []
    for branch in curve.branches:
        order = 1 + branch.m / shape
        with np.errstate(divide="ignore", over="ignore"):
            above = gammaincc(order, (branch.low_mpa / scale_mpa) ** shape) if branch.low_mpa else 1.0
            if branch.high_mpa == np.inf:
                share = above
            elif branch.low_mpa:
                share = above - gammaincc(order, (branch.high_mpa / scale_mpa) ** shape)
            else:
                share = gammainc(order, (branch.high_mpa / scale_mpa) ** shape)
        damages.append(scale_mpa**branch.m * 10.0**-branch.log_a * gamma(order) * share)
    return damages


def weibull_damage(scale_mpa: Floats | float, shape: Floats | float, curve: SnCurve) -> Floats:
    """Mean damage of a cycle."""
    return np.asarray(sum(branch_damages(scale_mpa, shape, curve)))


@lru_cache(256)
def _log_rayleigh_damage(curve: SnCurve) -> tuple[Floats, Floats]:
    table = np.log(np.maximum(weibull_damage(np.exp(_LOG_SCALES), 2, curve), 1e-300))
    return table, np.diff(table)


def rayleigh_damage(scale_mpa: Floats, curve: SnCurve) -> Floats:
    """`weibull_damage` for a shape of 2, read from a table that is within 1e-5 of it and ten times as
    quick."""
    table, rise = _log_rayleigh_damage(curve)
    position = (np.log(np.maximum(scale_mpa, 1e-30)) - _LOG_SCALES[0]) * (
        1 / (_LOG_SCALES[1] - _LOG_SCALES[0])
    )
    below = np.clip(position, 0, len(rise) - 1).astype(np.intp)
    return np.exp(table.take(below) + (position - below) * rise.take(below))

"""The single-moment estimate of a Gaussian stress's damage, extended to curves of two slopes.

On one slope m it is the narrow-band formula with m0 · ν0^(2/m) replaced by the spectral moment of order
2/m. For two slopes, one narrow-band process is found that does the single-moment damage on each; its
Rayleigh ranges are then summed over the real curve.
"""

from functools import cache

import numpy as np

from fatigue_cli.fatigue.curves import SnCurve
from fatigue_cli.fatigue.weibull import weibull_damage
from fatigue_cli.units import Floats

_LOG_SIGMAS = np.linspace(-12, 12, 6001)


def moment_orders(curve: SnCurve) -> tuple[float, float]:
    """Of the two moments, in Hz, that `damage_rate` needs."""
    upper, lower = curve.branches[0].m, curve.branches[-1].m
    return 2 / upper, 2 / (lower if abs(lower - upper) > 0.1 else upper + 2)


@cache
def _log_cycle_damage(curve: SnCurve) -> Floats:
    return np.log(np.maximum(weibull_damage(np.sqrt(8) * np.exp(_LOG_SIGMAS), 2, curve), 1e-300))


def damage_rate(first: Floats, second: Floats, curve: SnCurve) -> Floats:
    """Damage a second. The closed form is read from a table, which is within 1e-4 of it and far quicker."""
    first_order, second_order = moment_orders(curve)
    alive = (first > 1e-20) & (second > 1e-20)
    log_first, log_second = (np.log(np.where(alive, moment, 1)) for moment in (first, second))
    log_rate = (log_first - log_second) / (first_order - second_order)
    log_sigma = (log_first - first_order * log_rate) / 2
    table = _log_cycle_damage(curve)
    position = (log_sigma - _LOG_SIGMAS[0]) / (_LOG_SIGMAS[1] - _LOG_SIGMAS[0])
    below = np.clip(position, 0, len(table) - 2).astype(np.intp)
    return np.exp(log_rate + table[below] + (position - below) * np.diff(table)[below]) * alive

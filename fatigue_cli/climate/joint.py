"""Joining a wind matrix with waves, so that each table is kept exactly."""

from statistics import NormalDist

import numpy as np

from fatigue_cli.climate.states import States, listed_states
from fatigue_cli.climate.tables import Scatter, WindMatrix
from fatigue_cli.units import Floats

BEAUFORT_TOP_SPEEDS_M_S = np.array([0.2, 1.5, 3.3, 5.4, 7.9, 10.7, 13.8, 17.1, 20.7, 24.4, 28.4, 32.6])
BEAUFORT_HS_M = np.array([0, 0.1, 0.2, 0.6, 1, 2, 3, 4, 5.5, 7, 9, 11.5, 14])

# With this many states the sum over misalignment is within about 0.1 % of the integral.
_STATES = 100_000
_MOST_WAVE_ANGLES = 36
# Importing SciPy for this would double the time that `validate` takes.
_NORMAL = NormalDist()
_GOLDEN = (np.sqrt(5) - 1) / 2


def gaussian_copula(first: Floats, second: Floats, correlation: float) -> Floats:
    """Joint probability of two sets of ascending classes, given the probability of each class."""

    below_first, below_second = (np.append(0, np.cumsum(probability)) for probability in (first, second))
    h, k = (
        np.array([_NORMAL.inv_cdf(p) for p in np.clip(below, 1e-16, 1 - 1e-16)])
        for below in (below_first, below_second)
    )
    # The bivariate normal distribution function: its density, integrated over the correlation sin θ.
    below = np.outer(below_first, below_second)
    nodes, weights = np.polynomial.legendre.leggauss(48)
    half_rad = np.arcsin(correlation) / 2
    for angle, weight in zip((nodes + 1) * half_rad, weights * half_rad / (2 * np.pi), strict=True):
        below += weight * np.exp(-(((h[:, None] - k * np.sin(angle)) / np.cos(angle)) ** 2 + k**2) / 2)
    return np.maximum(np.diff(np.diff(below, axis=0), axis=1), 0) * np.outer(first > 0, second > 0)


def copula_states(wind: WindMatrix, waves: Scatter, correlation: float, misalignment_deg: float) -> States:
    joint = gaussian_copula(wind.probability.sum(axis=1), waves.probability.sum(axis=1), correlation)
    height, period = np.nonzero(waves.probability)
    with_speed = joint[:, height] * _given_row(waves.probability)[height, period]
    seas = waves.hs_m[height], waves.tz_s[period]
    if waves.directions is None:
        return _joined(wind, with_speed, *seas, misalignment_deg)
    return _aligned(
        wind, with_speed, *seas, waves.directions[0], _given_row(waves.directions[1][height, period])
    )


def beaufort_states(
    wind: WindMatrix, period_factor: float, period_cov: float, misalignment_deg: float
) -> States:
    """Hs from the Beaufort force, and Tz lognormal with median `period_factor` √Hs."""
    deviates, weights = np.polynomial.hermite_e.hermegauss(9 if period_cov else 1)
    spread = np.exp(deviates * np.sqrt(np.log1p(period_cov**2)))
    force = np.searchsorted(BEAUFORT_TOP_SPEEDS_M_S, wind.speeds_m_s)
    by_force = (force[:, None] == np.arange(len(BEAUFORT_HS_M))) * wind.probability.sum(axis=1)[:, None]
    hs_m = np.repeat(BEAUFORT_HS_M, len(spread))
    tz_s = np.outer(period_factor * np.sqrt(BEAUFORT_HS_M), spread).ravel()
    return _joined(wind, np.kron(by_force, weights / weights.sum()), hs_m, tz_s, misalignment_deg)


def _given_row(probability: Floats) -> Floats:
    total = probability.sum(axis=1, keepdims=True)
    return probability / np.where(total > 0, total, 1)


def _joined(
    wind: WindMatrix, with_speed: Floats, hs_m: Floats, tz_s: Floats, misalignment_deg: float
) -> States:
    """`with_speed` is the probability by [wind speed, sea state]."""
    cells = with_speed[:, :, None] * _given_row(wind.probability)[:, None, :]
    count = np.count_nonzero(cells) or 1
    repeats = min(-(-_STATES // count), _MOST_WAVE_ANGLES) if misalignment_deg and hs_m.any() else 1
    speed, sea, angle = (np.repeat(index, repeats) for index in np.nonzero(cells))
    # Each cell takes evenly spaced quantiles of the misalignment, and a golden-ratio shift from one cell
    # to the next fills the gaps between them.
    quantile = (((np.arange(count) + 0.5) * _GOLDEN % 1)[:, None] + np.arange(repeats)).ravel() / repeats
    step_deg = 5 if misalignment_deg >= 15 else 1
    steps = int(5 * misalignment_deg / step_deg + 0.5)
    bounds = [_NORMAL.cdf((i + 0.5) * step_deg / misalignment_deg) for i in range(-steps, steps)]
    off_deg = step_deg * (np.searchsorted(bounds, quantile) - steps)
    return listed_states(
        cells[speed, sea, angle],
        wind.speeds_m_s[speed],
        wind.angles_deg[angle],
        hs_m[sea],
        tz_s[sea],
        wind.angles_deg[angle] + off_deg,
    )


def _aligned(
    wind: WindMatrix, with_speed: Floats, hs_m: Floats, tz_s: Floats, angles_deg: Floats, by_angle: Floats
) -> States:
    """For seas with angles of their own, `by_angle` being by [sea state, angle]. Wind and waves are paired in
    their order round the circle, which keeps both tables and has them come from much the same side."""
    speed, sea = np.nonzero(with_speed)
    of_wind = _given_row(wind.probability) if wind.speeds_m_s.any() else np.ones((1, 1))
    ends = np.hstack([of_wind.cumsum(axis=1)[speed], by_angle.cumsum(axis=1)[sea]])
    order = np.argsort(ends, axis=1, kind="stable")
    shares = np.diff(np.take_along_axis(ends, order, 1), prepend=0)
    is_wind = order < of_wind.shape[1]
    pair, piece = np.nonzero(shares > 1e-12)
    wind_angle = (is_wind.cumsum(axis=1) - is_wind)[pair, piece]
    speed, sea = speed[pair], sea[pair]
    winds = wind.speeds_m_s[speed], wind.angles_deg[wind_angle]
    return listed_states(
        with_speed[speed, sea] * shares[pair, piece],
        *winds,
        hs_m[sea],
        tz_s[sea],
        angles_deg[piece - wind_angle],
    )

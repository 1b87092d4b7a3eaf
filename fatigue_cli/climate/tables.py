"""Wind matrices and wave scatter diagrams."""

from dataclasses import dataclass
from importlib.resources import files

import numpy as np

from fatigue_cli.climate.waves import SeaShape
from fatigue_cli.units import Floats


@dataclass(frozen=True, eq=False)
class WindMatrix:
    """Probability by [true wind speed at 10 m, angle], at the cells' centres. Speeds ascend."""

    speeds_m_s: Floats
    angles_deg: Floats
    probability: Floats


@dataclass(frozen=True, eq=False)
class Scatter:
    """Probability by [Hs, Tz], at the cells' centres. Heights ascend."""

    hs_m: Floats
    tz_s: Floats
    probability: Floats
    # Ascending angles, and the probability by [Hs, Tz, angle], if the diagram has them.
    directions: tuple[Floats, Floats] | None = None


def _built_in(name: str) -> tuple[Floats, Floats, Floats]:
    text = (files("fatigue_cli") / "data" / f"{name.replace('-', '_')}.txt").read_text()
    table = np.loadtxt(text.splitlines())
    return table[1:, 0], table[0, 1:], table[1:, 1:] / table[1:, 1:].sum()


def built_in_wind(name: str) -> WindMatrix:
    if name == "none":
        angles_deg = np.arange(0, 360, 5.0)
        return WindMatrix(np.zeros(1), angles_deg, np.full((1, len(angles_deg)), 1 / len(angles_deg)))
    return WindMatrix(*_built_in(f"wind_{name}"))


def built_in_scatter(name: str, shape: SeaShape | None = None) -> Scatter:
    if name == "none":
        return Scatter(np.zeros(1), np.ones(1), np.ones((1, 1)))
    hs_m, periods_s, probability = _built_in(f"waves_{name}")
    return Scatter(
        hs_m, periods_s * (shape or SeaShape()).tz_per("t0m1" if name.endswith("rev2") else "tz"), probability
    )


def with_storm_tail(wind: WindMatrix, missing: float = 0.004, top_m_s: float = 30) -> WindMatrix:
    """The share that rounding took from a matrix of 1 m/s bins, restored above its last speed.

    A Weibull curve is fitted to the upper half of the speeds. The tail has the angles of the five strongest
    rows.
    """
    kept = (1 - missing) * wind.probability
    edges_m_s, exceeding = wind.speeds_m_s + 0.5, 1 - kept.sum(axis=1).cumsum()
    upper = slice(len(edges_m_s) // 2, None)
    shape, level = np.polyfit(np.log(edges_m_s[upper]), np.log(-np.log(exceeding[upper])), 1)
    beyond_m_s = np.arange(edges_m_s[-1], top_m_s + 0.5)
    shares = -np.diff(np.exp(-np.exp(level) * beyond_m_s**shape))
    angles = kept[-5:].sum(axis=0)
    tail = missing * np.outer(shares / shares.sum(), angles / angles.sum())
    return WindMatrix(
        np.append(wind.speeds_m_s, beyond_m_s[:-1] + 0.5), wind.angles_deg, np.vstack([kept, tail])
    )

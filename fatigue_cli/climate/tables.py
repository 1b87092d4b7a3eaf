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

"""The points at which stress is counted, and the stress that section loads give there."""

from dataclasses import dataclass

import numpy as np

from fatigue_cli.fatigue.curves import SnCurve
from fatigue_cli.units import Floats

LOADS = ("fx", "fy", "fz", "mx", "my", "mz")


@dataclass(frozen=True, eq=False)
class Point:
    """A hot spot, or one of the points round a tube's."""

    hot_spot: str
    angle_deg: float | None
    curve: SnCurve
    height_m: float
    # MPa per kN and per kN m, in the order of LOADS, with every factor on stress in it.
    stress_per_load: Floats
    turns: bool = False


def tube_properties(diameter_m: float, thickness_mm: float) -> tuple[float, float]:
    """Area in m² and section modulus in m³."""
    inner_m = diameter_m - thickness_mm / 500
    return np.pi * (diameter_m**2 - inner_m**2) / 4, np.pi * (diameter_m**4 - inner_m**4) / (32 * diameter_m)


def tube_stress_per_load(diameter_m: float, thickness_mm: float, angle_deg: float) -> Floats:
    """Nominal axial stress on the outer surface, at an angle clockwise from the bow."""
    area_m2, modulus_m3 = tube_properties(diameter_m, thickness_mm)
    # Rounded, so that a point on a neutral axis feels nothing of that moment.
    sine, cosine = np.round([np.sin(np.radians(angle_deg)), np.cos(np.radians(angle_deg))], 14)
    return np.array([0, 0, 1 / area_m2, -sine / modulus_m3, -cosine / modulus_m3, 0]) / 1000


def turning_terms(points: list[Point]) -> Floats:
    """Stress per load in ship axes, by [term, point, load].

    With the mast turned θ clockwise, the terms are weighted 1, cos θ and sin θ. There is only the first
    if no point turns.
    """
    factors = np.array([point.stress_per_load for point in points])
    turns = np.array([point.turns for point in points])[:, None]
    if not turns.any():
        return factors[None]
    level = factors * turns * [1, 1, 0, 1, 1, 0]
    return np.array([factors - level, level, level[:, [1, 0, 2, 4, 3, 5]] * [1, -1, 0, 1, -1, 0]])


def turned(terms: Floats, turn_rad: Floats) -> Floats:
    """The terms summed for each heading of the mast, or just the first if no point turns."""
    if len(terms) == 1:
        return terms[0]
    angle_rad = np.asarray(turn_rad)[..., None, None]
    return terms[0] + np.cos(angle_rad) * terms[1] + np.sin(angle_rad) * terms[2]

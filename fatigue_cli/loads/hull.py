"""A plain hull shaped to the main particulars, for those who have no mesh."""

import numpy as np
from scipy.special import gamma

from fatigue_cli.units import Floats, Ints

# Sterns are fuller in the waterline than bows, which couples heave and pitch.
_STERN_FULLNESS = 0.05


def shaped_half_hull(
    length_m: float,
    breadth_m: float,
    design_draught_m: float,
    block_coefficient: float,
    draught_m: float,
    stations: int = 40,
    girths: int = 8,
) -> tuple[Floats, Ints]:
    """Vertices in ship axes and outward quadrilaterals of the port side, up to `draught_m`.

    The waterline and the curve of areas are powers of the distance from midships, and each section is a
    superellipse. The waterplane and midship coefficients are rules of thumb on the block coefficient.
    """
    midship = float(np.clip(1.006 - 0.0056 * block_coefficient**-3.56, block_coefficient + 0.02, 0.995))
    prismatic = min(block_coefficient / midship, 0.98)
    along = np.linspace(-1, 1, stations + 1)
    along = 0.7 * along + 0.3 * np.sin(along * np.pi / 2)  # closer at the ends
    waterplane = np.clip((1 + 2 * block_coefficient) / 3 - _STERN_FULLNESS * np.sign(along), prismatic, 0.99)
    distance = np.minimum(np.abs(along), 1 - 1e-9)
    breadth = 1 - distance ** (waterplane / (1 - waterplane))
    area = 1 - distance ** (prismatic / (1 - prismatic))

    powers = np.geomspace(0.6, 40, 200)
    fullness = gamma(1 + 1 / powers) ** 2 / gamma(1 + 2 / powers)
    sections = [
        _section(half_breadth_m, design_draught_m, power, draught_m, girths)
        for half_breadth_m, power in zip(
            breadth * breadth_m / 2, np.interp(midship * area / breadth, fullness, powers), strict=True
        )
    ]
    x_m = np.repeat((along + 1) * length_m / 2, girths + 1)
    vertices = np.column_stack([x_m, np.concatenate(sections)])
    corner = (np.arange(stations)[:, None] * (girths + 1) + np.arange(girths)).reshape(-1, 1)
    return vertices, corner + np.array([0, 1, girths + 2, girths + 1])


def _section(
    half_breadth_m: float, design_draught_m: float, power: float, draught_m: float, girths: int
) -> Floats:
    """(y, z) from keel to waterline, closer together round the bilge."""
    turn = np.linspace(0, np.pi / 2, 400)
    radius = (np.sin(turn) ** power + np.cos(turn) ** power) ** (-1 / power)
    y_m = np.append(half_breadth_m * radius * np.sin(turn), half_breadth_m)
    z_m = np.append(design_draught_m * (1 - radius * np.cos(turn)), max(draught_m, design_draught_m) + 1)
    wet = z_m < draught_m
    y_m, z_m = np.append(y_m[wet], np.interp(draught_m, z_m, y_m)), np.append(z_m[wet], draught_m)
    girth_m = np.hypot(np.diff(y_m), np.diff(z_m))
    slope = np.arctan2(np.diff(z_m), np.diff(y_m))
    effort = np.append(0, np.cumsum(girth_m / girth_m.sum() + 0.3 * np.abs(np.diff(slope, prepend=slope[0]))))
    marks = np.linspace(0, effort[-1], girths + 1)
    return np.column_stack([np.interp(marks, effort, y_m), np.interp(marks, effort, z_m)])

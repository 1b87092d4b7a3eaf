"""The wind matrix and the scatter diagram that a set of states implies."""

import numpy as np

from fatigue_cli.climate.states import States
from fatigue_cli.climate.tables import Scatter, WindMatrix
from fatigue_cli.units import Floats, Ints

ANGLES_DEG = np.arange(0, 360, 5.0)
_MOST_CLASSES = 72


def classes(values: Floats, width: float) -> tuple[Floats, Ints]:
    """The values themselves if they are few, else the centres of bins; and each value's class."""
    values = values.round(6)
    labels = np.unique(values)
    if len(labels) > _MOST_CLASSES:
        values = (values // width + 0.5) * width
        labels = np.unique(values)
    return labels, np.searchsorted(labels, values)


def implied_wind(states: States) -> WindMatrix:
    speeds_m_s, speed = classes(states.wind_speeds_m_s, 1)
    of_wind = np.bincount(states.wind, states.probability, len(speed))
    probability = np.zeros((len(speeds_m_s), len(ANGLES_DEG)))
    np.add.at(
        probability,
        (speed, np.floor(states.wind_angles_deg / 5 + 0.5).astype(int) % len(ANGLES_DEG)),
        of_wind,
    )
    return WindMatrix(speeds_m_s, ANGLES_DEG, probability)


def implied_scatter(states: States) -> Scatter:
    (hs_m, height), (tz_s, period) = classes(states.total_hs_m, 0.5), classes(states.total_tz_s, 0.5)
    probability = np.zeros((len(hs_m), len(tz_s)))
    np.add.at(probability, (height, period), states.probability)
    return Scatter(hs_m, tz_s, probability)

"""The wind's force at each step of a gusty hour."""

import numpy as np

from fatigue_cli.signals.jit import array, kernel
from fatigue_cli.units import Floats


@kernel(array("float32"), array("float64"), "float64", "float64", "float64", "float64", array("float32", 2, written=True))
def gusty_force(gust_m_s: Floats, mean_m_s: Floats, angle_rad: float, ship_m_s: float, lift: float, drag: float, forces: Floats) -> None:
    """Fill `forces` with the forward and the port force on each patch in turn: `loads.aero.force_per_area`
    step by step, with ½ρ in the coefficients."""
    cosine, sine = np.float32(np.cos(angle_rad)), np.float32(np.sin(angle_rad))
    across, along, ship = np.float32(lift), np.float32(drag), np.float32(ship_m_s)
    for patch in range(len(mean_m_s)):
        mean, forward_force, port_force = np.float32(mean_m_s[patch]), forces[2 * patch], forces[2 * patch + 1]
        for i in range(len(gust_m_s)):
            true = mean + gust_m_s[i]
            forward, to_port = -(true * cosine + ship), true * sine
            speed = np.sqrt(forward * forward + to_port * to_port)
            forward_force[i] = speed * (along * forward + across * to_port)
            port_force[i] = speed * (along * to_port - across * forward)

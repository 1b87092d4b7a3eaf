"""The wind's force at each step of a gusty hour."""

import numpy as np

from fatigue_cli.signals.jit import array, kernel
from fatigue_cli.units import Floats


@kernel(array("float32"), "float64", "float64", array("float32", 2), array("float32", 2, written=True))
def gusty_force(gust_m_s: Floats, angle_rad: float, ship_m_s: float, patches: Floats, forces: Floats) -> None:
    """Fill `forces` with the forward and the port force on each patch in turn: `loads.aero.force_kn` step by
    step. A row of `patches` is the mean wind, and ½ρA times the lift and the drag coefficient."""
    cosine, sine, ship = np.float32(np.cos(angle_rad)), np.float32(np.sin(angle_rad)), np.float32(ship_m_s)
    for patch in range(len(patches)):
        mean, lift, drag = patches[patch, 0], patches[patch, 1], patches[patch, 2]
        forward_force, port_force = forces[2 * patch], forces[2 * patch + 1]
        for i in range(len(gust_m_s)):
            true = mean + gust_m_s[i]
            forward, to_port = -(true * cosine + ship), true * sine
            speed = np.sqrt(forward * forward + to_port * to_port)
            forward_force[i] = speed * (drag * forward + lift * to_port)
            port_force[i] = speed * (drag * to_port - lift * forward)

"""The wind's force at each step of a gusty hour."""

import numpy as np

from fatigue_cli.signals.jit import array, kernel
from fatigue_cli.units import Floats


@kernel(array("float32", 3), array("float64", 2), array("float32", 3))
def with_forces(series: Floats, courses: Floats, patches: Floats) -> Floats:
    """`series`, by [hour, channel, step] with the gust last, and then the forward and the port force on each
    patch: `loads.aero.force_kn`, step by step.

    An hour's course is the wind's angle in radians and the ship's speed. Each of its patches has a mean wind,
    and ½ρA times the lift and the drag coefficient.
    """
    hours, given, steps = series.shape
    channels = np.empty((hours, given + 2 * patches.shape[1], steps), np.float32)
    for hour in range(hours):
        for channel in range(given):
            source, target = series[hour, channel], channels[hour, channel]
            for i in range(steps):
                target[i] = source[i]
        angle_rad, ship, gust = courses[hour, 0], np.float32(courses[hour, 1]), series[hour, given - 1]
        cosine, sine = np.float32(np.cos(angle_rad)), np.float32(np.sin(angle_rad))
        for patch in range(patches.shape[1]):
            mean, lift, drag = patches[hour, patch, 0], patches[hour, patch, 1], patches[hour, patch, 2]
            forward_force, port_force = (
                channels[hour, given + 2 * patch],
                channels[hour, given + 2 * patch + 1],
            )
            for i in range(steps):
                true = mean + gust[i]
                forward, to_port = -(true * cosine + ship), true * sine
                speed = np.sqrt(forward * forward + to_port * to_port)
                forward_force[i] = speed * (drag * forward + lift * to_port)
                port_force[i] = speed * (drag * to_port - lift * forward)
    return channels

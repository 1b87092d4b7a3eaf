"""The wind's force at each step of a gusty hour."""

import numpy as np

from fatigue_cli.signals.jit import array, helper, kernel
from fatigue_cli.units import Floats, Ints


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


@kernel(
    array("float32", 3),
    array("int64"),
    array("float32", 2),
    array("float32", 3),
    array("float32", 2),
    array("float32"),
    "float64",
)
def with_unsteady_forces(
    series: Floats,
    inputs: Ints,
    hours: Floats,
    patches: Floats,
    table: Floats,
    areas: Floats,
    smoothing: float,
) -> Floats:
    """The same for `loads.unsteady.forces_kn`. `inputs` are the channels of its four inputs, −1 for none.

    A row of `hours` is the wind's angle, the ship's speed, the side, the setting, the four fields of
    `Following` that
    go by wind, and its grid. `smoothing` is the share of the way that the controller goes in a step.
    """
    count, given, steps = series.shape
    channels = np.empty((count, given + 2 * len(areas), steps), np.float32)
    none, work = np.zeros(steps, np.float32), np.empty((4, steps), np.float32)
    speeds, swings, known_speeds, known_swings = work[0], work[1], work[2], work[3]
    zero, one, last, share = (
        np.float32(0),
        np.float32(1),
        np.float32(table.shape[1] - 1.001),
        np.float32(smoothing),
    )
    for hour in range(count):
        for channel in range(given):
            source, target = series[hour, channel], channels[hour, channel]
            for i in range(steps):
                target[i] = source[i]
        angle, ship, side, setting, kind, slope, per_setting, per_scale, first, spacing = hours[hour]
        cosine, sine, row = np.cos(angle), np.sin(angle), min(max((setting - first) / spacing, zero), last)
        along = series[hour, inputs[0]]
        across = series[hour, inputs[1]] if inputs[1] >= 0 else none
        moving_x = series[hour, inputs[2]] if inputs[2] >= 0 else none
        moving_y = series[hour, inputs[3]] if inputs[3] >= 0 else none
        held_lift, held_drag = _read(table[0], row), _read(table[1], row)
        for patch in range(len(areas)):
            mean, lift, drag = patches[hour, patch]
            forward, to_port = channels[hour, given + 2 * patch], channels[hour, given + 2 * patch + 1]
            mean_x, mean_y = -(mean * cosine + ship), mean * sine
            mean_speed = max(np.sqrt(mean_x * mean_x + mean_y * mean_y), np.float32(1e-3))
            for i in range(steps):
                x = forward[i] = mean_x - along[i] * cosine + across[i] * sine - moving_x[i]
                y = to_port[i] = mean_y + along[i] * sine + across[i] * cosine - moving_y[i]
                speed = speeds[i] = np.sqrt(x * x + y * y + np.float32(1e-6))
                swings[i] = side * (x * mean_y - y * mean_x) / (speed * mean_speed)
            known_speed, known_swing = mean_speed, zero
            for i in range(steps):
                known_speeds[i] = known_speed = known_speed + share * (speeds[i] - known_speed)
                known_swings[i] = known_swing = known_swing + share * (swings[i] - known_swing)
            area, tabled = areas[patch], np.float32(kind > 0)
            for i in range(steps):
                more, turn = known_speeds[i] - mean_speed, swings[i] - known_swings[i]
                now = setting + per_setting * more
                now = (
                    now * known_speeds[i] / speeds[i]
                    if kind == 1
                    else now + np.float32(57.29578) * turn * (one + turn * turn / np.float32(6))
                )
                at, scale = min(max((now - first) / spacing, zero), last), max(one + per_scale * more, zero)
                lifts = speeds[i] * (
                    scale * lift + area * side * (tabled * (_read(table[0], at) - held_lift) + slope * turn)
                )
                drags = speeds[i] * (scale * drag + area * tabled * (_read(table[1], at) - held_drag))
                forward[i], to_port[i] = (
                    drags * forward[i] + lifts * to_port[i],
                    drags * to_port[i] - lifts * forward[i],
                )
    return channels


@helper
def _read(column: Floats, row: float) -> float:
    below = np.uint32(row)
    return column[below] + (row - np.float32(below)) * (column[below + np.uint32(1)] - column[below])

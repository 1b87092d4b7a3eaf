"""Signs that a table of motions was misread, or is too short or too coarse."""

import numpy as np

from fatigue_cli.loads.raos import MOTIONS, RaoTable
from fatigue_cli.units import GRAVITY_M_S2, Floats

_LONG_WAVE_LENGTHS = 3
_PHASE_TOLERANCE_DEG = 45
_SIZE_TOLERANCE = 1.7
_EDGE_SHARE = 0.05
_CAUSES = {
    frozenset(
        {"surge", "sway", "roll", "pitch"}
    ): "the phases are lags, or the angles name where the waves go",
    frozenset({"sway", "roll"}): "the angles run the other way round the ship",
    frozenset({"surge", "pitch"}): "the angles start from the stern",
    frozenset({"sway", "heave", "pitch"}): "y points to starboard and z down",
    frozenset({"surge", "sway", "heave", "roll", "pitch"}): "the phases refer to the trough",
}


def long_wave_ratios(table: RaoTable) -> tuple[float, dict[str, complex]]:
    """The lowest frequency, and each motion there over that of a ship that rides the wave in deep water."""
    row = int(np.argmax(table.omegas_rad_s > 0))
    omega = float(table.omegas_rad_s[row])
    k, angle = omega**2 / GRAVITY_M_S2, np.radians(table.angles_deg)
    patterns = (np.cos(angle), np.sin(angle), np.ones(len(angle)), np.sin(angle), np.cos(angle))
    values = table.values[np.abs(table.speeds_m_s).argmin(), :, row]
    return omega, {
        name: complex(values[:, i] @ pattern / (pattern @ pattern) / limit)
        for i, (name, pattern, limit) in enumerate(
            zip(MOTIONS, patterns, (1j, -1j, 1, -1j * k, -1j * k), strict=False)
        )
        if np.abs(pattern).max() > 0.3
    }


def long_wave_faults(table: RaoTable, length_m: float) -> tuple[list[str], list[str]]:
    """What looks like a wrong convention, and what merely cannot be judged or has another cause."""
    omega, ratios = long_wave_ratios(table)
    if (wave_m := 2 * np.pi * GRAVITY_M_S2 / omega**2) < _LONG_WAVE_LENGTHS * length_m:
        return [], [
            f"its longest wave, of {wave_m:.0f} m, is too short to check its conventions; add lower "
            "frequencies"
        ]
    at, faults, remarks = f"at {omega:.3g} rad/s", [], []
    # Strip theories leave surge out.
    judged = {name: ratio for name, ratio in ratios.items() if abs(ratio) > 1e-9 or name != "surge"}
    turned = {
        name: np.angle(r, deg=True)
        for name, r in judged.items()
        if abs(np.angle(r, deg=True)) > _PHASE_TOLERANCE_DEG
    }
    if turned:
        flipped = all(abs(off) > 180 - _PHASE_TOLERANCE_DEG for off in turned.values())
        known = [cause for names, cause in _CAUSES.items() if names & judged.keys() == turned.keys()]
        other = (
            "their signs are reversed"
            if flipped
            else "the phases have another unit or reference, or a resonance or a mooring acts there"
        )
        found = ", ".join(f"{name} by {abs(off):.0f}°" for name, off in turned.items())
        faults.append(
            f"{at} its phases are off the long-wave limits ({found}); likely "
            f"{', or '.join(known) if flipped and known else other}"
        )
    heave, pitch, surge = (abs(ratios.get(name, 1)) for name in ("heave", "pitch", "surge"))
    if _is_off(heave):
        faults.append(
            f"{at} its heave is {heave:.3g} m/m, not 1; likely its unit is another, or its frequencies "
            "are periods or in Hz"
        )
    elif _is_off(pitch) and pitch > 1 and not _is_off(pitch / max(surge, 1e-9)):
        remarks.append(
            f"{at} its surge and pitch are {surge:.3g} and {pitch:.3g} times the deep-water limits, as in "
            "shallow water"
        )
    elif _is_off(pitch):
        slope = GRAVITY_M_S2 / omega**2
        guesses = {
            "in degrees": 57.3,
            "in radians, read as degrees": 1 / 57.3,
            "per wave slope": slope,
            "against frequencies in Hz": 39.5,
        }
        likely = min(guesses, key=lambda name: abs(np.log(max(pitch, 1e-9) / guesses[name])))
        cause = likely if not _is_off(pitch / guesses[likely]) else "scaled by another length"
        faults.append(
            f"{at} its pitch is {pitch:.3g} times the wave's slope; likely its rotations are {cause}"
        )
    elif abs(ratios.get("roll", 0)) > 20 or abs(ratios.get("roll", 1)) < 0.05:
        faults.append(
            f"{at} its roll is {abs(ratios['roll']):.3g} times the wave's slope; likely its unit is another"
        )
    return faults, remarks


def _is_off(ratio: float) -> bool:
    return not 1 / _SIZE_TOLERANCE < ratio < _SIZE_TOLERANCE


def coverage_faults(
    table: RaoTable, speed_m_s: float, omegas_rad_s: Floats, energy: Floats, arm_m: float | None
) -> list[str]:
    """`energy` is the climate's mean variance at each of `omegas_rad_s`. With `arm_m`, the table is of
    motions, and is judged by the accelerations that they give so high above the origin."""
    nodes, values = table.omegas_rad_s, table.values[np.abs(table.speeds_m_s - speed_m_s).argmin()]
    weights = np.ones((len(nodes), 1))
    if arm_m is not None:
        tilt = GRAVITY_M_S2 + arm_m * nodes**2
        weights = np.column_stack([*[nodes**2] * 3, tilt, tilt, 0 * tilt])
    power = (np.abs(values) ** 2).mean(axis=0) * weights**2
    # Beyond its ends a table counts as zero. Here it is taken to fall away from its last values.
    held = (
        np.interp(omegas_rad_s, nodes, power.sum(axis=1))
        * np.minimum(nodes[-1] / omegas_rad_s, 1) ** 4
        * energy
    )
    faults = []
    for side, edge, beyond in (
        ("lower", nodes[0], omegas_rad_s < nodes[0]),
        ("higher", nodes[-1], omegas_rad_s > nodes[-1]),
    ):
        if (share := held[beyond].sum() / max(held.sum(), 1e-300)) > _EDGE_SHARE:
            faults.append(
                f"it ends at {edge:.3g} rad/s, and about {share:.0%} of the response's variance may lie "
                f"beyond; add {side} frequencies"
            )
    for i in (2, 3, 4) if arm_m is not None else (0,):
        angle, peak = np.unravel_index(np.abs(values[..., i]).argmax(), values.shape[:2])
        near = values[angle, max(peak - 1, 0) : peak + 2, i]
        met = np.interp(nodes[peak], omegas_rad_s, energy) > 1e-3 * energy.max()
        if met and 0 < peak < len(nodes) - 1 and (near[1:] * near[:-1].conj()).real.min() < 0:
            faults.append(
                f"its {MOTIONS[i] if arm_m is not None else 'stress'} turns by over 90° between two "
                f"frequencies at its peak near {nodes[peak]:.3g} rad/s, so a resonance falls between them "
                "and is understated; add frequencies there"
            )
    return faults

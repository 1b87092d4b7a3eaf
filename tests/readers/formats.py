"""One small table of motions, written in each program's convention."""

from itertools import product

import numpy as np

from fatigue_cli.loads.raos import MOTIONS, RaoTable
from tests.support import wave_follower


def sample():
    """Every motion has its own size and phase, so that a slip in any one shows."""
    raft = wave_follower(range(0, 181, 45), [0.1, 0.5, 0.8], speeds=[0])
    values = raft.values.copy()
    values[..., 5] = 0.3j * values[..., 3] * np.cos(np.radians(raft.angles_deg))[:, None]
    return RaoTable(
        raft.speeds_m_s,
        raft.angles_deg,
        raft.omegas_rad_s,
        values * np.exp(1j * np.outer(raft.omegas_rad_s**2, np.arange(1, 7) / 5)),
    )


TABLE = sample()
IN_DEGREES = TABLE.values[0] * [1, 1, 1, *[180 / np.pi] * 3]
PLACES = list(product(enumerate(TABLE.angles_deg), enumerate(TABLE.omegas_rad_s)))


def polar(value, sign=1):
    return f"{abs(value):.6e}", f"{sign * np.angle(value, deg=True):.5f}"


def veres():
    lines = [
        " MOTION TRANSFER FUNCTIONS  - VERES",
        " Run name:",
        " Ship name: raft",
        " Loading:",
        "",
        " exported",
    ]
    lines += ["1025. 9.81", "200. 32. 12.", "2. 9.", "1 5 3 6", "0. 0. 0. 2.5 9."]
    for (a, angle), (w, omega) in PLACES:
        values = TABLE.values[0, a, w] * [-1, 1, 1, 1, -1, -1]
        lines += [f"{angle}"] * (w == 0) + [
            f"{omega}",
            *(f"{i} {v.real:.7E} {v.imag:.7E}" for i, v in enumerate(values, 1)),
        ]
    return "\n".join(lines) + "\n"


def wamit():
    rows = (
        f"{2 * np.pi / omega:.7E} {180 - angle:.6E} {i} {' '.join(polar(v))} {v.real:.6E} {v.imag:.6E}\n"
        for (a, angle), (w, omega) in PLACES
        for i, v in enumerate(TABLE.values[0, a, w] * [1, 1, 1, 50, 50, 50], 1)
    )
    return " WAMIT Numeric Output -- Filename raft.4\n" + "".join(rows)


def aqwa():
    lines = []
    for title, factor in (("R.A.O.S", 1), ("VEL R.A.O.S", 3)):
        lines += [
            "1",
            "  * * * * F O R   S T R U C T U R E   1 * * * *",
            f"    {title}-VARIATION WITH WAVE PERIOD/FREQUENCY",
            " PERIOD FREQ DIRECTION",
        ]
        for (a, angle), (w, omega) in PLACES:
            cells = " ".join(" ".join(polar(factor * v, -1)) for v in IN_DEGREES[a, w])
            lines.append(f"  {2 * np.pi / omega:.5f} {omega:.3f} {f'{180 - angle:.2f}' * (w == 0)} {cells}")
    return "\n".join(lines) + "\n"


def hydrostar(motion):
    """The wave's phase is counted 7 m forward of the body's point."""
    shift = np.exp(-7j * np.outer(np.cos(np.radians(TABLE.angles_deg)), TABLE.omegas_rad_s**2 / 9.81))
    rows = [
        f"{omega} " + " ".join(np.transpose([polar(v) for v in values]).ravel())
        for omega, values in zip(TABLE.omegas_rad_s, (IN_DEGREES[..., motion] * shift).T, strict=True)
    ]
    head = [
        "# Ref.pt incident wave : ( 10.0 0.0)",
        "# Forward speed : 0.0 m/s",
        "# Reference point of body 1: ( 3.0 0.0 -1.0)",
        "# AMP/PHASE",
        "#RAOTYPE : MOTION",
    ]
    head += [
        f"#COMPONENT : {motion + 1}",
        f"#UNIT : {'m' if motion < 3 else 'deg'}/m",
        "#NBHEADING 5",
        "#HEADING 180 135 90 45 0",
        "#---w(r/s)---",
    ]
    return "\n".join([*head, *rows, "#ENDFILE"]) + "\n"


def orcaflex():
    """With heave and sway reversed, lags from the trough, and rotations per wave slope."""
    text = (
        "%YAML 1.1\n---\nVesselTypes:\n  - Name: raft\n    Length: 200\n    RAOResponseUnits: degrees\n  "
        "  RAOWaveUnit: max slope\n"
        "    WavesReferredToBy: period (s)\n    RAOPhaseConvention: lags\n    RAOPhaseUnitsConvention: "
        "degrees\n"
        "    RAOPhaseRelativeToConvention: trough\n    SurgePositive: forward\n    SwayPositive: "
        "starboard\n    HeavePositive: down\n"
        "    RollPositiveStarboard: down\n    PitchPositiveBow: down\n    YawPositiveBow: port\n    "
        "Symmetry: xz plane\n"
        "    Draughts:\n      - Name: deep\n        DisplacementRAOs:\n          RAOOrigin: [1, 0, 2]\n  "
        "        PhaseOrigin: [~, ~, ~]\n          RAOs:\n"
    )
    columns = ", ".join(f"RAO{name.title()}{part}" for name in MOTIONS for part in ("Amp", "Phase"))
    for (a, angle), (w, omega) in PLACES:
        text += (
            f"          - RAODirection: {180 - angle}\n            RAOPeriodOrFrequency, {columns}:\n     "
            f"       - [0{', 0' * 12}]\n" * (w == 0)
        )
        values = -TABLE.values[0, a, w] * [1, -1, -1, *[9.81 / omega**2] * 3]
        text += f"            - [{2 * np.pi / omega}, {', '.join(', '.join(polar(v, -1)) for v in values)}]\n"
    return text


def wide_table():
    """By period, with 180° ahead and 90° to starboard, lags, degrees, and pitch bow up."""
    rows = [
        [
            "Heading",
            "Period [s]",
            *(f"{name.title()} {part}" for name in MOTIONS for part in ("amp", "phase")),
        ]
    ]
    for (a, angle), (w, omega) in PLACES:
        rows.append(
            [
                f"{180 - angle}",
                f"{2 * np.pi / omega}",
                *(c for v in IN_DEGREES[a, w] * [1, 1, 1, 1, -1, 1] for c in polar(v, -1)),
            ]
        )
    return "Raft, full load\n" + "\n".join(";".join(row).replace(".", ",") for row in rows)


DECLARED = {
    "head_seas_deg": 180,
    "starboard_seas_deg": 90,
    "frequency": "period_s",
    "phase": "lag",
    "rotations": "deg_per_m",
    "reversed": ["pitch"],
    "speed_knots": 0,
}

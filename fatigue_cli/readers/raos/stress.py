"""A table of stress per metre of wave, in our convention."""

import numpy as np

from fatigue_cli.errors import InputError, suggestion
from fatigue_cli.readers.raos.grid import RaoFile, gridded, phasor
from fatigue_cli.readers.table import Table


def read_stress_table(table: Table, response: str | None) -> RaoFile:
    """A column `response` lets one file hold many hot spots. Phases may be left out."""
    speed, angle, omega, amplitude = (
        table.numbers(table.column(name)) for name in ("speed_m_s", "heading_deg", "omega_rad_s", "amplitude")
    )
    table.require(
        amplitude >= 0,
        table.column("amplitude"),
        "an amplitude cannot be negative; turn the phase by 180° instead",
    )
    phased, named = table.find("phase_deg"), table.find("response", "dof", "hot_spot")
    unknown = [heading for heading in table.headings if "phas" in heading.lower()]
    if phased is None and unknown:
        raise InputError(
            f"{table.path}: call the column {unknown[0]} phase_deg, if it holds phase leads in degrees"
        )
    names = np.array([""] * len(speed) if named is None else table.texts(named))
    known = list(dict.fromkeys(names.tolist()))
    if response not in known and (response or len(known) > 1):
        remedy = "add a column response" if named is None else suggestion(response or "", known)
        cause = f"holds no response {response}" if response else "holds several responses, and none is named"
        raise InputError(f"{table.path}: {cause}; {remedy}")
    own = names == (response or known[0])
    values = phasor(amplitude, 0 * amplitude if phased is None else table.numbers(phased))[own]
    raos = gridded(
        table.path, speed[own], angle[own], omega[own], np.zeros(own.sum(), int), values, ["the stress"]
    )
    return RaoFile(raos, has_phases=phased is not None)

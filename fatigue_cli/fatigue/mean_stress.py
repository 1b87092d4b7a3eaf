"""Ranges corrected for their mean stress. Weld curves already allow for a high tensile mean, and need
none."""

from dataclasses import dataclass

import numpy as np

from fatigue_cli.errors import InputError
from fatigue_cli.units import Floats

_POWERS = {"goodman": 1, "gerber": 2}


@dataclass(frozen=True)
class MeanStress:
    """`goodman` and `gerber` give no credit for compression; `swt` (Smith, Watson and Topper) does."""

    rule: str
    strength_mpa: float | None = None

    def __post_init__(self) -> None:
        if (self.rule in _POWERS) != bool(self.strength_mpa):
            raise InputError(
                "--strength-mpa, the tensile strength, goes with --mean-stress goodman or gerber, and "
                "they need it"
            )

    def ranges_mpa(self, ranges_mpa: Floats, means_mpa: Floats) -> Floats:
        """Those of equal damage about a mean of zero."""
        if not self.strength_mpa:
            return np.sqrt(ranges_mpa * np.maximum(2 * means_mpa + ranges_mpa, 0))
        if means_mpa.max(initial=0) >= self.strength_mpa:
            raise InputError(
                f"a cycle's mean of {means_mpa.max():.4g} MPa reaches the strength of "
                f"{self.strength_mpa:g} MPa; check both"
            )
        return ranges_mpa / (1 - (np.maximum(means_mpa, 0) / self.strength_mpa) ** _POWERS[self.rule])

"""Efthymiou's stress concentration factors for tubular T and Y joints."""

from dataclasses import dataclass
from math import exp, radians, sin
from typing import NamedTuple

_VALID = {"beta": (0.2, 1), "tau": (0.2, 1), "gamma": (8, 32), "alpha": (4, 40), "angle_deg": (20, 90)}


class Factors(NamedTuple):
    """On the brace's nominal stress."""

    axial_saddle: float
    axial_crown: float
    in_plane: float
    out_of_plane: float


@dataclass(frozen=True)
class Joint:
    # d / D, D / 2T, t / T and 2L / D; the brace's sizes are in lower case.
    beta: float
    gamma: float
    tau: float
    alpha: float
    angle_deg: float
    # Of the chord's ends: 0.5 fixed, 1 pinned.
    fixity: float = 0.5

    def outside_validity(self) -> list[str]:
        values = {name: getattr(self, name) for name in _VALID}
        return [
            f"{name} is {values[name]:.3g}, not {low:g} to {high:g}"
            for name, (low, high) in _VALID.items()
            if not low - 1e-6 <= values[name] <= high + 1e-6
        ]

    def factors(self) -> dict[str, Factors]:
        b, g, t, a, s = self.beta, self.gamma, self.tau, self.alpha, sin(radians(self.angle_deg))
        c, axial, bending = self.fixity, 1.0, 1.0
        if a < 12:
            # The relief of a short chord under axial load is known here for fixed ends only.
            axial -= (c == 0.5) * (0.83 * b - 0.56 * b**2 - 0.02) * g**0.23 * exp(-0.21 * g**-1.16 * a**2.5)
            bending -= 0.55 * b**1.8 * g**0.16 * exp(-0.49 * g**-0.89 * a**1.8)
        out_of_plane = bending * g * t * b * (1.7 - 1.05 * b**3) * s**1.6
        loose_ends = (2 * c - 1) * (0.8 * a - 6) * t * b**2 * (1 - b**2) ** 0.5 * 4 * s**2 * (1 - s**2)
        return {
            "chord": Factors(
                axial * g * t**1.1 * (1.11 - 3 * (b - 0.52) ** 2) * s**1.6 + loose_ends,
                g**0.2 * t * (2.65 + 5 * (b - 0.65) ** 2) + t * b * (c / 2 * a - 3) * s,
                1.45 * b * t**0.85 * g ** (1 - 0.68 * b) * s**0.7,
                out_of_plane,
            ),
            "brace": Factors(
                axial
                * (1.3 + g * t**0.52 * a**0.1 * (0.187 - 1.25 * b**1.1 * (b - 0.96)) * s ** (2.7 - 0.01 * a)),
                3 + g**1.2 * (0.12 * exp(-4 * b) + 0.011 * b**2 - 0.045) + b * t * (c / 5 * a - 1.2),
                1 + 0.65 * b * t**0.4 * g ** (1.09 - 0.77 * b) * s ** (0.06 * g - 1.16),
                out_of_plane * t**-0.54 * g**-0.05 * (0.99 - 0.47 * b + 0.08 * b**4),
            ),
        }

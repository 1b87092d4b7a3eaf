"""Two long-term spectra of ranges, combined at equal shares of cycles, and the damage of the result.

A share Q of the cycles is handled as its rarity, −ln Q, in which a Weibull spectrum is a power.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fatigue_cli.fatigue.curves import SnCurve
from fatigue_cli.units import Floats

# Closest where the damage is. The sum is then within about 1e-4 of the integral.
_RARITIES = np.concatenate(
    [[0, 0.03, 0.1], np.arange(0.25, 10, 0.25), np.arange(10, 20), np.arange(20, 61, 4)]
)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)

Combine = Callable[[Floats, Floats], Floats]


def added(inertia_mpa: Floats, wind_mpa: Floats) -> Floats:
    return inertia_mpa + wind_mpa


def correlated(inertia_mpa: Floats, wind_mpa: Floats) -> Floats:
    """Borzacchiello (2021), eq. 67."""
    return np.maximum(inertia_mpa + 0.6 * wind_mpa, 0.6 * inertia_mpa + wind_mpa)


@dataclass(frozen=True, eq=False)
class Steps:
    """A spectrum of blocks along the last axis, from the smallest range up, each starting at a rarity."""

    ranges_mpa: Floats
    rarities: Floats

    @classmethod
    def of(cls, ranges_mpa: Floats, shares: Floats) -> "Steps":
        """The shares may add up to more or less than 1; the cycles left over have no range."""
        order = np.argsort(-ranges_mpa, axis=-1)
        exceeding = np.take_along_axis(np.broadcast_to(shares, ranges_mpa.shape), order, -1).cumsum(axis=-1)
        rarities = np.minimum(-np.log(np.maximum(exceeding, 1e-300)), _RARITIES[-1])
        return cls(np.take_along_axis(ranges_mpa, order, -1)[..., ::-1], rarities[..., ::-1])

    def after(self, passed: np.ndarray) -> Floats:
        """The range once so many blocks have started."""
        none = np.zeros((*self.ranges_mpa.shape[:-1], 1))
        return np.take_along_axis(np.concatenate([none, self.ranges_mpa], axis=-1), passed, -1)

    def at(self, rarity: float) -> Floats:
        return self.after((self.rarities <= rarity).sum(axis=-1, keepdims=True))[..., 0]


@dataclass(frozen=True, eq=False)
class Blocks:
    """Along the last axis, from the smallest ranges up. Ranges are those in a block's middle."""

    share_exceeding: Floats
    share: Floats
    inertia_mpa: Floats
    wind_mpa: Floats
    range_mpa: Floats
    # Integrated over the block, for one cycle of the whole spectrum.
    damage: Floats


def combined_blocks(
    inertia: Callable[[Floats], Floats], wind: Steps, combine: Combine, curve: SnCurve
) -> Blocks:
    """`inertia` gives the range at each rarity."""
    fixed = np.broadcast_to(_RARITIES, (*wind.rarities.shape[:-1], len(_RARITIES)))
    edges = np.concatenate([wind.rarities, fixed], axis=-1)
    order = np.argsort(edges, axis=-1, kind="stable")
    edges = np.take_along_axis(edges, order, -1)
    wind_mpa = wind.after((order < wind.rarities.shape[-1]).cumsum(axis=-1)[..., :-1])
    low, half = edges[..., :-1], np.diff(edges) / 2
    rarities = [low + half * (1 + node) for node in _NODES]
    inertia_mpa = [inertia(np.maximum(rarity, 0)) for rarity in rarities]
    ranges_mpa = [combine(each, wind_mpa) for each in inertia_mpa]
    weights = [weight * np.exp(-rarity) for weight, rarity in zip(_WEIGHTS, rarities, strict=True)]
    mean = sum(w * curve.cycle_damage(size) for w, size in zip(weights, ranges_mpa, strict=True)) / sum(
        weights
    )
    share = -np.diff(np.exp(-edges))
    return Blocks(np.exp(-low), share, inertia_mpa[1], wind_mpa, ranges_mpa[1], share * mean)

"""Linear responses to irregular seas, met at a ship's speed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fatigue_cli.climate.waves import SeaShape
from fatigue_cli.loads.raos import encounter_rad_s
from fatigue_cli.units import Complexes, Floats

_CELL_WIDTH = 0.0125
_MOST_SPECTRA = 48
# No sea has energy in waves longer than five minutes or shorter than half a second.
_LOWEST_RAD_S, _HIGHEST_RAD_S = 0.02, 12.6


@dataclass(frozen=True, eq=False)
class WaveResponse:
    """Some channels' response per metre of wave, by [angle, frequency cell, channel]."""

    shape: SeaShape
    edges_rad_s: Floats
    speed_m_s: float
    transfer: Complexes

    @classmethod
    def sampled(
        cls,
        shape: SeaShape,
        nodes_rad_s: Floats,
        speed_m_s: float,
        transfer: Callable[[Floats, Floats], Complexes],
    ) -> "WaveResponse":
        """`transfer(angles, frequencies)` in the middle of narrow cells, none of which straddles a node."""
        nodes = np.unique(np.clip(nodes_rad_s, _LOWEST_RAD_S, _HIGHEST_RAD_S))
        cuts = [
            low * (high / low) ** np.linspace(0, 1, int(np.log(high / low) / _CELL_WIDTH) + 2)[1:]
            for low, high in pairwise(nodes)
        ]
        edges = np.concatenate([nodes[:1], *cuts])
        return cls(shape, edges, speed_m_s, transfer(shape.angles_deg, (edges[:-1] + edges[1:]) / 2))

    @property
    def omegas_rad_s(self) -> Floats:
        return (self.edges_rad_s[:-1] + self.edges_rad_s[1:]) / 2

    def mixed(self, weights: Floats) -> "WaveResponse":
        """New channels, by [new, old]."""
        return WaveResponse(self.shape, self.edges_rad_s, self.speed_m_s, self.transfer @ weights.T)

    def encounter_hz(self, omegas_rad_s: Floats) -> Floats:
        """Signed, by [angle, frequency]."""
        return encounter_rad_s(omegas_rad_s, self.shape.angles_deg[:, None], self.speed_m_s) / (2 * np.pi)

    def energy(self, tz_s: Floats | float) -> Floats:
        """The variance of the surface in each cell, for Hs = 1 m."""
        return self.shape.spectrum(self.omegas_rad_s, tz_s) * np.diff(self.edges_rad_s)

    def moments(self, tz_s: Floats, angles_deg: Floats, orders: Sequence[float]) -> Floats:
        """Moments in Hz of the co-spectra, by [order, sea, channel, channel], for Hs = 1 m."""
        parts = np.stack([self.transfer.real, self.transfer.imag], axis=-1)
        products = parts @ parts.swapaxes(-1, -2)
        moments = self.summed(products.reshape(*products.shape[:2], -1), tz_s, angles_deg, orders)
        return moments.reshape(len(orders), len(tz_s), *products.shape[2:])

    def summed(self, products: Floats, tz_s: Floats, angles_deg: Floats, orders: Sequence[float]) -> Floats:
        """Moments of anything by [angle, cell, ...] that is per square metre of wave, by [order, sea,
        ...]."""
        met_hz = np.abs(self.encounter_hz(self.omegas_rad_s))
        periods_s, period = np.unique(tz_s, return_inverse=True)
        energy = self.energy(periods_s[:, None])
        if len(periods_s) > _MOST_SPECTRA:
            # The spectra of many periods are mixes of a few.
            squares, vectors = np.linalg.eigh(energy.T @ energy)
            basis = vectors[:, squares > 1e-13 * squares[-1]]
            mix, energy = energy @ basis, basis.T
        else:
            mix = np.eye(len(periods_s))
        # Seas are summed at whole degrees, and interpolated between.
        degrees, degree = np.unique(angles_deg.astype(int), return_inverse=True)
        sides = 1 + int((angles_deg % 1).any())
        spreading = self.shape.spreading(np.add.outer(degrees, np.arange(sides, dtype=float)).ravel())
        seas = np.split(np.argsort(degree, kind="stable"), np.bincount(degree).cumsum()[:-1])
        moments = np.empty((len(orders), len(tz_s), products.shape[-1]))
        for total, order in zip(moments, orders, strict=True):
            by_angle = (energy * met_hz[:, None] ** order).astype(products.dtype) @ products
            by_degree = (spreading @ by_angle.reshape(len(met_hz), -1)).reshape(
                len(degrees), sides, len(energy), -1
            )
            for own, pair in zip(seas, by_degree, strict=True):
                ends = mix[period[own]] @ pair
                total[own] = ends[0] + angles_deg[own, None] % 1 * (ends[-1] - ends[0])
        return moments

"""Linear responses to irregular seas, met at a ship's speed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fatigue_cli.climate.waves import SeaShape
from fatigue_cli.loads.raos import encounter_rad_s
from fatigue_cli.units import Complexes, Floats

_CELL_WIDTH = 0.0125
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
        met_hz = np.abs(self.encounter_hz(self.omegas_rad_s))
        parts = np.stack([self.transfer.real, self.transfer.imag], axis=-1)
        products = (parts @ parts.swapaxes(-1, -2)).reshape(*met_hz.shape, -1)
        periods_s, period = np.unique(tz_s, return_inverse=True)
        means_deg, mean = np.unique(angles_deg, return_inverse=True)
        spreading = self.shape.spreading(means_deg)
        moments = np.empty((len(orders), len(tz_s), products.shape[-1]))
        for i, order in enumerate(orders):
            weighted = (products * met_hz[..., None] ** order).swapaxes(0, 1).reshape(met_hz.shape[1], -1)
            for first in range(0, len(periods_s), 256):
                by_angle = self.energy(periods_s[first : first + 256, None]) @ weighted
                for j, row in enumerate(by_angle, first):
                    seas = np.flatnonzero(period == j)
                    moments[i, seas] = spreading[mean[seas]] @ row.reshape(len(met_hz), -1)
        channels = self.transfer.shape[-1]
        return moments.reshape(len(orders), len(tz_s), channels, channels)

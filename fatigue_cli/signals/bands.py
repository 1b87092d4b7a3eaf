"""The frequencies of a one-hour series, grouped into bands over which a spectrum is taken as level."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.units import HOUR_S, Floats, Ints


@dataclass(frozen=True, eq=False)
class Bands:
    """Band i holds the harmonics of the hour from `edges[i]` up to, not including, `edges[i + 1]`."""

    edges: Ints

    @classmethod
    def up_to(cls, top_hz: float, width: float = 0.02) -> "Bands":
        end = max(int(top_hz * HOUR_S + 1e-6), 1) + 1
        edges = [1]
        while edges[-1] < end:
            edges.append(min(end, edges[-1] + max(1, int(edges[-1] * width))))
        return cls(np.array(edges, np.int64))

    def __len__(self) -> int:
        return len(self.edges) - 1

    @cached_property
    def centres_hz(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:] - 1) / (2 * HOUR_S)

    @cached_property
    def widths_hz(self) -> Floats:
        return np.diff(self.edges) / HOUR_S

    def position(self, frequency_hz: Floats) -> Floats:
        """In bands, with the fraction: 2.5 is the middle of band 2."""
        return np.interp(frequency_hz * HOUR_S + 0.5, self.edges, np.arange(len(self.edges)))


def samples_for(longest_step_s: float) -> int:
    """The fewest steps in an hour that are short enough and quick to transform."""
    needed = HOUR_S / longest_step_s - 1e-6
    return min(odd * 2 ** max(1, math.ceil(math.log2(needed / odd))) for odd in (1, 3, 5, 9, 15, 25, 45))

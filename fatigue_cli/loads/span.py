"""Where on a sail the wind is taken."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fatigue_cli.units import Bools, Floats

CENTRE_OF_EFFORT = {"rectangular": 0.5, "triangular": 0.39}


@dataclass(frozen=True)
class Planform:
    """Heights are above the foot of the pedestal."""

    foot_m: float
    span_m: float
    area_m2: float
    shape: str = "rectangular"

    @property
    def centre_m(self) -> float:
        return self.foot_m + CENTRE_OF_EFFORT[self.shape] * self.span_m

    def patches(self, sections_m: Floats, integrate: bool) -> tuple[Floats, Floats, Bools]:
        """Heights and areas of the patches that take wind, and which of them load each section.

        A section below the sail takes the whole area at the centre of effort, unless `integrate` is set.
        Any other takes Gauss points over the span above it.
        """
        lumped = (sections_m <= self.foot_m) & (not integrate)
        top_m = self.foot_m + self.span_m
        cuts_m = np.unique(np.clip(np.append(sections_m[~lumped], top_m), self.foot_m, top_m))
        heights_m, areas_m2 = ([self.centre_m], [self.area_m2]) if lumped.any() else ([], [])
        is_strip = [False] * len(heights_m)
        for low_m, high_m in pairwise(cuts_m):
            share = (high_m - low_m) / self.span_m
            nodes, weights = np.polynomial.legendre.leggauss(max(2, round(5 * share)))
            nodes_m = low_m + (nodes + 1) / 2 * (high_m - low_m)
            chord = 2 * (top_m - nodes_m) / self.span_m if self.shape == "triangular" else 1
            heights_m += list(nodes_m)
            areas_m2 += list(self.area_m2 * share * chord * weights / 2)
            is_strip += [True] * len(nodes)
        above = np.array(heights_m) > sections_m[:, None]
        return np.array(heights_m), np.array(areas_m2), above & (np.array(is_strip, bool) != lumped[:, None])

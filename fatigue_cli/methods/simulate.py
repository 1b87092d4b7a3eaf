"""Counting simulated hours, on several threads."""

from functools import cached_property

import numpy as np

from fatigue_cli.fatigue.miner import curve_rows, damage
from fatigue_cli.model.response import Hour, Structure
from fatigue_cli.signals.rainflow import count_sums
from fatigue_cli.threads import on_threads
from fatigue_cli.units import Floats, Ints

# Hours are transformed a few together, which is quickest. The groups never depend on the threads.
_SAMPLES_TOGETHER = 2**16
_COUNTED_TOGETHER = 2**19


class Simulator:
    def __init__(self, structure: Structure, jobs: int = 1) -> None:
        self.structure = structure
        self._jobs = jobs

    @cached_property
    def curves(self) -> Floats:
        return curve_rows([point.curve for point in self.structure.points])

    def damage(self, state: Ints, keys: Ints, samples: int) -> Floats:
        """Of one random hour of each state, by [hour, point]."""
        counted = np.empty((len(state), len(self.structure.points)))
        size = max(1, _SAMPLES_TOGETHER // samples)
        groups = [
            (response, where[first : first + size], own[first : first + size])
            for response, where, own in self.structure.by_response(state)
            for first in range(0, len(where), size)
        ]

        def count(group: int) -> None:
            response, where, own = groups[group]
            for row, hour in zip(where, response.hours(own, keys[where], samples), strict=True):
                counted[row] = self._count(hour)

        list(on_threads(count, range(len(groups)), self._jobs))
        return counted

    def _count(self, hour: Hour) -> Floats:
        step = max(1, _COUNTED_TOGETHER // hour.channels.shape[1])
        blocks = [slice(first, first + step) for first in range(0, len(hour.weights), step)]
        return np.concatenate(
            [damage(count_sums(hour.weights[b], hour.channels), self.curves[b]) for b in blocks]
        )

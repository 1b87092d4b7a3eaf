"""Gaussian series with given cross-spectra, and the random numbers behind them.

Every random number is a hash of what it is for. So it does not depend on the order of the work, the number
of threads or the time step, and two variants of a case meet the same gusts and waves.
"""

import heapq
from typing import Any

import numpy as np
from scipy.special import ndtri

from fatigue_cli.signals.jit import array, helper, kernel
from fatigue_cli.units import Complexes, Floats, Ints

# A harmonic's real and imaginary parts are each one of 4096 equally likely normal quantiles. A series is
# the sum of hundreds of harmonics, so the grain and the cut tails of each leave no trace in it.
_QUANTILES = ndtri((np.arange(4096) + 0.5) / 4096)
_NORMALS = (_QUANTILES / _QUANTILES.std()).astype(np.float32)
_MASK = np.uint64(4095)
_STEP = np.uint64(0x9E3779B97F4A7C15)


@helper
def _hash(key: np.uint64, count: int) -> np.uint64:
    """The `count`th output of SplitMix64."""
    bits = key + np.uint64(count + 1) * _STEP
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


def root_key(*numbers: int) -> np.uint64:
    return np.random.SeedSequence(numbers).generate_state(1, np.uint64)[0]


class Draws:
    """Independent draws of states in proportion to `chances`, each with a key for its random series.

    Each state is a Poisson process at the rate of its chance, and the draws are the arrivals in order of
    time. A small change in the chances then changes few of the draws.
    """

    def __init__(self, chances: Floats, key: np.uint64) -> None:
        self._chances = chances
        self._key = key
        self._visits = np.zeros(len(chances), np.int64)
        self._arrivals = np.full(len(chances), -1.0)

    def next(self, count: int) -> tuple[Ints, Ints]:
        return _next_arrivals(self._chances, self._key, self._arrivals, self._visits, count)


@helper
def _wait(key: np.uint64, state: int, visit: int, chance: float) -> float:
    uniform = (float(_hash(_hash(key, state), 2 * visit) >> np.uint64(11)) + 0.5) / 2.0**53
    return -np.log(uniform) / chance if chance > 1e-300 else np.inf


@kernel(array("float64"), "uint64", array("float64", written=True), array("int64", written=True), "int64")
def _next_arrivals(
    chances: Floats, key: np.uint64, arrivals: Floats, visits: Ints, count: int
) -> tuple[Ints, Ints]:
    if arrivals[0] < 0:
        for state in range(len(chances)):
            arrivals[state] = _wait(key, state, visits[state], chances[state])
    queue = [(arrivals[state], state) for state in range(len(chances))]
    heapq.heapify(queue)
    states, keys = np.empty(count, np.int64), np.empty(count, np.uint64)
    for i in range(count):
        state = queue[0][1]
        states[i], keys[i] = state, _hash(_hash(key, state), 2 * visits[state] + 1)
        visits[state] += 1
        arrivals[state] += _wait(key, state, visits[state], chances[state])
        heapq.heapreplace(queue, (arrivals[state], state))
    return states, keys


def add_harmonics(
    spectra: Complexes, factors: Complexes, edges: Ints, scale: float, key: np.uint64, stream: int
) -> None:
    """Add random harmonics to `spectra`, by [channel, harmonic], for `to_series`.

    `factors` is by [band, channel, channel]: lower triangles whose square is the band's covariance.
    Harmonics above the Nyquist frequency are folded back, as sampling folds them, so none is lost.
    """
    _add_harmonics(spectra, factors, edges, scale, key, stream, _NORMALS)


@kernel(
    array("complex64", 2, written=True),
    array("complex64", 3),
    array("int64"),
    "float64",
    "uint64",
    "int64",
    array("float32"),
)
def _add_harmonics(
    spectra: Complexes,
    factors: Complexes,
    edges: Ints,
    scale: float,
    key: np.uint64,
    stream: int,
    normals: Floats,
) -> None:
    channels, nyquist = factors.shape[1], spectra.shape[1] - 1
    noise = np.empty(channels, np.complex64)
    key = _hash(key, stream)
    for band in range(len(factors)):
        size = np.float32(scale / (2 * np.sqrt(edges[band + 1] - edges[band])))
        for harmonic in range(edges[band], edges[band + 1]):
            folded = harmonic if harmonic <= nyquist else harmonic % (2 * nyquist)
            mirrored = folded > nyquist
            folded = 2 * nyquist - folded if mirrored else folded
            for row in range(channels):
                bits = _hash(key, harmonic + (row << 32))
                noise[row] = complex(
                    size * normals[bits & _MASK], size * normals[(bits >> np.uint64(32)) & _MASK]
                )
                value = np.complex64(0)
                for column in range(row + 1):
                    value += factors[band, row, column] * noise[column]
                spectra[row, folded] += value.conjugate() if mirrored else value


def to_series(spectra: Complexes, out: Any = None) -> Floats:
    """One hour from each row, with twice as many samples as the row has harmonics above zero."""
    return np.fft.irfft(spectra, norm="forward", out=out)

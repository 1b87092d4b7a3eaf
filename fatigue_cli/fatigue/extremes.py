"""The largest stress above the mean, in one state or over many."""

import numpy as np
from scipy.special import ndtr

from fatigue_cli.fatigue.hermite import Hermite
from fatigue_cli.units import Floats

_DEVIATES = np.linspace(0, 10, 2001)


def peaks_exceeding(deviate: Floats, alpha2: float) -> Floats:
    """The share of local maxima above a level, by Rice's distribution (Kelma 2023, eq. 5.1, integrated)."""
    width = max(np.sqrt(1 - alpha2**2), 1e-9)
    return ndtr(-deviate / width) + alpha2 * np.exp(-(deviate**2) / 2) * ndtr(alpha2 * deviate / width)


def expected_largest(crossings: float) -> float:
    """Cartwright and Longuet-Higgins's mean, in standard deviations (Kelma 2023, eq. 5.3)."""
    root = np.sqrt(2 * np.log(max(crossings, 2)))
    return float(root + np.euler_gamma / root)


def short_term(
    sigma_mpa: float, alpha2: float, peaks: float, quantile: float, model: Hermite
) -> tuple[float, float]:
    """The mean and a quantile of the largest of so many peaks (Kelma 2023, eq. 5.2)."""
    below = np.exp(peaks * np.log1p(-np.minimum(peaks_exceeding(_DEVIATES, alpha2), 1 - 1e-16)))
    return _mean_and_quantile(sigma_mpa * model.stress(_DEVIATES), below, quantile)


def long_term(sigmas_mpa: Floats, crossings: Floats, quantile: float, model: Hermite) -> tuple[float, float]:
    """The same over many states, whose upcrossings of a high level are taken as independent."""
    levels_mpa = sigmas_mpa.max() * model.stress(_DEVIATES[::4])
    deviates = np.interp(
        levels_mpa[:, None] / np.maximum(sigmas_mpa, 1e-30), model.stress(_DEVIATES), _DEVIATES
    )
    return _mean_and_quantile(levels_mpa, np.exp(-np.exp(-(deviates**2) / 2) @ crossings), quantile)


def _mean_and_quantile(levels: Floats, below: Floats, quantile: float) -> tuple[float, float]:
    return float(levels[0] + np.trapezoid(1 - below, levels)), float(np.interp(quantile, below, levels))

"""The long-term distribution of ranges: Rayleigh's in each state, weighted by the state's cycles."""

import numpy as np

from fatigue_cli.units import Floats

_CLASSES = 600


def range_by_rarity(variance_mpa2: Floats, cycles: Floats) -> tuple[Floats, Floats]:
    """Rarities, −ln of the share of cycles that exceed a range, and those ranges. Both ascend."""
    if not (cycles * variance_mpa2).any():
        return np.zeros(1), np.zeros(1)
    # States of much the same variance are merged, at their mean.
    top = variance_mpa2[cycles > 0].max()
    merged = (_CLASSES * np.minimum(variance_mpa2 / top, 1) ** 0.25).astype(int)
    weights = np.bincount(merged, cycles)
    variances = np.bincount(merged, cycles * variance_mpa2)[weights > 0] / weights[weights > 0]
    ranges_mpa = np.sqrt(top) * np.append(0, np.geomspace(1e-3, 30, 400))
    exceeding = (
        np.exp(-(ranges_mpa[:, None] ** 2) / (8 * np.maximum(variances, 1e-30 * top))) @ weights[weights > 0]
    )
    return -np.log(np.maximum(exceeding / weights.sum(), 1e-300)), ranges_mpa

"""The long-term distribution of ranges: Rayleigh's in each state, weighted by the state's cycles."""

import numpy as np

from fatigue_cli.units import Floats

_CLASSES = 600


def merged_states(variance_mpa2: Floats, cycles: Floats) -> tuple[Floats, Floats]:
    """States of much the same variance as one, at their mean; and the cycles of each."""
    top = max(variance_mpa2.max(initial=0, where=cycles > 0), 1e-300)
    merged = (_CLASSES * np.sqrt(np.sqrt(np.minimum(variance_mpa2, top) / top))).astype(int)
    total = np.bincount(merged, cycles).astype(float)
    return np.bincount(merged, cycles * variance_mpa2)[total > 0] / total[total > 0], total[total > 0]


def range_by_rarity(variance_mpa2: Floats, cycles: Floats) -> tuple[Floats, Floats]:
    """Rarities, −ln of the share of cycles that exceed a range, and those ranges. Both ascend."""
    variances, cycles = merged_states(variance_mpa2, cycles)
    if not variances.any():
        return np.zeros(1), np.zeros(1)
    ranges_mpa = np.sqrt(variances.max()) * np.append(0, np.geomspace(1e-3, 30, 400))
    exceeding = (
        np.exp(-(ranges_mpa[:, None] ** 2) / (8 * np.maximum(variances, 1e-30 * variances.max()))) @ cycles
    )
    return -np.log(np.maximum(exceeding / cycles.sum(), 1e-300)), ranges_mpa

"""From the response to waves of each angle and frequency, to cross-spectra by encounter frequency."""

import numpy as np

from fatigue_cli.signals.jit import array, helper, kernel
from fatigue_cli.units import Complexes, Floats

# What lies above the last band kept is less than this share of every channel's variance.
_NEGLIGIBLE_TAIL = 1e-6


def packed_products(transfer: Complexes) -> Floats:
    """H Hᴴ over the last axis as real numbers: real parts on and below the diagonal, imaginary above."""
    single = transfer.astype(np.complex64)
    product = single[..., :, None] * single[..., None, :].conj()
    lower = np.tri(transfer.shape[-1], dtype=bool)
    return np.ascontiguousarray(
        np.where(lower, product.real, -product.imag).reshape(*transfer.shape[:-1], -1)
    )


def band_factors(
    products: Floats, positions: Floats, spreading: Floats, energy: Floats, bands: int
) -> Complexes:
    """Cholesky factors of the covariance in each band, by [sea, band, channel, channel].

    `products` is by [angle, cell], and `positions` by [angle, cell edge], in bands. Each sea has the share
    `spreading` at each angle and the variance `energy` in each cell.
    """
    return _band_factors(products, positions, spreading, energy, bands)


@helper
def _band_covariances(
    products: Floats, positions: Floats, spreading: Floats, energy: Floats, bands: int
) -> Floats:
    covariances = np.zeros((bands, products.shape[2]), np.float32)
    for angle in range(len(spreading)):
        if spreading[angle] == 0:
            continue
        for cell in range(len(energy)):
            if energy[cell] < 1e-18:
                continue
            low = min(positions[angle, cell], positions[angle, cell + 1], bands - 1e-5)
            high = max(positions[angle, cell], positions[angle, cell + 1], low + 1e-6)
            density = spreading[angle] * energy[cell] / (high - low)
            for band in range(int(low), min(int(high) + 1, bands)):
                weight = np.float32(density * (min(high, band + 1) - max(low, band)))
                source, target = products[angle, cell], covariances[band]
                for i in range(len(source)):
                    target[i] += weight * source[i]
    return covariances


@helper
def _factorise(covariances: Floats, factors: Complexes) -> None:
    """NumPy's Cholesky refuses singular covariances, and one wave direction gives rank one."""
    size = round(np.sqrt(covariances.shape[1]))
    bands = 0
    for channel in range(size):
        variances = covariances[:, channel * (size + 1)]
        needed, tail, limit = len(variances), 0.0, _NEGLIGIBLE_TAIL * variances.sum()
        while needed > bands and tail + variances[needed - 1] <= limit:
            needed -= 1
            tail += variances[needed]
        bands = needed
    for band in range(bands):
        packed, factor = covariances[band], factors[band]
        for column in range(size):
            variance = left = float(packed[column * (size + 1)])
            for k in range(column):
                left -= factor[column, k].real ** 2 + factor[column, k].imag ** 2
            if left <= 1e-5 * variance or variance < 1e-30:
                continue
            pivot = np.sqrt(left)
            factor[column, column] = pivot
            for row in range(column + 1, size):
                value = complex(packed[row * size + column], packed[column * size + row])
                for k in range(column):
                    value -= factor[row, k] * factor[column, k].conjugate()
                factor[row, column] = value * (1 / pivot)


@kernel(array("float32", 3), array("float64", 2), array("float64", 2), array("float64", 2), "int64")
def _band_factors(
    products: Floats, positions: Floats, spreading: Floats, energy: Floats, bands: int
) -> Complexes:
    size = round(np.sqrt(products.shape[2]))
    factors = np.zeros((len(energy), bands, size, size), np.complex64)
    for sea in range(len(energy)):
        _factorise(_band_covariances(products, positions, spreading[sea], energy[sea], bands), factors[sea])
    return factors

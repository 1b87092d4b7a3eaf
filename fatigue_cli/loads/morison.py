"""Airy waves in finite depth, and Morison's load on tubes up to the still surface. SI units; z is from the
seabed."""

from dataclasses import dataclass

import numpy as np

from fatigue_cli.units import GRAVITY_M_S2, SEA_DENSITY_KG_M3, Complexes, Floats


def wave_number(omega_rad_s: Floats, depth_m: float) -> Floats:
    deep = omega_rad_s**2 / GRAVITY_M_S2 * depth_m
    kd = deep / np.sqrt(np.tanh(deep))
    for _ in range(5):
        kd -= (kd * np.tanh(kd) - deep) / (np.tanh(kd) + kd * (1 - np.tanh(kd) ** 2))
    return kd / depth_m


def maccamy_fuchs(ka: Floats) -> Complexes:
    """The inertia load on an upright cylinder of radius a over that in a long wave."""
    from scipy.special import h2vp

    return np.asarray(-2j / (np.pi * ka**2 * h2vp(1, ka)), complex)


def going(from_deg: Floats) -> Floats:
    """Unit vectors along which waves or a flow from these angles go."""
    angle = np.radians(from_deg)
    return np.stack([-np.cos(angle), np.sin(angle), 0 * angle], axis=-1)


@dataclass(frozen=True, eq=False)
class Stations:
    """Short stretches of wet tube. Each has two directions across it, in which the water's speed is taken."""

    depth_m: float
    positions_m: Floats
    # By [station, direction, axis].
    across: Floats
    lengths_m: Floats
    diameters_m: Floats
    inertia_coefficient: float
    drag_coefficient: float
    diffraction: bool

    def velocities(self, angles_deg: Floats, omegas_rad_s: Floats) -> Complexes:
        """Per metre of wave at the origin, by [angle, frequency, station, direction]."""
        k, z, ahead = (
            wave_number(omegas_rad_s, self.depth_m)[:, None],
            self.positions_m[:, 2],
            going(angles_deg),
        )
        # cosh and sinh of kz over sinh kd, in a form that cannot overflow.
        near, far = (
            np.exp(k * (sign * z - self.depth_m)) * omegas_rad_s[:, None] / -np.expm1(-2 * k * self.depth_m)
            for sign in (1, -1)
        )
        lag = (k * (ahead @ self.positions_m.T)[:, None]).astype(np.float32)
        velocities = np.empty((*lag.shape, 2), np.complex64)
        velocities.real = (near + far).astype(np.float32)[..., None] * np.einsum(
            "ax,sdx->asd", ahead, self.across
        ).astype(np.float32)[:, None]
        velocities.imag = (near - far)[..., None] * self.across[..., 2]
        velocities *= (np.cos(lag) - np.complex64(1j) * np.sin(lag))[..., None]
        return velocities

    def inertia_per_velocity(self, omegas_rad_s: Floats) -> Complexes:
        """In N s/m, by [frequency, station]."""
        mass_kg = (
            SEA_DENSITY_KG_M3 * self.inertia_coefficient * np.pi / 4 * self.diameters_m**2 * self.lengths_m
        )
        radii_m, radius = np.unique(self.diameters_m / 2, return_inverse=True)
        upright = self.diffraction & (np.abs(self.across[..., 2]).max(axis=1) < 0.2)
        scattered = maccamy_fuchs(np.outer(wave_number(omegas_rad_s, self.depth_m), radii_m))[:, radius]
        return (1j * omegas_rad_s[:, None] * mass_kg * np.where(upright, scattered, 1)).astype(np.complex64)

    @property
    def drag_kg_m(self) -> Floats:
        """The force over the speed squared."""
        return SEA_DENSITY_KG_M3 / 2 * self.drag_coefficient * self.diameters_m * self.lengths_m


def linearised_drag(current_m_s: Floats, covariance: Floats) -> Floats:
    """The mean slope of |w| w over a Gaussian w in a plane, as the terms xx, xy and yy of a matrix.

    The last axis of `current_m_s` holds its mean, and that of `covariance` the same three terms.
    """
    xx, xy, yy = np.moveaxis(covariance.astype(np.float32), -1, 0)
    first = np.sqrt(np.maximum(xx, 1e-20))
    second, third = xy / first, np.sqrt(np.maximum(yy - (xy / first) ** 2, 0))
    # In polar form, because |w| has a corner that a product rule would straddle.
    radii, weights = np.polynomial.legendre.leggauss(6)
    radii = 2.2 * (radii + 1)
    weights = weights * radii * np.exp(-(radii**2) / 2)
    slopes, angles = np.zeros((3, *first.shape), np.float32), (np.arange(12) + 0.3) * np.pi / 6
    for radius, weight in zip(radii.tolist(), (weights / weights.sum() / len(angles)).tolist(), strict=True):
        for cosine, sine in zip(np.cos(angles).tolist(), np.sin(angles).tolist(), strict=True):
            x = current_m_s[..., 0].astype(np.float32) + radius * cosine * first
            y = current_m_s[..., 1].astype(np.float32) + radius * (cosine * second + sine * third)
            slopes += np.array([2 * x * x + y * y, x * y, x * x + 2 * y * y]) * (
                weight / np.sqrt(x * x + y * y + 1e-20)
            )
    return np.moveaxis(slopes, 0, -1)

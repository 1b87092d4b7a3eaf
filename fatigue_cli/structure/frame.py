"""A three-dimensional frame of tubular Euler-Bernoulli beams, in SI units, and its natural modes."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fatigue_cli.structure.points import tube_properties
from fatigue_cli.units import Complexes, Floats, Ints

_POISSON = 0.3
_BAR = np.array([[1, -1], [-1, 1]])
_BAR_MASS = np.array([[2, 1], [1, 2]]) / 6
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_BENDING_MASS = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) / 420


@dataclass(frozen=True)
class Beam:
    nodes: tuple[int, int]
    diameter_m: float
    thickness_mm: float
    # Water moves with a beam across its axis, but not along it.
    along_kg_m: float = 0.0
    across_kg_m: float = 0.0


@dataclass(frozen=True, eq=False)
class Modes:
    """Shapes are by [mode, node, motion], each with a modal mass of 1 kg."""

    omegas_rad_s: Floats
    shapes: Floats


def beyond_static(omega_rad_s: Floats, natural_rad_s: Floats | float, damping_ratio: float) -> Complexes:
    """A mode's response over its static response, less 1.

    Adding this for a few modes to the whole static answer is the mode-acceleration method.
    """
    ratio = omega_rad_s / natural_rad_s
    return np.asarray(1 / (1 - ratio**2 + 2j * damping_ratio * ratio) - 1, complex)


@dataclass(frozen=True, eq=False)
class Frame:
    nodes_m: Floats
    beams: list[Beam]
    youngs_modulus_pa: float
    # By node: its six masses and moments of inertia; and its 6 × 6 stiffness, infinite on the diagonal where
    # it is held.
    masses: dict[int, Floats] = field(default_factory=dict)
    supports: dict[int, Floats] = field(default_factory=dict)

    def axes(self, beam: Beam) -> tuple[float, Floats]:
        """Its length; and as rows its axis, and two across it. Of those, the first is as near upwards as can
        be, or along x on an upright beam."""
        span_m = self.nodes_m[beam.nodes[1]] - self.nodes_m[beam.nodes[0]]
        along = span_m / np.linalg.norm(span_m)
        towards = np.eye(3)[0 if abs(along[2]) > 0.9999 else 2]
        first = towards - (towards @ along) * along
        first /= np.linalg.norm(first)
        return float(np.linalg.norm(span_m)), np.array([along, first, np.cross(along, first)])

    def _element(self, beam: Beam) -> tuple[Floats, Floats, Ints]:
        """Stiffness and mass in the frame's axes, and where they belong."""
        length, axes = self.axes(beam)
        area, modulus = tube_properties(beam.diameter_m, beam.thickness_mm)
        inertia, young = modulus * beam.diameter_m / 2, self.youngs_modulus_pa
        stiffness, mass = np.zeros((2, 12, 12))
        for places, rigidity, heaviness in (
            ([0, 6], young * area, 1),
            ([3, 9], young * inertia / (1 + _POISSON), 2 * inertia / area),
        ):
            stiffness[np.ix_(places, places)] = rigidity / length * _BAR
            mass[np.ix_(places, places)] = beam.along_kg_m * heaviness * length * _BAR_MASS
        for places, turn in (([1, 5, 7, 11], length), ([2, 4, 8, 10], -length)):
            scale = np.outer([1, turn, 1, turn], [1, turn, 1, turn])
            stiffness[np.ix_(places, places)] = young * inertia / length**3 * scale * _BENDING
            mass[np.ix_(places, places)] = beam.across_kg_m * length * scale * _BENDING_MASS
        turned = np.kron(np.eye(4), axes)
        return (
            turned.T @ stiffness @ turned,
            turned.T @ mass @ turned,
            (6 * np.array(beam.nodes)[:, None] + np.arange(6)).ravel(),
        )

    @cached_property
    def _matrices(self) -> tuple[Floats, Floats, Ints]:
        """Of the motions that are free, and which those are."""
        stiffness, mass = np.zeros((2, 6 * len(self.nodes_m), 6 * len(self.nodes_m)))
        for beam in self.beams:
            own_stiffness, own_mass, places = self._element(beam)
            stiffness[np.ix_(places, places)] += own_stiffness
            mass[np.ix_(places, places)] += own_mass
        for matrix, parts in (
            (stiffness, self.supports),
            (mass, {node: np.diag(each) for node, each in self.masses.items()}),
        ):
            for node, part in parts.items():
                matrix[6 * node : 6 * node + 6, 6 * node : 6 * node + 6] += part
        free = np.flatnonzero(np.isfinite(stiffness.diagonal()))
        return stiffness[np.ix_(free, free)], mass[np.ix_(free, free)], free

    def modes(self, count: int) -> Modes:
        """The lowest. Raises LinAlgError if the frame is loose."""
        from scipy.linalg import eigh

        stiffness, mass, free = self._matrices
        # For 1/ω², since motions with no mass are then no trouble.
        softness, shapes = eigh(mass, stiffness, subset_by_index=(max(len(free) - count, 0), len(free) - 1))
        real = softness > 1e-12 * softness.max()
        whole = np.zeros((real.sum(), 6 * len(self.nodes_m)))
        whole[:, free] = (shapes[:, real] / np.sqrt(softness[real])).T[::-1]
        return Modes(softness[real][::-1] ** -0.5, whole.reshape(len(whole), len(self.nodes_m), 6))

    def section_loads(self, beam: Beam, node: int) -> Floats:
        """The forces and moments on a beam's section at one end, in its own axes with tension positive, by
        [load, motion of the frame]."""
        stiffness, _, places = self._element(beam)
        end = beam.nodes.index(node)
        loads = np.zeros((6, 6 * len(self.nodes_m)))
        loads[:, places] = (
            (2 * end - 1) * np.kron(np.eye(2), self.axes(beam)[1]) @ stiffness[6 * end : 6 * end + 6]
        )
        return loads

    def static(self, per_motion: Floats) -> Floats:
        """From a response by [..., motion of the frame] to that by [..., load on the frame]."""
        stiffness, _, free = self._matrices
        per_load = np.zeros(per_motion.shape)
        per_load[:, free] = np.linalg.solve(stiffness, per_motion[:, free].T).T
        return per_load

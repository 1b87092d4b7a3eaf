"""Six-degree RAOs at forward speed from a panel mesh, by Capytaine."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import capytaine as cpt
import numpy as np
from capytaine.bem.airy_waves import froude_krylov_force
from scipy.interpolate import CubicSpline

from fatigue_cli.loads.raos import RaoTable, encounter_rad_s
from fatigue_cli.units import GRAVITY_M_S2, SEA_DENSITY_KG_M3, Complexes, Floats

_FLUID = {"rho": SEA_DENSITY_KG_M3, "g": GRAVITY_M_S2}
_PITCH_GYRADIUS_PER_LENGTH = 0.25
# Frequencies as ω √(L/g): waves from 30 ship lengths down to a ninth of one.
_LOWEST, _HIGHEST = 0.45, 7.5
# Linear theory has no answer where the ship rides with the wave, so ω_e is kept this far from zero.
_LEAST_ENCOUNTER = 0.8


@dataclass(frozen=True)
class Floating:
    """How the ship floats in one loading condition."""

    length_m: float
    draught_m: float
    gm_m: float
    roll_gyradius_m: float
    roll_damping_ratio: float
    speed_m_s: float
    origin_m: tuple[float, float, float]


class Seakeeping:
    """A hull, given in ship axes, afloat with its centre of gravity placed to give the stated GM."""

    def __init__(self, mesh: Any, ship: Floating) -> None:
        self.ship = ship
        self._scale_rad_s = np.sqrt(GRAVITY_M_S2 / ship.length_m)
        # The wave's phase is counted at x = y = 0, which is put under the RAO's origin.
        shift_m = np.array([-ship.origin_m[0], -ship.origin_m[1], -ship.draught_m])
        hull = mesh.translated(shift_m).immersed_part()
        self.displacement_kg = SEA_DENSITY_KG_M3 * hull.volume
        self._gravity_centre_m = self._place_gravity_centre(hull)
        self.gravity_centre_m = self._gravity_centre_m - shift_m
        # The lid damps the sloshing inside the hull that would otherwise show as false resonances.
        # Set even slightly lower, it lets one through at light draughts.
        lid = hull.generate_lid(z=0, faces_max_radius=ship.length_m / 70)
        self._body = cpt.FloatingBody(
            hull, cpt.rigid_body_dofs(rotation_center=self._gravity_centre_m), lid_mesh=lid
        )
        self._stiffness = _hydrostatic_stiffness(hull, self._gravity_centre_m)
        self._solver = cpt.BEMSolver()

    def _place_gravity_centre(self, hull: Any) -> Floats:
        """Over the centre of buoyancy. The height is found by the same panel sums that give the wave
        forces, so that the ship follows the slope of a long wave however small its GM."""
        buoyancy = -hull.faces_centers[:, 2] * hull.faces_normals[:, 2] * hull.faces_areas
        centre = np.append(buoyancy @ hull.faces_centers[:, :2] / buoyancy.sum(), 0.0)
        gm_at_waterline_m = _hydrostatic_stiffness(hull, centre)[3, 3] / (self.displacement_kg * GRAVITY_M_S2)
        centre[2] = gm_at_waterline_m - self.ship.gm_m
        return centre

    def raos(self, angles_deg: Floats, frequencies: int, advance: Callable[[int], None]) -> RaoTable:
        """Forces are solved at `frequencies` points an angle. They are smooth and the roll resonance is
        not, so the equation of motion is solved on a finer grid. `advance` is told the number of solves
        in all, after each one."""
        omegas_rad_s = self._scale_rad_s * np.concatenate(
            [[_LOWEST, 0.65], np.geomspace(0.85, 4.3, 42)[:-1], np.linspace(4.3, _HIGHEST, 14)]
        )
        met_rad_s = self._encounter_rad_s(omegas_rad_s, angles_deg[:, None])
        radiated_rad_s = np.geomspace(np.abs(met_rad_s).min(), np.abs(met_rad_s).max(), 2 * frequencies)
        incident_rad_s = np.linspace(omegas_rad_s[0], omegas_rad_s[-1], frequencies)

        def solved(forces: Complexes) -> Complexes:
            advance(len(radiated_rad_s) + len(angles_deg) * frequencies)
            return forces

        radiation = [solved(self._radiation(omega)) for omega in radiated_rad_s]
        radiation_force = CubicSpline(radiated_rad_s, radiation)(np.abs(met_rad_s))
        radiation_force[met_rad_s < 0] = radiation_force[met_rad_s < 0].conj()
        excitation = [[solved(self._excitation(omega, a)) for omega in incident_rad_s] for a in angles_deg]
        wave_force = CubicSpline(incident_rad_s, excitation, axis=1)(omegas_rad_s)

        pitch_gyradius_m = _PITCH_GYRADIUS_PER_LENGTH * self.ship.length_m
        gyradii_m = np.array([1, 1, 1, self.ship.roll_gyradius_m, pitch_gyradius_m, pitch_gyradius_m])
        inertia = self.displacement_kg * np.diag(gyradii_m**2)
        viscous = np.zeros((6, 6))
        viscous[3, 3] = self._roll_damping(inertia[3, 3])
        met = met_rad_s[..., None, None]
        impedance = self._stiffness - met**2 * inertia + 1j * met * viscous - radiation_force
        motion = np.linalg.solve(impedance, wave_force[..., None])[..., 0]
        origin_m = np.array([0, 0, self.ship.origin_m[2] - self.ship.draught_m])
        motion[..., :3] += np.cross(motion[..., 3:], origin_m - self._gravity_centre_m)
        return RaoTable(np.array([self.ship.speed_m_s]), angles_deg, omegas_rad_s, motion[None])

    def _roll_damping(self, dry_inertia: float) -> float:
        natural_rad_s = np.sqrt(self._stiffness[3, 3] / dry_inertia)
        problem = cpt.RadiationProblem(body=self._body, omega=natural_rad_s, radiating_dof="Roll", **_FLUID)
        wet_inertia = dry_inertia + self._solver.solve(problem).added_mass["Roll"]
        return float(2 * self.ship.roll_damping_ratio * np.sqrt(self._stiffness[3, 3] * wet_inertia))

    def _encounter_rad_s(self, omegas_rad_s: Floats, angle_deg: Floats | float) -> Floats:
        met = encounter_rad_s(omegas_rad_s, angle_deg, self.ship.speed_m_s)
        least = np.minimum(_LEAST_ENCOUNTER * self._scale_rad_s, omegas_rad_s / 2)
        return np.copysign(np.maximum(np.abs(met), least), met)

    def _under_way(self, met_rad_s: float) -> dict[str, Any]:
        """Capytaine needs only |ω_e| and the speed, and a beam wave of that frequency carries both."""
        return {
            "body": self._body,
            "omega": abs(met_rad_s),
            "wave_direction": np.pi / 2,
            "forward_speed": self.ship.speed_m_s,
            **_FLUID,
        }

    def _solve(self, problem: Any) -> Complexes:
        """The six forces for exp(+i ω t); Capytaine's time runs the other way."""
        return np.conj(list(self._solver.solve(problem, keep_details=False).forces.values()))

    def _radiation(self, met_rad_s: float) -> Complexes:
        settings = self._under_way(met_rad_s)
        return np.column_stack(
            [self._solve(cpt.RadiationProblem(radiating_dof=dof, **settings)) for dof in self._body.dofs]
        )

    def _excitation(self, omega_rad_s: float, angle_deg: float) -> Complexes:
        met_rad_s = float(self._encounter_rad_s(np.array(omega_rad_s), angle_deg))
        incident = cpt.DiffractionProblem(
            body=self._body, omega=omega_rad_s, wave_direction=np.radians(180 - angle_deg), **_FLUID
        )
        # The true wave enters through the boundary condition; a wave that is overtaken, conjugated.
        signed = np.conj if met_rad_s < 0 else np.asarray
        diffraction = cpt.DiffractionProblem(**self._under_way(met_rad_s))
        diffraction.boundary_condition = signed(incident.boundary_condition)
        return signed(self._solve(diffraction)) + np.conj(list(froude_krylov_force(incident).values()))


def _hydrostatic_stiffness(hull: Any, gravity_centre_m: Floats) -> Floats:
    """Restoring force of heave, roll and pitch about the centre of gravity."""
    arm_m = hull.faces_centers - gravity_centre_m
    rise = np.column_stack([np.ones(len(arm_m)), arm_m[:, 1], -arm_m[:, 0]])
    normals = np.column_stack([hull.faces_normals[:, 2], np.cross(arm_m, hull.faces_normals)[:, :2]])
    stiffness = np.zeros((6, 6))
    stiffness[2:5, 2:5] = -SEA_DENSITY_KG_M3 * GRAVITY_M_S2 * (normals * hull.faces_areas[:, None]).T @ rise
    return stiffness

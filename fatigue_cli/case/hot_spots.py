"""Hot spots and their S-N curves."""

import math
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, Tag

from fatigue_cli.case.base import InputFile, Name, Offset, Problems, Section, TableFile, by_shape, rule
from fatigue_cli.case.quick import MakersSpectrum
from fatigue_cli.errors import InputError
from fatigue_cli.fatigue.curves import SnCurve, corroded, named_curve, own_curve

SHELL_ELEMENT_FACTOR = 1.12

StressFactor = Annotated[float, Field(ge=-1e6, le=1e6)]
Factor = Annotated[float, Field(ge=0.1, le=10)]
Thickness = Annotated[float, Field(ge=1, le=1000)]


class Pipe(Section):
    diameter_m: float = Field(ge=0.02, le=50)
    """Outer diameter."""
    thickness_mm: Thickness
    """Wall thickness."""

    @rule
    def _wall(self) -> Problems:
        if self.thickness_mm > (radius_mm := 500 * self.diameter_m):
            yield (
                ("thickness_mm",),
                f"a wall of {self.thickness_mm:g} mm is thicker than the radius, {radius_mm:g} mm",
            )


class Tube(Pipe):
    """Hot spots evenly round the outside of a circular tube, clockwise from the bow."""

    points: int = Field(16, ge=1, le=360)
    """How many hot spots."""


class StressPerLoad(Section):
    """Stress from unit section loads, as a finite-element model gives it."""

    fx: StressFactor = 0
    """MPa per kN forward."""
    fy: StressFactor = 0
    """MPa per kN to port."""
    fz: StressFactor = 0
    """MPa per kN up."""
    mx: StressFactor = 0
    """MPa per kN m about x."""
    my: StressFactor = 0
    """MPa per kN m about y."""
    mz: StressFactor = 0
    """MPa per kN m about z."""


class OwnCurve(Section):
    """log10 N = log_a − m log10 S, for stress **ranges** S in MPa."""

    name: Name | None = None
    """Shown in the results."""
    m: float
    """Slope at high ranges."""
    log_a: float
    """Intercept at high ranges."""
    m2: float | None = None
    """Slope beyond the knee."""
    n_knee: float | None = None
    """Cycles at the knee."""
    log_a2: float | None = None
    """Intercept beyond the knee; follows from the knee if left out."""
    n_cutoff: float | None = None
    """Ranges that last longer than this do no damage."""
    thickness_exponent: float = Field(0.25, ge=0, le=1)
    """Of the thickness factor."""
    t_ref_mm: Thickness = 25
    """Thickness above which the thickness factor applies."""

    def curve(self) -> SnCurve:
        values = {key: getattr(self, key) for key in type(self).model_fields}
        return own_curve(**{key: value for key, value in values.items() if value is not None})

    @rule
    def _consistent(self) -> Problems:
        try:
            self.curve()
        except InputError as error:
            yield (), str(error)


class Factors(Section):
    """Multipliers on the stress range (Borzacchiello 2021, eq. 10)."""

    mean_stress: Factor = 1
    """f_mean."""
    material: Factor = 1
    """f_material."""
    weld_treatment: Factor = 1
    """f_w."""
    scantlings: Factor = 1
    """f_c."""
    misalignment: Factor = 1
    """K_m."""
    shell_elements: bool = False
    """Stress was read from shell elements, so multiply by 1.12."""

    @property
    def product(self) -> float:
        plain = [self.mean_stress, self.material, self.weld_treatment, self.scantlings, self.misalignment]
        return math.prod(plain) * (SHELL_ELEMENT_FACTOR if self.shell_elements else 1)


def _curve(choice: str | OwnCurve) -> SnCurve:
    return named_curve(choice) if isinstance(choice, str) else choice.curve()


def _known_curve(name: str) -> str:
    named_curve(name)
    return name


CurveChoice = Annotated[
    Annotated[str, AfterValidator(_known_curve), Tag("<name>")] | Annotated[OwnCurve, Tag("<own>")],
    by_shape(value="<name>", mapping="<own>"),
]


class StressRaos(Section):
    """Stress per metre of wave amplitude, by speed, angle and frequency."""

    file: InputFile
    """A table of `speed_m_s`, `heading_deg`, `omega_rad_s`, `amplitude` and `phase_deg`, or a HydroStar
    load."""
    condition: Name | None = None
    """The loading condition; all that have no entry of their own if left out."""
    response: Name | None = None
    """Which rows, where the table has a column `response`."""
    scale: float = Field(1, ge=-1e12, le=1e12)
    """MPa for each unit in the file, such as one over a section modulus."""
    mirror: Literal["symmetric", "antisymmetric"] | None = None
    """Required if the table has waves from one side only."""
    wave_reference_m: Offset | None = None
    """x and y of the point that the wave's phase refers to. Required at a sail's hot spot."""


class Detail(Section):
    """What every kind of hot spot has."""

    name: Name
    """Shown in the results."""
    sn_curve: CurveChoice
    """A name such as D, FAT71 or DNV-RP-C203/air/F, or your own curve."""
    corroded_sn_curve: CurveChoice | None = None
    """Once the coating has failed; the free-corrosion curve of the same class if left out."""
    scf: float | None = Field(None, ge=0.1, le=100)
    """Stress concentration factor. Required on a tube, else 1."""
    thickness_mm: Thickness | None = None
    """For the thickness factor. Required off a tube, else the wall's."""
    thickness_exponent: float | None = Field(None, ge=0, le=1)
    """The curve's own if left out, else 0.25."""
    factors: Factors = Factors()
    """Further multipliers on stress."""

    @property
    def curve(self) -> SnCurve:
        return _curve(self.sn_curve)

    def curve_with_coating(self, share: float) -> SnCurve:
        """For a coating that lasts this share of the life."""
        if share >= 1:
            return self.curve
        return self.curve.then(
            _curve(self.corroded_sn_curve) if self.corroded_sn_curve else corroded(self.curve), 1 - share
        )

    @property
    def wall_mm(self) -> float | None:
        return None

    @property
    def thickness_factor(self) -> float:
        return self.curve.thickness_factor(self.thickness_mm or self.wall_mm or 0, self.thickness_exponent)

    @property
    def stress_multiplier(self) -> float:
        return (self.scf or 1) * self.thickness_factor * self.factors.product


_NO_THICKNESS = ("thickness_mm",), "missing; state the plate thickness, which sets the thickness factor"


class HullHotSpot(Detail):
    """A hot spot whose stress comes from the waves alone."""

    stress_raos: tuple[StressRaos, ...] = Field(min_length=1)
    """One for all loading conditions, or one for each."""

    @rule
    def _thickness_stated(self) -> Problems:
        if self.thickness_mm is None:
            yield _NO_THICKNESS


class HotSpot(Detail):
    height_m: float = Field(0, ge=0, le=500)
    """Above the foot of the pedestal. The hot spot carries the loads at and above this height."""
    tube: Tube | None = None
    """Give one of `tube`, `stress_per_load` and `table`."""
    stress_per_load: StressPerLoad | None = None
    """For one hot spot."""
    table: TableFile | None = None
    """A hot spot a row: `name`, `fx` to `mz`, and perhaps its own `thickness_mm`, `scf`, `height_m` or
    `sn_curve`."""
    frame: Literal["ship", "mast"] = "ship"
    """`mast` turns with the sail, and spins on a rotor."""
    stress_raos: tuple[StressRaos, ...] = ()
    """Hull-girder stress from the same waves, added before `scf` and the other factors."""
    wind_spectrum: MakersSpectrum | None = None
    """For the quick methods, in place of the sail's."""

    @property
    def wall_mm(self) -> float | None:
        return self.tube.thickness_mm if self.tube else None

    @rule
    def _phase_known(self) -> Problems:
        for i, table in enumerate(self.stress_raos):
            if table.wave_reference_m is None:
                yield (
                    ("stress_raos", i, "wave_reference_m"),
                    "missing; without it the phase to the ship's motions is unknown",
                )

    @rule
    def _one_kind(self) -> Problems:
        if [self.tube, self.stress_per_load, self.table].count(None) != 2:
            yield (), "give one of tube, stress_per_load and table"

    @rule
    def _scf_stated(self) -> Problems:
        if self.tube is not None and self.scf is None:
            yield (
                ("scf",),
                "missing; a tube's stress is nominal, so state the concentration factor (1 for none)",
            )

    @rule
    def _thickness_stated(self) -> Problems:
        if self.tube is None and self.stress_per_load is not None and self.thickness_mm is None:
            yield _NO_THICKNESS

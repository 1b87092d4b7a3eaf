"""The `sails` section."""

from itertools import pairwise
from typing import Annotated, Literal

from pydantic import Field, Tag

from fatigue_cli.case.base import (
    InputFile,
    Name,
    Offset,
    Point,
    Problems,
    Section,
    TableFile,
    by_shape,
    for_condition,
    repeated_names,
    rule,
)
from fatigue_cli.case.effects import Mast, Rotor, WindFactors
from fatigue_cli.case.hot_spots import HotSpot
from fatigue_cli.case.quick import MakersSpectrum, YardAccelerations

SailType = Literal["rotor", "rigid_wing", "soft_wing", "soft_sail", "ventilated_foil"]

Coefficient = Annotated[float, Field(ge=0, le=30)]
Coefficients = Annotated[
    Annotated[Coefficient, Tag("<constant>")] | Annotated[tuple[Coefficient, ...], Tag("<list>")],
    by_shape(value="<constant>", list="<list>"),
]
WindSpeed = Annotated[float, Field(ge=0, le=200)]


class Mass(Section):
    mass_t: float = Field(ge=0, le=5000)
    """In tonnes."""
    height_m: float = Field(ge=0, le=500)
    """Of its centre, above the foot of the pedestal."""
    gyradius_m: float = Field(0, ge=0, le=200)
    """About a horizontal axis through its centre; 0.29 of the length for a uniform mast."""
    offset_m: Offset = (0, 0)
    """From the mast axis, forward and to port."""


class Forces(TableFile):
    """The maker's loads in ship axes, by the apparent wind at the centre of effort."""

    moments_height_m: float | None = Field(None, ge=-100, le=500)
    """What mx and my are taken about, above the foot of the pedestal. Required with them."""


class Aerodynamics(Section):
    """Constant coefficients, lists against `spin_ratio` or `angle_of_attack_deg`, a `file` of those, or
    `forces`."""

    spin_ratio: tuple[Annotated[float, Field(ge=0, le=20)], ...] | None = None
    """A rotor's surface speed over the apparent wind speed, ascending."""
    angle_of_attack_deg: tuple[Annotated[float, Field(ge=-90, le=180)], ...] | None = None
    """Ascending."""
    lift: Coefficients | None = None
    """On `area_m2`."""
    drag: Coefficients | None = None
    """On `area_m2`."""
    idle_drag: Coefficient
    """Drag coefficient while the sail is stopped or feathered."""
    lift_slope_per_rad: float | None = Field(None, ge=0, le=30)
    """Of a wing with constant coefficients, or feathered; 2π AR / (AR + 2) if left out."""
    file: InputFile | None = None
    """A table with the lists as its columns."""
    sheet: Name | None = None
    """Of a workbook that has several."""
    select: Name | None = None
    """Which rows, where the table has a column `source`."""
    forces: Forces | None = None
    """In place of coefficients."""

    @property
    def settings(self) -> tuple[float, ...] | None:
        return self.angle_of_attack_deg if self.spin_ratio is None else self.spin_ratio

    @rule
    def _one_source(self) -> Problems:
        typed = self.lift is not None or self.drag is not None or self.settings is not None
        if typed + bool(self.file) + bool(self.forces) > 1:
            yield (), "give lift and drag, or file, or forces; not more than one"
        elif not self.file and not self.forces:
            yield from (
                ((key,), "missing; give lift and drag, or file, or forces")
                for key in ("lift", "drag")
                if getattr(self, key) is None
            )

    @rule
    def _one_ascending_axis(self) -> Problems:
        key = "angle_of_attack_deg" if self.spin_ratio is None else "spin_ratio"
        if self.spin_ratio is not None and self.angle_of_attack_deg is not None:
            yield (), "give spin_ratio or angle_of_attack_deg, not both"
        elif self.settings is not None and len(self.settings) < 2:
            yield (key,), "needs at least two rows; for one setting give lift and drag as constants"
        elif any(a >= b for a, b in pairwise(self.settings or ())):
            yield (key,), "must ascend, with no value twice"

    @rule
    def _lengths(self) -> Problems:
        for key in ("lift", "drag"):
            values = getattr(self, key, None)
            if self.settings is None and isinstance(values, tuple):
                yield (key,), "is a list, so give spin_ratio or angle_of_attack_deg for its rows"
            elif self.settings is not None and values is not None:
                count = len(values) if isinstance(values, tuple) else 1
                if count != len(self.settings):
                    yield (key,), f"has {count} values for {len(self.settings)} rows; give one for each"


class Operation(Section):
    """The sail idles outside these limits. Wind limits are on the mean apparent wind."""

    min_wind_speed_m_s: WindSpeed | None = None
    """Idle below this."""
    max_wind_speed_m_s: WindSpeed | None = None
    """Idle above this."""
    min_wind_angle_deg: float | None = Field(None, ge=0, le=180)
    """Idle closer to the bow than this."""
    max_rpm: float | None = Field(None, gt=0, le=1000)
    """A rotor's top speed."""
    max_force_kn: float | None = Field(None, gt=0)
    """The sail is depowered to keep the mean resultant force within this."""

    @rule
    def _order(self) -> Problems:
        if self.max_wind_speed_m_s is not None and (self.min_wind_speed_m_s or 0) > self.max_wind_speed_m_s:
            yield ("min_wind_speed_m_s",), "exceeds max_wind_speed_m_s; are the two swapped?"


class Stowed(Section):
    """The sail folded or reefed, with drag alone, when any of its limits is exceeded."""

    above_wind_speed_m_s: WindSpeed | None = None
    """Limit on the mean apparent wind."""
    above_hs_m: float | None = Field(None, ge=0, le=30)
    """Limit on the significant wave height."""
    above_acceleration_m_s2: float | None = Field(None, gt=0, le=50)
    """Limit on the significant amplitude (2σ) of horizontal acceleration at the centre of effort, tilt
    included."""
    area_m2: float = Field(ge=0, le=20_000)
    """Area exposed when stowed."""
    span_m: float = Field(ge=0.1, le=300)
    """Height of that area above the sail's foot."""
    drag: Coefficient | None = None
    """On the stowed area; `idle_drag` if left out."""
    masses: tuple[Mass, ...] | None = None
    """Where the masses are when stowed; unmoved if left out."""

    @rule
    def _has_limit(self) -> Problems:
        if self.above_wind_speed_m_s is self.above_hs_m is self.above_acceleration_m_s2 is None:
            yield (), "say when, with above_wind_speed_m_s, above_hs_m or above_acceleration_m_s2"


class Sail(Section):
    name: Name
    """Shown in the results."""
    type: SailType
    """`soft_sail` is a DynaRig, `ventilated_foil` a suction wing."""
    position_m: Point
    """Foot of the pedestal: forward of the aft end, to port, above the baseline."""
    foundation_height_m: float = Field(ge=0, le=100)
    """From the foot of the pedestal to the foot of the sail."""
    span_m: float = Field(ge=0.1, le=300)
    """Height of the sail itself."""
    area_m2: float = Field(gt=0, le=20_000)
    """Projected area; a rotor's is its diameter times its span."""
    shape: Literal["rectangular", "triangular"] = "rectangular"
    """Puts the centre of effort at 0.5 or 0.39 of the span."""
    centre_of_effort_offset_m: Offset = (0, 0)
    """From the mast axis, forward and to port."""
    masses: tuple[Mass, ...] = Field(max_length=1000)
    """Everything that the foundation carries."""
    aerodynamics: Aerodynamics
    """Lift and drag coefficients."""
    operation: Operation = Operation()
    """Limits on the trim."""
    stowed: Stowed | None = None
    """For a sail that folds or reefs."""
    hot_spots: tuple[HotSpot, ...] = Field(min_length=1)
    """Where damage is wanted."""
    accelerations: tuple[YardAccelerations, ...] = ()
    """For both quick methods, in place of the rule's."""
    wind_spectrum: MakersSpectrum | None = None
    """For the quick methods."""
    controller_time_constant_s: float | None = Field(None, ge=0.001, le=1e6)
    """For the effect `controller`: how soon the trim follows the wind."""
    mast: Mast | None = None
    """Its stiffness and damping."""
    rotor: Rotor | None = None
    """Its mass and balance."""
    wind_factors: WindFactors | None = None
    """Shielding and speed-up."""

    def accelerations_in(self, condition: str) -> YardAccelerations | None:
        return for_condition(self.accelerations, condition)

    def wind_spectrum_at(self, hot_spot: str) -> MakersSpectrum | None:
        own = (spot.wind_spectrum for spot in self.hot_spots if spot.name == hot_spot)
        return next(own, None) or self.wind_spectrum

    @rule
    def _names(self) -> Problems:
        yield from repeated_names("hot_spots", self.hot_spots)

    @rule
    def _table_fits_type(self) -> Problems:
        wrong = "angle_of_attack_deg" if self.type == "rotor" else "spin_ratio"
        if getattr(self.aerodynamics, wrong) is not None:
            yield ("aerodynamics", wrong), f"a {self.type} has no such setting; check the sail's type"

    @rule
    def _within_sail(self) -> Problems:
        top_m = self.foundation_height_m + self.span_m
        # A mast head or a drive may stand a little above the sail, but a height from the baseline is a slip.
        for key, limit_m in (("hot_spots", top_m), ("masses", 1.25 * top_m)):
            for i, item in enumerate(getattr(self, key, ())):
                if getattr(item, "height_m", 0) > limit_m:
                    yield (
                        (key, i, "height_m"),
                        f"lies above the sail's top at {top_m:g} m; measure from the foot of the pedestal",
                    )

    @rule
    def _only_rotors_spin(self) -> Problems:
        if self.rotor and self.type != "rotor":
            yield ("rotor",), f"a {self.type} does not spin; remove it, or check the sail's type"

    @rule
    def _forces_suffice(self) -> Problems:
        for i, spot in enumerate(self.hot_spots if self.aerodynamics.forces else ()):
            if spot.height_m > self.foundation_height_m or spot.frame == "mast":
                yield (
                    ("hot_spots", i),
                    "a table of forces tells nothing above the sail's foot, nor the mast's heading; give "
                    "coefficients",
                )

    @rule
    def _spin_known(self) -> Problems:
        if self.type == "rotor" and self.aerodynamics.spin_ratio is None and not self.aerodynamics.file:
            for i, spot in enumerate(self.hot_spots):
                if getattr(spot, "frame", None) == "mast":
                    yield (
                        ("hot_spots", i, "frame"),
                        "spins with the rotor, whose speed is unknown; give the coefficients against "
                        "spin_ratio",
                    )

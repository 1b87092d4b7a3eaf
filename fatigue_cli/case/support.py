"""The `support` section: a structure that stands on the seabed. x is north, y west, and z up from the
seabed."""

from itertools import pairwise
from typing import Annotated, Literal

from pydantic import Field, Tag

from fatigue_cli.case.base import Angle, Name, Point, Problems, Section, repeated_names, rule, word_or_number
from fatigue_cli.case.effects import DampingRatio, YoungsModulus
from fatigue_cli.case.hot_spots import Detail, Pipe

Height = Annotated[float, Field(gt=0, le=500)]


class Length(Pipe):
    top_m: Height
    """Above the seabed."""


class Monopile(Length):
    """Its members are `column`, and `lower 1` and on; its nodes `top` and `foot`."""

    lower: tuple[Length, ...] = Field((), max_length=20)
    """Lengths of other sizes below the column, from the foot up."""

    @rule
    def _ascending(self) -> Problems:
        tops_m = [getattr(self, "base_height_m", 0), *(each.top_m for each in self.lower), self.top_m]
        if any(a + 0.1 > b for a, b in pairwise(tops_m)):
            yield ("top_m",), "the base, the lower lengths and the column must end at ascending heights"


class GravityBase(Monopile):
    """A monopile that stands on a rigid base."""

    base_height_m: Height
    """Above the seabed."""


class Tripod(Length):
    """Members `column`, and `brace 1`, `base 1`, `pile 1` to 3; nodes `top`, `apex`, and `foot 1` to 3, the
    first to the north."""

    apex_m: Height
    """Where the braces meet the column."""
    column_foot_m: Height | None = None
    """Where the column ends below the apex, tied to the feet by `strut 1` to 3; at the apex if left out."""
    radius_m: Height
    """From the column to each pile."""
    base_m: Height
    """Of the feet, above the seabed."""
    brace: Pipe
    """Also of the base members and struts."""
    pile: Pipe
    """Below each foot."""

    @rule
    def _ascending(self) -> Problems:
        if (
            not self.base_m + 0.1 < self.apex_m < self.top_m - 0.1
            or (self.column_foot_m or 0) > self.apex_m - 0.1
        ):
            yield ("apex_m",), "must lie above base_m and column_foot_m, and below top_m"


class Node(Section):
    name: Name
    """Members and hot spots name it."""
    position_m: Point
    """North, west, and up from the seabed."""
    founded: bool = False
    """Held by the `foundation`."""


class Member(Pipe):
    name: Name
    """Hot spots name it."""
    nodes: tuple[Name, Name]
    """Its ends. It is joined to any other node that lies on it."""


class Members(Section):
    """Any frame of tubes. The node named `top` carries the top mass and the turbine."""

    nodes: tuple[Node, ...] = Field(min_length=2, max_length=200)
    """At least one founded."""
    members: tuple[Member, ...] = Field(min_length=1, max_length=400)
    """Straight tubes."""

    @rule
    def _whole(self) -> Problems:
        yield from repeated_names("nodes", self.nodes)
        yield from repeated_names("members", self.members)
        names = {node.name for node in self.nodes}
        if "top" not in names or not any(node.founded for node in self.nodes):
            yield ("nodes",), "need one named top, and one with founded: true"
        for i, member in enumerate(self.members):
            if not names >= set(member.nodes) or len(set(member.nodes)) < 2:
                yield ("members", i, "nodes"), "must name two different nodes of the list"


class Foundation(Section):
    """Give one of the fixities, or both the lateral and the rocking spring."""

    fixity_depth_m: float | None = Field(None, ge=0, le=100)
    """The pile is clamped so far below its founded node."""
    fixity_diameters: float | None = Field(None, ge=0, le=20)
    """The same in the pile's diameters, often 6."""
    lateral_kn_per_m: float | None = Field(None, gt=0, le=1e12)
    """At the founded node."""
    rocking_knm_per_rad: float | None = Field(None, gt=0, le=1e14)
    """At the founded node."""
    coupling_kn_per_rad: float = Field(0, ge=0, le=1e13)
    """The size of the term between them; a push then also tilts the pile."""
    axial_kn_per_m: float | None = Field(None, gt=0, le=1e12)
    """Rigid if left out."""

    @rule
    def _one_kind(self) -> Problems:
        springs = [self.lateral_kn_per_m, self.rocking_knm_per_rad]
        if [self.fixity_depth_m, self.fixity_diameters, springs[0]].count(None) != 2 or springs.count(
            None
        ) == 1:
            yield (), "give fixity_depth_m, or fixity_diameters, or lateral_kn_per_m with rocking_knm_per_rad"
        elif not springs[0] and (self.coupling_kn_per_rad or self.axial_kn_per_m):
            yield (), "a clamped pile has no springs; remove them, or give all in place of the fixity"
        elif springs[0] and self.coupling_kn_per_rad**2 >= springs[0] * (springs[1] or 0):
            yield (
                ("coupling_kn_per_rad",),
                "must be below the root of lateral times rocking, or the soil would give way",
            )


class Current(Section):
    speeds_m_s: tuple[Annotated[float, Field(ge=0, le=15)], ...] = Field(min_length=1)
    """At even steps from the surface down to the seabed; one for a uniform current."""
    from_deg: Annotated[
        Annotated[Literal["waves"], Tag("<word>")] | Annotated[Angle, Tag("<number>")], word_or_number
    ]
    """Where it comes from, or `waves` to run with them."""


class Turbine(Section):
    running_share: float = Field(ge=0, le=1)
    """Of the time, whatever the weather."""
    damping_ratio: DampingRatio
    """Of the whole structure while it runs."""
    rpm: float = Field(gt=0, le=100)
    """While it runs."""
    blades: int = Field(3, ge=1, le=12)
    """They pass at so many times the speed."""
    thrust_kn: float = Field(ge=0, le=1e5)
    """The mean, at the node `top`."""
    once_a_revolution: float = Field(ge=0, le=1)
    """Amplitude, as a share of the thrust."""
    blade_passing: float = Field(ge=0, le=1)
    """Amplitude, as a share of the thrust."""
    from_deg: Annotated[
        Annotated[Literal["waves"], Tag("<word>")] | Annotated[Angle, Tag("<number>")], word_or_number
    ]
    """Where the flow that drives it comes from, or `waves`."""


class Weld(Detail):
    """Give `height_m` on the column, or `member` and `node`."""

    height_m: float | None = Field(None, ge=0, le=500)
    """Above the seabed."""
    member: Name | None = None
    """Whose end is assessed."""
    node: Name | None = None
    """At which."""
    chord: Name | None = None
    """The member that it is welded to. Gives a hot spot on each side, with Efthymiou's factors for T and Y
    joints."""
    chord_length_m: Height | None = None
    """Between the chord's supports; its own length if left out."""
    chord_fixity: float = Field(0.5, ge=0.5, le=1)
    """Of the chord's ends, from 0.5 for fixed to 1 for pinned. It raises the factors for axial load."""
    points: int = Field(8, ge=1, le=72)
    """Round the weld."""

    @rule
    def _placed(self) -> Problems:
        if (
            (self.height_m is None) == (self.member is None)
            or (self.member is None) != (self.node is None)
            or (self.chord and not self.member)
        ):
            yield (), "give either height_m, or member and node (and chord, at a tubular joint)"
        if self.chord is None and (self.chord_length_m or self.chord_fixity != 0.5):
            yield ("chord",), "missing, though its length or fixity is given; name it, or remove them"
        if self.chord is None and self.scf is None:
            yield (
                ("scf",),
                "missing; a tube's stress is nominal, so state the concentration factor (1 for none)",
            )

    @rule
    def _environment_stated(self) -> Problems:
        if isinstance(self.sn_curve, str) and not {"/", "="} & set(self.sn_curve):
            yield (
                ("sn_curve",),
                "must state its environment on a fixed support, as in "
                f"DNV-RP-C203/seawater_cp/{self.sn_curve}",
            )


class Support(Section):
    """Give one of `monopile`, `gravity_base`, `tripod` and `frame`."""

    name: Name = "support"
    """Shown in the results."""
    water_depth_m: Height
    """To the still surface."""
    monopile: Monopile | None = None
    """One upright tube."""
    gravity_base: GravityBase | None = None
    """One upright tube on a base."""
    tripod: Tripod | None = None
    """A column on three piles."""
    frame: Members | None = None
    """Anything else."""
    foundation: Foundation
    """How the soil, or the base, holds each pile."""
    top_mass_t: float = Field(ge=0, le=1e5)
    """At the node `top`."""
    damping_ratio: DampingRatio
    """Of the whole structure, with no turbine running."""
    frequency_factor: float = Field(1, ge=0.2, le=5)
    """On all natural frequencies, as measured ones over computed."""
    youngs_modulus_gpa: YoungsModulus = 206
    """Of the tubes."""
    density_kg_m3: float = Field(7850, ge=100, le=30_000)
    """Of the tubes, with any allowance for fittings."""
    flooded: bool = True
    """Whether the tubes hold water up to the surface."""
    marine_growth_mm: float = Field(0, ge=0, le=1000)
    """On the radius, from seabed to surface."""
    growth_density_kg_m3: float = Field(1325, ge=0, le=3000)
    """Of the marine growth."""
    added_mass_coefficient: float = Field(1, ge=0, le=5)
    """For the modes."""
    inertia_coefficient: float = Field(2, ge=0, le=10)
    """Morison's."""
    drag_coefficient: float = Field(1.05, ge=0, le=10)
    """Morison's."""
    diffraction: bool = True
    """MacCamy and Fuchs's correction of the inertia load on upright members."""
    modes: int = Field(6, ge=2, le=30)
    """That respond dynamically; the rest respond statically."""
    current: Current | None = None
    """Steady."""
    turbine: Turbine | None = None
    """Its loads and damping."""
    hot_spots: tuple[Weld, ...] = Field(min_length=1, max_length=200)
    """Where damage is wanted."""

    @property
    def form(self) -> str:
        return next(key for key in ("monopile", "gravity_base", "tripod", "frame") if getattr(self, key))

    @rule
    def _one_form(self) -> Problems:
        if [self.monopile, self.gravity_base, self.tripod, self.frame].count(None) != 3:
            yield (), "give one of monopile, gravity_base, tripod and frame"

    @rule
    def _names(self) -> Problems:
        yield from repeated_names("hot_spots", self.hot_spots)

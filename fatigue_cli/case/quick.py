"""What only the quick methods use."""

from typing import Annotated, Literal

from pydantic import Field, Tag

from fatigue_cli.case.base import InputFile, Name, Problems, Section, rule, word_or_number

Inertia = Literal["envelope", "design_waves", "raos"]
Acceleration = Annotated[float, Field(ge=0, le=100)]


class Quick(Section):
    """Options of `superposition` and `correlation`."""

    superposition_inertia: Inertia = "envelope"
    """Where its inertia ranges come from."""
    correlation_inertia: Inertia = "design_waves"
    """Where its inertia ranges come from."""
    interpolate_sectors: bool = False
    """Interpolate inertia ranges between the 45° sectors."""
    shortcut: bool = False
    """Combine the ranges at the 1e-2 level only, with 0.6, on a Weibull shape of 1."""
    gust_factor: Annotated[
        Annotated[Literal["formula", "as_published", "physical"], Tag("<word>")]
        | Annotated[float, Field(ge=0, le=1), Tag("<number>")],
        word_or_number,
    ] = "formula"
    """A number, or how to find it; the last two are simulated for each sail."""
    straight_line_wind: bool = False
    """Use a straight-line spectrum up to the matrix's largest wind range."""
    weibull_shape: float | None = Field(None, ge=0.4, le=3)
    """ξ of the inertia ranges; from f_p if left out. 1 is the straight-line spectrum."""
    draught_ratio: float | None = Field(None, ge=0.5, le=1.5)
    """f_T; the draught over the scantling draught if left out, and at least 0.5."""
    environment_factor: float | None = Field(None, ge=0.1, le=2)
    """f_e on rule loads; 0.8 for `waves: worldwide` if left out, else 1."""


class YardMotions(Section):
    """The yard's own extreme motions (single amplitudes at 1e-8), each in place of the rule's."""

    roll_period_s: float | None = Field(None, ge=1, le=100)
    """Also sets the number of cycles."""
    roll_deg: float | None = Field(None, ge=0, le=60)
    """θ."""
    pitch_period_s: float | None = Field(None, ge=1, le=100)
    """Natural period."""
    pitch_deg: float | None = Field(None, ge=0, le=30)
    """φ."""
    surge_m_s2: Acceleration | None = None
    """Without gravity."""
    sway_m_s2: Acceleration | None = None
    """Without gravity."""
    heave_m_s2: Acceleration | None = None
    """Without gravity."""
    roll_rad_s2: float | None = Field(None, ge=0, le=5)
    """Follows from the angle and period if left out."""
    pitch_rad_s2: float | None = Field(None, ge=0, le=5)
    """Follows from the angle and period if left out."""


class YardAccelerations(Section):
    """The yard's envelope accelerations for all masses of a sail (single amplitudes at 1e-8)."""

    condition: Name | None = None
    """The loading condition; all that have no entry of their own if left out."""
    x_m_s2: Acceleration
    """With gravity's share in pitch."""
    y_m_s2: Acceleration
    """With gravity's share in roll."""
    z_m_s2: Acceleration
    """Without gravity."""


class MakersSpectrum(Section):
    """The maker's wind spectrum over the design life, in place of the matrix's. Give lists, or a file."""

    file: InputFile | None = None
    """A table with the columns `cycles` and one of the ranges below."""
    sheet: Name | None = None
    """Of a workbook."""
    cycles: tuple[Annotated[float, Field(ge=0, le=1e13)], ...] | None = Field(None, min_length=1)
    """In each block; not cumulative."""
    range_kn: tuple[Annotated[float, Field(ge=0, le=1e6)], ...] | None = None
    """Of the horizontal force at the centre of effort, taken in each point's worst direction."""
    range_knm: tuple[Annotated[float, Field(ge=0, le=1e8)], ...] | None = None
    """Of that force's moment about the foot of the pedestal."""
    range_mpa: tuple[Annotated[float, Field(ge=0, le=1e4)], ...] | None = None
    """Of stress before `scf` and the other factors, at every point."""

    @rule
    def _one_source(self) -> Problems:
        ranges = [values for values in (self.range_kn, self.range_knm, self.range_mpa) if values is not None]
        if (self.file is None) == (self.cycles is None) or len(ranges) != (self.file is None):
            yield (), "give either file, or cycles with one of range_kn, range_knm and range_mpa"
        elif ranges and len(ranges[0]) != len(self.cycles or ()):
            yield (
                ("cycles",),
                f"has {len(self.cycles or ())} values for {len(ranges[0])} ranges; give one for each",
            )

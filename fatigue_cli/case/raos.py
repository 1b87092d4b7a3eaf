"""Where a loading condition's RAOs are, and how to read them."""

from typing import Literal

from pydantic import Field

from fatigue_cli.case.base import Angle, InputFile, Name, Point, Problems, Section, rule


class RaoColumns(Section):
    """The columns' names, where they are not the usual ones."""

    angle: Name | None = None
    """Of the waves."""
    frequency: Name | None = None
    """Or period."""
    speed: Name | None = None
    """Of the ship."""
    motion: Name | None = None
    """Holds surge to yaw, or 1 to 6."""
    amplitude: Name | None = None
    """With no column of motions, what follows each motion's name."""
    phase: Name | None = None
    """With no column of motions, what follows each motion's name."""


class Conventions(Section):
    """For a table in no known format."""

    head_seas_deg: Angle
    """The table's angle for waves from ahead."""
    starboard_seas_deg: Angle
    """The table's angle for waves from starboard."""
    frequency: Literal["rad_s", "hz", "period_s"]
    """Of the wave, not of encounter."""
    phase: Literal["lead", "lag"]
    """From the crest."""
    phase_unit: Literal["deg", "rad"] = "deg"
    """Of the phases."""
    rotations: Literal["rad_per_m", "deg_per_m", "per_wave_slope"]
    """The unit of roll, pitch and yaw."""
    reversed: tuple[Literal["surge", "sway", "heave", "roll", "pitch", "yaw"], ...]
    """Motions whose sign is not ours (forward, to port, up, starboard down, bow down, bow to port); may be
    `[]`."""
    speed_unit: Literal["m_s", "knots"] | None = None
    """Required with a column of speeds."""
    speed_knots: float | None = Field(None, ge=0, le=50)
    """Required without one."""
    columns: RaoColumns = RaoColumns()
    """Their names."""

    @rule
    def _square(self) -> Problems:
        if (self.starboard_seas_deg - self.head_seas_deg) % 180 != 90:
            yield ("starboard_seas_deg",), "must lie 90° from head_seas_deg"


class Raos(Section):
    """The ship's motion RAOs."""

    file: InputFile
    """In any format that [Input files](files.md) lists."""
    origin_m: Point | None = None
    """The point that the motions refer to, in ship axes. Required unless the file holds it, as VERES does."""
    length_scale_m: float | None = Field(None, ge=1e-3, le=2000)
    """WAMIT's ULEN."""
    select: Name | None = None
    """Where the file holds several: a sheet, a body's number, or OrcaFlex's `type/draught`."""
    conventions: Conventions | None = None
    """For a table of your own."""

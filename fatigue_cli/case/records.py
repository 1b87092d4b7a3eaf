"""Climates that are a sequence of hours: a record, a route through a hindcast, or a simulated navigation."""

from typing import Annotated, Literal

from pydantic import Field, Tag

from fatigue_cli.case.base import Angle, InputFile, Name, Problems, Section, TableFile, rule, word_or_number

Period = Literal["tz", "tp", "t1", "t0m1"]
SpeedUnit = Literal["m_s", "knots", "km_h", "mph"]
Sense = Literal["from", "towards"]
Latitude = Annotated[float, Field(ge=-90, le=90)]
Knots = Annotated[float, Field(ge=0, le=50)]


class Position(Section):
    latitude_deg: Latitude
    """North."""
    longitude_deg: Angle
    """East, from −180 or from 0."""


class RecordColumns(Section):
    """Names of the columns. The defaults state their own conventions."""

    time: Name = "time"
    """ISO 8601, or as `time_format` says."""
    wind_speed: Name = "wind_speed_m_s"
    """Of the true wind."""
    wind_direction: Name = "wind_from_deg"
    """From north; may be absent."""
    hs: Name = "hs_m"
    """In metres; of the wind sea, where there is a swell."""
    period: Name = "tz_s"
    """In seconds."""
    wave_direction: Name = "wave_from_deg"
    """From north; may be absent."""
    swell_hs: Name = "swell_hs_m"
    """May be absent."""
    swell_period: Name = "swell_tz_s"
    """Of the same kind as `period`."""
    swell_direction: Name = "swell_from_deg"
    """In the same sense as `wave_direction`."""
    course: Name = "course_deg"
    """Read unless `courses_deg` is given."""
    ship_speed: Name = "ship_speed_knots"
    """In knots; may be absent."""


class Record(TableFile):
    """Joint wind and waves in time: from NDBC or NORA3, or any table."""

    courses_deg: tuple[Angle, ...] | None = Field(None, min_length=1)
    """The ship's courses from north, sailed in turn."""
    leg_hours: float | None = Field(None, ge=1, le=1e5)
    """On each course. Required with several, and with `unknown_angle_deg: uniform`."""
    port_calls: bool = False
    """The load falls to nothing between legs."""
    speed_knots: Knots | None = None
    """In all weather; else the record's own, or the service speed with its losses."""
    unknown_angle_deg: (
        Annotated[
            Annotated[Literal["uniform"], Tag("<word>")] | Annotated[Angle, Tag("<number>")], word_or_number
        ]
        | None
    ) = None
    """For a record without directions: the angle of wind and waves, or a new one on each leg."""
    wind_height_m: float | None = Field(None, ge=1, le=300)
    """Above the sea. Required but for NORA3."""
    wind_unit: SpeedUnit | None = None
    """Required where the column does not say."""
    period: Period | None = None
    """Required with a column of periods of your own name."""
    wind_direction: Sense | None = None
    """Required with a column of your own name."""
    wave_direction: Sense | None = None
    """Required with a column of your own name."""
    separate_swell: bool = True
    """Whether NORA3's wind sea and swell are two systems."""
    time_format: Name | None = None
    """Such as `%d.%m.%Y %H:%M`."""
    columns: RecordColumns = RecordColumns()
    """Of a table in no known format."""

    @rule
    def _legs(self) -> Problems:
        if self.leg_hours is None and (
            len(self.courses_deg or ()) > 1 or self.unknown_angle_deg == "uniform" or self.port_calls
        ):
            yield ("leg_hours",), "missing; say how long the ship holds each course"

    @rule
    def _one_way_of_angles(self) -> Problems:
        if self.unknown_angle_deg is not None and self.courses_deg:
            yield ("courses_deg",), "mean nothing without directions; keep them or unknown_angle_deg"


class Hindcast(Section):
    file: InputFile
    """Gridded wind and waves, as NetCDF from ERA5 or CMEMS."""
    wind_file: InputFile | None = None
    """Where the wind is in a file of its own."""
    speed_knots: Knots | None = None
    """In all weather; else the service speed, with its losses in the loads."""


class Track(TableFile):
    """AIS positions of one ship, in any order: `time`, `latitude` and `longitude`."""

    time_format: Name | None = None
    """Such as `%d/%m/%Y %H:%M:%S`."""
    longest_gap_hours: float = Field(6, ge=0.1, le=240)
    """Longer gaps between positions are left out."""


class Route(Hindcast):
    """Give `waypoints` or `track`."""

    waypoints: tuple[Position, ...] | None = Field(None, min_length=2, max_length=1000)
    """Sailed back and forth on great circles, for as long as the hindcast lasts."""
    port_hours: float = Field(0, ge=0, le=1000)
    """Unloaded, at each end."""
    track: Track | None = None
    """Which gives course and speed too."""

    @rule
    def _one_way(self) -> Problems:
        if (self.waypoints is None) == (self.track is None):
            yield (), "give either waypoints or track"


class Navigation(Hindcast):
    """The course is chosen anew at intervals, to seek wind and avoid high seas (Takagi, Hotta and Korogi)."""

    start: Position
    """Inside the area."""
    south_west: Position
    """A corner of the operating area."""
    north_east: Position
    """The other, reached eastwards."""
    hs_limit_m: float = Field(6, gt=0, le=30)
    """Seas above it are avoided where they can be."""
    interval_hours: int = Field(12, ge=1, le=240)
    """Between choices."""
    seek: Literal["wind_power", "sail_thrust"] = "wind_power"
    """The cube of the wind speed, or the drive of the sails."""

    @rule
    def _corners(self) -> Problems:
        south, west = self.south_west.latitude_deg, self.south_west.longitude_deg
        inside = (self.start.longitude_deg - west) % 360 <= (self.north_east.longitude_deg - west) % 360
        if not (inside and south <= self.start.latitude_deg <= self.north_east.latitude_deg):
            yield ("start",), "lies outside the area; check it and the corners"


class SlowEvent(Section):
    """A change of the mean wind load, in a climate that has no order in time."""

    kind: Literal["port_call", "stop", "tack", "weather"]
    """A cycle to no load, or to idle; half a cycle to the other side, or to any other state."""
    per_year: float = Field(ge=0, le=1e5)
    """Of the design life."""

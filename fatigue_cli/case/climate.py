"""The `climate` section."""

from typing import Annotated, Literal

from pydantic import Field, Tag

from fatigue_cli.case.base import (
    Angle,
    Problems,
    Section,
    TableFile,
    by_shape,
    rule,
    shares_not_whole,
    word_or_number,
)
from fatigue_cli.case.records import Knots, Navigation, Period, Record, Route, SlowEvent, SpeedUnit


class State(Section):
    """One hour of steady weather. Angles are where it comes from, clockwise from the bow."""

    probability: float = Field(ge=0, le=1)
    """Share of the time at sea; the probabilities add up to 1."""
    wind_speed_m_s: float | None = Field(None, ge=0, le=100)
    """True wind, hourly mean at 10 m. No wind if left out."""
    wind_angle_deg: Angle | None = None
    """Of the true wind."""
    hs_m: float | None = Field(None, ge=0, le=30)
    """Significant wave height. No waves if left out."""
    tz_s: float | None = Field(None, ge=0, le=40)
    """Mean zero-crossing period."""
    wave_angle_deg: Angle | None = None
    """Mean direction of the waves."""
    swell_hs_m: float | None = Field(None, ge=0, le=30)
    """Of a second wave system."""
    swell_tz_s: float | None = Field(None, ge=0.5, le=40)
    """Its period."""
    swell_angle_deg: Angle | None = None
    """Its mean direction."""
    ship_speed_knots: Knots | None = None
    """For wind and motions alike; the service speed with its losses if left out."""

    def _complete(self, size: str, *details: str) -> Problems:
        given = [key for key in details if getattr(self, key) is not None]
        if getattr(self, size) is None and given:
            yield (size,), f"missing, though {given[0]} is given; state it, as 0 if there is none"
        if getattr(self, size):
            yield from (((key,), f"missing; {size} needs it") for key in details if key not in given)

    @rule
    def _wind(self) -> Problems:
        yield from self._complete("wind_speed_m_s", "wind_angle_deg")

    @rule
    def _waves(self) -> Problems:
        yield from self._complete("hs_m", "tz_s", "wave_angle_deg")
        yield from self._complete("swell_hs_m", "swell_tz_s", "swell_angle_deg")
        if self.hs_m and self.tz_s is not None and self.tz_s < 0.5:
            yield ("tz_s",), "must be at least 0.5 s where there are waves"


class WindFile(TableFile):
    """Occurrences by true wind speed and, if known, the angle off the bow that it comes from."""

    speed_unit: SpeedUnit | None = None
    """Where the table does not say."""
    height_m: float | None = Field(None, ge=1, le=300)
    """Of the speeds, above the sea; 10 if left out."""
    rows: Literal["speed", "angle"] | None = None
    """What runs down a matrix, where that is not plain."""


class WaveFile(TableFile):
    """Occurrences by Hs, period and, if known, the angle off the bow that the waves come from."""

    period: Period | None = None
    """Required where the table does not say."""
    rows: Literal["hs", "period"] | None = None
    """What runs down a matrix, where that is not plain."""


_NAME_OR_FILE = by_shape(value="<name>", mapping="<file>")
WindName = Literal["imo-global", "none"]
WavesName = Literal["worldwide", "north-atlantic", "north-atlantic-rev2", "beaufort", "none"]


class Climate(Section):
    """One of `wind` with `waves`, `states`, `record`, `route` and `navigation`."""

    states: tuple[State, ...] | None = Field(None, min_length=1)
    """One-hour states, listed."""
    wind: (
        Annotated[Annotated[WindName, Tag("<name>")] | Annotated[WindFile, Tag("<file>")], _NAME_OR_FILE]
        | None
    ) = None
    """The wind matrix, by name or from a file."""
    waves: (
        Annotated[Annotated[WavesName, Tag("<name>")] | Annotated[WaveFile, Tag("<file>")], _NAME_OR_FILE]
        | None
    ) = None
    """The scatter diagram, by name or from a file; `beaufort` takes the waves from the wind."""
    record: Record | None = None
    """Hours of joint wind and waves."""
    route: Route | None = None
    """Through a gridded hindcast."""
    navigation: Navigation | None = None
    """A route that seeks wind."""
    slow_cycles: bool = True
    """With a record, route or navigation, count the cycles from one hour to the next."""
    slow_events: tuple[SlowEvent, ...] = ()
    """Slow cycles for any other climate."""
    wind_wave_correlation: float = Field(0.7, ge=-1, le=1)
    """Of the Gaussian copula between wind speed and Hs."""
    waves_from_deg: (
        Annotated[
            Annotated[Literal["uniform"], Tag("<word>")] | Annotated[Angle, Tag("<number>")], word_or_number
        ]
        | None
    ) = None
    """With `wind: none` and a diagram that has no directions. Required on a fixed support; else `uniform`."""
    misalignment_deg: float = Field(30, ge=0, le=360)
    """Standard deviation of the wave angle about the wind angle."""
    beaufort_period_factor: float = Field(3.56, ge=2, le=8)
    """With `beaufort`, the median Tz in s is this times √Hs."""
    beaufort_period_cov: float = Field(0.15, ge=0, le=0.5)
    """With `beaufort`, the coefficient of variation of Tz."""
    wind_profile: Literal["power_law", "froya"] = "power_law"
    """How the mean wind grows with height."""
    wind_shear_exponent: float = Field(0.12, ge=0, le=0.5)
    """Of the power law."""
    wave_spectrum: Literal["pierson_moskowitz", "jonswap"] = "pierson_moskowitz"
    """Either has the stated Hs and Tz."""
    jonswap_gamma: float = Field(3.3, ge=1, le=10)
    """Peak enhancement of `jonswap`."""
    spreading_exponent: float = Field(2, ge=0, le=100)
    """n in cosⁿ spreading over ±90°."""
    long_crested: bool = False
    """No spreading at all."""

    @rule
    def _one_source(self) -> Problems:
        whole = [key for key in ("states", "record", "route", "navigation") if getattr(self, key) is not None]
        for key in ("wind", "waves", *whole[1:]):
            if not whole and getattr(self, key) is None:
                yield (key,), "missing; name a table or write none, or else list states"
            if whole and getattr(self, key) is not None:
                yield (key,), f"the climate is already given by {whole[0]}; keep one of the two"
        if self.slow_events and self.slow_cycles and set(whole) - {"states"}:
            yield (
                ("slow_events",),
                "would count again what the hours themselves hold; remove them, or set slow_cycles: false",
            )

    @rule
    def _angle_is_used(self) -> Problems:
        if self.waves_from_deg is not None and self.wind != "none":
            yield (
                ("waves_from_deg",),
                "goes with wind: none; otherwise the waves follow the wind, or have their own angles",
            )

    @rule
    def _probabilities(self) -> Problems:
        if self.states:
            yield from shares_not_whole("states", "probabilities", (s.probability for s in self.states))

    @rule
    def _gamma_is_used(self) -> Problems:
        if "jonswap_gamma" in self.model_fields_set and self.wave_spectrum != "jonswap":
            yield ("jonswap_gamma",), "has no effect; add wave_spectrum: jonswap"

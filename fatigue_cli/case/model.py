"""The case as a whole."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PrivateAttr

from fatigue_cli.case.analysis import Analysis
from fatigue_cli.case.base import Name, Problems, Section, repeated_names, rule
from fatigue_cli.case.climate import Climate
from fatigue_cli.case.sails import Sail
from fatigue_cli.case.vessel import Vessel
from fatigue_cli.errors import suggestion


@dataclass(frozen=True)
class Source:
    """Where a case came from."""

    path: Path
    folder: Path
    sha256: str
    overrides: tuple[str, ...]


def _known_format(value: Any) -> int:
    if str(value) not in ("1", "1.0"):
        raise ValueError(f"this release reads format 1, not {value}; a later format needs a later release")
    return 1


class Case(Section):
    """A waps-fatigue case."""

    format: Annotated[Literal[1], BeforeValidator(_known_format)]
    """Version of this file's format."""
    name: Name
    """Shown in the results."""
    vessel: Vessel
    """Main particulars and loading conditions."""
    sails: tuple[Sail, ...] = Field(min_length=1, max_length=100)
    """Each with its own masses and hot spots."""
    climate: Climate
    """Wind and waves."""
    analysis: Analysis = Analysis()
    """Design life, acceptance and numerical settings."""

    _source: Source = PrivateAttr()

    @property
    def source(self) -> Source:
        return self._source

    @rule
    def _names(self) -> Problems:
        yield from repeated_names("sails", self.sails)

    @rule
    def _conditions_named(self) -> Problems:
        names = [condition.name for condition in self.vessel.loading_conditions]
        for i, sail in enumerate(self.sails):
            given = [each.condition for each in sail.accelerations]
            for j, name in enumerate(given):
                if name in given[:j]:
                    yield (
                        ("sails", i, "accelerations", j),
                        "is for the same loading condition as an earlier entry; keep one",
                    )
                elif name not in (*names, None):
                    yield (
                        ("sails", i, "accelerations", j, "condition"),
                        f"no loading condition; {suggestion(str(name), names)}",
                    )

    @rule
    def _sails_on_board(self) -> Problems:
        length_m, half_breadth_m = self.vessel.length_m, self.vessel.breadth_m / 2
        for i, sail in enumerate(self.sails):
            x_m, y_m, _ = getattr(sail, "position_m", (0, 0, 0))
            # The rule length is shorter than the deck, and a pedestal may stand on a sponson.
            if not -0.1 * length_m <= x_m <= 1.1 * length_m or abs(y_m) > 1.3 * half_breadth_m:
                yield (
                    ("sails", i, "position_m"),
                    (
                        f"lies off the ship; x runs from 0 aft to {length_m:g} m, y from the centreline "
                        f"to ±{half_breadth_m:g} m"
                    ),
                )

    @rule
    def _sails_above_water(self) -> Problems:
        draught_m = max(getattr(condition, "draught_m", 0) for condition in self.vessel.loading_conditions)
        for i, sail in enumerate(self.sails):
            if sail.position_m[2] + sail.foundation_height_m <= draught_m:
                yield (
                    ("sails", i, "position_m"),
                    (
                        f"puts the sail under water at a draught of {draught_m:g} m; z is measured from "
                        "the baseline"
                    ),
                )

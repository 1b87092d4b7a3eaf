"""A case with its files read and checked, ready for any method."""

from fatigue_cli.case.model import Case
from fatigue_cli.errors import InputError
from fatigue_cli.model.effects import report_skipped
from fatigue_cli.model.log import Log
from fatigue_cli.model.sail_files import MAX_POINTS
from fatigue_cli.model.ship import Ship
from fatigue_cli.model.weather import MAX_STATES, Weather, build_weather

MAX_STATE_POINTS = 2e10
MAX_HOUR_POINTS = 2e9


class Study:
    def __init__(self, case: Case, weather: Weather | None = None) -> None:
        """`weather` stands in for the case's own."""
        self.case = case
        self.log = Log(case.source, inputs={case.source.path.name: case.source.sha256})
        if not case.source.encoding.startswith("utf"):
            self.log.warn(
                f"The case is not in Unicode, and was read as {case.source.encoding}. If names look "
                "wrong, save it as UTF-8."
            )
        report_skipped(case, self.log)
        self.weather = weather or build_weather(case, self.log)
        self.ship = Ship(case, self.weather, self.log)
        self.structures, self.rigs = self.ship.structures, self.ship.rigs
        self._check_work()

    def _check_work(self) -> None:
        points = sum(len(structure.points) for structure in self.structures)
        states = len(self.weather.states) * len(self.ship.conditions)
        fixed = self.case.analysis.simulated_hours
        hours = self.ship.sea_hours if fixed == "life" else fixed or 0
        for what, size, limit in (
            ("points", points, MAX_POINTS),
            ("states in all loading conditions", states, 4 * MAX_STATES),
            ("states times points", states * points, MAX_STATE_POINTS),
            ("simulated hours times points", hours * points, MAX_HOUR_POINTS),
        ):
            if size > limit:
                raise InputError(
                    f"{self.case.source.path}: asks for {size:.3g} {what}, over the limit of {limit:.3g}; "
                    "ask for fewer, or split the case"
                )

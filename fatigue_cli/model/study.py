"""A case with its files read and checked, ready for any method."""

from fatigue_cli.case.model import Case
from fatigue_cli.model.log import Log
from fatigue_cli.model.ship import Ship
from fatigue_cli.model.weather import build_weather


class Study:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.log = Log(case.source, inputs={case.source.path.name: case.source.sha256})
        self.weather = build_weather(case.climate, self.log)
        self.ship = Ship(case, self.weather, self.log)
        self.structures, self.rigs = self.ship.structures, self.ship.rigs

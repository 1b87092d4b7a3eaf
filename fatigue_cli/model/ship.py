"""A ship: its loading conditions, and the structures on it."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from fatigue_cli.case.model import Case
from fatigue_cli.case.vessel import LoadingCondition, Raos
from fatigue_cli.loads.aero import SPEED_LOSS
from fatigue_cli.loads.wind_load import WindLoad
from fatigue_cli.model.log import Log
from fatigue_cli.model.motions import Motions, read_motions
from fatigue_cli.model.response import Response, Structure
from fatigue_cli.model.rule_ship import RuleShip, rule_ship
from fatigue_cli.model.sail import Rig, rigs_of
from fatigue_cli.model.sail_response import SailResponse
from fatigue_cli.model.weather import Weather
from fatigue_cli.units import KNOT_M_S, YEAR_HOURS, Bools, Floats


@dataclass(frozen=True, eq=False)
class Condition:
    given: LoadingCondition
    name: str
    share: float
    motions: Motions | None
    rules: RuleShip


class Ship:
    def __init__(self, case: Case, weather: Weather, log: Log) -> None:
        self.case, self.vessel, self.weather, self._log = case, case.vessel, weather, log
        self.service_m_s = self.vessel.service_speed_knots * KNOT_M_S
        self.sea_hours = case.analysis.design_life_years * YEAR_HOURS * self.vessel.time_at_sea
        self.conditions = self._conditions()
        self.rigs = {sail.name: rigs_of(sail, case.analysis, log) for sail in case.sails}
        self.structures = [self._structure(name, rigs) for name, rigs in self.rigs.items()]

    @property
    def without_raos(self) -> list[str]:
        """The conditions whose motions are needed and not given."""
        return [c.name for c in self.conditions if c.motions is None and self.weather.has_waves]

    def _conditions(self) -> list[Condition]:
        """Those alike in all but name and share are one, so that splitting a condition changes nothing."""
        total = sum(condition.time_share for condition in self.vessel.loading_conditions)
        self._log.warn_if_scaled("loading conditions' time shares", total)
        alike: dict[tuple[LoadingCondition, object], list[LoadingCondition]] = {}
        for given in self.vessel.loading_conditions:
            if given.time_share:
                own = tuple(sail.accelerations_in(given.name) for sail in self.case.sails)
                alike.setdefault((given.model_copy(update={"name": "", "time_share": 1}), own), []).append(
                    given
                )
        if len(alike) == 1:
            self._log.warn(
                "The case has a single loading condition. Damage grows quickly with GM, "
                "so add ballast if the ship ever sails in it."
            )
        read: dict[Raos | None, Motions] = {}
        for given, _ in alike:
            if given.raos and given.raos not in read:
                read[given.raos] = read_motions(self.case, given.raos, self._log)
                read[given.raos].speed_m_s(SPEED_LOSS * self.service_m_s, self._log)
        return [
            Condition(
                parts[0],
                " + ".join(p.name for p in parts),
                sum(p.time_share for p in parts) / total,
                read.get(given.raos),
                rule_ship(self.case, given, self.sea_hours),
            )
            for (given, _), parts in alike.items()
        ]

    def wind_loads(
        self, rigs: list[Rig], condition: Condition, speeds_10_m_s: Floats, angles_deg: Floats
    ) -> list[WindLoad]:
        setting = self.weather.profile, condition.given.draught_m, self.service_m_s
        return [rig.wind_load(speeds_10_m_s, angles_deg, *setting) for rig in rigs]

    def _structure(self, name: str, rigs: list[Rig]) -> Structure:
        spins = np.array([point.turns and rigs[0].sail.type == "rotor" for point in rigs[0].points])
        return Structure(name, rigs[0].points, partial(self._responses, rigs, spins), spins)

    def _responses(self, rigs: list[Rig], spins: Bools) -> list[Response]:
        states, responses = self.weather.states, list[Response]()
        for condition in self.conditions:
            foot = None
            if condition.motions and self.weather.has_waves:
                speed_m_s = condition.motions.speed_m_s(SPEED_LOSS * self.service_m_s, self._log)
                foot = condition.motions.foot_response(
                    np.array(rigs[0].sail.position_m), speed_m_s, self.weather.shape
                )
            winds = self.wind_loads(rigs, condition, states.wind_speeds_m_s, states.wind_angles_deg)
            exposure_h = self.sea_hours * condition.share * states.probability
            responses.append(SailResponse(condition.name, states, exposure_h, rigs, winds, foot, spins))
        return responses

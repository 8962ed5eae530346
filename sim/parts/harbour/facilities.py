"""What a policy may ask about the harbour: its stocks, its cranes and its tide table."""

import numpy as np

from ....policies.berth.model.facilities import Facilities
from ....policies.berth.model.ships_and_berths import Berth, Ship
from ..built_in import RunContext
from .cargo_handling import CargoHandling
from .pilotage import Pilotage


class HarbourFacilities(Facilities):
    def __init__(self, run: RunContext, handling: CargoHandling, pilotage: Pilotage | None) -> None:
        self._run, self._handling, self._pilotage = run, handling, pilotage

    def stock_t(self) -> dict[str, float]:
        return {cargo: max(stock.level_at(self._run.env.now), 0.0) for cargo, stock in self._handling.stocks.items()}

    def free_cranes(self) -> dict[str, int]:
        return self._handling.free_cranes()

    def water_level_m(self, time_h: float) -> float:
        waterway = self._run.case.waterway
        return float(np.interp(time_h, waterway.water.hours, waterway.water.level_m)) if waterway else 0.0

    def passage_h(self, ship: Ship, berth: Berth, from_h: float, inbound: bool) -> tuple[float, float]:
        if not self._pilotage:
            return from_h, from_h
        return self._pilotage.by_tide_h(self._run.calls.logbook.call_of[ship.call], berth, inbound, from_h)

    def work_h(self, ship: Ship, berth: Berth) -> float:
        return self._run.calls.estimates.work_h(self._run.calls.logbook.call_of[ship.call], berth)

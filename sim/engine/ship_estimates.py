"""The estimate of each ship's stay, in the form that a policy sees: its handling, and its speed at each berth."""

from collections.abc import Mapping
from math import inf
from types import MappingProxyType
from typing import Any

import numpy as np

from ...policies.berth.model.ships_and_berths import NO_FACTS, Berth, ShipFacts
from ...scenarios.scenario import Scenario
from ...scenarios.schema.distributions import Floats
from ...scenarios.schema.keys import has_harbour_parts
from ...scenarios.schema.parts import BOXES, Laytime
from .draw import Draw

Speeds = Mapping[Berth, float]


class ShipEstimates:
    def __init__(self, draw: Draw, berths: list[Berth]) -> None:
        case, traffic, fit = draw.case, draw.traffic, draw.fit
        self._stays, self._traffic, self._present = case.estimates, traffic, draw.present
        self._cargo = [_cargo_of(case.scenario, name) for name in case.scenario.classes]
        self._row, self._handling_h = fit.row.tolist(), traffic.estimated_handling_h.tolist()
        self._speeds: list[Speeds] = [
            MappingProxyType({berths[at]: float(row[at]) for at in np.argsort(-row, kind="stable") if row[at]})
            for row in fit.speeds
        ]
        self._stay_h: Floats | None = None
        self._is_alike = False
        """Whether every ship's estimate is the same at all berths."""
        self._usual_speeds = np.array([[s.group.speed_for(name) for s in case.sites] for name in case.scenario.classes])
        if has_harbour_parts(case.scenario):
            self._stay_h = np.empty((len(traffic), len(berths)))
            for kind in range(len(case.scenario.classes)):
                mine = traffic.ship_class == kind
                self._stay_h[mine] = self._hours(kind, mine, traffic.estimated_handling_h[mine])
            if draw.present:  # A line-up may give each ship a time of its own at each berth.
                slower = 1 / np.maximum(draw.present.speeds, 1e-9) - 1 / self._usual_speeds[traffic.ship_class]
                self._stay_h = np.maximum(self._stay_h + traffic.estimated_handling_h[:, None] * slower, 0)
            self._is_alike = not np.ptp(self._stay_h, axis=1).any() and bool(np.isin(fit.speeds, (0, 1)).all())

    def of(self, call: int) -> tuple[float, Speeds]:
        """The first over a berth's speed is the estimate at that berth. The speeds have the fastest first."""
        nominal = self._speeds[self._row[call]]
        if self._stay_h is None:
            return self._handling_h[call], nominal
        if self._is_alike:
            return self._stay_h.item(call, 0), nominal
        stay_h = self._stay_h[call].tolist()
        handling_h = sum(stay_h[berth.index] * speed for berth, speed in nominal.items()) / len(nominal)
        if handling_h < 1e-9:
            return 0.0, nominal
        in_order = sorted(nominal, key=lambda berth: (round(stay_h[berth.index], 9), berth.index))
        return handling_h, MappingProxyType({place: handling_h / max(stay_h[place.index], 1e-9) for place in in_order})

    def facts_of(self, call: int, kind: int) -> ShipFacts:
        """What its agent declares: the cargo, the charter's terms and any deadline."""
        if not self._cargo[kind] and not self._present:
            return NO_FACTS
        cargo, terms = self._cargo[kind] or (None, None)
        cargo_t, moves = self._traffic.cargo_t.item(call), self._traffic.moves.item(call)
        charter = (terms.allowed_for(cargo_t), terms.demurrage_per_day) if terms else (inf, 0.0)
        deadline_h = self._present.deadline_h.item(call) if self._present else inf
        return ShipFacts(cargo, cargo_t if cargo_t > 0 else 0.0, moves if moves > 0 else 0.0, *charter, deadline_h)

    def work_h(self, call: int, berth: Berth) -> float:
        """The estimate without the passages."""
        kind, handling_h = self._traffic.ship_class[call], self._handling_h[call]
        if self._present:
            handling_h *= self._usual_speeds[kind, berth.index] / self._present.speeds[call, berth.index]
        return float(handling_h * self._stays.per_hour[kind, berth.index] + self._stays.fixed_h[kind, berth.index])

    def revised(self, call: int, handling_h: float) -> tuple[float, Speeds]:
        self._handling_h[call], self._is_alike = handling_h, False
        if self._stay_h is not None:
            self._stay_h[call] = self._hours(int(self._traffic.ship_class[call]), [call], np.array([handling_h]))[0]
        return self.of(call)

    def _hours(self, kind: int, calls: Any, handling_h: Floats) -> Floats:
        return self._stays.hours(kind, handling_h, self._traffic.draught_m[calls], self._traffic.cargo_t[calls])


def _cargo_of(scenario: Scenario, name: str) -> tuple[str | None, Laytime | None] | None:
    if not (ships := scenario.ships.get(name)):
        return BOXES, None
    is_stated = ships.cargo or ships.laytime or ships.gives("cargo_t") or ships.gives("moves")
    return (ships.cargo, ships.laytime) if is_stated else None

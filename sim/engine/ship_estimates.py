"""The estimate of each ship's stay, in the form that a policy sees: its handling, and its speed at each berth."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from ...policies.berth.model.ships_and_berths import Berth
from ...scenarios.schema.distributions import Floats
from ...scenarios.schema.keys import has_harbour_parts
from ...scenarios.world.layout import BerthFit
from ...scenarios.world.traffic.ships import Traffic
from .case import Case

Speeds = Mapping[Berth, float]


class ShipEstimates:
    def __init__(self, case: Case, traffic: Traffic, fit: BerthFit, berths: list[Berth]) -> None:
        self._stays, self._traffic = case.estimates, traffic
        self._row, self._handling_h = fit.row.tolist(), traffic.estimated_handling_h.tolist()
        self._speeds: list[Speeds] = [
            MappingProxyType({berths[at]: float(row[at]) for at in np.argsort(-row, kind="stable") if row[at]})
            for row in fit.speeds
        ]
        self._stay_h: Floats | None = None
        if has_harbour_parts(case.scenario):
            self._stay_h = np.empty((len(traffic), len(berths)))
            for kind in range(len(case.scenario.classes)):
                mine = traffic.ship_class == kind
                self._stay_h[mine] = self._hours(kind, mine, traffic.estimated_handling_h[mine])

    def of(self, call: int) -> tuple[float, Speeds]:
        """The first over a berth's speed is the estimate at that berth. The speeds have the fastest first."""
        nominal = self._speeds[self._row[call]]
        if self._stay_h is None:
            return self._handling_h[call], nominal
        stay_h = self._stay_h[call].tolist()
        handling_h = sum(stay_h[berth.index] * speed for berth, speed in nominal.items()) / len(nominal)
        if handling_h < 1e-9:
            return 0.0, nominal
        in_order = sorted(nominal, key=lambda berth: (round(stay_h[berth.index], 9), berth.index))
        return handling_h, MappingProxyType({place: handling_h / max(stay_h[place.index], 1e-9) for place in in_order})

    def revised(self, call: int, handling_h: float) -> tuple[float, Speeds]:
        self._handling_h[call] = handling_h
        if self._stay_h is not None:
            self._stay_h[call] = self._hours(int(self._traffic.ship_class[call]), [call], np.array([handling_h]))[0]
        return self.of(call)

    def _hours(self, kind: int, calls: Any, handling_h: Floats) -> Floats:
        return self._stays.hours(kind, handling_h, self._traffic.draught_m[calls], self._traffic.cargo_t[calls])

"""The ships and cargo that a scenario expects in its measured period, whichever keys bring them."""

from dataclasses import dataclass
from math import isclose

import numpy as np

from ...schema.keys import ScenarioKeys, listed_arrivals_h, traffic_scale_of
from ..period import Period, mean_of, period_of
from ..traffic.arrivals import expected_calls

_ROUNDING = 5e-4
"""A gap of 26.67 h brings the same traffic as one of 40 h at a scale of 1.5."""
_YEAR_DAYS = 365.25


@dataclass(frozen=True)
class ExpectedTraffic:
    cargo_calls: float
    """Calls of the classes whose cargo is given."""
    cargo_t: float
    moves: float
    liner_calls: float
    boxes: float
    other_calls: dict[str, float]
    """By class. Without tonnes or moves to go by, one class's ship cannot stand in for another's."""

    @property
    def calls(self) -> float:
        return self.cargo_calls + self.liner_calls + sum(self.other_calls.values())

    def equals(self, other: "ExpectedTraffic") -> bool:
        pairs = [
            (self.cargo_calls, other.cargo_calls),
            (self.cargo_t, other.cargo_t),
            (self.moves, other.moves),
            (self.liner_calls, other.liner_calls),
            (self.boxes, other.boxes),
        ]
        for name in self.other_calls | other.other_calls:
            pairs.append((self.other_calls.get(name, 0), other.other_calls.get(name, 0)))
        return all(isclose(one, another, rel_tol=_ROUNDING) for one, another in pairs)


def expected_traffic(scenario: ScenarioKeys) -> ExpectedTraffic:
    period = period_of(scenario)
    calls = {name: _calls(scenario, name, period) for name in scenario.ships}
    laden = [name for name, ships in scenario.ships.items() if ships.gives(ships.work_key)]
    voyages = [(line, period.end_h / line.every_h) for line in scenario.services.values()]
    boxes = sum(
        count * line.traffic_scale * sum(sum(row.values()) for row in line.boxes.values()) for line, count in voyages
    )
    return ExpectedTraffic(
        cargo_calls=sum(calls[name] for name in laden),
        cargo_t=sum(calls[name] * _mean_work(scenario, name, "cargo_t", period) for name in laden),
        moves=sum(calls[name] * _mean_work(scenario, name, "moves", period) for name in laden),
        liner_calls=sum(count * len(line.rotation) for line, count in voyages),
        boxes=scenario.traffic_scale * boxes,
        other_calls={name: count for name, count in calls.items() if name not in laden},
    )


def _calls(scenario: ScenarioKeys, name: str, period: Period) -> float:
    """Over whole years a monthly profile only moves ships about. Over part of one, it moves some out of the period."""
    gap, years = scenario.ships[name].interarrival_h, round(scenario.days / _YEAR_DAYS)
    if gap is not None and years and abs(scenario.days - years * _YEAR_DAYS) <= 1 + years / 4:
        return traffic_scale_of(scenario, name) * period.end_h / gap.average
    return float(expected_calls(scenario, name, period, 0, period.end_h))


def _mean_work(scenario: ScenarioKeys, name: str, key: str, period: Period) -> float:
    ships = scenario.ships[name]
    if ships.listed(key) is None:
        return mean_of(ships, key) if ships.gives(key) else 0.0
    arrival_h = listed_arrivals_h(scenario, name)
    measured = np.array(ships.listed(key))[(arrival_h >= 0) & (arrival_h < period.end_h)]
    return float(measured.mean()) if len(measured) else 0.0

"""The clock of a run. Hour 0 opens the measured period, and the warm-up lies before it."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from ..schema.distributions import ZERO, Floats
from ..schema.keys import ScenarioKeys, has_harbour_parts, is_listed, listed_arrivals_h, traffic_scale_of
from ..schema.ships import ShipClass
from .crane_rates import busy_crane_rate

UNDATED_START = datetime(2001, 1, 1)
"""A Monday."""
_LONGEST_FOLLOW_H = 12 * 365 * 24.0
_MONTH_DAYS = [31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


@dataclass(frozen=True)
class Period:
    """Ships come from `first_h` to `last_h`. Those that arrive from 0 to `end_h` are measured."""

    first_h: float
    end_h: float
    last_h: float
    origin: np.datetime64

    def seasonal_clock(self, profile: list[float]) -> tuple[Floats, Floats]:
        """The hours at which months begin, and the same moments on a clock that runs at the profile's pace."""
        first, last = (self.origin + np.timedelta64(int(h), "h") for h in (self.first_h, self.last_h))
        months = np.arange(first.astype("M8[M]") - 1, last.astype("M8[M]") + 3)
        real_h = (months.astype("M8[s]") - self.origin) / np.timedelta64(1, "h")
        pace = np.array(profile)[months[:-1].astype(int) % 12] / np.average(profile, weights=_MONTH_DAYS)
        return real_h, np.concatenate([[0.0], np.cumsum(pace * np.diff(real_h))])


def period_of(scenario: ScenarioKeys) -> Period:
    """The scenario's period, with a follow-on long enough for measured ships to leave any sound port."""
    first_h, end_h = 0.0 - 24.0 * scenario.run.warmup_days, 24.0 * scenario.days
    slowest = min(group.speed_for(name) for group in scenario.places.values() for name in scenario.classes)
    changeover_h = max(group.mean_gap_h for group in scenario.places.values())
    stays_h = {
        name: mean_handling_h(scenario, name) / slowest + changeover_h + ships.readiness_h.average
        for name, ships in scenario.ships.items()
    }
    follow_h = max(min(end_h - first_h, _LONGEST_FOLLOW_H), 60 * 24.0, 40 * max(stays_h.values(), default=0))
    if is_listed(scenario):
        work_h = sum(stay_h * len(listed_arrivals_h(scenario, name)) for name, stay_h in stays_h.items())
        follow_h += 2 * max(*(traffic_scale_of(scenario, name) for name in scenario.ships), 1) * work_h
    if has_harbour_parts(scenario) and is_listed(scenario):  # Stoppages and tides can draw the work out.
        follow_h *= 4
    closures = [closure for group in scenario.places.values() for closure in group.closures]
    follow_h += 24 * sum(closure.days for closure in closures if closure.start_day <= scenario.days)
    for name, ships in scenario.ships.items():
        if ships.table and ships.lateness_h != ZERO:  # A listed ship is measured however early or late it comes.
            early_h, late_h = ships.lateness_h.quantile(np.array([1e-9, 1 - 1e-9]))
            first_h, follow_h = (
                min(first_h, max(listed_arrivals_h(scenario, name).min(), 0) + early_h),
                follow_h + max(late_h, 0),
            )
    origin = np.datetime64(scenario.start or UNDATED_START, "s")
    return Period(first_h, end_h, end_h + follow_h, origin)


def mean_of(ships: ShipClass, key: str) -> float:
    return float(np.mean(ships.listed(key) or getattr(ships, key).average))


def mean_handling_h(scenario: ScenarioKeys, name: str) -> float:
    """A class's mean hours of work at a berth of speed 1."""
    ships = scenario.ships[name]
    if ships.needs_cranes:
        return mean_of(ships, ships.work_key) / busy_crane_rate(scenario, name)
    if (rate := ships.rate_t_per_h or ships.moves_per_h) is None:
        return mean_of(ships, "handling_h")
    return mean_of(ships, ships.work_key) * float(np.mean(1 / rate.quantile((np.arange(2000) + 0.5) / 2000)))

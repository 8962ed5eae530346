"""When the ships of a class arrive: by a renewal process, a timetable or a table."""

import numpy as np

from ..policies.errors import InputError
from .distributions import Floats
from .limits import MAX_CALLS_PER_RUN
from .period import Period
from .schema import Scenario
from .streams import Streams


def draw_arrivals(scenario: Scenario, name: str, period: Period, streams: Streams) -> Floats:
    """One class's arrival hours, in the order of its timetable or table. Some may lie outside the period."""
    ships = scenario.ships[name]
    if ships.interarrival_h is not None:
        return _renewals(scenario, name, period, streams)
    due_h = _due(scenario, name, period)
    return due_h + streams.draw(ships.lateness_h, len(due_h), "ships", name, "lateness_h")


def expected_calls(scenario: Scenario, name: str, period: Period, from_h: float, to_h: float) -> float:
    """How many ships of a class arrive between two hours, on average."""
    ships = scenario.ships[name]
    if ships.timetable:
        return (to_h - from_h) * len(ships.timetable.at_h) / ships.timetable.every_h
    if ships.interarrival_h is None:
        listed_h = scenario.listed_arrivals(name)
        return float(np.sum((from_h <= listed_h) & (listed_h < to_h)))
    if ships.monthly_profile:
        from_h, to_h = np.interp([from_h, to_h], *period.seasonal_clock(ships.monthly_profile))
    return (to_h - from_h) / ships.interarrival_h.average


def _due(scenario: Scenario, name: str, period: Period) -> Floats:
    timetable = scenario.ships[name].timetable
    if timetable is None:
        return scenario.listed_arrivals(name)
    cycles = np.arange(period.first_h // timetable.every_h, period.last_h // timetable.every_h + 1)
    return (cycles[:, None] * timetable.every_h + np.sort(timetable.at_h)).ravel()


def _renewals(scenario: Scenario, name: str, period: Period, streams: Streams) -> Floats:
    """A monthly profile bends the clock, so busy months get more ships and the gaps keep their shape."""
    ships = scenario.ships[name]
    gap, profile = ships.interarrival_h, ships.monthly_profile
    assert gap is not None
    first_h, last_h = period.first_h, period.last_h
    if profile:
        real_h, paced_h = period.seasonal_clock(profile)
        first_h, last_h = np.interp([first_h, last_h], real_h, paced_h)
    count = int(1.05 * (last_h - first_h) / gap.average) + 50
    while True:
        if gap.is_fixed:
            arrivals_h = first_h + gap.average * np.arange(count)
        else:
            gaps_h = streams.draw(gap, count, "ships", name, "interarrival_h")
            arrivals_h = first_h + np.cumsum(np.maximum(gaps_h, 0))
        if arrivals_h[-1] >= last_h:
            break
        if count > MAX_CALLS_PER_RUN:
            raise InputError(f"ships.{name}.interarrival_h: draws over {MAX_CALLS_PER_RUN:,} ships in one run.")
        count *= 2
    arrivals_h = arrivals_h[arrivals_h < last_h]
    return np.interp(arrivals_h, paced_h, real_h) if profile else arrivals_h

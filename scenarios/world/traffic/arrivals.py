"""When the ships of a class arrive: by a renewal process, a timetable or a table, and then their lateness."""

from dataclasses import replace
from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....policies.errors import refusal
from ....policies.limits import MAX_CALLS_PER_RUN
from ....policies.notices import Place
from ...schema.distributions import ZERO, Distribution, Floats
from ...schema.keys import ScenarioKeys, listed_arrivals_h, traffic_scale_of
from ..period import Period
from ..streams import Streams

_COPY_WITHIN_H = 15 * 24
_FURTHEST_H = 2 * 365 * 24


class Arrivals(NamedTuple):
    """One class's ships, in the order of its timetable or table. Some may lie outside the period."""

    arrival_h: Floats
    due_h: Floats
    scheduled_h: Floats | None
    """By the timetable or table, if there is one."""
    row: NDArray[np.intp]
    """Where the class has a table, each ship's row in it."""


def draw_arrivals(scenario: ScenarioKeys, name: str, period: Period, streams: Streams) -> Arrivals:
    ships, row = scenario.ships[name], np.arange(0)
    if ships.interarrival_h is not None:
        if ships.lateness_h == ZERO:
            arrival_h = _renewals(scenario, name, period, streams)
            return Arrivals(arrival_h, arrival_h, None, row)
        early_h, late_h = _reach_h(ships.lateness_h)  # Ships due outside the period can stray into it.
        wider = replace(period, first_h=period.first_h - max(late_h, 0), last_h=period.last_h - min(early_h, 0))
        due_h = _renewals(scenario, name, wider, streams)
    elif ships.timetable:
        every_h, at_h = ships.timetable.every_h / traffic_scale_of(scenario, name), np.sort(ships.timetable.at_h)
        cycles = np.arange(period.first_h // every_h, period.last_h // every_h + 1)
        due_h = (cycles[:, None] * every_h + at_h / traffic_scale_of(scenario, name)).ravel()
    else:
        row, due_h = _listed(scenario, name, period, streams)
    arrival_h = due_h + streams.draw(ships.lateness_h, len(due_h), "ships", name, "lateness_h")
    return Arrivals(arrival_h, due_h if ships.table else arrival_h, due_h, row)


def expected_calls(scenario: ScenarioKeys, name: str, period: Period, from_h: float, to_h: float) -> float:
    """How many ships of a class arrive between two hours, on average."""
    ships, scale = scenario.ships[name], traffic_scale_of(scenario, name)
    if ships.timetable:
        return scale * (to_h - from_h) * len(ships.timetable.at_h) / ships.timetable.every_h
    if ships.interarrival_h is None:
        listed_h = listed_arrivals_h(scenario, name)
        return scale * float(np.sum((from_h <= listed_h) & (listed_h < to_h)))
    if ships.monthly_profile:
        from_h, to_h = np.interp([from_h, to_h], *period.seasonal_clock(ships.monthly_profile))
    return scale * (to_h - from_h) / ships.interarrival_h.average


def _reach_h(lateness: Distribution) -> Floats:
    return np.clip(lateness.quantile(np.array([1e-6, 1 - 1e-6])), -_FURTHEST_H, _FURTHEST_H)


def _listed(scenario: ScenarioKeys, name: str, period: Period, streams: Streams) -> tuple[NDArray[np.intp], Floats]:
    """Less traffic leaves out ships at random. More adds copies, each some days from its original.

    A higher scale keeps every ship of a lower one, and a copy is measured if its original is.
    """
    listed_h, scale = listed_arrivals_h(scenario, name), traffic_scale_of(scenario, name)
    if scale == 1:
        return np.arange(len(listed_h)), listed_h
    luck = streams.generator("ships", name, "traffic_scale").random((ceil(scale), len(listed_h), 2))
    copy, row = np.nonzero(luck[..., 0] < scale - np.arange(ceil(scale))[:, None])
    edges_h = np.array([-np.inf, 0, period.end_h, np.inf])
    part = np.searchsorted(edges_h, listed_h[row], "right")
    from_h = np.maximum(listed_h[row] - _COPY_WITHIN_H, np.maximum(edges_h[part - 1], listed_h.min()))
    to_h = np.minimum(listed_h[row] + _COPY_WITHIN_H, np.minimum(edges_h[part], listed_h.max()))
    return row, np.where(copy, from_h + luck[copy, row, 1] * (to_h - from_h), listed_h[row])


def _renewals(scenario: ScenarioKeys, name: str, period: Period, streams: Streams) -> Floats:
    """A monthly profile bends the clock, so busy months get more ships and the gaps keep their shape."""
    ships = scenario.ships[name]
    gap, profile, scale = ships.interarrival_h, ships.monthly_profile, traffic_scale_of(scenario, name)
    assert gap is not None
    first_h, last_h = period.first_h, period.last_h
    if profile:
        real_h, paced_h = period.seasonal_clock(profile)
        first_h, last_h = np.interp([first_h, last_h], real_h, paced_h)
    count = int(1.05 * scale * (last_h - first_h) / gap.average) + 50
    while True:
        if gap.is_fixed:
            arrivals_h = first_h + gap.average / scale * np.arange(count)
        else:
            gaps_h = streams.draw(gap, count, "ships", name, "interarrival_h")
            arrivals_h = first_h + np.cumsum(np.maximum(gaps_h, 0)) / scale
        if arrivals_h[-1] >= last_h:
            break
        if count > MAX_CALLS_PER_RUN:
            raise refusal(
                "class-draws-too-many-ships", Place(key=f"ships.{name}.interarrival_h"), most=MAX_CALLS_PER_RUN
            )
        count *= 2
    arrivals_h = arrivals_h[arrivals_h < last_h]
    return np.interp(arrivals_h, paced_h, real_h) if profile else arrivals_h

"""The way from the anchorage to each berth, and when the tide and the daylight allow it."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...policies.berth.closures import Closures
from ..schema.keys import ScenarioKeys
from ..schema.parts import ANCHORAGE, Segment
from ..schema.tide import Tide
from .calendars import weekly
from .period import Period
from .tides import water_of


class Leg(NamedTuple):
    """A segment of a passage, with its hours counted from the passage's start."""

    name: str
    segment: Segment
    from_h: float
    to_h: float
    heading: str
    """The point that it leads to."""


class Limit(NamedTuple):
    """A part of a passage, in hours from its start, that may not meet any of these spans."""

    cause: str
    spans: Closures
    from_h: float
    to_h: float


class Waterway:
    def __init__(self, scenario: ScenarioKeys, period: Period) -> None:
        self.tide, self._period = scenario.tide or Tide(), period
        self.water = water_of(scenario, period.first_h, period.last_h + 480)
        self._segments = scenario.fairway
        self._routes: dict[tuple[str, bool, tuple[str, ...]], list[Leg] | None] = {}

    @cached_property
    def _nights(self) -> Closures:
        return Closures(weekly(self._period, self.tide.daylight_h[::-1]))

    def route(self, place: str, draught_m: float, inbound: bool) -> list[Leg] | None:
        """The quickest way that has enough water at the highest tide."""
        depth_m = draught_m + self.tide.clearance_m - self.water.highest_m - 1e-9
        deep = tuple(name for name, part in self._segments.items() if part.depth_m is None or part.depth_m >= depth_m)
        if (key := (place, inbound, deep)) not in self._routes:
            self._routes[key] = _quickest({name: self._segments[name] for name in deep}, place, inbound)
        return self._routes[key]

    def limits(self, route: list[Leg], draught_m: float, by_daylight: bool) -> list[Limit]:
        need_m = draught_m + self.tide.clearance_m
        limits = [
            Limit("tide", self.water.below(need_m - leg.segment.depth_m), leg.from_h, leg.to_h)
            for leg in route
            if leg.segment.depth_m is not None
        ]
        return limits + ([Limit("daylight", self._nights, 0.0, route[-1].to_h)] if by_daylight else [])


def delays(limits: list[Limit], time_h: float, until_h: float) -> Iterator[tuple[str, float]]:
    """Each cause that puts a passage off, and the time that it is put off to, until no limit objects."""
    while time_h < until_h:
        for cause, spans, from_h, to_h in limits:
            if (clear_h := spans.clear_from(time_h + from_h, to_h - from_h) - from_h) > time_h + 1e-9:
                time_h = min(clear_h, until_h)
                yield cause, time_h
                break
        else:
            return


def first_chance_h(limits: list[Limit], time_h: float, until_h: float) -> float:
    return max((later_h for _, later_h in delays(limits, time_h, until_h)), default=time_h)


def mean_delay_h(limits: list[Limit], end_h: float, most_h: float) -> float:
    times_h = (max(end_h, 24 * 30) * (np.arange(150) * 0.6180339887 % 1)).tolist()
    return float(np.mean([first_chance_h(limits, time_h, time_h + most_h) - time_h for time_h in times_h]))


def _quickest(segments: Mapping[str, Segment], place: str, inbound: bool) -> list[Leg] | None:
    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from([ANCHORAGE, place])
    for name, segment in sorted(
        segments.items(), key=lambda item: -item[1].passage_h
    ):  # Of two alike, the quicker stays.
        graph.add_edge(*(segment.between or (ANCHORAGE, place)), name=name, weight=segment.passage_h)
    if not networkx.has_path(graph, ANCHORAGE, place):
        return None
    points, legs, so_far_h = networkx.shortest_path(graph, ANCHORAGE, place, weight="weight"), [], 0.0
    for here, there in pairwise(points if inbound else points[::-1]):
        name = graph.edges[here, there]["name"]
        heading = there if segments[name].between else "in" if inbound else "out"
        legs.append(Leg(name, segments[name], so_far_h, so_far_h + segments[name].passage_h, heading))
        so_far_h = legs[-1].to_h
    return legs

"""The way from the anchorage to each berth, and when the tide and the daylight allow it."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import islice
from math import ceil, inf
from typing import Any, NamedTuple

from ...policies.berth.model.closures import Closures
from ..schema.keys import ScenarioKeys
from ..schema.parts import ANCHORAGE, Segment
from ..schema.tide import Tide
from .calendars import weekly
from .period import Period
from .tides.water_level import water_of

_MOST_ROUTES = 12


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


class ShipRoute(NamedTuple):
    """A route, with what limits a ship on it."""

    route: list[Leg]
    limits: list[Limit]


class Waterway:
    def __init__(self, scenario: ScenarioKeys, period: Period) -> None:
        self.tide, self.period = scenario.tide or Tide(), period
        self.water = water_of(scenario, period.first_h, period.last_h + 480)
        self._segments = scenario.fairway
        self._routes: dict[tuple[str, bool, tuple[str, ...]], list[list[Leg]]] = {}
        self._depths_m = [part.depth_m for part in self._segments.values() if part.depth_m is not None]
        self._options: dict[tuple[object, ...], list[ShipRoute]] = {}

    @cached_property
    def _nights(self) -> Closures:
        return Closures(weekly(self.period, self.tide.daylight_h[::-1]))

    def routes(self, place: str, draught_m: float, inbound: bool) -> list[list[Leg]]:
        """The ways that have enough water at the highest tide, the shortest first."""
        depth_m = draught_m + self.tide.clearance_m - self.water.highest_m - 1e-9
        deep = tuple(name for name, part in self._segments.items() if part.depth_m is None or part.depth_m >= depth_m)
        if (key := (place, inbound, deep)) not in self._routes:
            self._routes[key] = _routes({name: self._segments[name] for name in deep}, place, inbound)
        return self._routes[key]

    def options(self, place: str, draught_m: float, inbound: bool, by_daylight: bool) -> list[ShipRoute]:
        """With the limits of nature: tide and daylight. Ships that need the same water get the same list."""
        key: tuple[object, ...] = place, inbound, by_daylight
        for depth_m in self._depths_m:
            level_m = draught_m + self.tide.clearance_m - depth_m
            is_limited = level_m > self.water.lowest_m - 0.02
            key += (ceil(100 * level_m - 1e-6), level_m - 1e-9 > self.water.highest_m) if is_limited else (None,)
        if (found := self._options.get(key)) is None:
            routes = self.routes(place, draught_m, inbound)
            found = self._options[key] = [ShipRoute(way, self._limits(way, draught_m, by_daylight)) for way in routes]
        return found

    def _limits(self, route: list[Leg], draught_m: float, by_daylight: bool) -> list[Limit]:
        need_m = draught_m + self.tide.clearance_m
        limits = [
            Limit("tide", self.water.below(need_m - leg.segment.depth_m), leg.from_h, leg.to_h)
            for leg in route
            if leg.segment.depth_m is not None
        ]
        limits = [limit for limit in limits if limit.spans.starts]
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


def with_closures(options: list[ShipRoute], closures: Closures) -> list[ShipRoute]:
    """For the way in: the berth must be open when the ship gets there."""
    if not closures.starts:
        return options
    return [
        ShipRoute(route, [*limits, Limit("closure", closures, route[-1].to_h, route[-1].to_h + 1e-5)])
        for route, limits in options
    ]


def with_stoppages(options: list[ShipRoute], stoppages: Mapping[str, Closures]) -> list[ShipRoute]:
    return [
        ShipRoute(route, [*limits, *(Limit(kind, spans, 0.0, route[-1].to_h) for kind, spans in stoppages.items())])
        for route, limits in options
    ]


def soonest_passage_h(options: list[ShipRoute], time_h: float, until_h: float) -> tuple[float, float]:
    """The start and end of the passage that ends soonest, waiting included. `options` has the shortest first."""
    best_h = inf, inf
    for route, limits in options:
        if time_h + route[-1].to_h >= best_h[1]:
            break
        start_h = first_chance_h(limits, time_h, until_h)
        end_h = start_h + route[-1].to_h + 1e6 * (start_h >= until_h)  # One that never opens comes last.
        best_h = (start_h, end_h) if end_h < best_h[1] else best_h
    return best_h


def _routes(segments: Mapping[str, Segment], place: str, inbound: bool) -> list[list[Leg]]:
    """The shortest few, and the shortest that keeps to each depth."""
    found = _shortest(segments, place, _MOST_ROUTES)
    for depth_m in sorted({inf if part.depth_m is None else part.depth_m for part in segments.values()})[1:]:
        deep = {name: part for name, part in segments.items() if part.depth_m is None or part.depth_m >= depth_m}
        found += [path for path in _shortest(deep, place, 1) if path not in found]
    routes = []
    for path in found:
        legs, so_far_h, steps = [], 0.0, path if inbound else path[::-1]
        for (name,), there in zip(steps[1::2], steps[2::2], strict=True):
            heading = there if segments[name].between else "in" if inbound else "out"
            legs.append(Leg(name, segments[name], so_far_h, so_far_h + segments[name].passage_h, heading))
            so_far_h = legs[-1].to_h
        routes.append(legs)
    return sorted(routes, key=lambda legs: legs[-1].to_h)


def _shortest(segments: Mapping[str, Segment], place: str, count: int) -> list[list[Any]]:
    """Paths of points and segments by turns. A segment is a node too, since two may join the same points."""
    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from([ANCHORAGE, place])
    for name, segment in segments.items():
        for end in segment.between or (ANCHORAGE, place):
            graph.add_edge((name,), end, weight=segment.passage_h)
    if not networkx.has_path(graph, ANCHORAGE, place):
        return []
    return list(islice(networkx.shortest_simple_paths(graph, ANCHORAGE, place, weight="weight"), count))

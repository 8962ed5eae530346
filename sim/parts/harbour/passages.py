"""Traffic control. A ship books its whole passage, with its pilots and tugs, before it moves.

No ship ever stops on the way or holds one thing while it waits for another, so there can be no deadlock.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....scenarios.schema.distributions import Floats
from ....scenarios.schema.parts import Pool, Segment
from ....scenarios.world.waterway import Leg, ShipRoute, delays
from ...engine.logbook import Spell


@dataclass(slots=True, eq=False)
class Passage:
    call: int
    start_h: float
    end_h: float
    route: list[Leg]
    draught_m: float
    """It may be 0 where no depth limits it."""
    needs: dict[str, int]


class Transits(NamedTuple):
    """The passages through one segment, in the order in which they enter it."""

    enters_h: Floats
    leaves_h: Floats
    draught_m: Floats
    heading: np.ndarray


def transits_of(passages: Sequence[Passage], segment: str) -> Transits:
    legs = [leg for passage in passages for leg in passage.route if leg.name == segment]
    if not legs:
        return Transits(*np.empty((4, 0)))
    through = [passage for passage in passages for leg in passage.route if leg.name == segment]
    start_h = np.array([passage.start_h for passage in through])
    columns = (
        start_h + [leg.from_h for leg in legs],
        start_h + [leg.to_h for leg in legs],
        np.array([passage.draught_m for passage in through]),
        np.array([leg.heading for leg in legs], object),
    )
    order = np.argsort(columns[0], kind="stable")
    return Transits(*(column[order] for column in columns))


class TrafficControl:
    def __init__(self, pools: dict[str, Pool], fairway: dict[str, Segment], until_h: float) -> None:
        self.passages: list[Passage] = []
        self.margin_h = max([*(pool.return_h for pool in pools.values()), *(s.spacing_h for s in fairway.values())])
        """The longest that a passage matters to others after its end."""
        self._pools, self._until_h = pools, until_h
        self._ships_meet = any(segment.one_way or segment.spacing_h for segment in fairway.values())
        self._live: list[Passage] = []

    def book(
        self,
        call: int,
        now_h: float,
        draught_m: float,
        needs: dict[str, int],
        routes: list[ShipRoute],
        spells: list[Spell],
    ) -> Passage:
        """Of one ship's routes, with the shortest first, the one on which it gets there soonest."""
        live, (route, limits) = self._live, routes[0]
        for ended in live[:]:
            if ended.end_h + self.margin_h <= now_h:
                live.remove(ended)
        start_h, held = self._first_chance(call, now_h, needs, routes[0]) if live or limits else (now_h, [])
        for other in routes[1:]:
            is_never, end_h, takes_h = start_h >= self._until_h, start_h + route[-1].to_h, other.route[-1].to_h
            if now_h + takes_h < end_h or is_never:
                other_h, other_held = self._first_chance(call, now_h, needs, other)
                if other_h < self._until_h and (other_h + takes_h < end_h - 1e-9 or is_never):
                    route, start_h, held = other.route, other_h, other_held
        booked = Passage(call, start_h, start_h + route[-1].to_h, route, draught_m, needs)
        if self._ships_meet or needs:
            live.append(booked)
        self.passages.append(booked)
        spells += held
        return booked

    def _first_chance(
        self, call: int, time_h: float, needs: dict[str, int], way: ShipRoute
    ) -> tuple[float, list[Spell]]:
        """The first time, from this one, at which nothing stands in the way, and what did until then."""
        route, limits = way
        held: list[Spell] = []
        while True:
            for cause, later_h in delays(limits, time_h, self._until_h) if limits else ():
                held.append(Spell(call, cause, time_h, later_h))
                time_h = later_h
            if not self._live:
                return time_h, held
            cause, later_h = "fairway", self._fairway_clear_h(route, time_h) if self._ships_meet else time_h
            if needs and later_h <= time_h + 1e-9:
                cause, later_h = "pools", self._pools_free_h(needs, route, time_h)
            if later_h <= time_h + 1e-9 or time_h >= self._until_h:
                return time_h, held
            held.append(Spell(call, cause, time_h, later_h))
            time_h = later_h

    def _fairway_clear_h(self, route: list[Leg], time_h: float) -> float:
        for other in self._live:
            for theirs in other.route:
                for mine in route:
                    is_opposed = mine.heading != theirs.heading
                    if mine.name != theirs.name or (is_opposed and not mine.segment.one_way):
                        continue
                    gap_h = mine.segment.spacing_h + is_opposed * mine.segment.passage_h
                    level_h = other.start_h + theirs.from_h - mine.from_h  # Both would enter at once.
                    if abs(time_h - level_h) < gap_h - 1e-9:
                        return level_h + gap_h
        return time_h

    def _pools_free_h(self, needs: dict[str, int], route: list[Leg], time_h: float) -> float:
        for name, need in needs.items():
            pool = self._pools[name]
            back_h = time_h + route[-1].to_h + pool.return_h
            jobs = [
                (other.start_h, other.end_h + pool.return_h, other.needs[name])
                for other in self._live
                if name in other.needs and other.start_h < back_h - 1e-9 and other.end_h + pool.return_h > time_h + 1e-9
            ]
            for moment_h in (max(start_h, time_h) + 1e-9 for start_h, _, _ in jobs):
                if need + sum(count for start_h, end_h, count in jobs if start_h <= moment_h < end_h) > pool.count:
                    return min(end_h for _, end_h, _ in jobs)
        return time_h

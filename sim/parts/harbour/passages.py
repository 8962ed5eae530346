"""Traffic control. A ship books its whole passage, with its pilots and tugs, before it moves.

No ship ever stops on the way or holds one thing while it waits for another, so there can be no deadlock.
"""

from typing import NamedTuple

from ....scenarios.schema.parts import Pool
from ....scenarios.world.waterway import Leg, Limit, delays

Delay = tuple[str, float, float]
"""A cause, and the hours from and to which it held a ship up."""


class Passage(NamedTuple):
    call: int
    start_h: float
    route: list[Leg]
    draught_m: float
    needs: dict[str, int]

    @property
    def end_h(self) -> float:
        return self.start_h + self.route[-1].to_h


class TrafficControl:
    def __init__(self, pools: dict[str, Pool], until_h: float, margin_h: float) -> None:
        """`margin_h` is the longest that a passage matters to others after its end."""
        self.passages: list[Passage] = []
        self._pools, self._until_h, self._margin_h = pools, until_h, margin_h
        self._live: list[Passage] = []

    def book(self, requests: list[tuple[Passage, list[Limit]]]) -> tuple[Passage, list[Delay]]:
        """Of one ship's routes, with the shortest first, the one on which it gets there soonest."""
        now_h = requests[0][0].start_h
        self._live = [other for other in self._live if other.end_h + self._margin_h > now_h]
        booked, held = self._first_chance(*requests[0])
        for wish, limits in requests[1:]:
            is_never = booked.start_h >= self._until_h
            if wish.end_h < booked.end_h or is_never:
                other, other_held = self._first_chance(wish, limits)
                if other.start_h < self._until_h and (other.end_h < booked.end_h - 1e-9 or is_never):
                    booked, held = other, other_held
        self._live.append(booked)
        self.passages.append(booked)
        return booked, held

    def _first_chance(self, wish: Passage, limits: list[Limit]) -> tuple[Passage, list[Delay]]:
        """The first time, from the one wished, at which nothing stands in the way."""
        time_h, held = wish.start_h, []
        while True:
            for cause, later_h in delays(limits, time_h, self._until_h):
                held.append((cause, time_h, later_h))
                time_h = later_h
            cause, later_h = "fairway", self._fairway_clear_h(wish.route, time_h)
            if later_h <= time_h + 1e-9:
                cause, later_h = "pools", self._pools_free_h(wish, time_h)
            if later_h <= time_h + 1e-9 or time_h >= self._until_h:
                return wish._replace(start_h=time_h), held
            held.append((cause, time_h, later_h))
            time_h = later_h

    def _fairway_clear_h(self, route: list[Leg], time_h: float) -> float:
        for other in self._live:
            for theirs in other.route:
                for mine in (leg for leg in route if leg.name == theirs.name):
                    is_opposed = mine.heading != theirs.heading
                    if is_opposed and not mine.segment.one_way:
                        continue
                    gap_h = mine.segment.spacing_h + is_opposed * mine.segment.passage_h
                    level_h = other.start_h + theirs.from_h - mine.from_h  # Both would enter at once.
                    if abs(time_h - level_h) < gap_h - 1e-9:
                        return level_h + gap_h
        return time_h

    def _pools_free_h(self, wish: Passage, time_h: float) -> float:
        for name, need in wish.needs.items():
            pool = self._pools[name]
            back_h = time_h + wish.route[-1].to_h + pool.return_h
            jobs = [
                (other.start_h, other.end_h + pool.return_h, other.needs[name])
                for other in self._live
                if name in other.needs and other.start_h < back_h - 1e-9 and other.end_h + pool.return_h > time_h + 1e-9
            ]
            for moment_h in (max(start_h, time_h) + 1e-9 for start_h, _, _ in jobs):
                if need + sum(count for start_h, end_h, count in jobs if start_h <= moment_h < end_h) > pool.count:
                    return min(end_h for _, end_h, _ in jobs)
        return time_h

"""A plan in the making: ships are laid one by one, each as early as those before it and the calendar allow."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Iterator
from copy import copy
from math import inf, isnan
from operator import itemgetter
from typing import NamedTuple, Self

import numpy as np

from ..model.problem import SLACK, BerthPlan
from ..model.quay_gaps import quay_gaps
from .problem import PresentProblem

Footprint = tuple[float, float, float, float]
"""The hours from and to which a place is held, and its metres from and to, with the clearance."""


_END = itemgetter(1)


class Footprints:
    """Those on one berth or quay, kept in order of their ends, so that a long plan is as quick to search as a short."""

    def __init__(self, footprints: Iterable[Footprint] = ()) -> None:
        self._held = sorted(footprints, key=_END)
        self._longest_h = max((held[1] - held[0] for held in self._held), default=0.0)

    def __iter__(self) -> Iterator[Footprint]:
        return iter(self._held)

    def copy(self) -> Self:
        other = copy(self)
        other._held = self._held.copy()  # noqa: SLF001
        return other

    def add(self, held: Footprint) -> None:
        insort(self._held, held, key=_END)
        self._longest_h = max(self._longest_h, held[1] - held[0])

    def remove(self, held: Footprint) -> None:
        del self._held[self._held.index(held, bisect_left(self._held, held[1], key=_END))]

    def between(self, from_h: float, to_h: float) -> list[Footprint]:
        first = bisect_right(self._held, from_h, key=_END)
        last = bisect_right(self._held, to_h + self._longest_h + 1, first, key=_END)
        return [held for held in self._held[first:last] if held[0] < to_h]


class Berthing(NamedTuple):
    ship: int
    berth: int
    held_h: float
    """From when its place is kept for it."""
    start_h: float
    end_h: float
    position_m: float


class DraftPlan:
    """It begins with the ships alongside."""

    def __init__(self, problem: PresentProblem) -> None:
        self.problem, self.stays = problem, list[Berthing]()
        self.berths_of = [np.flatnonzero(np.isfinite(row)).tolist() for row in problem.handling_h]
        self._handling_h, self._length_m = problem.handling_h.tolist(), problem.length_m.tolist()
        self._ready_h = np.maximum(problem.ready_h, problem.now_h).tolist()
        self._pinned_h, self._pinned_m = problem.pins.start_h.tolist(), problem.pins.position_m.tolist()
        sizes = problem.opens_h, problem.changeover_h, problem.quay_m, problem.clearance_m
        self._berths = list(zip(*(column.tolist() for column in sizes), strict=True))
        self._timings: dict[tuple[int, int, float], tuple[float, float, float]] = {}
        barred: list[list[Footprint]] = [[] for _ in problem.berths]
        for berth, footprints in enumerate(barred if problem.calendar else ()):
            assert problem.calendar
            gap_m = problem.clearance_m[berth]  # A ship may lie right up to either end of a closed stretch.
            for from_h, to_h, low_m, high_m in problem.calendar.shut_stretches(berth):
                footprints.append((from_h, to_h, low_m + gap_m, high_m))
        for berth, low_m, length_m, until_h in problem.taken:
            barred[berth].append((-inf, until_h, low_m, low_m + length_m + problem.clearance_m[berth]))
        self._barred = [Footprints(footprints) if footprints else None for footprints in barred]
        self._laid = [Footprints() for _ in problem.berths]
        for ship in np.flatnonzero(problem.is_alongside).tolist():
            berth, start_h = int(problem.pins.berth[ship]), self._pinned_h[ship]
            position_m = self._pinned_m[ship] if problem.quay_m[berth] else 0.0
            self.add(Berthing(ship, berth, start_h, start_h, start_h + self._handling_h[ship][berth], position_m))

    def copy(self) -> Self:
        other = copy(self)
        other.stays, other._laid = self.stays.copy(), [footprints.copy() for footprints in self._laid]  # noqa: SLF001
        return other

    def add(self, stay: Berthing) -> None:
        self.stays.append(stay)
        self._laid[stay.berth].add(self.footprint_of(stay))

    def undo(self) -> None:
        stay = self.stays.pop()
        self._laid[stay.berth].remove(self.footprint_of(stay))

    def footprints_at(self, berth: int) -> list[Footprint]:
        return [*(self._barred[berth] or ()), *self._laid[berth]]

    def footprint_of(self, stay: Berthing) -> Footprint:
        changeover_h = self._berths[stay.berth][1]
        return (
            stay.held_h,
            stay.end_h + changeover_h,
            stay.position_m,
            stay.position_m + self.width_m(stay.ship, stay.berth),
        )

    def width_m(self, ship: int, berth: int) -> float:
        _, _, quay_m, clearance_m = self._berths[berth]
        return self._length_m[ship] + clearance_m if quay_m else 1.0

    def earliest(
        self, ship: int, berth: int, from_h: float = -inf, position_m: float | None = None, far_side: bool = False
    ) -> Berthing | None:
        """None if the ship's pinned time cannot be kept there, or the calendar never lets it in and out."""
        opens_h, changeover_h, quay_m, clearance_m = self._berths[berth]
        pinned_h, width_m, span_m = (
            self._pinned_h[ship],
            self.width_m(ship, berth),
            quay_m + clearance_m if quay_m else 1.0,
        )
        time_h = max(self._ready_h[ship], opens_h, from_h)
        if not isnan(pinned_h):
            lead_h = self.problem.calendar.passage_h(ship, berth) if self.problem.calendar else 0.0
            time_h = max(self._ready_h[ship], opens_h, pinned_h - lead_h)
        position_m = 0.0 if not quay_m else position_m if isnan(self._pinned_m[ship]) else self._pinned_m[ship]
        while True:
            held_h, start_h, end_h = self._timing(ship, berth, time_h)
            if end_h == inf or abs(start_h - pinned_h) > SLACK:
                return None
            clear_h = end_h + changeover_h - SLACK
            near = self._laid[berth].between(held_h + SLACK, clear_h)
            if barred := self._barred[berth]:
                near += barred.between(held_h + SLACK, clear_h)
            if position_m is not None:
                near = [
                    held for held in near if held[2] < position_m + width_m - SLACK and position_m < held[3] - SLACK
                ]
                found_m = None if near else position_m
            else:
                gaps = quay_gaps(sorted(held[2:] for held in near), width_m, span_m, slack_m=SLACK)
                found_m = (gaps[-1][1] if far_side else gaps[0][0]) if gaps else None
            if found_m is not None:
                return Berthing(ship, berth, held_h, start_h, end_h, found_m)
            time_h = (min if position_m is None else max)(map(_END, near))

    def soonest_out(self, ship: int, from_h: float = -inf, far_side: bool = False) -> Berthing | None:
        stays = filter(None, (self.earliest(ship, berth, from_h, None, far_side) for berth in self.berths_of[ship]))
        return min(stays, key=lambda stay: stay.end_h, default=None)

    def as_plan(self) -> BerthPlan:
        _, berth, _, start_h, _, position_m = zip(*sorted(self.stays), strict=True)
        return BerthPlan(
            self.problem, np.array(berth), np.array(start_h), np.array(position_m) if self.problem.has_quay else None
        )

    def _timing(self, ship: int, berth: int, time_h: float) -> tuple[float, float, float]:
        work_h, calendar = self._handling_h[ship][berth], self.problem.calendar
        if not calendar:
            return time_h, time_h, time_h + work_h
        if (key := (ship, berth, time_h)) not in self._timings:
            held_h, start_h = calendar.entry_h(ship, berth, time_h)
            self._timings[key] = held_h, start_h, calendar.leaving_h(ship, berth, start_h, work_h)
        return self._timings[key]

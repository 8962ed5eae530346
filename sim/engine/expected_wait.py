"""Whether a ship can expect a berth in time, by playing the queue forward on what a planner knows."""

from bisect import insort
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf

from ...policies.berth.model.overdue import WORK_LEFT_AT_BEST, expected_leaving_h
from ...policies.berth.model.ships_and_berths import (
    Berth,
    Mooring,
    Occupancy,
    Ship,
    closures_at,
    expected_clear_h,
    occupancy_of,
    tightest_position_m,
)
from .clock import SAME_INSTANT_H


class ExpectedBerth:
    """A berth or quay as it is expected to be from now on. `gap_h` is its changeover and its mean downtime."""

    def __init__(self, berth: Berth, gap_h: float, now_h: float) -> None:
        self._berth, self._gap_h = berth, gap_h
        self.free_h = now_h if berth.quay_m else self._release_h(occupancy_of(berth), now_h)
        self._quay = replace(berth) if berth.quay_m else None
        self._moorings = occupancy_of(self._quay).moorings if self._quay else []
        self._moorings += (
            replace(moored, cleared_h=self._release_h(moored, now_h)) for moored in occupancy_of(berth).moorings
        )
        self._is_open, self._stretch_change_h = False, inf
        self._stretches = occupancy_of(berth).stretch_closures
        if self._quay:
            occupancy_of(self._quay).stretch_closures = self._stretches

    def advance(self, time_h: float) -> bool:
        """Returns whether it could take a ship then."""
        ends_h = time_h + SAME_INSTANT_H
        if self._moorings:
            self._moorings[:] = [moored for moored in self._moorings if _cleared_h(moored) > ends_h]
        if self._quay and self._stretches:
            occupancy_of(self._quay).shut = [part for part in self._stretches if part.closures.state_at(ends_h)[0]]
            self._stretch_change_h = min(part.closures.state_at(ends_h)[1] for part in self._stretches)
        self.free_h = self._berth.closures.open_from(max(self.free_h, time_h))
        self._is_open = self.free_h <= ends_h
        return self._is_open

    def takes(self, ship: Ship) -> bool:
        return self._is_open and (not self._quay or bool(self._quay.positions(ship)))

    def moor(self, ship: Ship, time_h: float) -> bool:
        """Returns whether it might take another ship as well."""
        position_m = tightest_position_m(self._quay, ship, time_h, ship.handling_at(self._berth)) if self._quay else 0.0
        cleared_h = self._leaving_h(ship, time_h, position_m) + self._gap_h
        if self._quay:
            mooring = Mooring(ship, position_m, time_h, cleared_h)
            insort(self._moorings, mooring, key=lambda moored: moored.position_m)
        else:
            self.free_h, self._is_open = cleared_h, False
        return self._is_open

    @property
    def next_change_h(self) -> float:
        return min([self._stretch_change_h, *map(_cleared_h, self._moorings)]) if self._is_open else self.free_h

    def _leaving_h(self, ship: Ship, berthed_h: float, position_m: float) -> float:
        closures = closures_at(self._berth, position_m, ship.length_m)
        return berthed_h + closures.stretch(berthed_h, ship.handling_at(self._berth))

    def _release_h(self, place: Occupancy | Mooring, now_h: float) -> float:
        """A ship that has overstayed its estimate is expected to leave at once."""
        if place.ship and (isinstance(place, Occupancy) or place.cleared_h is None):
            position_m = place.position_m if isinstance(place, Mooring) else 0.0
            end_h, work_h = (
                self._leaving_h(place.ship, place.berthed_h, position_m),
                place.ship.handling_at(self._berth),
            )
            return expected_leaving_h(end_h, now_h, work_h, WORK_LEFT_AT_BEST) + self._gap_h
        if now_h < (cleared_h := _cleared_h(place)) - SAME_INSTANT_H:
            return cleared_h + self._gap_h - self._berth.changeover_h
        return expected_clear_h(self._berth, now_h, cleared_h, place.goes_down)


def _cleared_h(place: Occupancy | Mooring) -> float:
    return inf if place.cleared_h is None else place.cleared_h


def is_berthed_by(
    arriving: Ship, latest_h: float, ready_h: Mapping[Ship, float], berths: Sequence[ExpectedBerth], now_h: float
) -> bool:
    """`ready_h` has the ships at anchor in their turn, `arriving` among them.

    Whenever something changes, each ship that is ready takes the fastest free berth that it fits, in turn.
    """
    waiting, time_h = dict(ready_h), now_h
    while time_h <= latest_h:
        free, next_h, berthed = sum(berth.advance(time_h) for berth in berths), inf, []
        for ship, from_h in waiting.items():
            if not free:
                break
            if from_h > time_h + SAME_INSTANT_H:
                next_h = min(next_h, from_h)
            elif place := next((berths[at.index] for at in ship.speeds if berths[at.index].takes(ship)), None):
                if ship is arriving:
                    return True
                free -= not place.moor(ship, time_h)
                berthed.append(ship)
        for ship in berthed:
            del waiting[ship]
        time_h = min(next_h, *(berth.next_change_h for berth in berths))
    return False

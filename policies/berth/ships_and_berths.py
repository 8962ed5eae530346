"""Ships and berths as a policy sees them. It can read them, and only the port changes them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from statistics import fmean
from typing import Any

from .closures import Closures

_SLACK_M = 3e-7


@dataclass(frozen=True, slots=True, eq=False)
class Ship:
    """A ship that is announced, at anchor or alongside."""

    call: int
    """Ships are numbered in the order in which the port hears of them."""
    ship_class: str
    arrival_h: float
    """When it arrived, or its ETA while it is at sea."""
    ready_h: float
    """When it became ready to berth or is expected to. Infinite while nobody can tell."""
    handling_h: float
    """The hours for which it is expected to keep a berth of speed 1, with the port's parts."""
    weight: float
    length_m: float
    draught_m: float
    speeds: Mapping[Berth, float] = field(repr=False)
    """The berths that it fits, fastest first, each with its speed for this ship."""

    def handling_at(self, berth: Berth) -> float:
        """The hours for which it is expected to keep `berth`, without closures and the changeover."""
        return self.handling_h / self.speeds[berth]


def revise(ship: Ship, **news: Any) -> None:
    """How the port updates a ship, which stays the same object from its announcement to its departure."""
    for name, value in news.items():
        object.__setattr__(ship, name, value)


@dataclass(slots=True, eq=False)
class Mooring:
    """A ship's place on a quay. It stays taken through the changeover."""

    ship: Ship
    position_m: float
    berthed_h: float
    cleared_h: float | None = None
    """When the changeover ends, which is known once the ship has left."""
    goes_down: bool = False


@dataclass(slots=True, eq=False)
class Occupancy:
    """What changes at a berth as a run goes."""

    is_free: bool = True
    ship: Ship | None = None
    berthed_h: float = 0.0
    cleared_h: float = -inf
    """When the last changeover ends."""
    goes_down: bool = False
    """Whether downtime follows it, which shows only then."""
    usual_downtimes_h: Sequence[float] = ()
    moorings: list[Mooring] = field(default_factory=list)
    """On a quay, in order of position."""


@dataclass(frozen=True, slots=True, eq=False)
class Berth:
    """A place for one ship at a time, or a quay for as many as fit along it."""

    index: int
    name: str
    changeover_h: float = 0.0
    closures: Closures = field(default_factory=Closures, repr=False)
    quay_m: float = 0.0
    """A quay's length, and 0 for a berth."""
    clearance_m: float = 0.0
    _occupancy: Occupancy = field(default_factory=Occupancy, repr=False, init=False)

    @property
    def free(self) -> bool:
        """Whether it can take a ship now. A quay is free while it is open, though it may have no room."""
        return self._occupancy.is_free

    def positions(self, ship: Ship) -> list[tuple[float, float]]:
        """On a quay, the lowest and highest position that `ship` could take now in each gap that it fits."""
        found, from_m = [], 0.0
        for moored in self._occupancy.moorings:
            found.append((from_m, moored.position_m - self.clearance_m - ship.length_m))
            from_m = moored.position_m + moored.ship.length_m + self.clearance_m
        found.append((from_m, self.quay_m - ship.length_m))
        return [(low_m, max(low_m, high_m)) for low_m, high_m in found if low_m <= high_m + _SLACK_M]


def occupancy_of(berth: Berth) -> Occupancy:
    return berth._occupancy  # noqa: SLF001


def expected_clear_h(berth: Berth, now_h: float, cleared_h: float, goes_down: bool) -> float:
    """When a place that its ship has left can take another. A planner knows only how long downtime usually lasts."""
    if not goes_down or now_h < cleared_h - 1e-9:
        return cleared_h
    usual_h = occupancy_of(berth).usual_downtimes_h
    longer_h = [hours for hours in usual_h if cleared_h + hours > now_h]
    return cleared_h + fmean(longer_h) if longer_h else now_h + fmean(usual_h)


def has_room(berth: Berth, ship: Ship, position_m: float | None = None) -> bool:
    if not berth.quay_m:
        return position_m is None
    gaps = berth.positions(ship)
    return any(position_m is None or low - _SLACK_M <= position_m <= high + _SLACK_M for low, high in gaps)


def tightest_position_m(quay: Berth, ship: Ship) -> float:
    """In the smallest gap, at the quay's end if the gap reaches it."""
    low_m, high_m = min(quay.positions(ship), key=lambda gap: gap[1] - gap[0])
    return high_m if low_m and high_m + ship.length_m >= quay.quay_m - _SLACK_M else low_m

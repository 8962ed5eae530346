"""Ships and berths as a policy sees them. It can read them, and only the port changes them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from statistics import fmean
from typing import Any, NamedTuple

from .closures import Closures, StretchClosure
from .quay_gaps import SLACK_M, clear_of, quay_gaps


class ShipFacts(NamedTuple):
    cargo: str | None = None
    cargo_t: float = 0.0
    moves: float = 0.0
    laytime_h: float = inf
    demurrage_per_day: float = 0.0
    deadline_h: float = inf


NO_FACTS = ShipFacts()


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
    _facts: ShipFacts = field(default=NO_FACTS, repr=False)

    @property
    def cargo(self) -> str | None:
        """The name of its cargo, if its class gives one."""
        return self._facts.cargo

    @property
    def cargo_t(self) -> float:
        """The tonnes to be worked, or 0 if its class does not say."""
        return self._facts.cargo_t

    @property
    def moves(self) -> float:
        """The container moves to be made, or 0 if its class does not say."""
        return self._facts.moves

    @property
    def laytime_h(self) -> float:
        """The time that its charter allows. It is infinite without terms."""
        return self._facts.laytime_h

    @property
    def demurrage_per_day(self) -> float:
        """What each day beyond its laytime costs."""
        return self._facts.demurrage_per_day

    @property
    def deadline_h(self) -> float:
        """When its work must have ended. It is infinite unless a line-up gives one."""
        return self._facts.deadline_h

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
    stretch_closures: tuple[StretchClosure, ...] = ()
    shut: list[StretchClosure] = field(default_factory=list)
    """Those of them that are in force."""
    calendars: dict[tuple[StretchClosure, ...], Closures] = field(default_factory=dict)
    """For ships that lie on some of them, those closures with the whole quay's."""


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
        at = self._occupancy
        taken = [(moored.position_m, moored.position_m + moored.ship.length_m) for moored in at.moorings]
        return quay_gaps(taken, ship.length_m, self.quay_m, self.clearance_m, at.shut)


def closures_at(berth: Berth, position_m: float, length_m: float) -> Closures:
    """Those that stop a ship which lies there: the berth's own, and those of any stretch that it reaches into."""
    at = occupancy_of(berth)
    if not at.stretch_closures:
        return berth.closures
    reached = tuple(stretch for stretch in at.stretch_closures if stretch.reaches(position_m, length_m))
    if reached not in at.calendars:
        at.calendars[reached] = Closures([*berth.closures, *(span for stretch in reached for span in stretch.closures)])
    return at.calendars[reached]


def shut_within(quay: Berth, from_h: float, hours: float) -> list[StretchClosure]:
    """The stretches that are shut at some time in these hours."""
    return [
        stretch
        for stretch in occupancy_of(quay).stretch_closures
        if stretch.closures.clear_from(from_h, hours) > from_h
    ]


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
    return any(position_m is None or low - SLACK_M <= position_m <= high + SLACK_M for low, high in gaps)


def could_berth(ships: Iterable[Ship]) -> Iterator[tuple[Ship, Berth]]:
    """Each of these ships that a berth could take now, with the fastest such berth."""
    too_long_m: dict[Berth, float] = {}
    for ship in ships:
        for berth in ship.speeds:
            if berth.free and not (too_long_m and ship.length_m >= too_long_m.get(berth, inf)):
                if not berth.quay_m or berth.positions(ship):
                    yield ship, berth
                    break
                too_long_m[berth] = ship.length_m


def tightest_position_m(quay: Berth, ship: Ship, now_h: float, stay_h: float) -> float:
    """In the smallest gap, at the quay's end if the gap reaches it. If it can, it avoids a stretch about to shut."""
    gaps = quay.positions(ship)
    if occupancy_of(quay).stretch_closures:
        gaps = clear_of(gaps, shut_within(quay, now_h, stay_h), ship.length_m) or gaps
    low_m, high_m = min(gaps, key=lambda gap: gap[1] - gap[0])
    return high_m if low_m and high_m + ship.length_m >= quay.quay_m - SLACK_M else low_m

"""What a berth policy sees of the port: what a planner would know, and no true future value."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from .closures import Closures

_SLACK_M = 3e-7


@dataclass(slots=True, eq=False)
class Ship:
    """A ship that is announced, at anchor or alongside."""

    call: int
    ship_class: str
    arrival_h: float
    """When it arrived, or its ETA while it is at sea."""
    ready_h: float
    """When it became ready to berth or is expected to. Infinite while nobody can tell."""
    handling_h: float
    """Estimated hours of work at a berth of speed 1."""
    weight: float
    length_m: float
    draught_m: float
    speeds: Mapping[Berth, float] = field(repr=False)
    """The berths that it fits, fastest first, each with its speed for this ship."""

    def handling_at(self, berth: Berth) -> float:
        """Estimated hours of work at `berth`."""
        return self.handling_h / self.speeds[berth]


@dataclass(slots=True, eq=False)
class Mooring:
    """A ship's place on a quay. It stays taken through the changeover."""

    ship: Ship
    position_m: float
    berthed_h: float
    cleared_h: float | None = None
    """Known once the ship has left."""


@dataclass(slots=True, eq=False)
class Berth:
    """A place for one ship at a time, or a quay for as many as fit along it."""

    index: int
    name: str
    changeover_h: float = 0.0
    closures: Closures = field(default_factory=Closures, repr=False)
    quay_m: float = 0.0
    """A quay's length, and 0 for a berth."""
    clearance_m: float = 0.0
    free: bool = True
    """Whether it can take a ship now. A quay is free while it is open, though it may have no room."""
    _ship: Ship | None = field(default=None, repr=False)
    _berthed_h: float = field(default=0.0, repr=False)
    _cleared_h: float = field(default=-np.inf, repr=False)
    _moorings: list[Mooring] = field(default_factory=list, repr=False)

    def positions(self, ship: Ship) -> list[tuple[float, float]]:
        """On a quay, the lowest and highest position that `ship` could take now in each gap that it fits."""
        found, from_m = [], 0.0
        for moored in self._moorings:
            found.append((from_m, moored.position_m - self.clearance_m - ship.length_m))
            from_m = moored.position_m + moored.ship.length_m + self.clearance_m
        found.append((from_m, self.quay_m - ship.length_m))
        return [(low_m, max(low_m, high_m)) for low_m, high_m in found if low_m <= high_m + _SLACK_M]

    def _has_room(self, ship: Ship, position_m: float | None = None) -> bool:
        if not self.quay_m:
            return position_m is None
        gaps = self.positions(ship)
        return any(position_m is None or low - _SLACK_M <= position_m <= high + _SLACK_M for low, high in gaps)

    def _snuggest(self, ship: Ship) -> float:
        """In the smallest gap, at the quay's end if the gap reaches it."""
        low_m, high_m = min(self.positions(ship), key=lambda gap: gap[1] - gap[0])
        return high_m if low_m and high_m + ship.length_m >= self.quay_m - _SLACK_M else low_m


class Planning(NamedTuple):
    """How planners work as agents."""

    objective: str = "time-in-port"
    ships: int = 20
    effort: float = 1.0
    max_passed_over_h: float | None = None


class PortView:
    """The port at the moment of a decision."""

    def __init__(self, berths: Sequence[Berth], seed: np.random.SeedSequence, planning: Planning | None = None) -> None:
        self.now = 0.0
        self.berths = tuple(berths)
        self._queue: list[Ship] = []
        self._expected: dict[int, Ship] = {}
        self._seed = seed
        self._planning = planning or Planning()
        self._windows: dict[int, tuple[float, float, float]] = {}
        self._has_quay = any(berth.quay_m for berth in berths)
        self._turn = 0
        """Counts decisions. The choices of one decision share a turn."""
        self._alarm_h = np.inf

    @property
    def waiting(self) -> tuple[Ship, ...]:
        """The ships at anchor that are ready to berth, first come first (or by `rank`, under a rule)."""
        return tuple(self._queue)

    @property
    def expected(self) -> tuple[Ship, ...]:
        """The ships that are known but cannot berth yet: announced, or at anchor and not ready."""
        return tuple(self._expected.values())

    @cached_property
    def rng(self) -> np.random.Generator:
        """Random numbers that the study's seed fixes."""
        return np.random.default_rng(self._seed)

    def free_berths(self, ship: Ship) -> list[Berth]:
        """The berths that could take `ship` now, fastest first."""
        return [berth for berth in ship.speeds if berth.free and (not berth.quay_m or berth.positions(ship))]

    def window(self, ship: Ship) -> tuple[float, float, float]:
        """When `ship` is due to leave, and the cost of an hour early and of one late.

        Without an agreed window, it is due as soon as it could be, and each hour late costs its weight.
        """
        return self._windows.get(ship.call) or (ship.ready_h + ship.handling_h, 0.0, ship.weight)

    def ask_again_at(self, time_h: float) -> None:
        """If the policy now waits, have the port ask it at this time even though nothing has changed."""
        self._alarm_h = min(self._alarm_h, time_h)

    def free_at(self, berth: Berth) -> float:
        """When `berth` is expected to be able to take another ship, or a quay to be open. Never in the past."""
        if berth._ship is None:
            return berth.closures.open_from(max(self.now, berth._cleared_h))
        leaving_h = berth._berthed_h + berth.closures.stretch(berth._berthed_h, berth._ship.handling_at(berth))
        return berth.closures.open_from(max(self.now, leaving_h) + berth.changeover_h)


Choice = tuple[Ship, Berth] | tuple[Ship, Berth, float]
"""On a quay a position may follow. Without one, the ship takes the smallest gap that it fits."""


class BerthPolicy(Protocol):
    """Decides who berths where. Each run gets a fresh instance."""

    def choose(self, port: PortView) -> Choice | None:
        """One waiting ship and the free berth it takes now, or None to wait for the next change.

        The port asks again at once after each choice, for as long as a ship waits and a berth is free.
        """

"""What a berth policy sees of the port: what a planner would know, and no true future value."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import numpy as np

from .closures import Closures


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
class Berth:
    """A place for one ship at a time."""

    index: int
    name: str
    changeover_h: float = 0.0
    closures: Closures = field(default_factory=Closures, repr=False)
    free: bool = True
    """Whether it can take a ship now."""
    _ship: Ship | None = field(default=None, repr=False)
    _berthed_h: float = field(default=0.0, repr=False)
    _cleared_h: float = field(default=-np.inf, repr=False)


class PortView:
    """The port at the moment of a decision."""

    def __init__(self, berths: Sequence[Berth], seed: np.random.SeedSequence) -> None:
        self.now = 0.0
        self.berths = tuple(berths)
        self._queue: list[Ship] = []
        self._expected: dict[int, Ship] = {}
        self._seed = seed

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
        return [berth for berth in ship.speeds if berth.free]

    def free_at(self, berth: Berth) -> float:
        """When `berth` is expected to be able to take another ship. Never in the past."""
        if berth._ship is None:
            return berth.closures.open_from(max(self.now, berth._cleared_h))
        leaving_h = berth._berthed_h + berth.closures.stretch(berth._berthed_h, berth._ship.handling_at(berth))
        return berth.closures.open_from(max(self.now, leaving_h) + berth.changeover_h)


Choice = tuple[Ship, Berth]


class BerthPolicy(Protocol):
    """Decides who berths where. Each run gets a fresh instance."""

    def choose(self, port: PortView) -> Choice | None:
        """One waiting ship and the free berth it takes now, or None to wait for the next change.

        The port asks again at once after each choice, for as long as a ship waits and a berth is free.
        """

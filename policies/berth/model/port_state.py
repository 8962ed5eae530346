"""What the port knows at a decision. The port writes it, and a policy reads it through a `PortView`."""

from collections.abc import Callable, Sequence
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

import numpy as np

from .bookings import Booking
from .facilities import Facilities
from .ships_and_berths import Berth, Ship


class Planning(NamedTuple):
    """How planners work as agents."""

    objective: str = "time-in-port"
    ships: int = 20
    effort: float = 1.0
    max_passed_over_h: float | None = None
    windows_yield_after_h: float = 96
    by_tide_table: bool = False


class PortState:
    def __init__(self, berths: Sequence[Berth], seed: np.random.SeedSequence, planning: Planning | None = None) -> None:
        self.now = 0.0
        self.berths = tuple(berths)
        self.planning = planning or Planning()
        self.has_quay = any(berth.quay_m for berth in berths)
        self.queue: list[Ship] = []
        self.rule: object = None
        """The dispatch rule whose order the queue has, if it is not by arrival."""
        self.queue_by: Callable[[Any], list[Ship]] = lambda rule: sorted(self.queue, key=rule.rank)
        """The queue in another rule's order."""
        self.facilities = Facilities()
        self.expected: dict[int, Ship] = {}
        self.window_of: Callable[[Ship], tuple[float, float, float] | None] = lambda ship: None
        self.bookings_until: Callable[[float], list[Booking]] | None = None
        """Where services hold berth windows: those that open by an hour and are still held, in order."""
        self.turn = 0
        """Counts decisions. The choices of one decision share a turn."""
        self.alarm_h = inf
        """When the policy has asked to be asked again."""
        self._seed = seed

    @cached_property
    def rng(self) -> np.random.Generator:
        return np.random.default_rng(self._seed)

"""What a berth policy sees of the port: what a planner would know, and no true future value."""

from __future__ import annotations

from typing import Any, Protocol

import numpy as np

from .overdue import WORK_LEFT_AT_BEST, expected_leaving_h
from .port_state import PortState
from .ships_and_berths import Berth, Ship, expected_clear_h, occupancy_of


class PortView:
    """The port at the moment of a decision. It is read-only."""

    __slots__ = ("_state",)
    now: float
    berths: tuple[Berth, ...]

    def __init__(self, state: PortState) -> None:
        self._state = state

    def __getattr__(self, name: str) -> Any:
        if name not in ("now", "berths"):
            raise AttributeError(f"the port's view has no '{name}'")
        return getattr(self._state, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), "now", "berths"]

    @property
    def waiting(self) -> tuple[Ship, ...]:
        """The ships at anchor that are ready to berth, first come first (or by `rank`, under a rule)."""
        return tuple(self._state.queue)

    @property
    def expected(self) -> tuple[Ship, ...]:
        """The ships that are known but cannot berth yet: announced, or at anchor and not ready."""
        return tuple(self._state.expected.values())

    @property
    def rng(self) -> np.random.Generator:
        """Random numbers that the study's seed fixes."""
        return self._state.rng

    @property
    def stock_t(self) -> dict[str, float]:
        """The tonnes in each stockyard now, by cargo."""
        return self._state.facilities.stock_t()

    @property
    def free_cranes(self) -> dict[str, int]:
        """For each set of cranes, how many are in working order and on no ship."""
        return self._state.facilities.free_cranes()

    def water_level_m(self, time_h: float) -> float:
        """The tide table's level at any hour, above the datum of the fairway's depths."""
        return self._state.facilities.water_level_m(time_h)

    def next_passage(
        self, ship: Ship, berth: Berth, from_h: float | None = None, inbound: bool = True
    ) -> tuple[float, float]:
        """When `ship` could set out for `berth`, or from it, and when it would be through, by tide and daylight."""
        return self._state.facilities.passage_h(ship, berth, self.now if from_h is None else from_h, inbound)

    def free_berths(self, ship: Ship) -> list[Berth]:
        """The berths that could take `ship` now, fastest first."""
        return [berth for berth in ship.speeds if berth.free and (not berth.quay_m or berth.positions(ship))]

    def window(self, ship: Ship) -> tuple[float, float, float]:
        """When `ship` is due to leave, and the cost of an hour early and of one late.

        Without an agreed window, it is due as soon as it could be, and each hour late costs its weight.
        """
        return self._state.window_of(ship) or (ship.ready_h + ship.handling_h, 0.0, ship.weight)

    def ask_again_at(self, time_h: float) -> None:
        """If the policy now waits, have the port ask it at this time even though nothing has changed."""
        self._state.alarm_h = min(self._state.alarm_h, time_h)

    def free_at(self, berth: Berth) -> float:
        """When `berth` is expected to be able to take another ship, or a quay to be open. Never in the past."""
        at = occupancy_of(berth)
        if at.ship is None:
            return berth.closures.open_from(
                max(self.now, expected_clear_h(berth, self.now, at.cleared_h, at.goes_down))
            )
        work_h = at.ship.handling_at(berth)
        end_h = at.berthed_h + berth.closures.stretch(at.berthed_h, work_h)
        leaving_h = expected_leaving_h(end_h, self.now, work_h, WORK_LEFT_AT_BEST)
        return berth.closures.open_from(leaving_h + berth.changeover_h)


def state_of(port: PortView) -> PortState:
    """For the built-in policies, which read the queue without copying it."""
    return port._state  # noqa: SLF001


Choice = tuple[Ship, Berth] | tuple[Ship, Berth, float]
"""On a quay a position may follow. Without one, the ship takes the smallest gap that it fits."""


class BerthPolicy(Protocol):
    """Decides who berths where. Each run gets a fresh instance."""

    def choose(self, port: PortView) -> Choice | None:
        """One waiting ship and the free berth it takes now, or None to wait for the next change.

        The port asks again at once after each choice, for as long as a ship waits and a berth is free.
        """

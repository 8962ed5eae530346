"""The port's state as a run goes: who waits, which berths are free, and when to ask the policy."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Callable
from math import inf
from typing import Any

from ...policies.berth.dispatch.fairness import capped
from ...policies.berth.dispatch.rules import DispatchRule
from ...policies.berth.model.port_state import PortState
from ...policies.berth.model.ships_and_berths import (
    Berth,
    Mooring,
    Ship,
    has_room,
    occupancy_of,
    revise,
    tightest_position_m,
)
from ...policies.berth.model.view import BerthPolicy, PortView
from ...policies.errors import PolicyError, policy_fault
from ..agents.faults import cause_of, failed_to_rank
from .clock import SAME_INSTANT_H, Clock, Process
from .logbook import Logbook

StayProcess = Callable[["Port", Ship, Berth], Process]
_SHORTEST_ALARM_H = 0.01


class Port:
    """Keeps the policy's view up to date, asks it once per instant of change, and checks its answers."""

    def __init__(
        self,
        env: Clock,
        state: PortState,
        policy: BerthPolicy,
        *,
        stay: StayProcess,
        logbook: Logbook,
        patience_h: float,
    ) -> None:
        self.env = env
        self.state, self.view = state, PortView(state)
        cap_h = state.planning.max_passed_over_h
        self._choose = policy.choose if cap_h is None else capped(policy.choose, cap_h)
        self._stay = stay
        self._logbook = logbook
        self._patience_h = patience_h
        self._rank = policy.rank if isinstance(policy, DispatchRule) else _by_arrival
        self._queue = state.queue
        self._ranks: list[tuple[Any, int]] = []  # In step with the queue.
        self._rank_of: dict[Ship, tuple[Any, int]] = {}
        self._at = [occupancy_of(berth) for berth in state.berths]
        self._at_sea: set[Ship] = set()
        self._blocks = [0] * len(state.berths)
        self._free = len(state.berths)
        self._asking = False
        self._held: list[Ship] = []
        self._held_from_h = self._idle_from_h = self._alarm_h = inf

    def announce(self, ship: Ship) -> None:
        self.state.expected[ship.call] = ship
        self._at_sea.add(ship)
        self.changed()

    def anchor(self, ship: Ship) -> None:
        """The ship has arrived, and is not ready to berth."""
        self.state.expected[ship.call] = ship
        self._at_sea.discard(ship)
        self.changed()

    def enqueue(self, ship: Ship) -> None:
        """The ship is at anchor and ready to berth."""
        if self.state.expected.pop(ship.call, None):
            self._at_sea.discard(ship)
        try:
            rank = self._rank_of[ship] = self._turn_of(ship)
            at = bisect_left(self._ranks, rank)
        except Exception as error:
            raise failed_to_rank(error) from error
        self._ranks.insert(at, rank)
        self._queue.insert(at, ship)
        self.changed()

    def _turn_of(self, ship: Ship) -> tuple[Any, int]:
        key = self._rank(ship)
        if key is None or key != key:
            raise policy_fault("rank-not-a-number", rank=str(key))
        return key, self._logbook.call_of[ship.call]

    def at_anchor(self) -> list[Ship]:
        """The ships that have arrived and have no berth, ready or not, in the order of the queue."""
        unready = [ship for ship in self.state.expected.values() if ship not in self._at_sea]
        if not unready:
            return self._queue
        try:
            return sorted([*self._queue, *unready], key=lambda ship: self._rank_of.get(ship) or self._turn_of(ship))
        except Exception as error:
            raise failed_to_rank(error) from error

    def withdraw(self, ship: Ship) -> None:
        """The ship, which has only just arrived, goes elsewhere."""
        if not self.state.expected.pop(ship.call, None):
            at = bisect_left(self._ranks, self._rank_of.pop(ship))
            del self._ranks[at], self._queue[at]

    def block(self, berth: Berth) -> None:
        """Take a berth out of use. A ship and a closure can block it at the same time."""
        self._free -= not self._blocks[berth.index]
        self._blocks[berth.index] += 1
        self._at[berth.index].is_free = False

    def unblock(self, berth: Berth) -> None:
        self._blocks[berth.index] -= 1
        if not self._blocks[berth.index]:
            self._free += 1
            self._at[berth.index].is_free = True
        self.changed()

    def depart(self, ship: Ship, berth: Berth, down_h: float = 0.0) -> None:
        """The ship has left. Its place comes free after the changeover and any downtime."""
        gap_h = berth.changeover_h + down_h
        if berth.quay_m:
            self._cast_off(
                berth, next(moored for moored in self._at[berth.index].moorings if moored.ship is ship), down_h
            )
            return
        self._at[berth.index].ship = None
        self._at[berth.index].cleared_h = self.env.now + berth.changeover_h
        self._at[berth.index].goes_down = down_h > 0
        if gap_h:
            self.env.after(gap_h, lambda: self._reopen(berth))
            self.changed()
        else:
            self.unblock(berth)

    def _reopen(self, berth: Berth) -> None:
        self._at[berth.index].goes_down = False
        self.unblock(berth)

    def send_back(self, ship: Ship, berth: Berth, until_h: float) -> None:
        """Undo a choice at once. The ship stays at anchor, and is ready again at `until_h`."""
        if berth.quay_m:
            self._at[berth.index].moorings[:] = [
                moored for moored in self._at[berth.index].moorings if moored.ship is not ship
            ]
        else:
            self._at[berth.index].ship = None
            self.unblock(berth)
        revise(ship, ready_h=until_h)
        self.anchor(ship)
        self.env.after(until_h - self.env.now, lambda: self.enqueue(ship))

    def _cast_off(self, quay: Berth, mooring: Mooring, down_h: float) -> None:
        def clear() -> None:
            self._at[quay.index].moorings.remove(mooring)
            self.changed()

        mooring.cleared_h, mooring.goes_down = self.env.now + quay.changeover_h, down_h > 0
        self.env.after(quay.changeover_h + down_h, clear)
        self.changed()

    def changed(self) -> None:
        """Ask the policy after everything else at this instant, if there is anything to decide."""
        if not self._asking and (self._held or (self._queue and self._free)):
            self._asking = True
            self.env.decisions.append(self._decide)

    def finish(self) -> None:
        """Count the time for which ships have been held since the last decision."""
        for ship in self._held:
            self._logbook.held_h[self._logbook.call_of[ship.call]] += self.env.now - self._held_from_h
        self._held = []

    def _decide(self) -> None:
        view, state = self.view, self.state
        state.now = now = self.env.now
        state.turn += 1
        self._asking = False
        if self._held:
            self.finish()
        for ship in self._at_sea:
            if ship.arrival_h < now:
                revise(ship, arrival_h=now, ready_h=now + (ship.ready_h - ship.arrival_h))
        while self._queue and self._free:
            try:
                choice = self._choose(view)
            except Exception as error:
                raise policy_fault("policy-failed", hour=now, cause=cause_of(error)) from error
            if choice is None:
                self._hold(now)
                return
            self._commit(choice)
        self._idle_from_h = inf

    def _commit(self, choice: Any) -> None:
        try:
            ship, berth = choice[0], choice[1]
            legal = ship in self._rank_of and berth in ship.speeds and not self._blocks[berth.index]
            legal = legal and ((len(choice) == 2 and not berth.quay_m) or has_room(berth, ship, *choice[2:]))
        except (TypeError, LookupError):
            legal = False
        if not legal:
            raise self._fault(choice)
        at = bisect_left(self._ranks, self._rank_of.pop(ship))
        del self._ranks[at], self._queue[at]
        self._idle_from_h = inf
        if berth.quay_m:
            is_given = len(choice) == 3 and choice[2] is not None
            position_m = (
                float(choice[2])
                if is_given
                else tightest_position_m(berth, ship, self.env.now, ship.handling_at(berth))
            )
            insort(
                self._at[berth.index].moorings,
                Mooring(ship, position_m, self.state.now),
                key=lambda moored: moored.position_m,
            )
            self._logbook.position_m[self._logbook.call_of[ship.call]] = position_m
        else:
            self.block(berth)
            occupancy = self._at[berth.index]
            occupancy.ship, occupancy.berthed_h = ship, self.state.now
        self.env.start(self._stay(self, ship, berth))

    def _fault(self, choice: Any) -> PolicyError:
        is_pair, hour = isinstance(choice, tuple | list) and len(choice) in (2, 3), self.env.now
        if not is_pair or not isinstance(choice[0], Ship) or not isinstance(choice[1], Berth):
            return policy_fault("not-a-choice", hour=hour, returned=f"{choice!r:.80}")
        ship, berth = choice[:2]
        if ship not in self._rank_of:
            return policy_fault("chosen-ship-not-waiting", hour=hour, call=ship.call)
        if berth in self.view.free_berths(ship):
            return policy_fault("chosen-position-not-free", hour=hour, position=repr(choice[2]), berth=berth.name)
        code = "chosen-berth-not-free" if berth in ship.speeds else "chosen-berth-does-not-fit"
        return policy_fault(code, hour=hour, berth=berth.name, ship_class=ship.ship_class)

    def _hold(self, now: float) -> None:
        self._held = [ship for ship in self._queue if self.view.free_berths(ship)]
        self._held_from_h = now
        self._idle_from_h = min(self._idle_from_h, now) if self._held else inf
        if self._free == len(self._blocks) and not any(occupancy.moorings for occupancy in self._at):
            self.refuse_stall()
        alarm_h, self.state.alarm_h = max(self.state.alarm_h, now + _SHORTEST_ALARM_H), inf
        if alarm_h < inf and not now + SAME_INSTANT_H < self._alarm_h <= alarm_h:
            self._alarm_h = alarm_h
            self.env.after(alarm_h - now, self.changed)

    def refuse_stall(self) -> None:
        if self.env.now - self._idle_from_h > self._patience_h:
            raise policy_fault("policy-stalls", hour=self._idle_from_h)


def _by_arrival(ship: Ship) -> float:
    return ship.arrival_h

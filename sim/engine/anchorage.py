"""The ships that the port knows of and that have no berth: announced, at anchor, and in the queue."""

from bisect import bisect_left
from collections.abc import Callable
from heapq import heappop, heappush
from typing import Any

from ...policies.berth.dispatch.rules import DispatchRule
from ...policies.berth.model.overdue import expected_arrival_h
from ...policies.berth.model.port_state import PortState
from ...policies.berth.model.ships_and_berths import Ship, revise
from ...policies.errors import policy_fault
from ..agents.faults import failed_to_rank


class Anchorage:
    """It writes the state's `expected` and `queue`. Ties in the queue go by the order of the true arrivals."""

    def __init__(self, state: PortState, call_of: list[int]) -> None:
        self._state, self._call_of, self.queue = state, call_of, state.queue
        self._rank: Callable[[Ship], Any] = lambda ship: ship.arrival_h
        self._turns: list[tuple[Any, int]] = []  # In step with the queue.
        self.turn_of: dict[Ship, tuple[Any, int]] = {}
        self._at_sea: set[Ship] = set()
        self._etas: list[tuple[float, int, Ship]] = []
        """A heap that has every ship at sea, each at its ETA or before."""
        self.gates: list[tuple[str, Callable[[Ship], bool]]] = []
        """Each says whether a ship may be given a berth now, and has the cause of its wait if not."""
        self.barred: dict[Ship, str] = {}
        """The ships that are ready and that a gate keeps from the queue, each with the cause."""

    def announce(self, ship: Ship) -> None:
        self._state.expected[ship.call] = ship
        self._at_sea.add(ship)
        heappush(self._etas, (ship.arrival_h, ship.call, ship))

    def anchor(self, ship: Ship) -> None:
        self._state.expected[ship.call] = ship
        self._at_sea.discard(ship)

    def enqueue(self, ship: Ship) -> None:
        if self._state.expected.pop(ship.call, None):
            self._at_sea.discard(ship)
        try:
            turn = self.turn_of[ship] = self._turn(ship)
            at = bisect_left(self._turns, turn)
        except Exception as error:
            raise failed_to_rank(error) from error
        self._turns.insert(at, turn)
        self.queue.insert(at, ship)

    def dequeue(self, ship: Ship) -> None:
        at = bisect_left(self._turns, self.turn_of.pop(ship))
        del self._turns[at], self.queue[at]

    def withdraw(self, ship: Ship) -> None:
        """The ship, which has only just arrived, goes elsewhere."""
        self.barred.pop(ship, None)
        if not self._state.expected.pop(ship.call, None):
            self.dequeue(ship)

    def in_turn(self) -> list[Ship]:
        """The ships that have arrived, ready or not, in the order of the queue."""
        unready = [ship for ship in self._state.expected.values() if ship not in self._at_sea]
        if not unready:
            return self.queue
        try:
            return sorted([*self.queue, *unready], key=lambda ship: self.turn_of.get(ship) or self._turn(ship))
        except Exception as error:
            raise failed_to_rank(error) from error

    def rank_by(self, policy: object) -> None:
        """The queue takes the order of a dispatch rule, and is otherwise by arrival."""
        if isinstance(policy, DispatchRule):
            self._state.rule, self._rank = policy, policy.rank
            self.turn_of = {ship: self._turn(ship) for ship in self.queue}
            self.queue.sort(key=self.turn_of.__getitem__)
            self._turns = sorted(self.turn_of.values())

    def ranked_by(self, rule: DispatchRule) -> list[Ship]:
        return sorted(self.queue, key=lambda ship: (rule.rank(ship), self._call_of[ship.call]))

    def revise_etas(self, now_h: float) -> None:
        while self._etas and self._etas[0][0] < now_h:
            if (ship := heappop(self._etas)[2]) in self._at_sea:
                if ship.arrival_h < now_h:
                    eta_h = expected_arrival_h(ship.arrival_h, now_h)
                    revise(ship, arrival_h=eta_h, ready_h=eta_h + (ship.ready_h - ship.arrival_h))
                heappush(self._etas, (ship.arrival_h, ship.call, ship))

    def pass_gates(self) -> None:
        """A ship that a gate does not let berth stays at anchor, and keeps its turn for when it may."""
        for ship in (*self.queue, *self.barred):
            cause = next((cause for cause, may_berth in self.gates if not may_berth(ship)), None)
            if bool(cause) != (ship in self.barred):
                self._state.turn += 1  # A plan made before this may no longer hold.
                if cause:
                    self.dequeue(ship)
                    self.anchor(ship)
                else:
                    del self.barred[ship]
                    self.enqueue(ship)
            if cause:
                self.barred[ship] = cause

    def _turn(self, ship: Ship) -> tuple[Any, int]:
        key = self._rank(ship)
        if key is None or key != key:
            raise policy_fault("rank-not-a-number", rank=str(key))
        return key, self._call_of[ship.call]

"""Dispatch rules: an order of ships, and a way to pick each one's berth."""

from abc import ABC, abstractmethod
from heapq import merge
from math import isfinite
from typing import Any

from .view import Choice, PortView, Ship


class DispatchRule(ABC):
    """The first waiting ship, by `rank`, that fits a free berth takes the fastest one. No berth is held."""

    @abstractmethod
    def rank(self, ship: Ship) -> Any:
        """A sort key, lowest first, that does not change while the ship waits. Ties go by arrival."""

    def choose(self, port: PortView) -> Choice | None:
        for ship in port._queue:
            for berth in ship.speeds:
                if berth.free:
                    return ship, berth
        return None


class FirstComeFirstServed(DispatchRule):
    def rank(self, ship: Ship) -> float:
        return ship.arrival_h


class ShortestFirst(DispatchRule):
    def rank(self, ship: Ship) -> float:
        return ship.handling_h


class Priority(DispatchRule):
    def rank(self, ship: Ship) -> float:
        return -ship.weight


class LeastLoadRule(DispatchRule):
    """Barbosa's scheme: in order, each ship gets the berth with the least work, the last one on a tie.

    As an agent it deals out every ship known, announced ones too, and a berth's load starts at the
    hours until it is expected to be free. So it holds a berth for an announced ship that ranks first.
    """

    def choose(self, port: PortView) -> Choice | None:
        load_h = {berth: port.free_at(berth) - port.now for berth in port.berths}
        unclaimed = {berth for berth in port.berths if berth.free}
        coming = [ship for ship in port.expected if ship.ready_h > port.now and isfinite(ship.ready_h)]
        for ship in merge(port._queue, sorted(coming, key=self.rank), key=self.rank):
            berth = min(ship.speeds, key=lambda b: (load_h[b], b not in unclaimed, -b.index))
            if berth in unclaimed and ship.call not in port._expected:
                return ship, berth
            load_h[berth] += ship.handling_at(berth)
            unclaimed.discard(berth)
            if not unclaimed:
                break
        return None


class FcfsLoad(LeastLoadRule):
    def rank(self, ship: Ship) -> float:
        return ship.arrival_h


class AlocaBerco(LeastLoadRule):
    def rank(self, ship: Ship) -> float:
        return ship.arrival_h + ship.handling_h


RULES: dict[str, type[DispatchRule]] = {
    "fcfs": FirstComeFirstServed,
    "fcfs-load": FcfsLoad,
    "aloca-berco": AlocaBerco,
    "shortest-first": ShortestFirst,
    "priority": Priority,
}

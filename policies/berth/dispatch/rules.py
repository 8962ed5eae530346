"""Dispatch rules: an order of ships, and a way to pick each one's berth."""

from abc import ABC, abstractmethod
from heapq import merge
from math import isfinite
from typing import Any

import numpy as np

from ...budget import Budget
from ..encodings.cost_table import CostTable
from ..model.problem import BerthPlan, BerthProblem
from ..model.ships_and_berths import Ship, could_berth
from ..model.view import Choice, PortView, state_of
from ..planner import Planner


class DispatchRule(ABC):
    """The first waiting ship, by `rank`, that fits a free berth takes the fastest one. No berth is held."""

    @abstractmethod
    def rank(self, ship: Ship) -> Any:
        """A sort key, lowest first, that does not change while the ship waits. Ties go by arrival."""

    def choose(self, port: PortView) -> Choice | None:
        """The first waiting ship that fits a free berth, with the fastest such berth."""
        state = state_of(port)
        return next(could_berth(state.queue if state.rule is self else state.queue_by(self)), None)


class FirstComeFirstServed(DispatchRule):
    """First come, first served."""

    def rank(self, ship: Ship) -> float:
        return ship.arrival_h


class ShortestFirst(DispatchRule):
    """The ship with the least work goes first."""

    def rank(self, ship: Ship) -> float:
        return ship.handling_h


class Priority(DispatchRule):
    """The ship with the highest weight goes first."""

    def rank(self, ship: Ship) -> float:
        return -ship.weight


class LeastLoadRule(DispatchRule, Planner):
    """Barbosa's scheme: in order, each ship gets the berth with the least work, the last one on a tie.

    As an agent it deals out every ship known, announced ones too, and a berth's load starts at the
    hours until it is expected to be free. So it holds a berth for an announced ship that ranks first.
    """

    _is_trusted = True
    handling_counts: bool
    """Whether ships are sorted by arrival plus handling, or by arrival alone."""

    def rank(self, ship: Ship) -> float:
        return ship.arrival_h + self.handling_counts * ship.handling_h

    def plan(self, problem: BerthProblem, budget: Budget) -> BerthPlan:
        """On a quay, work counts by the share of its length, and a ship takes the first room that there is."""
        costs = CostTable.of(problem)
        table, arrival_h = costs.table, problem.arrival_h
        order = np.argsort(arrival_h + self.handling_counts * problem.handling_h.min(axis=1), kind="stable")
        load_h = np.maximum(problem.opens_h - arrival_h.min(), 0)
        for held in problem.taken:
            load_h[held.berth] += held.until_h * held.length_m / problem.quay_m[held.berth]
        berth_of, start_h, free_h = np.empty(len(order), int), np.empty(len(order)), problem.opens_h.copy()
        for ship in order:
            loads_h = np.where(costs.allowed[:, ship], load_h.round(9), np.inf)
            berth_of[ship] = berth = len(loads_h) - 1 - np.argmin(loads_h[::-1])
            load_h[berth] += problem.handling_h[ship, berth] * table["width"][berth, ship] / costs.span[berth]
            start_h[ship] = max(free_h[berth], arrival_h[ship])
            free_h[berth] = start_h[ship] + table["stay"][berth, ship]
        if not problem.has_quay:
            return BerthPlan(problem, berth_of, start_h)

        from ..encodings.rectangles import layout_of, plan_of_layout

        return plan_of_layout(costs, layout_of(costs, order, berth_of, lookback=len(order) + len(problem.taken)))

    def choose(self, port: PortView) -> Choice | None:
        state = state_of(port)
        queue = state.queue if state.rule is self else state.queue_by(self)
        if state.has_quay:
            return Planner.choose(self, port)
        load_h = {berth: port.free_at(berth) - state.now for berth in state.berths}
        unclaimed = {berth for berth in state.berths if berth.free}
        coming = [ship for ship in port.expected if ship.ready_h > state.now and isfinite(ship.ready_h)]
        for ship in merge(queue, sorted(coming, key=self.rank), key=self.rank):
            berth = min(ship.speeds, key=lambda b: (load_h[b], b not in unclaimed, -b.index))
            if berth in unclaimed and ship.call not in state.expected:
                return ship, berth
            load_h[berth] += ship.handling_at(berth)
            unclaimed.discard(berth)
            if not unclaimed:
                break
        return None


class FcfsLoad(LeastLoadRule):
    """In order of arrival, each ship gets the berth with the least work."""

    handling_counts = False


class AlocaBerco(LeastLoadRule):
    """The ship that could finish soonest goes first, to the berth with the least work."""

    handling_counts = True


RULES: dict[str, type[DispatchRule]] = {
    "fcfs": FirstComeFirstServed,
    "fcfs-load": FcfsLoad,
    "aloca-berco": AlocaBerco,
    "shortest-first": ShortestFirst,
    "priority": Priority,
}

"""Two ways to step a run through a line-up: by a plan's order, or by a policy that keeps the pins."""

from bisect import insort
from collections import defaultdict
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from ...policies.berth.model.problem import EARLY_LATE, SLACK, BerthPlan
from ...policies.berth.model.ships_and_berths import (
    Berth,
    Ship,
    has_room,
    shut_within,
    tightest_position_m,
)
from ...policies.berth.model.view import BerthPolicy, Choice, PortView, state_of
from ...policies.berth.present.problem import PresentProblem
from ...policies.budget import Budget
from ..engine.logbook import Logbook
from ..engine.port import Port
from ..run import Run


class Turn(NamedTuple):
    """A ship's place in a plan. Its hours are on the run's clock."""

    ship: int
    berth: int
    position_m: float | None
    from_h: float
    """It is not given its place sooner, if it has a time to keep."""
    after: tuple[int, ...]
    """The ships that the plan has there just before it."""
    clear_h: float | None
    """Its stay, where the plan keeps that clear of closures on its stretch of quay."""


def has_fixed_places(problem: PresentProblem) -> bool:
    return bool(problem.is_timed.any() or (problem.pins.position_m[problem.open_ships] >= 0).any())


def turns_of(plan: BerthPlan, shift_h: float) -> dict[int, Turn]:
    """Of the ships to come, in their order."""
    problem, end_h, turns = plan.problem, plan.end_h, dict[int, Turn]()
    assert isinstance(problem, PresentProblem)
    last: list[list[tuple[int, float, float]]] = [[] for _ in problem.berths]  # The latest ship on each stretch.
    shut_stretches = [problem.calendar.shut_stretches(at) if problem.calendar else () for at in range(len(last))]
    for ship in (int(ship) for ship in np.lexsort((end_h, plan.start_h)) if not problem.is_alongside[ship]):
        berth = int(plan.berth[ship])
        position_m = float(plan.position_m[ship]) if problem.quay_m[berth] and plan.position_m is not None else None
        low_m, high_m = (
            (0.0, 1.0)
            if position_m is None
            else (position_m, position_m + problem.length_m[ship] + problem.clearance_m[berth])
        )
        after = tuple(
            {other for other, from_m, to_m in last[berth] if from_m < high_m - SLACK and low_m < to_m - SLACK}
        )
        last[berth] = [
            (other, *side)
            for other, from_m, to_m in last[berth]
            for side in ((from_m, min(to_m, low_m)), (max(from_m, high_m), to_m))
            if side[0] < side[1] - SLACK
        ] + [(ship, low_m, high_m)]
        lead_h = problem.calendar.passage_h(ship, berth) if problem.calendar else 0.0
        keeps_time = problem.is_timed[ship] or problem.objective == EARLY_LATE
        from_h = float(plan.start_h[ship]) - lead_h + shift_h if keeps_time else -inf
        span, shut = (float(plan.start_h[ship]), float(end_h[ship])), shut_stretches[berth]
        reached = [
            part for part in shut if low_m < part[3] - SLACK and part[2] < low_m + problem.length_m[ship] - SLACK
        ]
        is_clear = bool(reached) and not any(
            part[0] < span[1] - SLACK and span[0] < part[1] - SLACK for part in reached
        )
        turns[ship] = Turn(ship, berth, position_m, from_h, after, span[1] - span[0] if is_clear else None)
    return turns


class _Driver:
    def __init__(self, run: Run, turns: dict[int, Turn]) -> None:
        self._run, self._turns, self._given = run, turns, dict[int, Ship]()
        self._listed = run.replication.whole.traffic.draw.tolist()

    def drive(self, budget: Budget | None = None) -> Run:
        """The run has no record if the time ran out before its end."""
        while (port := self._run.next_decision()) and (budget is None or budget.left_s):
            choice = self._choose(port)
            self._run.apply(choice)
            if choice:
                self._given[self._row(choice[0])] = choice[0]
        return self._run

    def _choose(self, port: PortView) -> Choice | None:
        raise NotImplementedError

    @cached_property
    def _port(self) -> Port:
        assert self._run.live
        return self._run.live.port

    @cached_property
    def _logbook(self) -> Logbook:
        assert self._run.live
        return self._run.live.run.calls.logbook

    def _row(self, ship: Ship) -> int:
        return self._listed[self._logbook.call_of[ship.call]]

    def _has_gone_in(self, row: int, port: PortView) -> bool:
        """A ship that was sent back to wait for its tide is at anchor again."""
        ship = self._given.get(row)
        return ship is not None and ship.call not in state_of(port).expected and not self._is_waiting(ship)

    def _is_waiting(self, ship: Ship) -> bool:
        return ship in self._port.anchorage.turn_of

    def _in_its_place(self, port: PortView, ship: Ship, turn: Turn) -> Choice | None:
        """A ship that the plan keeps clear of closures waits for one that would now catch it."""
        berth, from_h = port.berths[turn.berth], turn.from_h
        if not berth.free or not has_room(berth, ship, turn.position_m):
            return None
        if turn.position_m is not None and turn.clear_h is not None and from_h == -inf:
            start_h, stay_h = port.next_passage(ship, berth)[1], turn.clear_h - SLACK
            shut = (
                part for part in shut_within(berth, start_h, stay_h) if part.reaches(turn.position_m, ship.length_m)
            )
            from_h = max((part.closures.clear_from(start_h, stay_h) for part in shut), default=-inf)
        if from_h > port.now + SLACK:
            port.ask_again_at(from_h)
            return None
        return (ship, berth) if turn.position_m is None else (ship, berth, turn.position_m)


class PlannedOrder(_Driver):
    """Each ship keeps its place, and waits for those that the plan has there before it."""

    def __init__(self, run: Run, turns: dict[int, Turn]) -> None:
        super().__init__(run, turns)
        self._rank = {row: at for at, row in enumerate(turns)}
        self._ships: dict[int, Ship] = {}
        self._next = [row for row, turn in turns.items() if not turn.after]
        """In order, the ships that have not berthed and that follow only ships which have been given their places."""
        self._ahead = {row: len(turn.after) for row, turn in turns.items()}
        self._behind: dict[int, list[int]] = defaultdict(list)
        for row, turn in turns.items():
            for other in turn.after:
                self._behind[other].append(row)

    def _choose(self, port: PortView) -> Choice | None:
        if not self._ships:  # A line-up's ships are all known from the start.
            self._ships = {self._row(ship): ship for ship in (*port.waiting, *port.expected)}
            self._port.blames_policy = False
        for row in self._next.copy():
            ship, turn = self._ships[row], self._turns[row]
            if not self._is_waiting(ship):
                if self._logbook.berth[self._logbook.call_of[ship.call]] >= 0:
                    self._next.remove(row)
            elif all(self._has_gone_in(other, port) for other in turn.after) and (
                choice := self._in_its_place(port, ship, turn)
            ):
                self._let_follow(row)
                return choice
        return None

    def _let_follow(self, row: int) -> None:
        for other in self._behind.pop(row, ()):
            self._ahead[other] -= 1
            if not self._ahead[other]:
                insort(self._next, other, key=self._rank.__getitem__)


class KeptPins(_Driver):
    """The policy decides, but a ship with a pinned time or position has that, and no other may be in its way then."""

    def __init__(self, run: Run, turns: dict[int, Turn], problem: PresentProblem, policy: BerthPolicy) -> None:
        super().__init__(run, turns)
        self._problem, self._policy, self._has_pins = problem, policy, has_fixed_places(problem)
        self._timed = [turn for turn in turns.values() if problem.is_timed[turn.ship]]

    def _choose(self, port: PortView) -> Choice | None:
        state_of(port).turn += self._has_pins  # A planner's last plan may have been overruled.
        for ship in state_of(port).queue if self._timed else ():
            if self._problem.is_timed[row := self._row(ship)] and (
                choice := self._in_its_place(port, ship, self._turns[row])
            ):
                return choice
        if not (choice := self._port.answer_of(self._policy.choose)) or not self._has_pins:
            return choice
        others = ((ship, berth) for ship in state_of(port).queue for berth in port.free_berths(ship))
        return self._allowed(port, *choice) or next(
            filter(None, (self._allowed(port, *other) for other in others)), None
        )

    def _allowed(self, port: PortView, ship: Ship, berth: Berth, position_m: float | None = None) -> Choice | None:
        row, stay_h = self._row(ship), ship.handling_at(berth)
        if self._problem.is_timed[row]:
            return None
        if berth.quay_m:
            pinned_m = float(self._problem.pins.position_m[row])
            position_m = pinned_m if pinned_m >= 0 else position_m
            position_m = tightest_position_m(berth, ship, port.now, stay_h) if position_m is None else position_m
        clear_h = port.now + berth.closures.stretch(port.now, stay_h) + berth.changeover_h
        for turn in self._timed:
            if turn.berth == berth.index and turn.from_h < clear_h - SLACK and not self._has_gone_in(turn.ship, port):
                if position_m is None or turn.position_m is None:
                    return None
                ends_m = position_m + ship.length_m, turn.position_m + self._problem.length_m[turn.ship]
                if max(position_m, turn.position_m) < min(ends_m) + berth.clearance_m - SLACK:
                    return None
        if not has_room(berth, ship, position_m):
            return None
        return (ship, berth) if position_m is None else (ship, berth, position_m)

"""Two ways to step a run through a line-up: by a plan's order, or by a policy that keeps the pins."""

from math import inf
from typing import NamedTuple

import numpy as np

from ...policies.berth.model.problem import EARLY_LATE, SLACK, BerthPlan
from ...policies.berth.model.ships_and_berths import (
    Berth,
    Ship,
    has_room,
    occupancy_of,
    shut_within,
    tightest_position_m,
)
from ...policies.berth.model.view import BerthPolicy, Choice, PortView, state_of
from ...policies.berth.present.problem import PresentProblem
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


def turns_of(plan: BerthPlan, shift_h: float) -> dict[int, Turn]:
    """Of the ships to come, in their order."""
    problem, end_h, turns = plan.problem, plan.end_h, dict[int, Turn]()
    assert isinstance(problem, PresentProblem)
    last: list[list[tuple[int, float, float]]] = [[] for _ in problem.berths]
    for ship in (int(ship) for ship in np.lexsort((end_h, plan.start_h)) if not problem.is_alongside[ship]):
        berth = int(plan.berth[ship])
        position_m = float(plan.position_m[ship]) if problem.quay_m[berth] and plan.position_m is not None else None
        low_m, high_m = (
            (0.0, 1.0)
            if position_m is None
            else (position_m, position_m + problem.length_m[ship] + problem.clearance_m[berth])
        )
        after = tuple(other for other, from_m, to_m in last[berth] if from_m < high_m - SLACK and low_m < to_m - SLACK)
        last[berth] = [held for held in last[berth] if held[1] < low_m or held[2] > high_m] + [(ship, low_m, high_m)]
        lead_h = problem.calendar.passage_h(ship, berth) if problem.calendar else 0.0
        keeps_time = problem.is_timed[ship] or problem.objective == EARLY_LATE
        from_h = float(plan.start_h[ship]) - lead_h + shift_h if keeps_time else -inf
        turns[ship] = Turn(ship, berth, position_m, from_h, after)
    return turns


class _Driver:
    def __init__(self, run: Run, turns: dict[int, Turn]) -> None:
        self._run, self._turns, self._given = run, turns, dict[int, Ship]()
        self._rank = {ship: at for at, ship in enumerate(turns)}
        self._listed = run.replication.whole.traffic.draw.tolist()

    def drive(self) -> Run:
        while port := self._run.next_decision():
            choice = self._choose(port)
            if choice:
                self._given[self._row(choice[0])] = choice[0]
            self._run.apply(choice)
        return self._run

    def _choose(self, port: PortView) -> Choice | None:
        raise NotImplementedError

    def _row(self, ship: Ship) -> int:
        assert self._run.live
        return self._listed[self._run.live.run.calls.logbook.call_of[ship.call]]

    def _has_gone_in(self, row: int, port: PortView) -> bool:
        """A ship that was sent back to wait for its tide is at anchor again."""
        ship, state = self._given.get(row), state_of(port)
        return ship is not None and ship.call not in state.expected and ship not in state.queue

    def _in_its_place(self, port: PortView, ship: Ship, turn: Turn) -> Choice | None:
        """A plan keeps its ships off a stretch of quay that will shut while they lie there."""
        berth, from_h = port.berths[turn.berth], turn.from_h
        if not berth.free or not has_room(berth, ship, turn.position_m):
            return None
        if turn.position_m is not None and occupancy_of(berth).stretch_closures:
            stay_h = ship.handling_at(berth)
            shut = (
                part for part in shut_within(berth, port.now, stay_h) if part.reaches(turn.position_m, ship.length_m)
            )
            from_h = (
                from_h
                if from_h > -inf
                else max((part.closures.clear_from(port.now, stay_h) for part in shut), default=-inf)
            )
        if from_h > port.now + SLACK:
            port.ask_again_at(from_h)
            return None
        return (ship, berth) if turn.position_m is None else (ship, berth, turn.position_m)


class PlannedOrder(_Driver):
    """Each ship keeps its place, and waits for those that the plan has there before it."""

    def _choose(self, port: PortView) -> Choice | None:
        waiting = {self._row(ship): ship for ship in state_of(port).queue}
        is_next = (row for row in waiting if all(other in self._given for other in self._turns[row].after))
        for row in sorted(is_next, key=self._rank.__getitem__):
            turn = self._turns[row]
            is_due = all(self._has_gone_in(other, port) for other in turn.after)
            if is_due and (choice := self._in_its_place(port, waiting[row], turn)):
                return choice
        return None


class KeptPins(_Driver):
    """The policy decides, but a ship with a pinned time or position has that, and no other may be in its way then."""

    def __init__(self, run: Run, turns: dict[int, Turn], problem: PresentProblem, policy: BerthPolicy) -> None:
        super().__init__(run, turns)
        self._problem, self._policy = problem, policy
        self._timed = [turn for turn in turns.values() if problem.is_timed[turn.ship]]

    def _choose(self, port: PortView) -> Choice | None:
        for ship in state_of(port).queue if self._timed else ():
            if self._problem.is_timed[row := self._row(ship)] and (
                choice := self._in_its_place(port, ship, self._turns[row])
            ):
                return choice
        if not (choice := self._policy.choose(port)):
            return None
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

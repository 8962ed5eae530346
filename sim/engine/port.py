"""The port's state as a run goes: who waits, which berths are free, and when to ask the policy."""

from __future__ import annotations

from bisect import insort
from collections.abc import Callable
from copy import copy
from math import inf
from typing import Any

from ...policies.berth.dispatch.fairness import overdue_first
from ...policies.berth.model.port_state import PortState
from ...policies.berth.model.ships_and_berths import (
    Berth,
    Mooring,
    Ship,
    could_berth,
    has_room,
    occupancy_of,
    revise,
    tightest_position_m,
)
from ...policies.berth.model.view import BerthPolicy, Choice, PortView
from ...policies.errors import PolicyError, policy_fault
from ..agents.faults import cause_of
from .anchorage import Anchorage
from .clock import SAME_INSTANT_H, Clock, Process
from .logbook import Logbook, Spell

StayProcess = Callable[["Port", Ship, Berth], Process]
_SHORTEST_ALARM_H = 0.01
_POLICY = "policy"


class Port:
    """Keeps the policy's view up to date, asks it once per instant of change, and checks its answers.

    Without a policy it pauses the clock at each decision, until `resume` brings the answer.
    """

    def __init__(
        self,
        env: Clock,
        state: PortState,
        policy: BerthPolicy | None,
        *,
        stay: StayProcess,
        logbook: Logbook,
        patience_h: float,
        lets_parts_act: bool = False,
    ) -> None:
        self.env, self.state, self.view = env, state, PortView(state)
        self.anchorage = Anchorage(state, logbook.call_of)
        self.adopted_rule: object = None
        self.blames_policy = True
        """Whether to look through the queue for ships that could berth, which a plan's fixed order has no use for."""
        self._choose = None if policy is None else policy.choose
        self._stay, self._logbook, self._patience_h, self._lets_parts_act = stay, logbook, patience_h, lets_parts_act
        self._queue, self._barred, self._cap_h = state.queue, self.anchorage.barred, state.planning.max_passed_over_h
        self._at = [occupancy_of(berth) for berth in state.berths]
        self._blocks, self._free = [0] * len(state.berths), len(state.berths)
        self._reserved: set[Berth] = set()
        self._asking = False
        self._held: list[tuple[Ship, str]] = []
        self._held_from_h = self._idle_from_h = self._alarm_h = inf
        state.queue_by = self._queue_by
        self.anchorage.rank_by(policy)

    def announce(self, ship: Ship) -> None:
        self.anchorage.announce(ship)
        self.changed()

    def anchor(self, ship: Ship) -> None:
        """The ship has arrived, and is not ready to berth."""
        self.anchorage.anchor(ship)
        self.changed()

    def enqueue(self, ship: Ship) -> None:
        """The ship is at anchor and ready to berth."""
        self.anchorage.enqueue(ship)
        self.changed()

    def _queue_by(self, rule: Any) -> list[Ship]:
        """A rule that steps the port by hand becomes its rule, as it would be in a study."""
        if self._choose:
            return self.anchorage.ranked_by(rule)
        self.anchorage.rank_by(rule)
        self.adopted_rule = copy(rule)
        return self._queue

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

    def changed(self, may_join: bool = False) -> None:
        """Ask the policy after everything else at this instant, if there is anything to decide."""
        if not self._asking and (self._held or ((self._queue or self._barred or may_join) and self._free)):
            self._asking = True
            self.env.decisions.append(self._decide)

    def finish(self) -> None:
        """Count the time for which ships have been held since the last decision."""
        for ship, cause in self._held if self.env.now > self._held_from_h else ():
            call = self._logbook.call_of[ship.call]
            self._logbook.waits.append(Spell(call, cause, self._held_from_h, self.env.now))
            self._logbook.held_h[call] += (cause == _POLICY) * (self.env.now - self._held_from_h)
        self._held = []

    def resume(self, choice: Any) -> None:
        """The answer to the decision at which it paused. An illegal one changes nothing."""
        if choice is not None:
            self._check(choice)
        self.env.is_paused = False
        if self._carry_out(choice):
            self._ask()

    def _decide(self) -> None:
        state = self.state
        state.now = now = self.env.now
        state.turn += 1
        self._asking = False
        if self._held:
            self.finish()
        self.anchorage.revise_etas(now)
        self._ask()

    def _ask(self) -> None:
        """For as long as a ship waits and a berth is free."""
        while True:
            if self.anchorage.gates:
                self.anchorage.pass_gates()
            if not (self._queue and self._free):
                self._idle_from_h = inf
                if self._barred:
                    self._hold_barred([])
                return
            choice = None if self._cap_h is None else self._overdue_choice(self._cap_h)
            if choice is None and self._free > len(self._reserved):
                if self._choose:
                    choice = self.answer_of(self._choose)
                elif not self.blames_policy or any(could_berth(self._queue)):
                    self.env.is_paused = True
                    return
            if not self._carry_out(choice):
                return

    def answer_of(self, choose: Callable[[PortView], Choice | None]) -> Choice | None:
        """A policy's choice at this moment, which is legal."""
        try:
            choice = choose(self.view)
        except Exception as error:
            raise policy_fault("policy-failed", hour=self.env.now, cause=cause_of(error)) from error
        if choice is not None:
            self._check(choice)
        return choice

    def _overdue_choice(self, cap_h: float) -> Any:
        """The berths that are kept for overdue ships look taken until the policy has answered."""
        choice, self._reserved = overdue_first(self.view, cap_h)
        for berth in self._reserved:
            self._at[berth.index].is_free = False
        return choice

    def _carry_out(self, choice: Any) -> bool:
        """Returns whether to ask again at once."""
        while self._reserved:
            self._at[self._reserved.pop().index].is_free = True
        if choice is None:
            self._hold(self.env.now)
            return False
        self.anchorage.dequeue(choice[0])
        self._idle_from_h = inf
        self.moor(choice[0], choice[1], choice[2] if len(choice) == 3 else None)
        if self._lets_parts_act:  # A part's own SimPy process takes what it needs before the next ship is chosen.
            self.env.decisions.insert(0, self._ask)
        return not self._lets_parts_act

    def _check(self, choice: Any) -> None:
        try:
            ship, berth = choice[0], choice[1]
            legal = ship in self.anchorage.turn_of and berth in ship.speeds and not self._blocks[berth.index]
            legal = legal and ((len(choice) == 2 and not berth.quay_m) or has_room(berth, ship, *choice[2:]))
        except (TypeError, LookupError):
            legal = False
        if not legal:
            raise self._fault(choice)

    def moor(self, ship: Ship, berth: Berth, position_m: float | None) -> None:
        """Give the ship its place, and start its stay."""
        occupancy, now = self._at[berth.index], self.env.now
        if berth.quay_m:
            if position_m is None:
                position_m = tightest_position_m(berth, ship, now, ship.handling_at(berth))
            insort(occupancy.moorings, Mooring(ship, float(position_m), now), key=lambda moored: moored.position_m)
            self._logbook.position_m[self._logbook.call_of[ship.call]] = float(position_m)
        else:
            self.block(berth)
            occupancy.ship, occupancy.berthed_h = ship, now
        self.env.start(self._stay(self, ship, berth))

    def _fault(self, choice: Any) -> PolicyError:
        is_pair, hour = isinstance(choice, tuple | list) and len(choice) in (2, 3), self.env.now
        if not is_pair or not isinstance(choice[0], Ship) or not isinstance(choice[1], Berth):
            return policy_fault("not-a-choice", hour=hour, returned=f"{choice!r:.80}")
        ship, berth = choice[:2]
        if ship not in self.anchorage.turn_of:
            return policy_fault("chosen-ship-not-waiting", hour=hour, call=ship.call)
        if berth in self.view.free_berths(ship):
            return policy_fault("chosen-position-not-free", hour=hour, position=repr(choice[2]), berth=berth.name)
        code = "chosen-berth-not-free" if berth in ship.speeds else "chosen-berth-does-not-fit"
        return policy_fault(code, hour=hour, berth=berth.name, ship_class=ship.ship_class)

    def _hold(self, now: float) -> None:
        passed_over = [(ship, _POLICY) for ship, _ in could_berth(self._queue)] if self.blames_policy else []
        self._hold_barred(passed_over)
        self._idle_from_h = min(self._idle_from_h, now) if passed_over else inf
        if self._free == len(self._blocks) and not any(occupancy.moorings for occupancy in self._at):
            self.refuse_stall()
        alarm_h, self.state.alarm_h = max(self.state.alarm_h, now + _SHORTEST_ALARM_H), inf
        if alarm_h < inf and not now + SAME_INSTANT_H < self._alarm_h <= alarm_h:
            self._alarm_h = alarm_h
            self.env.after(alarm_h - now, self.changed)

    def _hold_barred(self, others: list[tuple[Ship, str]]) -> None:
        """A part takes the blame for a ship's wait only while a berth is free for it."""
        self._held = others + [barred for barred in self._barred.items() if self.view.free_berths(barred[0])]
        self._held_from_h = self.env.now

    def refuse_stall(self) -> None:
        if self.env.now - self._idle_from_h > self._patience_h:
            raise policy_fault("policy-stalls", hour=self._idle_from_h)

"""A call from end to end: announce, arrive, get ready, get a berth, come in, work, leave.

Up to the queue a call follows its drawn times, so one process plays that part for all ships.
From the moment it gets a berth, each ship has a process of its own.
"""

from collections.abc import Iterator
from math import inf

import numpy as np
from simpy import Event

from ...policies.berth.model.closures import Closures
from ...policies.berth.model.ships_and_berths import Berth, Ship, closures_at, revise
from ...scenarios.schema.keys import diverting_classes
from .clock import Clock, Process
from .diversions import Diversions
from .draw import Draw
from .logbook import Logbook, Spell
from .phases import Call, Phases, Stopwatch
from .port import Port
from .ship_estimates import ShipEstimates

_ANNOUNCED, _OVERDUE, _ANCHORED, _READY = range(4)


class Calls:
    """Holds the true values, of which the policy sees only estimates."""

    def __init__(self, env: Clock, draw: Draw, berths: list[Berth]) -> None:
        case, traffic, fit = draw.case, draw.traffic, draw.fit
        self.logbook = Logbook.blank(len(traffic))
        self.stopwatch = Stopwatch(env, self.logbook)
        self.all_left = env.event()
        """Fires when every ship that arrives before the period ends has left."""
        self.handling_h: list[float] = traffic.handling_h.tolist()
        self.phases = Phases()
        self.estimates = ShipEstimates(draw, berths)
        self._env, self._traffic, self._classes = env, traffic, case.scenario.classes
        self._case, self._gone = case, set[int]()
        self._alongside = draw.present.alongside if draw.present else {}
        self._row, self._speeds = fit.row.tolist(), fit.speeds.tolist()
        self._downtime_h = {berth: hours.tolist() for berth, hours in draw.downtime_h.items()}
        self._awaited: dict[int, Event] = {}
        self._calls: dict[Ship, Call] = {}
        self._followed = self._in_port = traffic.followed(case.period.end_h)
        if not self._followed:
            self.all_left.succeed()

    def approach(self, port: Port) -> Process:
        env, gone, hooks = self._env, self._gone, self.phases.hooks
        diversions = Diversions(self._case, port, self._divert) if diverting_classes(self._case.scenario) else None
        has_hooks = bool(hooks["announce"] or hooks["arrive"] or hooks["get_ready"])
        known: dict[int, Ship] = {}
        for time_h, step, call, kind, eta_h, delay_h, weight, length_m, draught_m in self._steps():
            if (delay := time_h - env.now) > 0:
                yield env.wait(delay)
            if call in gone:
                continue
            if not (ship := known.pop(call, None)):
                ship = self._introduce(call, kind, eta_h, eta_h + delay_h, weight, length_m, draught_m)
                if has_hooks:
                    self.tell("announce", ship)
            if step >= _ANCHORED:
                ready_h = time_h if step == _READY else eta_h + delay_h
                if (ship.arrival_h, ship.ready_h) != (eta_h, ready_h):
                    revise(ship, arrival_h=eta_h, ready_h=ready_h)
                if diversions and time_h == eta_h:
                    diversions.arrive(ship)
                if has_hooks and time_h == eta_h:
                    self.tell("arrive", ship)
            if step == _READY:
                self.get_ready(port, ship) if has_hooks else port.enqueue(ship)
                continue
            known[call] = ship
            if step == _ANNOUNCED:
                port.announce(ship)
            elif step == _OVERDUE:
                port.changed()
            else:
                port.anchor(ship)

    def call_of(self, ship: Ship) -> Call:
        if not (call := self._calls.get(ship)):
            call = self._calls[ship] = Call(self.logbook.call_of[ship.call], ship)
        return call

    def tell(self, phase: str, ship: Ship) -> None:
        """For a phase that cannot hold the ship up."""
        for hook in self.phases.hooks[phase]:
            if steps := hook(self.call_of(ship)):
                self._env.start(steps)

    def get_ready(self, port: Port, ship: Ship) -> None:
        """The ship's own cargo and papers are ready. It joins the queue once the parts have done with it."""

        def held_by_parts() -> Process:
            ready_h, call = ship.ready_h, self.call_of(ship)
            revise(ship, ready_h=inf)
            port.anchor(ship)
            port.changed(may_join=True)  # So that a part that takes no time leaves the order of decisions alone.
            since_h = self._env.now
            for hook in self.phases.hooks["get_ready"]:
                yield from hook(call) or ()
            if call.number not in self._gone:
                revise(ship, ready_h=ready_h if self._env.now == since_h else self._env.now)
                port.enqueue(ship)

        self._env.start(held_by_parts()) if self.phases.hooks["get_ready"] else port.enqueue(ship)

    def start_alongside(self, port: Port) -> None:
        for call, (berth, position_m, _) in self._alongside.items():
            port.moor(self.ship_for(call, float(self._traffic.arrival_h[call])), port.state.berths[berth], position_m)

    def ship_for(self, call: int, eta_h: float) -> Ship:
        """For a call that has a process of its own up to the queue, as a liner's does."""
        traffic = self._traffic
        facts = (float(column[call]) for column in (traffic.weight, traffic.length_m, traffic.draught_m))
        return self._introduce(call, int(traffic.ship_class[call]), eta_h, eta_h, *facts)

    def _introduce(
        self, call: int, kind: int, eta_h: float, ready_h: float, weight: float, length_m: float, draught_m: float
    ) -> Ship:
        """A policy knows a ship by the order in which the port heard of it, which tells nothing of its arrival."""
        number, (handling_h, speeds) = len(self.logbook.call_of), self.estimates.of(call)
        self.logbook.call_of.append(call)
        facts = self.estimates.facts_of(call, kind)
        return Ship(number, self._classes[kind], eta_h, ready_h, handling_h, weight, length_m, draught_m, speeds, facts)

    def speed(self, call: int, berth: Berth) -> float:
        return self._speeds[self._row[call]][berth.index]

    def await_departure(self, ship: Ship, handling_h: float) -> Event:
        """For a ship whose handling is known only when it arrives."""
        call = self.logbook.call_of[ship.call]
        self.handling_h[call] = handling_h
        estimated_h, speeds = self.estimates.revised(call, handling_h)
        revise(ship, handling_h=estimated_h, speeds=speeds)
        return self._awaited.setdefault(call, self._env.event())

    def plain_stay(self, port: Port, ship: Ship, berth: Berth) -> Process:
        """`stay` where no part acts in it, which is worth the time that it saves."""
        call, logbook = self.logbook.call_of[ship.call], self.logbook
        logbook.berth[call], logbook.berthed_h[call] = berth.index, self._env.now
        yield self._plain_work(call, berth)
        self._leave(port, ship, berth)

    def stay(self, port: Port, ship: Ship, berth: Berth) -> Process:
        env, logbook, hooks, call = self._env, self.logbook, self.phases.hooks, self.call_of(ship)
        number, call.berth = call.number, berth
        if is_new := number not in self._alongside:
            logbook.allotted_h[number] = env.now
            for hook in hooks["get_berth"]:
                yield from hook(call) or ()
            if self.phases.sent_back and call in self.phases.sent_back:
                port.send_back(ship, berth, self.phases.sent_back.pop(call))
                self.tell("release", ship)
                call.berth = None
                return
            for hook in hooks["come_in"]:
                yield from hook(call) or ()
        logbook.berth[number], logbook.berthed_h[number] = berth.index, env.now
        for hook in hooks["start_work"] if is_new else ():
            yield from hook(call) or ()
        works = [steps for hook in hooks["work"] if (steps := hook(call))]
        if not hooks["work"]:
            yield self._plain_work(number, berth)
        for steps in reversed(works):  # All have begun, and the cargo's is the last.
            yield from steps
        logbook.finished_h[number] = env.now
        if not is_new and (until_h := self._alongside[number].until_h) > env.now + 1e-7:
            logbook.alongside += [Spell(number, "work", env.now, until_h)] * bool(hooks["work"])
            yield env.wait(until_h - env.now)
        for hook in hooks["leave"]:
            yield from hook(call) or ()
        self._leave(port, ship, berth)
        if hooks["release"]:
            self.tell("release", ship)
        del self._calls[ship]

    def _plain_work(self, call: int, berth: Berth) -> Event:
        work_h = self.handling_h[call] / self.speed(call, berth)
        closures = self.closures(call, berth)
        return self._env.wait(closures.stretch(self._env.now, work_h) if closures.ends else work_h)

    def closures(self, call: int, berth: Berth) -> Closures:
        """Those of the place that a call has been given."""
        if not berth.quay_m:
            return berth.closures
        return closures_at(berth, self.logbook.position_m[call], self._traffic.length_m[call])

    def _leave(self, port: Port, ship: Ship, berth: Berth) -> None:
        call = self.logbook.call_of[ship.call]
        self.logbook.departed_h[call] = self._env.now
        self._count_out(call)
        if call in self._awaited:
            self._awaited.pop(call).succeed()
        port.depart(ship, berth, self._downtime_h[berth.index][call] if berth.index in self._downtime_h else 0.0)

    def _divert(self, ship: Ship) -> None:
        call = self.logbook.call_of[ship.call]
        self._gone.add(call)
        self.logbook.diverted.append(call)
        self._count_out(call)

    def _count_out(self, call: int) -> None:
        if call < self._followed:
            self._in_port -= 1
            if not self._in_port:
                self.all_left.succeed()

    def _steps(self) -> Iterator[tuple]:  # type: ignore[type-arg]
        """Every step before the queue, in time order, with what the port knows of the ship by then."""
        traffic = self._traffic
        times_h = np.stack([traffic.announced_h, traffic.eta_h, traffic.arrival_h, traffic.ready_h], axis=1)
        announced = traffic.announced_h < traffic.arrival_h
        overdue = announced & (traffic.announced_h < traffic.eta_h) & (traffic.eta_h < traffic.arrival_h)
        happens = np.stack([announced, overdue, traffic.arrival_h < traffic.ready_h, traffic.ready_h < inf], axis=1)
        happens[traffic.voyage >= 0] = happens[list(self._alongside)] = False
        calls, steps = np.nonzero(happens)
        by_eta = np.where(steps == _ANNOUNCED, traffic.eta_h[calls], -inf)  # Among ships announced together.
        order = np.lexsort((by_eta, times_h[happens]))
        for start in range(0, len(order), 512):  # In batches, since a run seldom needs all of its follow-on.
            call, step = calls[order[start : start + 512]], steps[order[start : start + 512]]
            eta_h = np.where(step < _ANCHORED, traffic.eta_h[call], traffic.arrival_h[call])
            columns = (
                *(times_h[call, step], step, call, traffic.ship_class[call]),
                *(eta_h, traffic.known_readiness_h[call]),
                *(traffic.weight[call], traffic.length_m[call], traffic.draught_m[call]),
            )
            yield from zip(*(column.tolist() for column in columns), strict=True)

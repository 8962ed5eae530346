"""A call from end to end: announce, arrive, get ready, get a berth, work, leave.

Up to the queue a call follows its drawn times, so one process plays that part for all ships.
From the moment it gets a berth, each ship has a process of its own.
"""

from collections.abc import Iterator
from math import inf

import numpy as np
from simpy import Event, Timeout

from ...policies.berth.model.closures import Closures, StretchClosure
from ...policies.berth.model.ships_and_berths import Berth, Ship, closures_at, occupancy_of, revise
from ...scenarios.schema.distributions import Floats
from ...scenarios.schema.keys import diverting_classes
from ...scenarios.world.layout import BerthFit
from ...scenarios.world.traffic.ships import Traffic
from .case import Case
from .clock import Clock, Process
from .diversions import Diversions
from .logbook import Logbook
from .port import Port
from .ship_estimates import ShipEstimates

_ANNOUNCED, _OVERDUE, _ANCHORED, _READY = range(4)


class Calls:
    """Holds the true values, of which the policy sees only estimates."""

    def __init__(
        self,
        env: Clock,
        case: Case,
        traffic: Traffic,
        fit: BerthFit,
        berths: list[Berth],
        downtime_h: dict[int, Floats],
    ) -> None:
        self.logbook = Logbook.blank(len(traffic))
        self.all_left = env.event()
        """Fires when every ship that arrives before the period ends has left."""
        self.handling_h: list[float] = traffic.handling_h.tolist()
        self._env, self._traffic, self._classes = env, traffic, case.scenario.classes
        self._case, self._gone = case, set[int]()
        self._row, self._speeds = fit.row.tolist(), fit.speeds.tolist()
        self._estimates = ShipEstimates(case, traffic, fit, berths)
        self._downtime_h = {berth: hours.tolist() for berth, hours in downtime_h.items()}
        self._awaited: dict[int, Event] = {}
        self._followed = self._in_port = traffic.followed(case.period.end_h)
        if not self._followed:
            self.all_left.succeed()

    def approach(self, port: Port) -> Process:
        env, gone = self._env, self._gone
        diversions = Diversions(self._case, port, self._divert) if diverting_classes(self._case.scenario) else None
        known: dict[int, Ship] = {}
        for time_h, step, call, kind, eta_h, delay_h, weight, length_m, draught_m in self._steps():
            if (delay := time_h - env.now) > 0:
                yield Timeout(env, delay)
            ship = known.pop(call, None) or self._introduce(
                call, kind, eta_h, eta_h + delay_h, weight, length_m, draught_m
            )
            if diversions:
                if call in gone:
                    continue
                if step >= _ANCHORED and time_h == eta_h:
                    diversions.arrive(ship)
            if step == _READY:
                if (ship.arrival_h, ship.ready_h) != (eta_h, time_h):
                    revise(ship, arrival_h=eta_h, ready_h=time_h)
                port.enqueue(ship)
                continue
            known[call] = ship
            if step == _ANNOUNCED:
                port.announce(ship)
            elif step == _OVERDUE:
                port.changed()
            else:
                revise(ship, arrival_h=eta_h, ready_h=eta_h + delay_h)
                port.anchor(ship)

    def ship_for(self, call: int, eta_h: float) -> Ship:
        """For a call that has a process of its own up to the queue, as a liner's does."""
        traffic = self._traffic
        facts = (float(column[call]) for column in (traffic.weight, traffic.length_m, traffic.draught_m))
        return self._introduce(call, int(traffic.ship_class[call]), eta_h, eta_h, *facts)

    def _introduce(
        self, call: int, kind: int, eta_h: float, ready_h: float, weight: float, length_m: float, draught_m: float
    ) -> Ship:
        """A policy knows a ship by the order in which the port heard of it, which tells nothing of its arrival."""
        number, (handling_h, speeds) = len(self.logbook.call_of), self._estimates.of(call)
        self.logbook.call_of.append(call)
        return Ship(number, self._classes[kind], eta_h, ready_h, handling_h, weight, length_m, draught_m, speeds)

    def speed(self, call: int, berth: Berth) -> float:
        return self._speeds[self._row[call]][berth.index]

    def await_departure(self, ship: Ship, handling_h: float) -> Event:
        """For a ship whose handling is known only when it arrives."""
        call = self.logbook.call_of[ship.call]
        self.handling_h[call] = handling_h
        estimated_h, speeds = self._estimates.revised(call, handling_h)
        revise(ship, handling_h=estimated_h, speeds=speeds)
        return self._awaited.setdefault(call, self._env.event())

    def stay(self, port: Port, ship: Ship, berth: Berth) -> Process:
        env, call, logbook = self._env, self.logbook.call_of[ship.call], self.logbook
        logbook.berth[call] = berth.index
        logbook.berthed_h[call] = now = env.now
        work_h = self.handling_h[call] / self.speed(call, berth)
        closures = self.closures(call, berth) if berth.quay_m else berth.closures
        yield Timeout(env, closures.stretch(now, work_h) if closures.ends else work_h)
        self.leave(port, ship, berth)

    def closures(self, call: int, berth: Berth) -> Closures:
        """Those of the place that a call has been given."""
        return closures_at(berth, self.logbook.position_m[call], self._traffic.length_m[call])

    def leave(self, port: Port, ship: Ship, berth: Berth) -> None:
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
        happens[traffic.voyage >= 0] = False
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


def close_and_reopen(port: Port, berth: Berth) -> Process:
    env = port.env
    for start_h, end_h in berth.closures:
        if end_h > env.now:
            yield env.timeout(max(start_h - env.now, 0))
            port.block(berth)
            port.changed()
            yield env.timeout(end_h - env.now)
            port.unblock(berth)


def close_and_reopen_stretch(port: Port, quay: Berth, stretch: StretchClosure) -> Process:
    env, shut = port.env, occupancy_of(quay).shut
    for start_h, end_h in stretch.closures:
        if end_h > env.now:
            yield env.timeout(max(start_h - env.now, 0))
            shut.append(stretch)
            port.changed()
            yield env.timeout(end_h - env.now)
            shut.remove(stretch)
            port.changed()

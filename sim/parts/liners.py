"""Liner ships in a run. Each sails on when it has been worked, so a delay at one port reaches the next."""

from dataclasses import replace

import numpy as np

from ...policies.berth.model.ships_and_berths import revise
from ..engine.call import Calls
from ..engine.case import Case
from ..engine.clock import Process
from ..engine.port import Port
from ..measures.record import Record
from .built_in import BuiltInPart, RunContext, Voyages
from .vessel_stowage import VesselStowage


class Liners(BuiltInPart):
    @staticmethod
    def is_used_by(case: Case) -> bool:
        return bool(case.scenario.services)

    def __init__(self, run: RunContext) -> None:
        super().__init__(run)
        scheduled = run.traffic
        unknown_h = np.where(scheduled.voyage >= 0, np.inf, 0.0)
        self.traffic = replace(
            scheduled,
            announced_h=scheduled.announced_h.copy(),
            arrival_h=scheduled.arrival_h + unknown_h,
            ready_h=scheduled.ready_h + unknown_h,
            handling_h=scheduled.handling_h.copy(),
        )
        """The traffic as it turns out. A call that has not come has no time."""
        names = [name for voyages in run.services.values() for name in voyages.columns]
        self.columns = {name: np.full(len(scheduled), np.nan) for name in (*names, "late_h", "on_time")}
        self.columns["voyage"] = np.where(scheduled.voyage >= 0, scheduled.voyage + 1, np.nan)

    def finish(self) -> dict[str, np.ndarray]:
        self.run.traffic = self.traffic
        return self.columns

    def audit(self, record: Record) -> None:
        for voyages in self.run.services.values():
            if isinstance(voyages, VesselStowage):
                voyages.audit()

    def start(self) -> None:
        port = self.run.port
        traffic, calls, streams = self.traffic, self.run.calls, self.run.draw.streams
        for kind, voyages in self.run.services.items():
            mine, rotation = traffic.ship_class == kind, voyages.rotation
            delays_h = rotation.sea_delays_h(traffic.voyage[mine].max(initial=-1) + 1, streams)
            for ship in range(rotation.ships):
                its_calls = np.flatnonzero(mine & (traffic.voyage % rotation.ships == ship))
                port.env.start(self._sail(port, calls, voyages, its_calls.tolist(), delays_h))

    def _sail(self, port: Port, calls: Calls, voyages: Voyages, its_calls: list[int], delays_h: np.ndarray) -> Process:
        """A ship that is early slows down. Its moves are known once it arrives."""
        env, traffic, service, sea_h = port.env, self.traffic, voyages.rotation.service, 0.0
        for call in its_calls:
            voyage, stop, due_h = traffic.voyage[call], traffic.stop[call], float(traffic.due_h[call])
            ship = calls.ship_for(call, eta_h=max(due_h, env.now + sea_h))
            traffic.announced_h[call] = env.now
            calls.tell("announce", ship)
            port.announce(ship)
            arrival_h = max(due_h, env.now + sea_h + float(delays_h[voyage, stop]))
            if ship.arrival_h < arrival_h:
                env.after(ship.arrival_h - env.now, port.changed)
            yield env.timeout(arrival_h - env.now)
            work = voyages.work(voyage, stop)
            traffic.arrival_h[call] = traffic.ready_h[call] = env.now
            traffic.handling_h[call] = handling_h = voyages.handling_h(voyage, stop)
            revise(ship, arrival_h=env.now, ready_h=env.now)
            facts = work._asdict() | {"late_h": arrival_h - due_h, "on_time": arrival_h - due_h <= service.on_time_h}
            for name, value in facts.items():
                self.columns[name][call] = value
            leaving = calls.await_departure(ship, handling_h)
            calls.tell("arrive", ship)
            calls.get_ready(port, ship)
            yield leaving
            sea_h = float(voyages.rotation.sea_h[stop])

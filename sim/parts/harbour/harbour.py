"""A stay in a port that has parts: come in, work, and leave, with each delay put down to its cause."""

from collections import defaultdict
from math import nan

import numpy as np

from ....policies.berth.model.ships_and_berths import Berth, Ship
from ....policies.errors import refusal
from ....policies.notices import term
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import crane_sets_for, has_harbour_parts
from ....scenarios.schema.parts import BOXES
from ....scenarios.world.calendars import draw_calendars
from ....scenarios.world.waterway import Limit, ShipRoute, Waterway, soonest_passage_h, with_stoppages
from ...engine.clock import Process
from ...engine.port import Port, StayProcess
from ...measures.record import Record
from ..part import Part, RunContext
from .audit import audit_parts
from .cargo_handling import WORK, CargoHandling, Job
from .history import HarbourHistory
from .laytime import settle_all
from .passages import Delay, Passage, TrafficControl
from .utilisation import stock_over_time, use_of_resources

_STALLED_H = 30 * 24


class Harbour(Part):
    @staticmethod
    def is_used_by(scenario: Scenario) -> bool:
        return has_harbour_parts(scenario)

    def __init__(self, run: RunContext) -> None:
        super().__init__(run)
        env, scenario, sites, period = run.env, run.case.scenario, run.case.sites, run.case.period
        self.scenario, self.period, self.traffic = scenario, period, run.traffic
        self._env, self._sites, self._calls = env, sites, run.calls
        self._classes = scenario.classes
        self.calendars = draw_calendars(scenario, sites, period, run.streams)
        self.waterway = Waterway(scenario, period) if scenario.fairway else None
        margins_h = [
            *(pool.return_h for pool in scenario.pools.values()),
            *(s.spacing_h for s in scenario.fairway.values()),
        ]
        self.control = TrafficControl(scenario.pools, period.last_h + 1, max(margins_h, default=0))
        self.handling = CargoHandling(env, scenario.cranes, self.calendars.cranes, scenario.yards, period.end_h)
        self.jobs: dict[int, Job] = {}
        self._waits: dict[int, list[Delay]] = defaultdict(list)
        self.finished_h: dict[int, float] = {}
        self._history = HarbourHistory(
            scenario,
            period,
            run.traffic,
            run.calls.logbook,
            self.calendars,
            self.waterway,
            self.control.passages,
            self.handling,
            self.jobs,
            self.finished_h,
        )

    def wrap_stay(self, stay: StayProcess) -> StayProcess:
        """It does the work itself, in place of the plain stay, so it comes first among the parts."""
        return self._stay

    def _stay(self, port: Port, ship: Ship, berth: Berth) -> Process:
        env, logbook = self._env, self._calls.logbook
        call = logbook.call_of[ship.call]
        if self.waterway:
            draught_m, options = self._options(call, berth, inbound=True)
            near_h = soonest_passage_h(options, env.now, self.period.last_h + 1)[0] - self.waterway.tide.hold_h
            if near_h > env.now + 1e-6:  # No berth is kept that long, so the ship queues again nearer the time.
                self._waits[call].append(("tide", env.now, near_h))
                port.send_back(ship, berth, near_h)
                return
            for route, limits in options:
                limits.append(
                    Limit("closure", self._calls.closures(call, berth), route[-1].to_h, route[-1].to_h + 1e-5)
                )
            passage, held = self._book(call, berth, draught_m, options)
            self._waits[call] += [*held, ("passage", passage.start_h, passage.end_h)]
            yield env.timeout(passage.end_h - env.now)
        logbook.berth[call], logbook.berthed_h[call] = berth.index, env.now
        self.jobs[call] = job = self._job(call, berth)
        self.handling.start(job)
        yield job.done
        self.finished_h[call] = env.now
        if self.waterway:
            passage, held = self._book(call, berth, *self._options(call, berth, inbound=False))
            for cause, from_h, to_h in held:
                job.hours[cause] += to_h - from_h
            yield env.timeout(passage.start_h - env.now)
        self._calls.leave(port, ship, berth)

    def _options(self, call: int, berth: Berth, inbound: bool) -> tuple[float, list[ShipRoute]]:
        """The ship's draught on this passage, and its routes."""
        assert self.waterway
        traffic, place = self.traffic, self._sites[berth.index].group_name
        ships = self.scenario.ships[self._classes[traffic.ship_class[call]]]
        draught_m = ships.draughts_m(float(traffic.draught_m[call]), float(traffic.cargo_t[call]))[not inbound]
        options = self.waterway.options(place, draught_m, inbound, ships.daylight_only)
        assert options, "The scenario's checks have tried the deepest ship."
        return draught_m, options

    def _book(self, call: int, berth: Berth, draught_m: float, options: list[ShipRoute]) -> tuple[Passage, list[Delay]]:
        name = self._classes[self.traffic.ship_class[call]]
        needs = {key: need for key, pool in self.scenario.pools.items() if (need := pool.need_of(name))}
        options = with_stoppages(options, self.calendars.passage[berth.index])
        return self.control.book(
            [(Passage(call, self._env.now, way, draught_m, needs), limits) for way, limits in options]
        )

    def _job(self, call: int, berth: Berth) -> Job:
        scenario, speed = self.scenario, self._calls.speed(call, berth)
        name = self._classes[self.traffic.ship_class[call]]
        ships, work_h, cargo_t = (
            scenario.ships.get(name),
            self._calls.handling_h[call],
            float(self.traffic.cargo_t[call]),
        )
        cargo = ships.cargo if ships else BOXES
        sets = (
            crane_sets_for(scenario, self._sites[berth.index].group_name, cargo)
            if not ships or ships.needs_cranes
            else []
        )
        if sets and cargo:
            rate = scenario.cranes[sets[0]].rate_per_h[cargo]
            if ships:
                work_h = (float(self.traffic.moves[call]) if ships.gives("moves") else cargo_t) / rate
            else:  # Cranes take over a liner's moves. Its fixed time passes as if it had them all.
                line, gear = scenario.services[name], scenario.cranes[sets[0]]
                work_h = (work_h - line.fixed_h) * line.moves_per_h / rate + line.fixed_h * gear.worth(gear.count)
        tonnes_per_h = 0.0
        if ships and cargo in scenario.yards and cargo_t:
            work_h = max(work_h, 1e-3)  # Tonnes need some time to move in.
            tonnes_per_h = cargo_t * speed / work_h * (1 if ships.operation == "discharge" else -1)
        stoppages = self.calendars.work[berth.index]
        if self._sites[berth.index].stretch_closures:
            closure = {"closure": self._calls.closures(call, berth)}
            stoppages = closure | stoppages | closure  # A closure takes the blame first.
        gear_name, due_h = next(iter(sets), None), float(self.traffic.window_h[call])
        return Job(call, work_h / speed, stoppages, gear_name, cargo, tonnes_per_h, self._env.event(), due_h)

    def finish(self) -> dict[str, np.ndarray]:
        self.handling.advance()
        self._refuse_stall()
        count, now_h, logbook = len(self.traffic), self._env.now, self._calls.logbook
        columns = {f"wait_{cause}_h": np.zeros(count) for cause in self._wait_causes()}
        for call, waits in self._waits.items():
            for cause, from_h, to_h in waits:
                columns[f"wait_{cause}_h"][call] += max(min(to_h, now_h) - from_h, 0)
        has_left = np.where(np.isnan(logbook.departed_h), nan, 0.0)
        columns |= {f"at_berth_{cause}_h": has_left.copy() for cause in self._berth_causes()}
        for call, job in self.jobs.items():
            for cause, hours in job.hours.items():
                columns[f"at_berth_{cause}_h"][call] += hours
        return columns | (
            settle_all(self._history, now_h) if any(ships.laytime for ships in self.scenario.ships.values()) else {}
        )

    def audit(self, record: Record) -> None:
        audit_parts(self._history, record)

    def utilisation(self) -> dict[str, float]:
        return use_of_resources(self._history)

    def stocks(self) -> Record | None:
        return stock_over_time(self._history, self.run.case.traced_h)

    def _wait_causes(self) -> list[str]:
        if not self.waterway:
            return []
        stopped = [kind for by_kind in self.calendars.passage for kind in by_kind]
        return list(dict.fromkeys(["closure", "tide", "daylight", *stopped, "fairway", "pools", "passage"]))

    def _berth_causes(self) -> list[str]:
        stopped = [kind for by_kind in self.calendars.work for kind in by_kind]
        stopped += ["closure" for site in self._sites if site.stretch_closures]
        gear = ["cranes"] * bool(self.scenario.cranes) + ["yard"] * bool(self.scenario.yards)
        return list(dict.fromkeys([WORK, *stopped, *gear, *self._wait_causes()[1:-1]]))

    def _refuse_stall(self) -> None:
        """Ships that wait on a yard with no land flow to help, while the ships that could help cannot berth."""
        logbook, stuck = self._calls.logbook, []
        for job in self.handling.jobs:
            stock = self.handling.stocks.get(job.cargo or "")
            if (
                stock
                and job.hours["yard"] > _STALLED_H
                and not (stock.yard.outflow_t_per_h if job.tonnes_per_h > 0 else stock.yard.inflow_t_per_h)
            ):
                ships = self.scenario.classes[self.traffic.ship_class[job.call]]
                berth, code = (
                    self._sites[logbook.berth[job.call]].name,
                    "waits-for-room" if job.tonnes_per_h > 0 else "waits-for-cargo",
                )
                stuck.append(term(code, call=job.call, ship_class=ships, berth=berth, cargo=job.cargo))
        if stuck and not self._calls.all_left.triggered:
            raise refusal("run-stalls", ships=stuck)

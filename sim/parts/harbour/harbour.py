"""A stay in a port that has parts: come in, work, and leave, with each delay put down to its cause."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from ....policies.berth.model.ships_and_berths import Berth
from ....policies.errors import refusal
from ....policies.notices import term
from ....scenarios.schema.keys import crane_sets_for, has_harbour_parts
from ....scenarios.schema.parts import BOXES
from ....scenarios.world.calendars import ByKind, draw_calendars
from ....scenarios.world.crane_rates import busy_crane_rate
from ...engine.case import Case
from ...engine.clock import Process
from ...engine.logbook import Spell
from ...engine.phases import Call
from ...measures.record import Record
from ..built_in import BuiltInPart, RunContext
from .audit import audit_parts
from .cargo_handling import WORK, CargoHandling, Job, work_alone
from .facilities import HarbourFacilities
from .history import HarbourHistory
from .laytime import settle_all
from .pilotage import Pilotage
from .utilisation import stock_over_time, use_of_resources

_STALLED_H = 30 * 24


class Harbour(BuiltInPart):
    """It does the cargo work itself, and so splits the time at berth by cause. Other parts need that too."""

    @staticmethod
    def is_used_by(case: Case) -> bool:
        return has_harbour_parts(case.scenario) or bool(case.parts or case.scenario.pools)

    def __init__(self, run: RunContext) -> None:
        super().__init__(run)
        env, scenario, sites, period = run.env, run.case.scenario, run.case.sites, run.case.period
        self.scenario, self.traffic = scenario, run.traffic
        self._env, self._sites, self._calls, self._logbook = env, sites, run.calls, run.calls.logbook
        self._classes = scenario.classes
        self.calendars = draw_calendars(scenario, sites, period, run.draw.streams)
        self._pilotage = Pilotage(run, self.calendars.passage) if scenario.fairway else None
        self.handling = CargoHandling(env, scenario.cranes, self.calendars.cranes, scenario.yards, period.end_h)
        self.jobs: dict[int, Job] = {}
        """Of the calls that share cranes or a yard."""
        needing = (name for name, ships in scenario.ships.items() if ships.needs_cranes)
        self._busy_rates = {name: busy_crane_rate(scenario, name) for name in needing}
        """A ship's handling is its cargo at this rate."""
        self._shares_work = bool(scenario.cranes or scenario.yards)
        self._worked_alone_h: dict[str, list[float]] = defaultdict(lambda: [0.0] * len(run.traffic))
        self._history = HarbourHistory(
            scenario,
            period,
            run.traffic,
            self._logbook,
            self.calendars,
            run.case.waterway,
            self._pilotage.control.passages if self._pilotage else [],
            self.handling,
            self.jobs,
        )
        run.port.state.facilities = HarbourFacilities(run, self.handling, self._pilotage)

    def get_berth(self, call: Call) -> None:
        """No berth is kept long for a tide, so a ship whose tide is far off queues again nearer the time."""
        if not self._pilotage or not self._pilotage.has_tides:
            return
        if (near_h := self._pilotage.tide_is_near_h(call)) > self._env.now + 1e-6:
            self._logbook.waits.append(Spell(call.number, "tide", self._env.now, near_h))
            self._calls.phases.sent_back[call] = near_h

    def come_in(self, call: Call) -> Process:
        env, waits = self._env, self._logbook.waits
        assert call.berth
        if self._pilotage:
            passage = self._pilotage.book(call, True, waits)
            waits.append(Spell(call.number, "passage", passage.start_h, end_h := passage.end_h))
            yield env.wait(end_h - env.now)
        elif self.run.case.parts:  # One of them may have held the ship until its berth was shut.
            while (open_h := self._calls.closures(call.number, call.berth).open_from(env.now)) > env.now:
                waits.append(Spell(call.number, "closure", env.now, open_h))
                yield env.wait(open_h - env.now)

    def work(self, call: Call) -> Process:
        number, berth = call.number, call.berth
        assert berth
        if self._shares_work and ((job := self._job(number, berth)).gear or job.cargo in self.scenario.yards):
            self.jobs[number] = job
            self.handling.start(job)
            yield job.done
            return
        work_h = self._calls.handling_h[number] / self._calls.speed(number, berth)
        if stoppages := self._stoppages(number, berth):
            work_h, hours = work_alone(work_h, stoppages, self._env.now)
            for cause, spent_h in hours.items():
                self._worked_alone_h[cause][number] = spent_h
        else:
            self._worked_alone_h[WORK][number] = work_h
        yield self._env.wait(work_h)

    def leave(self, call: Call) -> Process:
        if self._pilotage:
            start_h = self._pilotage.book(call, False, self._logbook.alongside).start_h
            if start_h > self._env.now:
                yield self._env.wait(start_h - self._env.now)

    def _stoppages(self, call: int, berth: Berth) -> ByKind:
        stoppages = self.calendars.work[berth.index]
        if not self._sites[berth.index].stretch_closures:
            return stoppages
        closure = {"closure": self._calls.closures(call, berth)}
        return closure | stoppages | closure  # A closure takes the blame first.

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
                work_h *= self._busy_rates[name] / rate
            else:  # Cranes take over a liner's moves. Its fixed time passes as if it had them all.
                line, gear = scenario.services[name], scenario.cranes[sets[0]]
                work_h = (work_h - line.fixed_h) * line.moves_per_h / rate + line.fixed_h * gear.worth(gear.count)
        tonnes_per_h = 0.0
        if ships and cargo in scenario.yards and cargo_t:
            work_h = max(work_h, 1e-3)  # Tonnes need some time to move in.
            tonnes_per_h = cargo_t * speed / work_h * (1 if ships.operation == "discharge" else -1)
        stoppages = self._stoppages(call, berth)
        gear_name, due_h = next(iter(sets), None), float(self.traffic.window_h[call])
        return Job(call, work_h / speed, stoppages, gear_name, cargo, tonnes_per_h, self._env.event(), due_h)

    def finish(self) -> dict[str, np.ndarray]:
        self.handling.advance()
        self._refuse_stall()
        hours = self._worked_alone_h
        for call, job in self.jobs.items():
            for cause, spent_h in job.hours.items():
                hours[cause][call] += spent_h
        has_laytime = any(ships.laytime for ships in self.scenario.ships.values())
        money = settle_all(self._history, self._env.now) if has_laytime else {}
        return {f"at_berth_{cause}_h": np.array(column) for cause, column in hours.items()} | money

    def audit(self, record: Record) -> None:
        audit_parts(self._history, record)

    def utilisation(self) -> Mapping[str, float]:
        return use_of_resources(self._history)

    def stocks(self) -> Record | None:
        return stock_over_time(self._history, self.run.case.traced_h)

    def holders(self, spell: Spell) -> list[int]:
        return self._pilotage.holders(spell) if self._pilotage else []

    def wait_causes(self) -> list[str]:
        if not self._pilotage:
            return ["closure"] if self.run.case.parts else []
        stopped = [kind for by_kind in self.calendars.passage for kind in by_kind]
        return list(dict.fromkeys(["closure", "tide", "daylight", *stopped, "fairway", "pools", "passage"]))

    def berth_causes(self) -> list[str]:
        stopped = [kind for by_kind in self.calendars.work for kind in by_kind]
        stopped += ["closure" for site in self._sites if site.stretch_closures]
        gear = ["cranes"] * bool(self.scenario.cranes) + ["yard"] * bool(self.scenario.yards)
        return list(dict.fromkeys([WORK, *stopped, *gear, *self.wait_causes()[1:-1]]))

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

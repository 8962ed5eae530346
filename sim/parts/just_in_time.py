"""Just-in-time arrival.

A ship joins the queue when it would have arrived at full speed, and sails only as fast as it must to meet its berth.
So it keeps its place, and the berth policy needs to know nothing of this.
"""

from dataclasses import dataclass
from math import inf

import numpy as np

from ...policies.berth.dispatch.rules import DispatchRule, FcfsLoad
from ...policies.berth.model.retiming import berthing_times_h
from ...policies.berth.model.ships_and_berths import occupancy_of
from ...policies.berth.planner import Planner, agent_budget, problem_of
from ...scenarios.schema.voyages import Voyage
from ..engine.case import Case
from ..engine.clock import Process
from ..engine.dispatching import dispatched
from ..engine.phases import Call
from ..engine.port import Port
from .built_in import BuiltInPart, RunContext


@dataclass
class Approach:
    """The part of a voyage that is left once the ship is announced and under way."""

    voyage: Voyage
    since_h: float
    left_nm: float
    speed_kn: float
    saved_t: float = 0.0
    """Of the engine's fuel, against full speed."""

    @property
    def arrival_h(self) -> float:
        return self.since_h + self.left_nm / self.speed_kn

    def steer(self, now_h: float, requested_h: float) -> None:
        voyage, until_h = self.voyage, min(max(now_h, self.since_h), self.arrival_h)
        sailed_nm = (until_h - self.since_h) * self.speed_kn
        at_full_speed_t = sailed_nm / voyage.speed_kn / 24 * voyage.engine_t_per_day
        self.saved_t += at_full_speed_t * (1 - (self.speed_kn / voyage.speed_kn) ** 2)
        self.since_h, self.left_nm = until_h, max(self.left_nm - sailed_nm, 0)
        wished_kn = self.left_nm / (requested_h - until_h) if requested_h > until_h else inf
        self.speed_kn = min(max(wished_kn, voyage.slowest_kn), voyage.speed_kn)


class RequestedArrivals(BuiltInPart):
    @staticmethod
    def is_used_by(case: Case) -> bool:
        return case.scenario.just_in_time.enabled

    def __init__(self, run: RunContext) -> None:
        super().__init__(run)
        self.approaches: dict[int, Approach] = {}
        self._env, self._scenario, self._traffic = run.env, run.case.scenario, run.traffic
        self._rng = np.random.default_rng(0)  # The forecast must not use up the policy's own luck.
        self._is_due = False
        self._call_of = run.calls.logbook.call_of

    def wait_causes(self) -> list[str]:
        return ["slowing"]

    def start(self) -> None:
        self._env.start(self._watch(self.run.port))

    def _watch(self, port: Port) -> Process:
        """Take each ship under control when it is announced, and plan again whenever one turns up or gets ready."""
        env, traffic = self._env, self._traffic
        voyages = [ships.voyage for ships in self._scenario.ships.values()]
        calls = np.flatnonzero(traffic.voyage < 0)
        times_h = np.concatenate([traffic.announced_h[calls], traffic.arrival_h[calls], traffic.ready_h[calls]])
        for at in np.argsort(times_h, kind="stable").tolist():
            yield env.timeout(max(times_h[at] - env.now, 0))
            call = int(calls[at % len(calls)])
            if at < len(calls) and (voyage := voyages[traffic.ship_class[call]]):
                left_nm = min(max(traffic.arrival_h[call] - env.now, 0) * voyage.speed_kn, voyage.distance_nm)
                since_h = traffic.arrival_h[call] - left_nm / voyage.speed_kn
                self.approaches[call] = Approach(voyage, float(since_h), float(left_nm), voyage.speed_kn)
            self._plan_soon(port)

    def get_berth(self, call: Call) -> Process:
        env, calls, berth = self._env, self.run.calls, call.berth
        assert berth
        if (approach := self.approaches.get(call.number)) and approach.arrival_h > env.now + 1e-7:
            approach.steer(env.now, env.now)
            occupancy_of(berth).berthed_h = approach.arrival_h
            calls.stopwatch.start(call.number, "slowing")
            yield env.timeout(max(approach.arrival_h - env.now, 0))
            while (open_h := calls.closures(call.number, berth).open_from(env.now)) > env.now:
                yield env.timeout(open_h - env.now)
            calls.stopwatch.stop(call.number)
        self._plan_soon(self.run.port)

    def release(self, call: Call) -> None:
        self._plan_soon(self.run.port)

    def finish(self) -> dict[str, np.ndarray]:
        now_h, (slowed_h, saved_t) = self._env.now, np.zeros((2, len(self._traffic)))
        for call, approach in self.approaches.items():
            arrival_h = approach.arrival_h
            approach.steer(now_h, inf)
            slowed_h[call], saved_t[call] = (
                max(min(arrival_h, now_h) - self._traffic.arrival_h[call], 0),
                approach.saved_t,
            )
        return {"slowed_h": slowed_h, "saved_t": saved_t}

    def _plan_soon(self, port: Port) -> None:
        if not self._is_due:
            self._is_due = True
            self._env.decisions.append(lambda: self._request_times(port))

    def _request_times(self, port: Port) -> None:
        view, state, self._is_due = port.view, port.state, False
        state.now = now_h = self._env.now
        ships = sorted(
            (s for s in (*state.queue, *state.expected.values()) if s.ready_h < inf), key=lambda s: (s.ready_h, s.call)
        )
        approaches = {ship: self.approaches.get(self._call_of[ship.call]) for ship in ships}
        at_sea = {
            ship: approach for ship, approach in approaches.items() if approach and approach.arrival_h > now_h + 1e-7
        }
        if not at_sea:
            return
        ships, policy = ships[: max(state.planning.ships, 100)], self.run.forecaster()
        optimises = isinstance(policy, Planner) and not isinstance(policy, DispatchRule)
        problem = problem_of(view, ships[: state.planning.ships] if optimises else ships, policy)
        if optimises or problem.taken:
            plan = (policy if isinstance(policy, Planner) else FcfsLoad()).plan(problem, agent_budget(view, self._rng))
        else:
            plan = dispatched(policy, problem, 0, ships)
        for ship, start_h in zip(ships, berthing_times_h(plan, ships, view.berths, now_h), strict=False):
            if ship in at_sea:
                at_sea[ship].steer(now_h, start_h - self._scenario.just_in_time.buffer_h)

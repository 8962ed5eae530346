"""A line-up as the state that a run starts from: ships alongside, at anchor and announced."""

from dataclasses import fields, replace
from math import isfinite

import numpy as np

from ..policies.berth.model.problem import EARLY_LATE
from ..policies.berth.present.problem import PresentProblem
from ..policies.errors import InputError
from ..scenarios.schema.distributions import Floats
from ..scenarios.schema.keys import ScenarioKeys, crane_sets_for
from ..scenarios.world.berth_calendar import sites_over, without_luck
from ..scenarios.world.crane_rates import busy_crane_rate
from ..scenarios.world.estimates.stays import StayEstimates, estimate_stays, plain_stays
from ..scenarios.world.layout import BerthFit, Site, sites_of
from ..scenarios.world.lineup_port import LineupPort
from ..scenarios.world.period import period_of
from ..scenarios.world.streams import Streams
from ..scenarios.world.traffic.ships import Traffic, draw_downtime_h
from .engine.case import Case
from .engine.draw import Alongside, Draw, Present


class PortNow:
    """Runs are on the scenario's clock, which is `shift_h` ahead of the line-up's."""

    def __init__(self, problem: PresentProblem, port: LineupPort, *, caps_waits: bool = True) -> None:
        """Without `caps_waits`, the scenario's limit on passing a ship over is left to whoever made the plan."""
        self.problem, self.shift_h, self._port = problem, port.shift_h, port
        planning = {"objective": problem.objective, "by_tide_table": True} | (
            {} if caps_waits else {"max_passed_over_h": None}
        )
        scenario = port.scenario.model_copy(update={"planning": port.scenario.planning.model_copy(update=planning)})
        sites = sites_over(scenario, port.period)
        self._by_luck = Case("base", scenario, port.period, sites, _estimates(scenario, sites))  # type: ignore[arg-type]
        self._as_expected = replace(self._by_luck, scenario=without_luck(scenario))  # type: ignore[arg-type]
        self._handling_h, self._speeds = _work(problem, port, sites)
        self._fit = np.unique(self._speeds, axis=0, return_inverse=True)
        self._classes = [list(scenario.ships.values())[kind] for kind in port.ship_class]

    def expected(self) -> Draw:
        """With no errors, and no luck."""
        problem = self.problem
        return self._draw(self._as_expected, Streams(0, 0), problem.arrival_h, problem.ready_h, 1.0)

    def drawn(self, streams: Streams, arrival_h: Floats, factors: Floats) -> Draw:
        """With these arrivals and factors on the work, and the scenario's luck: readiness, stoppages and downtime."""
        problem, ready_h = self.problem, np.fmax(arrival_h, self._port.stated_ready_h)
        is_open = np.isnan(self._port.stated_ready_h) & np.isnan(problem.pins.start_h)
        for kind, (name, ships) in enumerate(self._by_luck.scenario.ships.items()):
            if len(mine := np.flatnonzero(is_open & (self._port.ship_class == kind))):
                ready_h[mine] += np.maximum(
                    streams.draw(ships.readiness_h, len(mine), "line-up", name, "readiness_h"), 0
                )
        return self._draw(self._by_luck, streams, arrival_h, ready_h, factors)

    def _draw(self, case: Case, streams: Streams, arrival_h: Floats, ready_h: Floats, factors: Floats | float) -> Draw:
        problem, port, shift_h, count = self.problem, self._port, self.shift_h, len(arrival_h)
        now_h = (problem.now_h if isfinite(problem.now_h) else min(arrival_h.min(), problem.arrival_h.min())) + shift_h
        order = np.argsort(arrival_h, kind="stable")
        lifted_m = [
            cargo_t * (1 - left) / ships.immersion_t_per_cm / 100
            if ships.immersion_t_per_cm and ships.operation == "discharge"
            else 0
            for ships, cargo_t, left in zip(self._classes, port.cargo_t.tolist(), port.share_left.tolist(), strict=True)
        ]
        columns = {
            "ship": np.array(problem.ships, object),
            "ship_class": port.ship_class,
            "draw": np.arange(count),
            "announced_h": np.minimum(now_h, arrival_h + shift_h),
            "eta_h": problem.arrival_h + shift_h,
            "arrival_h": arrival_h + shift_h,
            "ready_h": ready_h + shift_h,
            "known_readiness_h": problem.ready_h - problem.arrival_h,
            "handling_h": self._handling_h * factors,
            "estimated_handling_h": self._handling_h,
            "cargo_t": port.cargo_t * port.share_left,
            "weight": problem.weight,
            "length_m": problem.length_m,
            "draught_m": port.draught_m - lifted_m,
        }
        same = {"port": 0, "voyage": -1, "stop": 0, "due_h": 0.0}
        traffic = Traffic(
            *(
                columns[f.name][order] if f.name in columns else np.full(count, same.get(f.name, np.nan))
                for f in fields(Traffic)
            )
        )
        is_expected = case is self._as_expected
        berth, start_h, position_m = problem.pins
        is_no_quicker = np.broadcast_to(factors, count) >= 1 - 1e-9  # Such a ship does not leave before it is due to.
        present = Present(
            now_h,
            {
                call: Alongside(
                    int(berth[ship]),
                    float(position_m[ship]),
                    start_h[ship] + problem.handling_h[ship, berth[ship]] + shift_h if is_no_quicker[ship] else now_h,
                )
                for call, ship in enumerate(order.tolist())
                if problem.is_alongside[ship]
            },
            (problem.opens_h + shift_h).tolist(),
            [held._replace(until_h=held.until_h + shift_h) for held in problem.taken],
            self._speeds[order],
            problem.deadline_h[order] + shift_h,
            np.array([problem.due_h + shift_h, problem.early_cost, problem.late_cost]).T[order]
            if problem.objective == EARLY_LATE
            else None,
        )
        speeds, row = self._fit
        downtime_h = {} if is_expected else draw_downtime_h(case.scenario, traffic, streams)
        return Draw(case, streams, traffic, BerthFit(speeds, row[order]), downtime_h, present)


def _estimates(scenario: ScenarioKeys, sites: list[Site]) -> StayEstimates:
    """Those of a study. A class that could never call need not stop a plan for ships that can."""
    period = period_of(scenario)
    try:
        return estimate_stays(scenario, sites_of(scenario.places, period), period)
    except InputError:
        return plain_stays(scenario, sites)


def _work(problem: PresentProblem, port: LineupPort, sites: list[Site]) -> tuple[Floats, Floats]:
    """Each ship's handling as a study would draw it, and its speed at each berth.

    A line-up's hours are those with all the cranes that the ship may have.
    """
    scenario = port.scenario
    usual, stretch = np.ones((2, len(scenario.ships), len(sites)))
    for kind, (name, ships) in enumerate(scenario.ships.items()):
        for at, site in enumerate(sites):
            usual[kind, at] = site.group.speed_for(name)
            for key in crane_sets_for(scenario, site.group_name, ships.cargo) if ships.needs_cranes else ():
                gear = scenario.cranes[key]
                stretch[kind, at] = (
                    gear.worth(gear.count) * gear.rate_per_h[ships.cargo or ""] / busy_crane_rate(scenario, name)
                )
    fits, usual = np.isfinite(problem.handling_h), usual[port.ship_class]
    work_h = np.where(fits, port.work_h, 1) * stretch[port.ship_class]
    handling_h = (work_h * usual)[np.arange(len(fits)), fits.argmax(axis=1)]
    speeds = np.divide(handling_h[:, None], work_h, out=usual.copy(), where=(work_h > 0) & (handling_h[:, None] > 0))
    return handling_h, fits * np.where(np.isclose(speeds, usual, rtol=1e-12), usual, speeds)

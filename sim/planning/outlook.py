"""A berth plan with what a planner sets beside it: first come, first served, and how the week may really go."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...policies.berth.dispatch.rules import FirstComeFirstServed
from ...policies.berth.model.problem import BerthPlan, picked_ships
from ...policies.berth.optimisers.planners import Anneal, AtpLp, Exact
from ...policies.berth.present.problem import PresentProblem
from ...policies.budget import Budget
from ...policies.errors import refusal
from ...policies.limits import MAX_PLAYED_STAYS
from ...policies.notices import Notice, doubt, setting
from ...scenarios.readers.lineups.lineup import Lineup, LineupDetails, details_of
from ...scenarios.schema.distributions import Floats
from ...scenarios.world.streams import Streams
from ..agents.finding import Agent, PolicyLike, find_agents
from ..measures.intervals import Estimate, difference
from ..port_now import PortNow
from .following import KeptPins, PlannedOrder, turns_of
from .plans import answered_by, budget_for, plan_berths
from .timing import Times, run_of, timed_plan, times_of
from .uncertainty import ErrorOptions, Uncertainty

RANGE = 0.8
_REPLANNED_STAYS = 1000
"""Planning again is slow, so it is played only in the first replications, and not at all for a long line-up."""
_FEWEST_RANGED = 5
_SHARE_FOR_THE_PLAN = 0.5
"""Of a time limit, where there are ranges too."""
_TIMINGS_AFTER_A_SEARCH = 2
"""Timing and auditing a search's plan takes about this many times as long as first come, first served does."""


class Totals(NamedTuple):
    """Over all ships. Each is a number, or has one for each replication."""

    wait_h: Floats
    in_port_h: Floats
    demurrage: Floats | None
    missed_deadlines: Floats


@dataclass(frozen=True)
class Ranges:
    """By ship, with the planned order kept."""

    replications: int
    assumed: list[Notice]
    start_low_h: Floats
    start_high_h: Floats
    late_chance: Floats
    """Of missing its deadline, or NaN without one."""
    demurrage_chance: Floats
    kept: Totals
    replanned: Totals | None
    """For the first replications."""

    def gain_from_replanning(self, total: str) -> Estimate | None:
        kept, replanned = getattr(self.kept, total), getattr(self.replanned, total, None)
        return None if replanned is None else difference(kept[: len(replanned)] - replanned)


@dataclass(frozen=True)
class Outlook:
    plan: BerthPlan
    totals: Totals
    demurrage: Floats | None
    """By ship."""
    fcfs: BerthPlan
    fcfs_totals: Totals
    ranges: Ranges | None
    notices: list[Notice]


def outlook_of(
    lineup: Lineup,
    policy: PolicyLike,
    *,
    time_limit_s: float | None = None,
    seed: int = 1,
    replications: int | None = None,
    errors: ErrorOptions | None = None,
) -> Outlook:
    problem, details = lineup.problem, details_of(lineup)
    if replications is not None:
        if details is None:
            raise refusal("ranges-need-a-table", setting("replications"))
        most = MAX_PLAYED_STAYS // len(problem.ships)
        if not 2 <= replications <= most:
            raise refusal("bad-plan-replications", setting("replications"), most=most, given=replications)
    (agent,) = find_agents([policy])
    budget, share = budget_for(agent.fresh(), time_limit_s, seed), _SHARE_FOR_THE_PLAN if replications else 1
    fcfs = timed_plan(FirstComeFirstServed(), problem, Budget())
    left_s = time_limit_s and max(share * budget.left_s - _TIMINGS_AFTER_A_SEARCH * budget.spent_s, 0.01 * time_limit_s)
    plan = plan_berths(problem, policy, time_limit_s=left_s, seed=seed)
    accounts = _Accounts(plan, details)
    ranges, notices = None, []
    if replications and details:
        ranges = _ranges(plan, agent, details, accounts, replications, seed, errors or ErrorOptions(), budget)
        if ranges.replications < replications:
            notices += [
                doubt("ranges-cut-short", remedy=setting("time-limit"), count=ranges.replications, asked=replications)
            ]
    if isinstance(problem, PresentProblem) and (slips := plan.start_h > problem.pins.start_h + 1e-6).any():
        notices += [doubt("pinned-time-slips", **picked_ships(problem, slips))]
    totals, money = accounts.totals(problem.arrival_h, plan), accounts.demurrage(problem.arrival_h, plan.finished_h)
    return Outlook(plan, totals, money, fcfs, accounts.totals(problem.arrival_h, fcfs), ranges, notices)


class _Accounts:
    """Times are by ship, or by replication and ship."""

    def __init__(self, plan: BerthPlan, details: LineupDetails | None) -> None:
        self._charters = details.charters if details else None
        self._work_h = (details.work_h if details else plan.problem.handling_h).min(axis=1)
        self.deadline_h = details.deadline_h if details else plan.problem.deadline_h

    def demurrage(self, arrival_h: Floats, finished_h: Floats) -> Floats | None:
        return self._charters.demurrage(finished_h - arrival_h, self._work_h) if self._charters else None

    def is_late(self, finished_h: Floats) -> np.ndarray:
        return finished_h > self.deadline_h + 1e-6

    def totals(self, arrival_h: Floats, times: Times | BerthPlan) -> Totals:
        money = self.demurrage(arrival_h, times.finished_h)
        return Totals(
            (times.start_h - arrival_h).sum(axis=-1),
            (times.end_h - arrival_h).sum(axis=-1),
            None if money is None else money.sum(axis=-1),
            1.0 * self.is_late(times.finished_h).sum(axis=-1),
        )


def _ranges(
    plan: BerthPlan,
    agent: Agent,
    details: LineupDetails,
    accounts: _Accounts,
    count: int,
    seed: int,
    options: ErrorOptions,
    budget: Budget,
) -> Ranges:
    problem = plan.problem if isinstance(plan.problem, PresentProblem) else PresentProblem(plan.problem)
    errors, planned = Uncertainty(problem, details, options), PortNow(problem, details.port, caps_waits=False)
    free = planned if details.port.scenario.planning.max_passed_over_h is None else PortNow(problem, details.port)
    turns = turns_of(replace(plan, problem=problem), planned.shift_h)
    arrival_h, factors = errors.drawn(Streams(seed, 0), count)
    agent = Agent(agent.label, Anneal) if isinstance(agent.fresh(), Exact | AtpLp) else agent
    kept, replanned = list[Times](), list[Times]()
    for at in range(count):
        if at >= _FEWEST_RANGED and not budget.left_s:
            break
        draw = planned.drawn(Streams(seed, at), arrival_h[at], factors[at])
        kept.append(times_of(PlannedOrder(run_of(draw), turns).drive(), planned))
    most = min(len(kept), _REPLANNED_STAYS // len(problem.ships))
    for at in range(most if most > 1 else 0):
        run = run_of(free.drawn(Streams(seed, at), arrival_h[at], factors[at]), agent)
        with answered_by(agent.place):
            if KeptPins(run, turns, problem, agent.fresh()).drive(budget).record is None:
                break
        replanned.append(times_of(run, free))
    arrival_h, (_, start_h, finished_h, _, _) = arrival_h[: len(kept)], _stacked(kept)
    low_h, high_h = np.quantile(start_h, [(1 - RANGE) / 2, (1 + RANGE) / 2], axis=0)
    money = accounts.demurrage(arrival_h, finished_h)
    return Ranges(
        len(kept),
        errors.assumed(),
        low_h,
        high_h,
        np.where(np.isfinite(accounts.deadline_h), accounts.is_late(finished_h).mean(axis=0), np.nan),
        np.full(len(low_h), np.nan) if money is None else (money > 0).mean(axis=0),
        accounts.totals(arrival_h, _stacked(kept)),
        accounts.totals(arrival_h[: len(replanned)], _stacked(replanned)) if replanned[1:] else None,
    )


def _stacked(weeks: list[Times]) -> Times:
    return Times(*map(np.array, zip(*weeks, strict=True)))

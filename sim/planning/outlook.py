"""A berth plan with what a planner sets beside it: first come, first served, and how the week may really go."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...policies.berth.dispatch.rules import FirstComeFirstServed
from ...policies.berth.model.problem import BerthPlan
from ...policies.berth.optimisers.planners import Anneal, AtpLp, Exact
from ...policies.berth.present.draft import Berthing
from ...policies.berth.present.problem import PresentProblem
from ...policies.budget import Budget
from ...policies.errors import refusal
from ...policies.limits import MAX_PLAYED_STAYS
from ...policies.notices import Notice, setting
from ...scenarios.readers.lineups.lineup import Lineup, LineupDetails, details_of
from ...scenarios.schema.distributions import Floats
from ...scenarios.world.streams import Streams
from ..agents.finding import Agent, PolicyLike, find_agents
from ..measures.intervals import Estimate, difference
from .from_now import plan_with
from .plans import plan_berths
from .playing import Replanning, Truth, in_planned_order, turns_of
from .uncertainty import ErrorOptions, Uncertainty

RANGE = 0.8
_REPLANNED_STAYS, _FEWEST_REPLANNED = 1000, 10
"""Planning again is slow, so it is played only in the first replications."""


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
    replanned: Totals
    """For the first replications."""

    def gain_from_replanning(self, total: str) -> Estimate | None:
        kept, replanned = getattr(self.kept, total), getattr(self.replanned, total)
        return None if kept is None else difference(kept[: len(replanned)] - replanned)


@dataclass(frozen=True)
class Outlook:
    plan: BerthPlan
    totals: Totals
    demurrage: Floats | None
    """By ship."""
    fcfs: BerthPlan
    fcfs_totals: Totals
    ranges: Ranges | None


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
    plan = plan_berths(problem, policy, time_limit_s=time_limit_s, seed=seed)
    fcfs = plan_with(FirstComeFirstServed(), problem, Budget())
    accounts = _Accounts(plan, details)
    return Outlook(
        plan,
        accounts.totals(problem.arrival_h, plan.start_h, plan.end_h),
        accounts.demurrage(problem.arrival_h, plan.end_h),
        fcfs,
        accounts.totals(problem.arrival_h, fcfs.start_h, fcfs.end_h),
        _ranges(plan, agent, details, accounts, replications, seed, errors or ErrorOptions())
        if replications and details
        else None,
    )


class _Accounts:
    """Times are by ship, or by replication and ship."""

    def __init__(self, plan: BerthPlan, details: LineupDetails | None) -> None:
        self._charters = details.charters if details else None
        self._work_h = (details.work_h if details else plan.problem.handling_h).min(axis=1)
        self.deadline_h = details.deadline_h if details else plan.problem.deadline_h

    def demurrage(self, arrival_h: Floats, end_h: Floats) -> Floats | None:
        return self._charters.demurrage(end_h - arrival_h, self._work_h) if self._charters else None

    def is_late(self, end_h: Floats) -> np.ndarray:
        return end_h > self.deadline_h + 1e-6

    def totals(self, arrival_h: Floats, start_h: Floats, end_h: Floats) -> Totals:
        money = self.demurrage(arrival_h, end_h)
        return Totals(
            (start_h - arrival_h).sum(axis=-1),
            (end_h - arrival_h).sum(axis=-1),
            None if money is None else money.sum(axis=-1),
            1.0 * self.is_late(end_h).sum(axis=-1),
        )


def _ranges(
    plan: BerthPlan,
    agent: Agent,
    details: LineupDetails,
    accounts: _Accounts,
    count: int,
    seed: int,
    options: ErrorOptions,
) -> Ranges:
    problem = plan.problem if isinstance(plan.problem, PresentProblem) else PresentProblem(plan.problem)
    errors, turns = (
        Uncertainty(problem, details, options),
        turns_of(BerthPlan(problem, plan.berth, plan.start_h, plan.position_m)),
    )
    arrival_h, factors = errors.drawn(Streams(seed, 0), count)
    is_slow = isinstance(agent.fresh(), Exact | AtpLp)
    replanned_count = min(count, max(_REPLANNED_STAYS // len(problem.ships), _FEWEST_REPLANNED))
    kept, replanned = [], []
    for at in range(count):
        truth = Truth.of(problem, details, arrival_h[at], factors[at], Streams(seed, at))
        kept.append(in_planned_order(turns, truth))
        if at < replanned_count:
            method = Anneal() if is_slow else agent.fresh()
            replanned.append(Replanning(problem, details, errors, truth, method, seed + 100 * at).played())
    start_h, end_h = _times(kept)
    low_h, high_h = np.quantile(start_h, [(1 - RANGE) / 2, (1 + RANGE) / 2], axis=0)
    money = accounts.demurrage(arrival_h, end_h)
    return Ranges(
        count,
        errors.assumed(),
        low_h,
        high_h,
        np.where(np.isfinite(accounts.deadline_h), accounts.is_late(end_h).mean(axis=0), np.nan),
        np.full(len(low_h), np.nan) if money is None else (money > 0).mean(axis=0),
        accounts.totals(arrival_h, start_h, end_h),
        accounts.totals(arrival_h[:replanned_count], *_times(replanned)),
    )


def _times(weeks: list[list[Berthing]]) -> tuple[Floats, Floats]:
    times_h = np.array([[(stay.start_h, stay.end_h) for stay in stays] for stays in weeks])
    return times_h[..., 0], times_h[..., 1]

"""A plan with the times that the simulated port gives it, with its tugs, cranes, fairway and yards."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...policies.berth.audit import audit_plan
from ...policies.berth.dispatch.rules import FirstComeFirstServed
from ...policies.berth.model.problem import SLACK, BerthPlan, BerthProblem, picked_ships
from ...policies.berth.model.view import BerthPolicy
from ...policies.berth.optimisers.planners import Anneal, AtpLp, Exact
from ...policies.berth.planner import Planner
from ...policies.berth.present.problem import PresentProblem
from ...policies.budget import Budget
from ...policies.errors import InputError, refusal
from ...scenarios.schema.distributions import Floats
from ...scenarios.world.lineup_port import LineupPort, ships_share_parts
from ..agents.finding import Agent
from ..engine.draw import Draw
from ..port_now import PortNow
from ..run import Replication, Run
from .following import PlannedOrder, has_fixed_places, turns_of
from .from_now import plan_with

IN_TURN = Agent("fcfs", FirstComeFirstServed)


class Times(NamedTuple):
    """By ship, on the line-up's clock."""

    berth: np.ndarray
    start_h: Floats
    finished_h: Floats
    end_h: Floats
    position_m: Floats


@dataclass(frozen=True, eq=False)
class TimedPlan(BerthPlan):
    """The run's own audit has checked it."""

    times: Times = field(kw_only=True)

    @property
    def end_h(self) -> np.ndarray:
        return self.times.end_h

    @property
    def finished_h(self) -> np.ndarray:
        return self.times.finished_h


def timed_plan(method: BerthPolicy, problem: BerthProblem, budget: Budget) -> BerthPlan:
    """An audited plan, which may miss deadlines.

    In a scenario's port, a policy with no plan of its own is put in charge of the simulation. Any other makes a
    draft from each ship's own calendar, and the simulation follows its order.
    """
    if not isinstance(problem, PresentProblem) or not isinstance(port := problem.port, LineupPort):
        audit_plan(plan := plan_with(method, problem, budget), windows=False)
        return plan
    if not isinstance(method, Planner) and not has_fixed_places(problem):
        return _under(Agent("", method), PortNow(problem, port))
    audit_plan(draft := plan_with(method, problem, budget), windows=False)
    now = PortNow(problem, port, caps_waits=False)
    is_search = isinstance(method, Anneal | AtpLp | Exact) and ships_share_parts(port.scenario)
    if not is_search or has_fixed_places(problem):
        return _following(draft, now)
    plans = [_under(IN_TURN, now)]  # The draft knows nothing of what ships share, and may lose to this.
    with suppress(InputError):
        plans.insert(0, _following(draft, now))
    return _with_bound(min(plans, key=lambda plan: (plan.late.sum(), plan.value)), draft)


def run_of(draw: Draw, agent: Agent = IN_TURN) -> Run:
    return Run(Replication.of(draw), agent)


def times_of(run: Run, now: PortNow) -> Times:
    """A ship that was alongside at the start keeps the hour at which it berthed."""
    problem, logbook, calls = now.problem, run.logbook, np.argsort(run.draw.traffic.draw)
    done_h = [logbook.finished_h.get(call, np.nan) for call in range(len(calls))]
    start_h, finished_h, end_h = np.array([logbook.berthed_h, done_h, logbook.departed_h])[:, calls] - now.shift_h
    if np.isnan(end_h).any():
        raise refusal("ships-never-leave", **picked_ships(problem, np.isnan(end_h)))
    start_h = np.where(np.abs(start_h - problem.pins.start_h) < SLACK, problem.pins.start_h, start_h)
    start_h = np.where(problem.is_alongside, problem.pins.start_h, start_h)
    finished_h = np.where(problem.finished_h < problem.now_h, problem.finished_h, finished_h)
    return Times(np.array(logbook.berth)[calls], start_h, finished_h, end_h, np.array(logbook.position_m)[calls])


def _under(agent: Agent, now: PortNow) -> BerthPlan:
    run = run_of(now.expected(), agent)
    run.to_end()
    return _as_plan(times_of(run, now), now.problem)


def _following(draft: BerthPlan, now: PortNow) -> BerthPlan:
    run = PlannedOrder(run_of(now.expected()), turns_of(draft, now.shift_h)).drive()
    return _with_bound(_as_plan(times_of(run, now), now.problem), draft)


def _as_plan(times: Times, problem: PresentProblem) -> BerthPlan:
    start_h = np.maximum(times.start_h, problem.arrival_h)
    return TimedPlan(problem, times.berth, start_h, times.position_m if problem.has_quay else None, times=times)


def _with_bound(plan: BerthPlan, draft: BerthPlan) -> BerthPlan:
    """What ships share can only hold them up, so the draft's bound still holds."""
    if draft.bound is None or draft.bound == np.inf:
        return replace(plan, bound=draft.bound if plan.late.any() else None)
    is_met = draft.bound > plan.value - 1e-6 * max(abs(plan.value), 1)
    return replace(plan, bound=plan.value if is_met else draft.bound)

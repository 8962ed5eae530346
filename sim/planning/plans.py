"""Plans once, outside any study: the berths for a line-up, or the stowage of a ship."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import inf

import numpy as np

from ...policies.berth.audit import audit_plan
from ...policies.berth.dispatch.rules import DispatchRule
from ...policies.berth.model.problem import BerthPlan, BerthProblem, named_ships, picked_ships
from ...policies.berth.model.view import BerthPolicy
from ...policies.berth.optimisers.planners import Exact
from ...policies.berth.planner import Planner
from ...policies.budget import Budget
from ...policies.errors import InputError, PolicyError, refusal
from ...policies.notices import Term, at, note, setting
from ...policies.stowage.methods import StowageExact
from ...policies.stowage.problem import StowagePlan, StowageProblem
from ...policies.stowage.vessel.problem import LoadingPlan, LoadingPolicy, LoadingProblem
from ..agents.asking import load_vessel, stow
from ..agents.finding import LOADING, STOWAGE, Agent, PolicyLike, StowageLike, find_agents
from .timing import TimedPlan, timed_plan

EXACT_TIME_LIMIT_S = 60.0


def plan_berths(
    problem: BerthProblem, policy: PolicyLike = "anneal", *, time_limit_s: float | None = None, seed: int = 1
) -> BerthPlan:
    """An audited plan. Raises `InputError`, with the ships' names, if it cannot keep their windows.

    Without a time limit, `exact` gets a minute and the others a number of steps that suits the problem.
    """
    (agent,) = find_agents([policy])
    method = agent.fresh()
    if isinstance(method, Exact) and time_limit_s is None:
        time_limit_s = EXACT_TIME_LIMIT_S
    budget = budget_for(method, time_limit_s, seed)
    with answered_by(agent.place):
        plan = timed_plan(method, problem, budget)
        seconds = budget.spent_s
    if plan.late.any():
        raise _too_late(plan, agent.label, method)
    if not isinstance(plan, TimedPlan):
        audit_plan(plan)
    return replace(plan, seconds=seconds)


def plan_stowage(
    problem: StowageProblem, policy: StowageLike = "anneal", *, time_limit_s: float | None = None, seed: int = 1
) -> StowagePlan:
    """An audited plan. The time limit is as in `plan_berths`."""
    (agent,) = find_agents([policy], STOWAGE)
    method = agent.fresh()
    if isinstance(method, StowageExact) and time_limit_s is None:
        time_limit_s = EXACT_TIME_LIMIT_S
    with answered_by(agent.place):
        return stow(method, problem, _budget(time_limit_s, seed, loads_solvers=True))


def plan_loading(
    problem: LoadingProblem,
    policy: LoadingPolicy | Agent | str = "anneal",
    *,
    time_limit_s: float | None = None,
    seed: int = 1,
) -> LoadingPlan:
    """An audited plan for a real vessel. It may break a limit of the whole ship, which `ship_faults` tells."""
    (agent,) = find_agents([policy], LOADING)
    with answered_by(agent.place):
        return load_vessel(agent.fresh(), problem, _budget(time_limit_s, seed, loads_solvers=True))


@contextmanager
def answered_by(policy: Term) -> Iterator[None]:
    """A policy's fault is put under its name. A fault of the input is not."""
    try:
        yield
    except PolicyError as error:
        raise PolicyError(at(policy, error.notice)) from error


def budget_for(method: BerthPolicy, time_limit_s: float | None, seed: int) -> Budget:
    """Its clock starts now."""
    return _budget(time_limit_s, seed, loads_solvers=isinstance(method, Planner))


def _budget(time_limit_s: float | None, seed: int, loads_solvers: bool) -> Budget:
    if time_limit_s is not None and not 0 < time_limit_s < inf:
        raise refusal("bad-time-limit", seconds=time_limit_s)
    if seed < 0:
        raise refusal("negative-plan-seed", seed=seed)
    if loads_solvers:  # Before the clock starts.
        from ...policies import compiled, linear  # noqa: F401

        compiled.warm_up()
    return Budget(time_limit_s, seed)


def _too_late(plan: BerthPlan, label: str, method: BerthPolicy) -> InputError:
    problem, late = plan.problem, plan.late
    ahead = np.zeros(len(late), bool)
    for ship in np.flatnonzero(late):
        ahead |= (
            (plan.berth == plan.berth[ship])
            & (plan.start_h <= plan.start_h[ship])
            & (plan.end_h > problem.arrival_h[ship])
        )
    ships, rivals = picked_ships(problem, late), ahead & ~late
    fault = (
        note("ships-end-late-behind", rivals=named_ships(problem, rivals), **ships)
        if rivals.any()
        else note("ships-end-late", **ships)
    )
    if plan.bound == inf:
        return refusal("no-plan-in-time", fault=fault)
    if isinstance(method, DispatchRule) or not isinstance(method, Planner):
        return refusal("policy-ignores-deadlines", policy=label, fault=fault)
    if isinstance(method, Exact):
        return refusal("no-plan-within-time-limit", remedy=setting("time-limit"), policy=label, fault=fault)
    return refusal("no-plan-found-in-time", remedy=setting("policy", "exact"), policy=label, fault=fault)

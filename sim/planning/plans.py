"""Plans once, outside any study: the berths for a line-up, or the stowage of a ship."""

from dataclasses import replace
from math import inf

import numpy as np

from ...policies.berth.audit import audit_plan
from ...policies.berth.dispatch.rules import DispatchRule
from ...policies.berth.model.problem import BerthPlan, BerthProblem, named_ships
from ...policies.berth.model.view import BerthPolicy
from ...policies.berth.optimisers.planners import Exact
from ...policies.berth.planner import Planner
from ...policies.budget import Budget
from ...policies.errors import InputError, PolicyError
from ...policies.stowage import methods
from ...policies.stowage.problem import StowagePlan, StowageProblem
from ...policies.stowage.vessel.problem import LoadingPlan, LoadingPolicy, LoadingProblem
from ..agents.asking import load_vessel, stow
from ..agents.finding import LOADING, STOWAGE, Agent, PolicyLike, StowageLike, find_agents
from .from_now import plan_with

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
    budget = _budget(time_limit_s, seed, loads_solvers=isinstance(method, Planner))
    try:
        plan = plan_with(method, problem, budget)
        seconds = budget.spent_s
        audit_plan(plan, windows=False)
    except PolicyError as error:
        raise PolicyError(f"policy '{agent.label}' {error}") from error
    if plan.late.any():
        raise InputError(_too_late(plan, agent.label, method))
    audit_plan(plan)
    return replace(plan, seconds=seconds)


def plan_stowage(
    problem: StowageProblem, policy: StowageLike = "anneal", *, time_limit_s: float | None = None, seed: int = 1
) -> StowagePlan:
    """An audited plan. The time limit is as in `plan_berths`."""
    (agent,) = find_agents([policy], STOWAGE)
    method = agent.fresh()
    if isinstance(method, methods.Exact) and time_limit_s is None:
        time_limit_s = EXACT_TIME_LIMIT_S
    try:
        return stow(method, problem, _budget(time_limit_s, seed, loads_solvers=True))
    except PolicyError as error:
        raise PolicyError(f"stowage policy '{agent.label}' {error}") from error


def plan_loading(
    problem: LoadingProblem,
    policy: LoadingPolicy | Agent | str = "anneal",
    *,
    time_limit_s: float | None = None,
    seed: int = 1,
) -> LoadingPlan:
    """An audited plan for a real vessel. It may break a limit of the whole ship, which `ship_faults` tells."""
    (agent,) = find_agents([policy], LOADING)
    try:
        return load_vessel(agent.fresh(), problem, _budget(time_limit_s, seed, loads_solvers=True))
    except PolicyError as error:
        raise PolicyError(f"stowage policy '{agent.label}' {error}") from error


def _budget(time_limit_s: float | None, seed: int, loads_solvers: bool) -> Budget:
    if time_limit_s is not None and not 0 < time_limit_s < inf:
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit_s:g}.")
    if seed < 0:
        raise InputError(f"the seed must be 0 or more, not {seed}.")
    if loads_solvers:  # Before the clock starts.
        from ...policies import compiled, linear  # noqa: F401

        compiled.warm_up()
    return Budget(time_limit_s, seed)


def _too_late(plan: BerthPlan, label: str, method: BerthPolicy) -> str:
    problem, late = plan.problem, plan.late
    ahead = np.zeros(len(late), bool)
    for ship in np.flatnonzero(late):
        ahead |= (
            (plan.berth == plan.berth[ship])
            & (plan.start_h <= plan.start_h[ship])
            & (plan.end_h > problem.arrival_h[ship])
        )
    rivals = f", behind {named_ships(problem, ahead & ~late)}" * bool((ahead & ~late).any())
    fault = f"{named_ships(problem, late)} would end after the deadline or the berth's closing{rivals}"
    if plan.bound == inf:
        return f"no plan can serve every ship in time. At best, {fault}. Ease a deadline, or add a berth."
    if isinstance(method, DispatchRule) or not isinstance(method, Planner):
        return f"{label} does not look at deadlines, and {fault}. Use anneal or exact."
    advice = "Raise the time limit" if isinstance(method, Exact) else "--policy exact can tell whether there is one"
    return f"{label} found no plan that serves every ship in time: {fault}. {advice}."

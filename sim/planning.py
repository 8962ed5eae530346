"""Plans a known line-up once, under any berth policy."""

from dataclasses import replace
from math import inf, isfinite

import numpy as np

from ..policies.berth.audit import audit_plan
from ..policies.berth.closures import Closures
from ..policies.berth.optimisers import Exact
from ..policies.berth.planner import Planner
from ..policies.berth.problem import BerthPlan, BerthProblem
from ..policies.berth.rules import DispatchRule
from ..policies.berth.view import Berth, BerthPolicy, PortView, Ship
from ..policies.budget import Budget
from ..policies.errors import InputError, PolicyError
from .agents import PolicyLike, blame, find_agents
from .call import close_and_reopen
from .clock import Clock, Process
from .logbook import Logbook
from .port import Port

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
    budget = budget_for(time_limit_s, seed, loads_solvers=isinstance(method, Planner))
    try:
        plan = _call(method, problem, budget) if isinstance(method, Planner) else _dispatched(method, problem, seed)
        seconds = budget.spent_s
        audit_plan(plan, windows=False)
    except PolicyError as error:
        raise PolicyError(f"policy '{agent.label}' {error}") from error
    if plan.late.any():
        raise InputError(_too_late(plan, agent.label, method))
    audit_plan(plan)
    return replace(plan, seconds=seconds)


def budget_for(time_limit_s: float | None, seed: int, loads_solvers: bool) -> Budget:
    if time_limit_s is not None and not 0 < time_limit_s < inf:
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit_s:g}.")
    if seed < 0:
        raise InputError(f"the seed must be 0 or more, not {seed}.")
    if loads_solvers:  # Before the clock starts.
        from ..policies import compiled, linear  # noqa: F401
    return Budget(time_limit_s, seed)


def _call(method: Planner, problem: BerthProblem, budget: Budget) -> BerthPlan:
    try:
        plan = method.plan(problem, budget)
    except InputError:
        raise
    except Exception as error:
        raise blame(error, "failed to plan") from error
    if not isinstance(plan, BerthPlan) or plan.problem is not problem:
        raise PolicyError(f"returned {plan!r:.80}. Return a BerthPlan for the problem that it was given.")
    return plan


def _too_late(plan: BerthPlan, label: str, method: BerthPolicy) -> str:
    problem, late = plan.problem, plan.late
    ahead = np.zeros(len(late), bool)
    for ship in np.flatnonzero(late):
        ahead |= (
            (plan.berth == plan.berth[ship])
            & (plan.start_h <= plan.start_h[ship])
            & (plan.end_h > problem.arrival_h[ship])
        )
    rivals = f", behind {problem.named(ahead & ~late)}" * bool((ahead & ~late).any())
    fault = f"{problem.named(late)} would end after the deadline or the berth's closing{rivals}"
    if plan.bound == inf:
        return f"no plan can serve every ship in time. At best, {fault}. Ease a deadline, or add a berth."
    if isinstance(method, DispatchRule) or not isinstance(method, Planner):
        return f"{label} does not look at deadlines, and {fault}. Use anneal or exact."
    advice = "Raise the time limit" if isinstance(method, Exact) else "--policy exact can tell whether there is one"
    return f"{label} found no plan that serves every ship in time: {fault}. {advice}."


def _dispatched(policy: BerthPolicy, problem: BerthProblem, seed: int) -> BerthPlan:
    """What a policy that has no plan of its own does in the simulated port, with every ship announced."""
    if problem.taken:
        raise InputError("only a planner can work around taken stretches of quay. Use anneal or exact.")
    env, logbook = Clock(float(problem.arrival_h.min())), Logbook(len(problem.ships))
    sizes = zip(problem.opens_h, problem.changeover_h, problem.quay_m, problem.clearance_m, strict=True)
    berths = [
        Berth(at, problem.berths[at], changeover_h, Closures([(-inf, opens_h)]), quay_m, clearance_m)
        for at, (opens_h, changeover_h, quay_m, clearance_m) in enumerate(sizes)
    ]
    ships = [_ship(problem, at, berths) for at in range(len(problem.ships))]

    def stay(port: Port, ship: Ship, berth: Berth) -> Process:
        logbook.berth[ship.call], logbook.berthed_h[ship.call] = berth.index, env.now
        yield env.timeout(problem.handling_h[ship.call, berth.index])
        port.depart(ship, berth)

    def approach() -> Process:
        for ship in sorted(ships, key=lambda ship: ship.arrival_h):
            yield env.timeout(max(ship.arrival_h - env.now, 0))
            port.enqueue(ship)

    view = PortView(berths, np.random.SeedSequence(seed))
    view._expected = {ship.call: ship for ship in ships}
    port = Port(env, view, policy, stay=stay, logbook=logbook, patience_h=1e5)
    for berth in berths:
        env.start(close_and_reopen(port, berth))
    env.start(approach())
    env.run_until(env.timeout(1e13))
    if (unserved := np.array(logbook.berth) < 0).any():
        raise PolicyError(f"never berthed {problem.named(unserved)}.")
    start_h = np.maximum(logbook.berthed_h, problem.arrival_h)
    return BerthPlan(problem, np.array(logbook.berth), start_h, np.array(logbook.position_m))


def _ship(problem: BerthProblem, at: int, berths: list[Berth]) -> Ship:
    handling_h, arrival_h = problem.handling_h[at], float(problem.arrival_h[at])
    least_h = max(float(handling_h.min()), 1e-9)
    order = np.argsort(handling_h, kind="stable")
    speeds = {berths[k]: least_h / max(float(handling_h[k]), 1e-9) for k in order if isfinite(handling_h[k])}
    return Ship(at, "ship", arrival_h, arrival_h, least_h, problem.weight[at], problem.length_m[at], 0.0, speeds)

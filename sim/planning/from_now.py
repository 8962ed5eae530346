"""Any berth policy on any problem. One with a present is cut down to a plain one, and its plan is then made whole."""

from dataclasses import replace
from math import inf

import numpy as np

from ...policies.berth.audit import audit_plan
from ...policies.berth.dispatch.rules import DispatchRule
from ...policies.berth.model.problem import EARLY_LATE, PEAKS, SLACK, BerthPlan, BerthProblem
from ...policies.berth.model.view import BerthPolicy
from ...policies.berth.optimisers.planners import Anneal, AtpLp, Exact
from ...policies.berth.planner import Planner
from ...policies.berth.present.draft import DraftPlan
from ...policies.berth.present.laying import after_plan, by_rank, with_pins
from ...policies.berth.present.problem import PresentProblem, altered, is_plain, remaining
from ...policies.berth.present.search import improved, proven
from ...policies.budget import Budget
from ..agents.asking import ask_for_plan
from ..engine.dispatching import dispatched, ranked_by


def plan_with(method: BerthPolicy, problem: BerthProblem, budget: Budget) -> BerthPlan:
    """It may miss deadlines."""
    if not isinstance(problem, PresentProblem):
        if isinstance(method, Planner):
            return ask_for_plan(method, problem, budget, BerthPlan)
        return dispatched(method, problem, budget.seed)
    if not len(problem.open_ships):
        plan = DraftPlan(problem).as_plan()
        return replace(plan, bound=plan.value if isinstance(method, Exact) else None)
    is_simple = is_plain(problem) and not problem.is_timed.any()
    if not is_simple and isinstance(method, DispatchRule) and type(method).choose is DispatchRule.choose:
        return by_rank(
            problem, [ship for ship in ranked_by(method, problem) if not problem.is_alongside[ship]]
        ).as_plan()
    if problem.is_timed.any():
        with_pins(problem)
    searches = isinstance(method, Anneal | AtpLp | Exact) and problem.objective != EARLY_LATE
    searches &= not is_plain(problem)
    rough = plan_with(method, remaining(problem), budget.part(0.3) if searches else budget)
    audit_plan(rough, windows=False)
    draft = None if is_simple else after_plan(problem, rough)
    is_proven = False
    if draft and searches:
        in_turn = by_rank(
            problem, problem.open_ships[np.argsort(problem.arrival_h[problem.open_ships], kind="stable")].tolist()
        )
        draft = improved([draft, in_turn], budget.part(0.3 if isinstance(method, Exact) else 0.95))
        if isinstance(method, Exact):
            draft, is_proven = proven(draft, budget)
    plan = draft.as_plan() if draft else _joined(problem, rough)
    if is_proven:
        return replace(plan, bound=inf if plan.late.any() else plan.value)
    return replace(plan, bound=_bound(problem, rough, plan))


def _joined(problem: PresentProblem, rough: BerthPlan) -> BerthPlan:
    berth, start_h, position_m = (column.copy() for column in problem.pins)
    berth[problem.open_ships], start_h[problem.open_ships] = rough.berth, rough.start_h
    position_m[problem.open_ships] = np.nan if rough.position_m is None else rough.position_m
    return BerthPlan(problem, berth, start_h, position_m if problem.has_quay else None)


def _bound(problem: PresentProblem, rough: BerthPlan, plan: BerthPlan) -> float | None:
    """That of the plain problem, with the part of the value that no plan can change."""
    if rough.bound is None or rough.bound == inf:
        return rough.bound
    if problem.objective == EARLY_LATE and problem.calendar:
        return None
    if problem.objective in PEAKS:
        values = plan.end_h if problem.objective == "makespan" else plan.start_h - problem.arrival_h
        is_settled = problem.is_alongside | (problem.is_timed & (problem.objective == "max-wait"))
        bound = float(values[is_settled].max(initial=rough.bound))
    else:
        handling_h, joined = problem.handling_h.copy(), _joined(problem, rough)
        handling_h[problem.open_ships] = rough.problem.handling_h
        bound = altered(problem, handling_h=handling_h).value_of(joined.berth, joined.start_h) - (
            rough.value - rough.bound
        )
    return plan.value if bound > plan.value - SLACK * max(abs(plan.value), 10) else bound

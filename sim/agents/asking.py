"""Asks a planner for its plan, and checks that it is one."""

from dataclasses import replace
from typing import Any, TypeVar

from ...policies.berth.model.problem import BerthPlan
from ...policies.budget import Budget
from ...policies.errors import InputError, PolicyError, policy_fault, require_plan
from ...policies.stowage.audit import audit_stowage
from ...policies.stowage.methods import StowagePolicy
from ...policies.stowage.problem import StowagePlan, StowageProblem
from ...policies.stowage.vessel.audit import audit_loading
from ...policies.stowage.vessel.problem import LoadingPlan, LoadingPolicy, LoadingProblem
from .faults import cause_of

_Plan = TypeVar("_Plan", BerthPlan, StowagePlan, LoadingPlan)


def ask_for_plan(method: Any, problem: object, budget: Budget, kind: type[_Plan]) -> _Plan:
    try:
        plan = (method.load if kind is LoadingPlan else method.plan)(problem, budget)
    except Exception as error:
        if isinstance(error, InputError) and not isinstance(error, PolicyError):
            raise
        raise policy_fault("policy-failed-to-plan", cause=cause_of(error)) from error
    require_plan(plan, problem, kind)
    return plan


def stow(method: StowagePolicy, problem: StowageProblem, budget: Budget) -> StowagePlan:
    plan = replace(ask_for_plan(method, problem, budget, StowagePlan), seconds=budget.spent_s)
    audit_stowage(plan)
    return plan


def load_vessel(method: LoadingPolicy, problem: LoadingProblem, budget: Budget) -> LoadingPlan:
    """The plan can be carried out. It may still break a limit of the whole ship, which `ship_faults` tells."""
    plan = replace(ask_for_plan(method, problem, budget, LoadingPlan), seconds=budget.spent_s)
    try:
        audit_loading(plan)
    except TypeError as error:
        raise policy_fault("malformed-loading-plan") from error
    return plan

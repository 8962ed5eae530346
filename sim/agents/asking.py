"""Asks a planner for its plan, and checks that it is one."""

from dataclasses import replace
from typing import Any, TypeVar

from ...policies.berth.problem import BerthPlan
from ...policies.budget import Budget
from ...policies.errors import InputError, PolicyError, require_plan
from ...policies.stowage.audit import audit_stowage
from ...policies.stowage.methods import StowagePolicy
from ...policies.stowage.problem import StowagePlan, StowageProblem
from .faults import blame

_Plan = TypeVar("_Plan", BerthPlan, StowagePlan)


def ask_for_plan(method: Any, problem: object, budget: Budget, kind: type[_Plan]) -> _Plan:
    try:
        plan = method.plan(problem, budget)
    except Exception as error:
        if isinstance(error, InputError) and not isinstance(error, PolicyError):
            raise
        raise blame(error, "failed to plan") from error
    require_plan(plan, problem, kind)
    return plan


def stow(method: StowagePolicy, problem: StowageProblem, budget: Budget) -> StowagePlan:
    plan = replace(ask_for_plan(method, problem, budget, StowagePlan), seconds=budget.spent_s)
    audit_stowage(plan)
    return plan

"""Picks the way to the optimum that suits a problem."""

from dataclasses import replace
from math import inf

import numpy as np

from ....budget import Budget
from ...bounds.room_prices import price_room
from ...encodings.cost_table import CostTable
from ...encodings.time_grid import TimeGrid
from ...model.problem import BerthPlan
from ..annealing.search import anneal, first_plan
from .flow import prove_by_flow
from .pairs import prove_by_pairs
from .proof import Proof
from .subsets import best_by_subsets, work_of

_QUICK_NS, _SLOW_NS = 5e7, 3e9
_GRID_STEPS = 5000


def solve_exactly(costs: CostTable, budget: Budget) -> BerthPlan:
    """The best plan found, with a true bound. The bound is infinite if no plan can keep the windows."""
    plan = first_plan(costs)
    if costs.is_ideal(plan):
        return replace(plan, bound=plan.value)
    work_ns = inf if costs.problem.has_quay else work_of(costs)
    if work_ns <= min(_QUICK_NS, 5e8 * budget.left_s):
        return _by_subsets(costs, plan, budget)

    warm_up = replace(budget.part(0.35), effort=min(budget.effort, 0.15))
    proof = Proof(costs, anneal(costs, warm_up, 1, plan))
    proof.raise_bound(_workload_bound(costs))
    if costs.problem.has_quay:
        if not costs.is_peak and not proof.is_done and proof.value < inf:
            until_h = proof.plan.end_h.max()
            step_h = max(costs.typical_h / 50, (until_h - costs.table["release"].min()) / _GRID_STEPS)
            steps = int(min(500, 2000 * budget.effort))
            proof.raise_bound(
                price_room(costs, TimeGrid.of(costs, step_h, until_h), proof.value, steps, budget.part(0.2))
            )
    elif work_ns <= min(_SLOW_NS * budget.effort, 3e8 * budget.left_s):
        if not costs.is_peak:
            prove_by_flow(proof, budget.part(0.2))
        if not proof.is_done:
            return _by_subsets(costs, proof.plan, budget)
    elif costs.is_peak:
        _lower_the_peak(proof, budget)
    else:
        prove_by_flow(proof, budget)
    if not proof.is_done and (costs.problem.has_quay or len(plan.berth) <= 20):
        prove_by_pairs(proof, budget)
    if not proof.is_done and budget.seconds is not None:
        proof.offer(anneal(costs, replace(budget, seed=budget.seed + 1), start=proof.plan))
    value = proof.plan.value if proof.value < inf else inf
    return replace(proof.plan, bound=value if proof.is_done else proof.bound)


def _by_subsets(costs: CostTable, plan: BerthPlan, budget: Budget) -> BerthPlan:
    if best := best_by_subsets(costs):
        return replace(best, bound=best.value)
    return replace(anneal(costs, budget, 1, plan), bound=inf)


def _lower_the_peak(proof: Proof, budget: Budget) -> None:
    """Ask whether a plan can keep under a cap, halving the range of caps until it is narrow."""
    costs, timid = proof.costs, False
    while not proof.is_done and budget.left_s:
        is_wide = proof.value < inf and proof.target - proof.bound > 0.05 * costs.typical_h
        cap = (proof.bound + proof.target) / 2 if is_wide and not timid else proof.target
        capped = costs.capped(cap)
        attempt = Proof(capped, anneal(capped, replace(budget.part(0.1), effort=0.03), 1))
        if attempt.value == inf:
            prove_by_flow(attempt, budget.part(0.95 if cap == proof.target else 0.3), any_plan=True)
        if attempt.value < inf:
            proof.offer(attempt.plan)
        elif attempt.is_done:
            proof.raise_bound(cap)
        elif cap == proof.target:
            return
        else:
            timid = True


def _workload_bound(costs: CostTable) -> float:
    """The last departure is no sooner than when all berths together could finish the ships still to come."""
    if costs.problem.objective != "makespan":
        return -inf
    table = costs.table
    release_h = table["release"].min(axis=0)
    order = np.argsort(-release_h)
    work_h = np.cumsum((table["stay"] * table["width"] / costs.span[:, None]).min(axis=0)[order])
    return float((release_h[order] + work_h / len(table)).max() - costs.problem.changeover_h.max())

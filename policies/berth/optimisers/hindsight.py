"""A lower bound on the waiting that any policy could reach with perfect knowledge.

Ships are split into groups, each with the port to itself, and times are rounded down. Both only lower the bound.
"""

from collections.abc import Callable

import numpy as np

from ...budget import Budget
from ..bounds.room_prices import price_room
from ..bounds.ship_prices import price_ships
from ..encodings.cost_table import CostTable
from ..encodings.time_grid import TimeGrid
from ..model.problem import BerthPlan, BerthProblem
from .annealing.search import first_plan

_FEWEST, _MOST = 40, 400
_MOST_STEPS = 40_000
_PRICE_STEPS = 300


def least_total_wait_h(problem_of: Callable[[slice], BerthProblem], ships: int, stop_h: float) -> float:
    """`problem_of` gives a `wait` problem for a range of ships, in order of arrival. No wait counts past `stop_h`."""
    total_h, first = 0.0, 0
    while first < ships:
        ahead = first_plan(CostTable.of(problem_of(slice(first, first + _MOST))))
        count = _quiet_cut(ahead, is_last=first + _MOST >= ships)
        total_h += _group_bound(CostTable.of(problem_of(slice(first, first + count))), stop_h)
        first += count
    return total_h


def _quiet_cut(plan: BerthPlan, is_last: bool) -> int:
    """Where to end a group: at the first arrival that finds little work left in the port."""
    arrival_h = plan.problem.arrival_h
    backlog_h = np.tril(np.maximum(plan.end_h - arrival_h[:, None], 0), -1).sum(axis=1)
    backlog_h[:_FEWEST] = np.inf
    return int(np.argmin(np.append(backlog_h, 0 if is_last else np.inf)))


def _group_bound(costs: CostTable, stop_h: float) -> float:
    plan = first_plan(costs)
    from_h, until_h = costs.problem.arrival_h[0], min(plan.end_h.max() + costs.typical_h, stop_h)
    step_h = max(costs.typical_h / (60 if costs.problem.has_quay else 250), (until_h - from_h) / _MOST_STEPS)
    if costs.is_ideal(plan) or until_h - from_h < step_h:
        return 0.0
    grid = TimeGrid.of(costs, step_h, until_h)
    if costs.problem.has_quay:
        return max(price_room(costs, grid, plan.value, _PRICE_STEPS, Budget()), 0.0)
    return max(price_ships(costs, grid, plan, plan.value, plan.value, _PRICE_STEPS, Budget()).bound, 0.0)

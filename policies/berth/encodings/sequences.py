"""Plans for separate berths, held as an order of ships and a berth for each."""

import numpy as np

from ...compiled import kernel
from ..model.problem import BerthPlan
from .cost_table import CostTable

_GREEDY_WINDOW = 64


def plan_from(costs: CostTable, order: np.ndarray, berth: np.ndarray) -> BerthPlan:
    """Each berth takes its ships in `order`, as early as it can."""
    return BerthPlan(costs.problem, berth, _starts(costs.table, order, berth))


def order_of(plan: BerthPlan) -> np.ndarray:
    return np.lexsort((plan.end_h, plan.start_h))


def greedy_plan(costs: CostTable) -> BerthPlan:
    """The better of serving by arrival, and of always serving the ship that can leave first."""
    by_arrival = np.argsort(costs.problem.arrival_h, kind="stable")
    return min((plan_in_order(costs, by_arrival, window) for window in (1, _GREEDY_WINDOW)), key=costs.rank)


def plan_in_order(costs: CostTable, order: np.ndarray, window: int = 1) -> BerthPlan:
    """Of the next `window` ships, the one that can leave soonest goes to the berth where it can."""
    return plan_from(costs, *_soonest_out(costs.table, order, window))


@kernel
def _starts(table: np.ndarray, order: np.ndarray, berth: np.ndarray) -> np.ndarray:
    free_h, start_h = np.full(len(table), -np.inf), np.empty(len(order))
    for ship in order:
        term = table[berth[ship], ship]
        start_h[ship] = max(free_h[berth[ship]], term.release)
        free_h[berth[ship]] = start_h[ship] + term.stay
    return start_h


@kernel
def _soonest_out(table: np.ndarray, by_arrival: np.ndarray, window: int) -> tuple[np.ndarray, np.ndarray]:
    order, berth_of = by_arrival.copy(), by_arrival.copy()
    free_h = np.full(len(table), -np.inf)
    for turn in range(len(order)):
        soonest_h, pick, place = np.inf, turn, 0
        for at in range(turn, min(turn + window, len(order))):
            for berth in range(len(table)):
                term = table[berth, order[at]]
                out_h = max(free_h[berth], term.release) + term.stay
                if out_h < soonest_h:
                    soonest_h, pick, place = out_h, at, berth
        for at in range(pick, turn, -1):
            order[at], order[at - 1] = order[at - 1], order[at]
        berth_of[order[turn]], free_h[place] = place, soonest_h
    return order, berth_of

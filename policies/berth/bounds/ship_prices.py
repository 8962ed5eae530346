"""A lower bound for separate berths. Each ship has a price, and each berth serves whichever ships pay best.

This is the Lagrangian form of the arc-flow model's linear relaxation.
"""

from dataclasses import dataclass

import numpy as np

from ...budget import Budget
from ...compiled import kernel, step
from ..encodings.cost_table import CostTable
from ..encodings.sequences import order_of
from ..encodings.time_grid import TimeGrid
from ..model.problem import BerthPlan
from .ascent import ascend


@dataclass(frozen=True, eq=False)
class Priced:
    bound: float
    prices: np.ndarray
    to_go: np.ndarray
    """For each kind of berth and step, the lowest sum of costs less prices from then on."""


def price_ships(
    costs: CostTable, grid: TimeGrid, plan: BerthPlan, ceiling: float, enough: float, steps: int, budget: Budget
) -> Priced:
    """Prices start from what each ship costs in `plan`. The search stops at a bound of `enough`."""
    counts = costs.by_kind[1]
    to_go = np.zeros((len(counts), grid.steps + grid.table["length"][grid.table["last"] >= 0].max(initial=0) + 1))

    def relax(prices: np.ndarray) -> tuple[float, np.ndarray]:
        return _relax(grid.table, counts, prices, to_go)

    start = _costs_in(costs.table, order_of(plan), plan.berth, plan.start_h)
    _, prices = ascend(relax, start, (costs.least, grid.off_grid), ceiling, enough, steps, budget)
    return Priced(relax(prices)[0], prices, to_go)


@kernel
def _costs_in(table: np.ndarray, order: np.ndarray, berth: np.ndarray, start_h: np.ndarray) -> np.ndarray:
    """Each ship's own cost, plus the delay that it causes to those behind it at its berth."""
    cost, behind = np.empty(len(order)), np.zeros((len(table), 2))
    for ship in order[::-1]:
        term, queue = table[berth[ship], ship], behind[berth[ship]]
        cost[ship] = term.slope * start_h[ship] + term.fixed + min(queue[0] * term.stay, queue[1])
        wait_h = start_h[ship] - term.release
        queue[0], queue[1] = (queue[0] + term.slope, queue[1] + term.slope * wait_h) if wait_h > 0 else (0.0, 0.0)
    return cost


@kernel
def _relax(table: np.ndarray, counts: np.ndarray, prices: np.ndarray, to_go: np.ndarray) -> tuple[float, np.ndarray]:
    bound, unserved = prices.sum(), np.ones(len(prices))
    last = np.empty(len(prices), np.int64)
    for kind in range(len(table)):
        _best_from_each_step(table[kind], prices, to_go[kind], last)
        bound += counts[kind] * to_go[kind, 0]
        _follow(table[kind], prices, to_go[kind], last, unserved, counts[kind])
    return bound, unserved


@step
def _best_from_each_step(ships: np.ndarray, prices: np.ndarray, to_go: np.ndarray, last: np.ndarray) -> None:
    """Works back in blocks no longer than the shortest stay, inside which no step depends on another."""
    block, end = len(to_go), 0
    for ship in range(len(ships)):
        term = ships[ship]
        pays_until = (prices[ship] - term.cost) / term.rate if term.rate else np.inf
        last[ship] = int(min(float(term.last), pays_until)) if prices[ship] > term.least else -1
        if last[ship] >= term.first:
            block, end = min(block, term.length), max(end, last[ship] + 1)
    for at in range(len(to_go)):
        to_go[at] = 0.0
    while end > 0:
        begin = max(end - block, 0)
        for ship in range(len(ships)):
            if last[ship] >= begin and ships[ship].first < end:
                _offer(ships[ship], prices[ship], to_go, max(begin, ships[ship].first), min(end, last[ship] + 1))
        for at in range(end - 1, begin - 1, -1):
            to_go[at] = min(to_go[at], to_go[at + 1])
        end = begin


@step
def _offer(term: np.record, price: float, to_go: np.ndarray, begin: int, end: int) -> None:
    here, after = to_go[begin:end], to_go[begin + term.length : end + term.length]
    rate, cost, least = term.rate, term.cost, term.least
    for at in range(len(here)):
        here[at] = min(here[at], max(rate * (begin + at) + cost, least) - price + after[at])


@step
def _follow(
    ships: np.ndarray, prices: np.ndarray, to_go: np.ndarray, last: np.ndarray, unserved: np.ndarray, berths: int
) -> None:
    at = 0
    while to_go[at] < 0:
        if to_go[at] == to_go[at + 1]:
            at += 1
            continue
        lowest, chosen = np.inf, 0
        for ship in range(len(ships)):
            term = ships[ship]
            if term.first <= at <= last[ship]:
                value = max(term.rate * at + term.cost, term.least) - prices[ship] + to_go[at + term.length]
                if value < lowest:
                    lowest, chosen = value, ship
        unserved[chosen] -= berths
        at += ships[chosen].length

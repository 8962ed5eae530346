"""A few ships on separate berths: the best line of every subset at every berth, then the best split."""

import numpy as np

from ....compiled import kernel, step
from ...encodings.cost_table import CostTable
from ...encodings.sequences import plan_from
from ...model.problem import BerthPlan

_LINE = np.dtype([("free", float), ("cost", float), ("ship", int), ("before", int)])
"""A line of ships: when it frees the berth, its cost, its last ship, and the line without that ship."""


def work_of(costs: CostTable) -> float:
    """About how many nanoseconds it takes."""
    berths, ships = costs.table.shape
    if ships > 22:
        return np.inf
    return (30.0 * len(costs.kinds) * ships * 2**ships + 1.5 * max(berths - 2, 0) * 3**ships) * (1 + costs.is_peak)


def best_by_subsets(costs: CostTable) -> BerthPlan | None:
    """An optimal plan, or None if no plan keeps the windows."""
    berths, ships = costs.table.shape
    lines_at: dict[int, tuple[np.ndarray, np.ndarray]] = {}
    cost = np.empty((berths, 2**ships))
    for kind in costs.kinds:
        lines, cheapest, cost[kind] = _best_lines(costs.table[kind[0]], costs.is_peak)
        lines_at |= dict.fromkeys(kind, (lines, cheapest))
    value, subsets = best_split(cost, costs.is_peak)
    if value == np.inf:
        return None
    if costs.is_peak:
        return best_by_subsets(costs.capped(value))
    order, berth_of = [], np.empty(ships, int)
    for berth, subset in enumerate(subsets):
        lines, cheapest = lines_at[berth]
        line = lines[cheapest[subset]]
        while line["ship"] >= 0:
            order.append(line["ship"])
            berth_of[line["ship"]] = berth
            line = lines[line["before"]]
    return plan_from(costs, np.array(order[::-1]), berth_of)


@kernel
def _best_lines(costs: np.ndarray, is_peak: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each subset keeps the lines that no other beats on both time and cost."""
    subsets = 1 << len(costs)
    lines, first = np.empty(2 * subsets + 64, _LINE), np.zeros(subsets + 1, np.int64)
    cheapest, lowest = np.zeros(subsets, np.int64), np.full(subsets, np.inf)
    lowest[0] = -np.inf if is_peak else 0.0
    lines[0].free, lines[0].cost, lines[0].ship = -np.inf, lowest[0], -1
    first[1] = end = 1
    for subset in range(1, subsets):
        for ship in range(len(costs)):
            term, rest = costs[ship], subset ^ (1 << ship)
            if rest > subset or term.stay == np.inf:
                continue
            if end + first[rest + 1] - first[rest] > len(lines):
                lines = _doubled(lines)
            for before in range(first[rest], first[rest + 1]):
                start_h, spent = max(lines[before].free, term.release), lines[before].cost
                cost = max(spent, start_h + term.peak) if is_peak else spent + term.slope * start_h + term.fixed
                if start_h <= term.latest:
                    end = _keep(lines, first[subset], end, start_h + term.stay, cost, ship, before)
        first[subset + 1] = end
        for line in range(first[subset], end):
            if lines[line].cost < lowest[subset]:
                lowest[subset], cheapest[subset] = lines[line].cost, line
    return lines, cheapest, lowest


@kernel
def _doubled(lines: np.ndarray) -> np.ndarray:
    more = np.empty(2 * len(lines), _LINE)
    for at in range(len(lines)):
        more[at] = lines[at]
    return more


@step
def _keep(lines: np.ndarray, first: int, end: int, free_h: float, cost: float, ship: int, before: int) -> int:
    at = first
    while at < end:
        if lines[at].free <= free_h + 1e-10 and lines[at].cost <= cost + 1e-10:
            return end
        if lines[at].free >= free_h - 1e-10 and lines[at].cost >= cost:
            end -= 1
            lines[at] = lines[end]
        else:
            at += 1
    lines[end].free, lines[end].cost, lines[end].ship, lines[end].before = free_h, cost, ship, before
    return end + 1


@kernel
def best_split(cost: np.ndarray, is_peak: bool) -> tuple[float, np.ndarray]:
    berths, subsets = cost.shape
    best, taken_by = cost.copy(), np.zeros((berths, subsets), np.int64)
    for berth in range(1, berths):
        for subset in range(subsets - 1 if berth == berths - 1 else 0, subsets):
            lowest, part = best[berth - 1, subset], subset
            while part:
                here, rest = cost[berth, part], best[berth - 1, subset ^ part]
                value = max(here, rest) if is_peak else here + rest
                if value < lowest:
                    lowest, taken_by[berth, subset] = value, part
                part = (part - 1) & subset
            best[berth, subset] = lowest
    split = np.full(berths, subsets - 1)
    for berth in range(berths - 1, 0, -1):
        split[berth] = taken_by[berth, split[0]]
        split[0] ^= split[berth]
    return best[-1, -1], split

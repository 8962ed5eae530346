"""The best start times for a given order of ships, in O(n log n), after Garey, Tarjan and Wilfong.

Measured from the work before it, a ship's start may only rise along a berth's line. The cost so far is then a convex
function of that offset, kept as a heap of the points at which its slope changes.
"""

from typing import NamedTuple

import numpy as np

from ....compiled import kernel, step
from ...encodings.cost_table import CostTable
from ...model.problem import BerthPlan, BerthProblem

WINDOW = np.dtype([(name, float) for name in ("release", "stay", "latest", "target", "early", "late")])
"""A ship at a berth, as in `COST`, with the start at which it ends on time and its two costs per hour."""
MISSED = 1e12
"""The cost of a ship that misses its deadline, and of each hour by which it does."""


class TimingBuffers(NamedTuple):
    point: np.ndarray
    weight: np.ndarray
    line: np.ndarray
    before_h: np.ndarray
    start_h: np.ndarray
    """By ship."""


def windows_of(problem: BerthProblem) -> tuple[np.ndarray, TimingBuffers]:
    costs, ships = CostTable.of(problem).table, len(problem.ships)
    table = np.empty(costs.shape, WINDOW)
    for name in ("release", "stay", "latest"):
        table[name] = costs[name]
    table["target"] = problem.due_h - np.where(np.isfinite(costs["stay"]), problem.handling_h.T, 0)
    table["early"], table["late"] = problem.early_cost, problem.late_cost
    return table, TimingBuffers(
        np.empty(3 * ships + 2), np.empty(3 * ships + 2), np.empty(ships, int), *np.empty((2, ships))
    )


def timed_plan(problem: BerthProblem, order: np.ndarray, berth: np.ndarray, idle: bool = True) -> BerthPlan:
    table, buffers = windows_of(problem)
    cost_of(table, order, berth, idle, buffers)
    return BerthPlan(problem, berth.copy(), buffers.start_h)


@kernel
def cost_of(table: np.ndarray, order: np.ndarray, berth_of: np.ndarray, idle: bool, buffers: TimingBuffers) -> float:
    return time_all(table, order, berth_of, idle, buffers)


@step
def time_all(table: np.ndarray, order: np.ndarray, berth_of: np.ndarray, idle: bool, buffers: TimingBuffers) -> float:
    cost = 0.0
    for berth in range(len(table)):
        count = 0
        for ship in order:
            if berth_of[ship] == berth:
                buffers.line[count], count = ship, count + 1
        cost += time_line(table[berth], buffers.line, count, idle, buffers)
    return cost


@step
def time_line(ships: np.ndarray, line: np.ndarray, count: int, idle: bool, buffers: TimingBuffers) -> float:
    """Fill in the starts of a berth's first `count` ships, and return their cost. Without `idle`, none is put off."""
    point, weight, size, work_h, floor_h = buffers.point, buffers.weight, 0, 0.0, -np.inf
    for at in range(count):
        ship = ships[line[at]]
        if ship.release - work_h > floor_h:
            floor_h = ship.release - work_h
            size = _push(point, weight, size, floor_h, np.inf)
        if idle and ship.target - work_h > floor_h:
            size = _push(point, weight, size, ship.target - work_h, ship.early + ship.late)
        left, ceiling_h, above = ship.late * idle, max(ship.latest - 1e-7 - work_h, floor_h), 0.0
        while weight[0] <= left or point[0] > ceiling_h:
            above, left = above + max(weight[0] - left, 0), max(left - weight[0], 0)
            size = _pop(point, weight, size)
        weight[0] -= left
        if above:
            size = _push(point, weight, size, ceiling_h, above)
        buffers.before_h[at], buffers.start_h[line[at]], work_h = work_h, point[0], work_h + ship.stay
    cost, offset_h = 0.0, np.inf
    for at in range(count - 1, -1, -1):
        ship, offset_h = ships[line[at]], min(offset_h, buffers.start_h[line[at]])
        buffers.start_h[line[at]] = start_h = max(offset_h + buffers.before_h[at], ship.release)
        cost += max(ship.early * (ship.target - start_h), ship.late * (start_h - ship.target))
        cost += MISSED * (1 + start_h - ship.latest) if start_h > ship.latest else 0.0
    return cost


@step
def _push(point: np.ndarray, weight: np.ndarray, size: int, where: float, how_much: float) -> int:
    at = size
    while at and point[(at - 1) >> 1] < where:
        point[at], weight[at], at = point[(at - 1) >> 1], weight[(at - 1) >> 1], (at - 1) >> 1
    point[at], weight[at] = where, how_much
    return size + 1


@step
def _pop(point: np.ndarray, weight: np.ndarray, size: int) -> int:
    size, at = size - 1, 0
    while 2 * at + 1 < size:
        child = 2 * at + 1 + (2 * at + 2 < size and point[2 * at + 2] > point[2 * at + 1])
        if point[child] <= point[size]:
            break
        point[at], weight[at], at = point[child], weight[child], child
    point[at], weight[at] = point[size], weight[size]
    return size

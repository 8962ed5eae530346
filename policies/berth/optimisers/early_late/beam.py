"""Colin's filtered beam search, with Ow and Morton's EXP-ET priority as its filter.

A node fixes the first ships, and the rest follow in the order of the dispatch rule. With several berths, each ship
takes the one where it can end soonest.
"""

import numpy as np

from ....budget import Budget
from ....compiled import kernel, step
from ...model.problem import BerthPlan, BerthProblem
from .timing import TimingBuffers, cost_of, time_all, timed_plan, windows_of


def beam_search(
    problem: BerthProblem, width: int, filter_width: int, k: float, idle: bool, budget: Budget
) -> BerthPlan:
    """With `idle`, it searches both with and without idle time, and keeps the better."""
    table, buffers = windows_of(problem)
    first, found = _dispatch(table, k), []
    for with_idle in (False, True)[: 1 + idle]:
        beam = first[None]
        if with_idle:
            starts = np.array(
                [first, np.argsort(np.maximum(table["target"], table["release"]).min(axis=0), kind="stable")]
            )
            beam = _branch(table, starts, 0, 1, 0, k, True, buffers)[0]
        for level in range(-1, len(first) - 1):
            beam, berth = _branch(
                table,
                beam,
                max(level, 0),
                width,
                0 if level < 0 else filter_width if level else max(width, filter_width),
                k,
                with_idle,
                buffers,
            )
            found.append((cost_of(table, beam[0], berth, idle, buffers), beam[0], berth))
            if not budget.left_s:
                break
    _, order, berth = min(found, key=lambda node: node[0])
    return timed_plan(problem, order, berth, idle)


@kernel
def exp_et(slack_h: float, work_h: float, early: float, late: float, mean_h: float, k: float) -> float:
    """It falls from late/work with no slack to -early/work at k mean stays. The paper misprints the second branch."""
    early, work_h, mean_h = max(early, 1e-9), max(work_h, 1e-9), max(mean_h, 1e-9)
    if slack_h <= late / (early + late) * k * mean_h:
        return late / work_h * np.exp(-(early + late) * max(slack_h, 0) / (early * mean_h))
    return early / work_h * (late / early - (early + late) * min(k * mean_h, slack_h) / (early * k * mean_h)) ** 3


@step
def _place(table: np.ndarray, free_h: np.ndarray, ship: int, idle: bool) -> tuple[int, float]:
    """Its berth, and its earliest start there. With idle time, any berth that is free in time will do."""
    chosen, soonest_h = 0, np.inf
    for berth in range(len(table)):
        term = table[berth, ship]
        start_h = max(free_h[berth], term.release)
        end_h = (max(start_h, term.target) if idle else start_h) + term.stay + 1e9 * (start_h > term.latest)
        if end_h < soonest_h:
            chosen, soonest_h = berth, end_h
    return chosen, max(free_h[chosen], table[chosen, ship].release)


@step
def _assign(
    table: np.ndarray, order: np.ndarray, count: int, idle: bool, free_h: np.ndarray, berth_of: np.ndarray
) -> None:
    for berth in range(len(table)):
        free_h[berth] = -np.inf
    for at in range(count):
        berth, start_h = _place(table, free_h, order[at], idle)
        term = table[berth, order[at]]
        berth_of[order[at]] = berth
        free_h[berth] = (max(start_h, term.target) if idle else start_h) + term.stay


@kernel
def _priorities(table: np.ndarray, rest: np.ndarray, free_h: np.ndarray, k: float) -> np.ndarray:
    """A ship that has not arrived keeps the berth idle until it does, which counts as part of its work."""
    places = [_place(table, free_h, ship, False) for ship in rest]
    now_h, mean_h, priority = np.inf, 0.0, np.empty(len(rest))
    for at, (berth, start_h) in enumerate(places):
        now_h, mean_h = min(now_h, start_h), mean_h + table[berth, rest[at]].stay / len(rest)
    for at, (berth, start_h) in enumerate(places):
        term = table[berth, rest[at]]
        priority[at] = exp_et(term.target - start_h, term.stay, term.early, term.late, mean_h, k)
        if start_h > now_h:
            priority[at] -= (abs(priority[at]) + term.late / max(mean_h, 1e-9)) * (start_h - now_h) / max(mean_h, 1e-9)
    return priority


@kernel
def _dispatch(table: np.ndarray, k: float) -> np.ndarray:
    order, free_h = np.arange(table.shape[1]), np.full(len(table), -np.inf)
    for at in range(len(order)):
        best = at + np.argmax(_priorities(table, order[at:], free_h, k))
        order[at], order[best] = order[best], order[at]
        berth, start_h = _place(table, free_h, order[at], False)
        free_h[berth] = start_h + table[berth, order[at]].stay
    return order


@kernel
def _branch(
    table: np.ndarray,
    beam: np.ndarray,
    level: int,
    width: int,
    filter_width: int,
    k: float,
    idle: bool,
    buffers: TimingBuffers,
) -> tuple[np.ndarray, np.ndarray]:
    """The next level's best nodes, and the first one's berths. A filter of 0 only evaluates the nodes as they are."""
    ships = beam.shape[1]
    tried = max(min(filter_width, ships - level), 1)
    children, costs = np.empty((len(beam) * tried, ships), np.int64), np.empty(len(beam) * tried)
    free_h, berth_of = np.empty(len(table)), np.empty(ships, np.int64)
    for node in range(len(beam)):
        _assign(table, beam[node], level, idle, free_h, berth_of)
        ranking = np.argsort(-_priorities(table, beam[node, level:], free_h, k))
        for rank in range(tried):
            child, pick = children[node * tried + rank], level + ranking[rank] * (filter_width > 0)
            for at in range(ships):
                child[at] = beam[node, pick if at == level else at - (level < at <= pick)]
            _assign(table, child, ships, idle, free_h, berth_of)
            costs[node * tried + rank] = time_all(table, child, berth_of, idle, buffers)
    best = children[np.argsort(costs)[:width]]
    _assign(table, best[0], ships, idle, free_h, berth_of)
    return best, berth_of

"""Annealing the order of ships and their berths, with optimal idle time at every move."""

import numpy as np

from ....budget import Budget, cooling
from ....compiled import accepts, below, dice_from, kernel, step
from ...model.problem import BerthPlan, BerthProblem
from .timing import TimingBuffers, cost_of, time_all, timed_plan, windows_of

_HOT, _COLD = 1.0, 0.02
"""As shares of what it costs to put a typical ship off by a typical stay."""
_MOVES_PER_SHIP = 6000


def anneal_windows(problem: BerthProblem, budget: Budget) -> BerthPlan:
    table, buffers = windows_of(problem)
    best = np.array([np.argsort(np.maximum(table["target"], table["release"]).min(axis=0), kind="stable")] * 2)
    free_h = np.full(len(table), -np.inf)
    for ship in best[0].copy():
        ends_h = (
            np.maximum(np.maximum(free_h, table["release"][:, ship]), table["target"][:, ship]) + table["stay"][:, ship]
        )
        best[1, ship] = berth = np.argmin(ends_h)
        free_h[berth] = ends_h[berth]
    unit = table["stay"].min(axis=0).mean() * (problem.early_cost + problem.late_cost).mean() / 2 or 1.0
    dice, lowest = dice_from(budget.seed), cost_of(table, best[0], best[1], True, buffers)
    moves = budget.effort * _MOVES_PER_SHIP * (len(best[0]) if budget.seconds is None else len(best[0]) ** 2 / 5)
    for _ in range(1 if budget.seconds is None else 5):
        state = best.copy()
        for batch, temperature in cooling(budget.part(0.98), moves, _HOT * unit, _COLD * unit):
            if lowest > 0:
                lowest = _run(table, state, best, lowest, batch, temperature, buffers, dice)
    return timed_plan(problem, best[0], best[1])


@kernel
def _run(
    table: np.ndarray,
    state: np.ndarray,
    best: np.ndarray,
    lowest: float,
    moves: int,
    temperature: float,
    buffers: TimingBuffers,
    dice: np.ndarray,
) -> float:
    """`state` and `best` each have a row for the order, and one for the berth of each ship."""
    trial, cost = state.copy(), time_all(table, state[0], state[1], True, buffers)
    for _ in range(moves):
        if _change(table, trial[0], trial[1], dice):
            new_cost = time_all(table, trial[0], trial[1], True, buffers)
            if accepts(dice, new_cost - cost, temperature):
                cost = new_cost
                _copy(trial, state)
                if cost < lowest:
                    lowest = cost
                    _copy(trial, best)
                continue
        _copy(state, trial)
    return lowest


@step
def _change(table: np.ndarray, order: np.ndarray, berth_of: np.ndarray, dice: np.ndarray) -> bool:
    at = below(dice, len(order))
    reach = 1 + below(dice, 4 * len(table) if below(dice, 3) else 1 + below(dice, len(order)))
    to = min(max(at + (reach if below(dice, 2) else -reach), 0), len(order) - 1)
    one, other = order[at], order[to]
    if below(dice, 2):
        order[at], order[to] = other, one
        berth_of[one], berth_of[other] = berth_of[other], berth_of[one]
    else:
        way = 1 if to > at else -1
        for turn in range(at, to, way):
            order[turn] = order[turn + way]
        order[to] = one
        berth_of[one] = below(dice, len(table)) if below(dice, 2) else berth_of[one]
    return table[berth_of[one], one].stay < np.inf and table[berth_of[other], other].stay < np.inf


@step
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for row in range(2):
        for at in range(source.shape[1]):
            target[row, at] = source[row, at]

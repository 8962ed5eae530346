"""Annealing on quays: change the order of a few ships and find them new places, while the rest keep theirs."""

import numpy as np

from ....compiled import below, chance, kernel, step
from ...encodings.cost_table import CostTable
from ...encodings.rectangles import ANYWHERE, LOOKBACK, greedy_layouts, lay, lay_in_place, plan_of_layout
from ...model.problem import BerthPlan
from .energy import Scales, energy_of


class QuaySearch:
    moves_per_pair = 400
    hot = 0.5

    def __init__(self, costs: CostTable) -> None:
        self._terms = costs
        self._layout = min(greedy_layouts(costs), key=lambda layout: costs.rank(plan_of_layout(costs, layout)))
        self._best = self._layout.copy()
        self._lowest = np.array([np.inf])

    def run(self, moves: int, temperature: float, scales: Scales, dice: np.ndarray) -> None:
        costs = self._terms
        _run(costs.table, costs.span, scales, self._layout, self._best, self._lowest, moves, temperature, dice)

    def best(self) -> BerthPlan:
        return plan_of_layout(self._terms, self._best)


@kernel
def _run(
    table: np.ndarray,
    span: np.ndarray,
    scales: Scales,
    layout: np.ndarray,
    best: np.ndarray,
    lowest: np.ndarray,
    moves: int,
    temperature: float,
    dice: np.ndarray,
) -> None:
    turns = len(layout)
    first_ship = turns - table.shape[1]
    trial, nearby = layout.copy(), np.empty(turns, np.int64)
    _sort_by_start(table, trial, layout, first_ship)
    energy = _energy(table, scales, layout, first_ship)
    for _ in range(moves + 1):
        if energy < lowest[0] - 1e-9:
            lowest[0] = energy
            _copy(layout, best, first_ship, turns)
        first, last = _change(table, span, layout, trial, first_ship, nearby, dice)
        last = _knock_on(table, layout, trial, last)
        new_energy = _energy(table, scales, trial, first_ship)
        if new_energy <= energy - temperature * np.log(chance(dice)):
            energy = new_energy
            if _is_sorted(trial, first, last):
                _copy(trial, layout, first, last)
            else:
                _sort_by_start(table, trial, layout, first_ship)
                energy = _energy(table, scales, layout, first_ship)
        else:
            _copy(layout, trial, first, last)


@step
def _change(
    table: np.ndarray,
    span: np.ndarray,
    layout: np.ndarray,
    trial: np.ndarray,
    first_ship: int,
    nearby: np.ndarray,
    dice: np.ndarray,
) -> tuple[int, int]:
    """Move or swap a turn, and find new places for some ships near it. Returns the range of turns that changed."""
    ships = len(layout) - first_ship
    at = first_ship + below(dice, ships)
    reach = below(dice, 5 if below(dice, 3) else min(ships, 30))
    to = min(max(at + (reach if below(dice, 2) else -reach), first_ship), len(layout) - 1)
    is_swap = not below(dice, 2)
    if is_swap:
        trial[at] = layout[to]
    else:
        way = 1 if to > at else -1
        for turn in range(at, to, way):
            trial[turn] = layout[turn + way]
    trial[to] = layout[at]
    first, last = min(at, to), min(max(at, to) + 1 + below(dice, 2) * below(dice, 6), len(layout))
    stirring = below(dice, 4)
    for turn in range(first, last):
        mine = trial[turn]
        if turn == to or (is_swap and turn == at) or below(dice, 3) < stirring:
            berth = below(dice, len(table))
            mine.wish = berth if table[berth, mine.ship].stay < np.inf and not below(dice, 3) else ANYWHERE
            mine.far_side = below(dice, 2)
            lay(table, span, trial, turn, LOOKBACK, nearby)
        else:
            lay_in_place(table, trial, turn)
    return first, last


@step
def _knock_on(table: np.ndarray, layout: np.ndarray, trial: np.ndarray, last: int) -> int:
    """Time the later turns again. Returns the end of the range that changed."""
    for turn in range(last, len(layout)):
        lay_in_place(table, trial, turn)
        old, new = layout[turn], trial[turn]
        if new.start != old.start or new.last_start != old.last_start or new.last_clear != old.last_clear:
            last = turn + 1
    return last


@step
def _is_sorted(layout: np.ndarray, first: int, last: int) -> bool:
    in_order = True
    for turn in range(first, min(last + 1, len(layout))):
        in_order &= layout[turn].start >= layout[turn].last_start
    return in_order


@step
def _sort_by_start(table: np.ndarray, trial: np.ndarray, layout: np.ndarray, first_ship: int) -> None:
    """Make the trial the layout, with its turns in order of time, so that near turns are near ships."""
    for turn in range(first_ship, len(trial)):
        at, new = turn, trial[turn]
        while at > first_ship and layout[at - 1].start + layout[at - 1].clear * 1e-9 > new.start + new.clear * 1e-9:
            layout[at] = layout[at - 1]
            at -= 1
        layout[at] = new
    for turn in range(first_ship, len(trial)):
        lay_in_place(table, layout, turn)
    _copy(layout, trial, first_ship, len(trial))


@step
def _energy(table: np.ndarray, scales: Scales, layout: np.ndarray, first_ship: int) -> float:
    total, peak = 0.0, -np.inf
    for turn in range(first_ship, len(layout)):
        laid = layout[turn]
        term = table[laid.berth, laid.ship]
        total, peak = total + energy_of(term, laid.start, scales), max(peak, laid.start + term.peak)
    return total + scales.peak * peak


@step
def _copy(source: np.ndarray, target: np.ndarray, first: int, last: int) -> None:
    for turn in range(first, last):
        target[turn] = source[turn]
